package edit_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/edit"
)

func TestLinesFollowTheirNeighbours(t *testing.T) {
	const job = "job b:\n  p = q\n\n  r = s"
	jobs.gives(t, "job a:\n  x = y\nz = w\n", "job a:\n  x = y\n  job b:\n    p = q\n\n    r = s\nz = w\n", after("set x", job))
	jobs.gives(t, "job a:\r\n\tx = y\r\n", "job a:\r\n\tjob b:\r\n\t  p = q\r\n\r\n\t  r = s\r\n", put("set x", job))
	jobs.gives(t, "x = y\r", "x = y\rjob b:\r  p = q\r", after("set x", "job b:\r\n  p = q\r\n"))
	jobs.gives(t, "x = y\r\nz = w", "x = y\r\nz = w\r\np = q", after("set z", "p = q"))
	jobs.gives(t, "x = y\nz = w", "x = y", drop("set z"))
	jobs.gives(t, "\uFEFFx = y\nz = w\n", "\uFEFFp = q\nz = w\n", before("set x", "p = q"), drop("set x"))
	jobs.gives(t, "\uFEFFx = y\nz = w\n", "\uFEFFz = w\n", drop("set x"))
	jobs.gives(t, "job a:\n  x = y\n", "job a:\n  x = [\n    p,\n  ]\n", put("word y", "[\n  p,\n]"))
	jobs.gives(t, "job a:\n  x = y\n", "job a:\n  x = y\n  p = q\nr = s\n", after("job", "r = s"), after("set", "p = q"))
	quotes := written("%skip indent\nfile <- LINES(_part)\n_part <- PREFIXED('> ', _part) / line\nline <- <[a-z]+> NEWLINE")
	quotes.gives(t, "> a\n> > b\n> > c\n", "> a\n> p\n> > c\n", after("line a", "p"), drop("line b"))
}

func TestStringsAreNotIndented(t *testing.T) {
	jobs.gives(t, "job a:\r\n  x = y\r\n", "job a:\r\n  x = y\r\n  job b:\r\n    p = \"one\ntwo\"\r\n    note:\r\n      raw\r\n       text\r\n",
		after("set x", "job b:\n  p = \"one\ntwo\"\n  note:\n    raw\n     text"))
	shell := written(`%skip _space
all <- '{' doc* '}'
doc <- <'<<' PUSH([A-Z]+) '\n' (!PEEK [^\n]* '\n')* POP>
_space <- [ \n]`)
	shell.gives(t, "{\n  <<A\nA\n}", "{\n  <<A\nA\n  <<B\ntext\nB\n}", after("doc", "<<B\ntext\nB"))
}

func TestMovingANode(t *testing.T) {
	jobs.gives(t, "job a:\n  x = y\n  job b:\n    p = \"one\n  two\"\n", "job a:\n  x = y\njob b:\n  p = \"one\n  two\"\n", drop("job job b"),
		func(t *testing.T, e *edit.Editor) { e.Append(e.Tree(), e.Text(find(t, e, "job job b"))) })
}

func TestTheTreeAroundStays(t *testing.T) {
	jobs.gives(t, "x = a + b\n", "x = p * q + b\n", put("word a", "p * q"))
	jobs.gives(t, "x = a * b\n", "x = (p + q) * b\n", put("word a", "(p + q)"))
	jobs.gives(t, "x = a\n", "x = p + q\n", put("word a", "p + q"))
	jobs.gives(t, "x = a * b\n", `! 1:5: "q * b" would be read as one sum`, put("word a", "p + q"))
	jobs.gives(t, "x = a + b\n", `! 1:5: the word "a" cannot be deleted, since it is neither optional nor an item of a list; the set around it is an item`, drop("word a"))
	jobs.gives(t, "x = a\n", `! 1:5: the word "a" is no item of a list, so nothing can be put next to it; the set around it is an item`, after("word a", "b"))
	jobs.gives(t, "job a:\n  x = y\nz = w\n", `! 3:1: the result would have a mistake: got "z", want an indented block`, drop("set x"))
}

func TestTextStaysInItsNode(t *testing.T) {
	jobs.gives(t, "x = [a]\n", `! 1:6: "p, q" would not be one item of the list`, put("word a", "p, q"))
	jobs.gives(t, "x = [a, b]\n", `! 1:9: "" would not be one item of the list`, put("word b", ""))
	jobs.gives(t, "x = [a, b]\n", `! 1:9: "p," would not be one item of the list`, put("word b", "p,"))
	jobs.gives(t, "x = [a] + b\n", `! 1:5: "[a, p] + [q]" would be read as one sum`, after("word a", "p] + [q"))
	jobs.gives(t, "x = a\n", `! 1:5: "# q" in "p # q" would be read as a comment`, put("word a", "p # q"))
	jobs.gives(t, "x = a + b\n", `! 1:7: "+ b" would be skipped, as a comment is`, put("word a", "p #"))
	jobs.gives(t, "x = a # \"\n", `! 1:6: '# "' would no longer be skipped`, put("word a", `"p`))
	jobs.gives(t, "x = a\n", `! 1:5: "y = q" would be outside the set`, put("word a", "p\ny = q"))
	jobs.gives(t, "x = a\n", `! 1:1: "y = p\nz = q" would not be one item of the list`, after("set", "y = p\nz = q"))
	jobs.gives(t, "x = a\n", `! 1:1: "# y = p" would not be one item of the list`, after("set", "# y = p"))
	free("all <- '(' arg ')'\narg <- word ('=' word)?").gives(t, "(a)", `! 1:2: "p=q" would be several nodes, in place of one word`, put("word", "p=q"))
	jobs.gives(t, "x = [\n  a\n]", "x = [\n  a,\n  # why\n  b\n]", after("word a", "# why\nb"))
	// A whole line may bring its comments.
	jobs.gives(t, "job a:\n  x = y\n", "job a:\n  x = y\n  # why\n  p = q  # how\n", after("set", "# why\np = q  # how"))
}

func TestOverlaps(t *testing.T) {
	const input, inList = "x = [a]  # note\n", `two edits overlap: this one is in "[a]", which another replaces or deletes`
	jobs.gives(t, input, `! 1:6: the word "a" has two edits, which overlap`, put("word a", "p"), drop("word a"))
	jobs.gives(t, input, "! 1:6: "+inList, put("word a", "p"), put("list", "q"))
	jobs.gives(t, input, "! 1:6: "+inList, after("word a", "p"), put("list", "q"))
	jobs.gives(t, "x = []", `! 1:6: two edits overlap: this one is in "x = []", which another replaces or deletes`, add("list", "p"), drop("set"))
	jobs.gives(t, input, `! 1:10: two edits overlap: this one is in "x = [a]  # note", which another replaces or deletes`, put("comment", "# p"), drop("set"))
	jobs.gives(t, input, `! 1:1: two edits overlap: this one is in "x = [a]", which another replaces or deletes`, put("file", "p = q"), after("set", "r = s"))
}

func TestComments(t *testing.T) {
	const input = "# one\nx = y  # two\n"
	jobs.gives(t, input, "x = y\n", drop("comment # one"), drop("comment # two"))
	jobs.gives(t, input, "# 1\n# 2\nx = y  # two\n", put("comment", "# 1\n# 2"))
	jobs.gives(t, input, `! 1:1: "p = q" would be read as code`, put("comment", "# 1\np = q"))
}

func TestLabelsAndTheRoot(t *testing.T) {
	pair := free(`all <- key:<[a-z]+> '=' (values:<[0-9]+>) ++ ',' ';' rest:word*`)
	pair.gives(t, "k = 1, 2; a b", "m = 2, 3; p q r", put("key", "m"), drop("values 1"), after("values 2", "3"), put("rest", "p q r"))
	pair.gives(t, "k = 1; a", "k = 1; a b", add("rest", "b"))
	jobs.gives(t, "# head\nx = y\n", "# head\np = q\nr = s\n", put("file", "p = q\nr = s\n"))
	jobs.gives(t, "# head", "# head\np = q\n", put("file", "p = q\n"))
	jobs.gives(t, "# head\nx = y\n", "", drop("file"))
	jobs.gives(t, "x = y\n", `! 1:1: the file "x = y" is no item of a list, so nothing can be put next to it`, after("file", "p = q"))
}

func TestMisuse(t *testing.T) {
	e, err := jobs("x = y\n")
	require.NoError(t, err)
	other, _ := jobs("x = y\n")
	e.Delete(nil)
	_, err = e.Apply()
	assert.EqualError(t, err, "edit: the node of edit 1 is nil")
	e.Reset()
	e.Replace(other.Tree(), "")
	_, err = e.Apply()
	assert.EqualError(t, err, "edit: the node of edit 1 is not in the editor's tree")
	assert.Empty(t, e.Text(nil))
	e.Reset()
	output, err := e.Apply()
	require.NoError(t, err)
	assert.Equal(t, "x = y\n", output)

	_, err = edit.New[string](nil, "")
	assert.Error(t, err)
}

func TestOptionsHoldThroughout(t *testing.T) {
	allowed := context.NewNames("allowed")
	word := peg.Named("word", c.Declared(allowed, c.Run1("a-z")))
	grammar := peg.MustCompile(c.SepBy1(word, c.Lit(",")), peg.WithRecovery(), peg.WithSetup(func(ctx *context.Context) { allowed.Add(ctx, "a") }))
	_, err := edit.New(grammar, "a,,a")
	assert.ErrorAs(t, err, new(peg.ErrorList))

	e, err := edit.New(grammar, "a", peg.WithFile("f.txt"))
	require.NoError(t, err)
	e.Append(e.Tree(), "a")
	output, err := e.Apply()
	require.NoError(t, err)
	assert.Equal(t, "a,a", output)
	e.Append(e.Tree(), "b")
	_, err = e.Apply()
	require.ErrorAs(t, err, new(*peg.Error))
	assert.True(t, strings.HasPrefix(err.Error(), "f.txt:1:2: with \"b\" here, the result would have a mistake: "), err)
}
