package peg_test

import (
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/indent"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/seas"
	"github.com/atoll-peg/atoll/testdata/pegtest"
)

func bracketed(left, op, right string) string { return "(" + left + op + right + ")" }

func TestOperandsSideBySide(t *testing.T) {
	table := c.Operators(c.Class("a-z"), c.InfixLeft(2, c.Lit(""), bracketed), c.InfixLeft(1, c.Class("+-"), bracketed))
	pegtest.Accepts[string](t, table, "fx+y", "((fx)+y)")
	pegtest.Rejects[string](t, table, "a+b?", `1:4: got "?", want [a-z], operator or end of input`)
}

func TestAnApplicationKnowsItsSpan(t *testing.T) {
	lex := c.NewLexer(c.Space())
	table := c.Operators(c.Token(lex, c.Ident()), c.InfixLeft(1, lex.Symbol("+"), bracketed),
		c.Prefix(2, lex.Symbol("-"), func(op, operand string) string { return op + operand }))
	table.Spanned(func(v string, span peg.Span) string { return fmt.Sprint(v, span) })
	pegtest.Accepts[string](t, table, "a + -b  ", "(a+-b{4 6}){0 6}")
}

func TestWhatIsWanted(t *testing.T) {
	sum := c.Operators(c.Or(c.Run1("0-9"), c.Lit("pi")), c.InfixLeft(1, c.Lit("+"), bracketed))
	pegtest.Rejects(t, c.Label[string](sum, "a sum"), "1+;", `1:3: got ";", want a sum`)

	endOfLine := c.Label(c.Alt(c.Lit("\n"), c.EOF()), "end of line")
	pegtest.Rejects(t, c.Seq(c.Lit("-"), endOfLine, c.Lit("x")), "-", `1:2: got end of input, want "x"`)
}

func TestAMissingSemicolonPointsToTheTokenBefore(t *testing.T) {
	lex := c.NewLexer(c.Space(), c.LineComment("#"))
	_, err := pegtest.Run(t, c.Many(c.Seq(lex.Name(c.Ident()), lex.Symbol(";"))), "a # first\n\n  b;")
	assert.Contains(t, peg.Describe(err), `1:2: note: a ";" may be missing here`)
}

func TestASeaTakesNoIslandFromAfterItsBlock(t *testing.T) {
	layout := indent.New()
	block := c.Between(c.Seq(c.Lit("f:"), layout.Newline(), layout.Indent()), seas.All(c.Int()), layout.Dedent())
	pegtest.Accepts(t, c.Left(block, c.Many(c.Any())), "f:\n  1 x 2\n3\n", []int{1, 2})
}

func TestOnlyRecursionCountsTowardsTheDepthLimit(t *testing.T) {
	list := peg.NewRule[string]("list")
	list.Define(c.Or(c.Between(c.Lit("["), list, c.Lit("]")), peg.Named("number", c.Run1("0-9"))))
	pegtest.Accepts[string](t, list, "[[1]]", "1", peg.WithMaxDepth(3))
	_, err := pegtest.Run[string](t, list, "[[[1]]]", peg.WithMaxDepth(3))
	assert.ErrorIs(t, err, peg.ErrTooDeep)
}

var errWaiting = errors.New("the reader was asked for more")

func TestALongItemComesOutBeforeMoreIsRead(t *testing.T) {
	const lines = 20_000
	layout := indent.New()
	for name, line := range map[string]peg.Parser[string]{
		"terminals": c.Left(c.Run1("a-z"), c.Lit("\n")),
		"functions": c.Between(layout.Align(), c.Run1("a-z"), layout.Newline()),
	} {
		g := peg.MustCompile(c.Left(c.Many(line), c.Lit(".")))
		input := iotest.OneByteReader(strings.NewReader(strings.Repeat("word\n", lines) + "."))
		for words, err := range g.Items(io.MultiReader(input, iotest.ErrReader(errWaiting))) {
			require.NoError(t, err, name)
			assert.Len(t, words, lines)
			break
		}
	}
}

func TestAnErrorThatWrapsEOFIsAnError(t *testing.T) {
	cut := fmt.Errorf("connection lost: %w", io.EOF)
	words, err := streamed(wordLine, io.MultiReader(strings.NewReader("a\n"), iotest.ErrReader(cut)))
	assert.Equal(t, []string{"a"}, words)
	assert.ErrorIs(t, err, cut)
}

func TestPropertiesKeepNoEarlierPartOfAStream(t *testing.T) {
	first, second := context.NewKey("first", ""), context.NewStack[string]("second")
	names, word := context.NewNames("names"), c.Run1("a-z")
	g := peg.MustCompile(c.Seq(c.Set(first, word), c.Lit(" "), c.Maybe(c.Drop(second)), c.Push(second, word), c.Lit(" "), c.Declare(names, word), c.Lit("\n")))
	const lines = 60_000
	input := strings.Repeat("one two "+strings.Repeat("x", 90)+"\n", lines)
	var live []uint64
	count := 0
	for _, err := range g.Items(strings.NewReader(input)) {
		require.NoError(t, err)
		if count++; count == lines/10 || count == lines {
			var stats runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&stats)
			live = append(live, stats.HeapAlloc)
		}
	}
	assert.Less(t, live[1], live[0]+uint64(len(input))/4)
}
