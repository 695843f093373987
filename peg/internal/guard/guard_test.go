package guard_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/guard"
	"github.com/atoll-peg/atoll/peg/notation"
)

func reader(t *testing.T) func(string) (guard.Reading, error) {
	t.Helper()
	rules, err := notation.Parse("jobs.peg", `%comment '#'
%skip indent
file  <- LINES(_item)
_item <- job / set
job   <- 'job' word ':' NEWLINE BLOCK(_item)
set   <- word '=' sum NEWLINE
sum   <- OPERATORS(word / list / text, LEFT('+'), LEFT('*'))
list  <- BRACKETS('[', <[0-9]+>* (sum ++ ',' ','?)?, ']')
text  <- <'"' [^"]* '"'>
word  <- NAME([a-z]+)`)
	require.NoError(t, err)
	grammar := peg.MustCompile(rules.Start())
	return func(text string) (guard.Reading, error) {
		root, err := grammar.Tree(text)
		if err != nil {
			return guard.Reading{}, err
		}
		return guard.Read(root), nil
	}
}

// marked reads a text in which «old|new» is a change of code, and «old~new» one of white space.
func marked(text string) (input string, changes []guard.Change) {
	for {
		before, rest, found := strings.Cut(text, "«")
		input += before
		if !found {
			return input, changes
		}
		change, after, _ := strings.Cut(rest, "»")
		at := strings.IndexAny(change, "|~")
		changes = append(changes, guard.Change{Span: peg.Span{Start: len(input), End: len(input) + at}, Text: change[at+1:], Code: change[at] == '|'})
		input, text = input+change[:at], after
	}
}

func TestCheck(t *testing.T) {
	read := reader(t)
	for text, want := range map[string]string{
		"x = «a|p * q» + b\n":              "x = p * q + b\n",
		"«x|y»«~ »=«  ~ »«a|[b]» # c«~\n»": "y = [b] # c\n",
		"x = [«a, # c\n b|»]":              "x = []",
		"job a:\n«  ~\t»x = y« ~»\n":       "job a:\n\tx = y\n",

		"x = «a|p + q» * b\n":              `4: "q * b" would be read as one sum`,
		"x = «a|p #» + b\n":                `6: "+ b" would be skipped, as a comment is`,
		"x = «a|p #» # c\n":                `4: "# # c" would be read as one comment`,
		"x = «a|\"» # \"\n":                `5: '# "' would no longer be skipped`,
		"x = «a|b\ny = c»\n":               `4: "y = c" would be outside the set`,
		"x = «a|+»\n":                      `4: the result would have a mistake: got "+", want word, "[" or text`,
		"x = a # c«\n~ »# d\n":             `6: "# c # d" would be read as one comment`,
		"x = \"a« ~»b\"\n":                 `6: " " would count as code, and not as space between tokens`,
		"job a:\n  x = y\n«  ~»z = w\n":    `0: "job a:\n  x = y\n  z = w" would no longer be one job`,
		"x = a «# c|+ b»\n":                `4: "a + b" would be read as one sum`,
		"job a:\n  x = y\n«# c|  z = w»\n": `15: "z = w" would be read as code`,
	} {
		input, changes := marked(text)
		before, err := read(input)
		require.NoError(t, err, text)
		got, refusal := guard.NewRewrite(changes).Check(before, read)
		if refusal != nil {
			got = fmt.Sprintf("%d: %v", refusal.Offset, refusal)
		}
		assert.Equal(t, want, got, text)
	}
}

func TestNewCodeMustBeInItsNode(t *testing.T) {
	read := reader(t)
	input, changes := marked("job a:\n  x = y\n«|  z = w\n»")
	before, err := read(input)
	require.NoError(t, err)
	changes[0].In = before.Root
	_, refusal := guard.NewRewrite(changes).Check(before, read)
	assert.EqualError(t, refusal, `"z = w" would become a part of the job next to it`)
	changes[0].In = before.Root.Children[0]
	_, refusal = guard.NewRewrite(changes).Check(before, read)
	assert.Nil(t, refusal)
}

func TestTokensWithoutNodesMustNotMerge(t *testing.T) {
	read := reader(t)
	input, changes := marked("x = [1« ~»2]")
	before, _ := read(input)
	after, _ := read("x = [12]")
	before.Tokens, after.Tokens = []peg.Span{{Start: 5, End: 6}, {Start: 7, End: 8}}, []peg.Span{{Start: 5, End: 7}}
	assert.EqualError(t, guard.NewRewrite(changes).Compare(before, after), `"12" would be read as one token`)
}

func TestDeepTreesNeedNoStack(t *testing.T) {
	read := reader(t)
	input, changes := marked("x = «a|b»" + strings.Repeat("+a", 50_000))
	before, err := read(input)
	require.NoError(t, err)
	_, refusal := guard.NewRewrite(changes).Check(before, read)
	assert.Nil(t, refusal)
}
