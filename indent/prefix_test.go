package indent_test

import (
	"errors"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/indent"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/seas"
	"github.com/atoll-peg/atoll/testdata/pegtest"
)

// drawLines returns lines that are often, but not always, a document of the test language.
func drawLines(t *rapid.T) []string {
	starts := rapid.SampledFrom([]string{"", "", "", "  ", "  ", " ", "- ", "% ", "% ", "%", "// "})
	contents := rapid.SampledFrom([]string{"a", "a", "b:", "b:", "", "# x", "|", "> c", "(d", "e)", "let f", "let", `g \`, `\`, "!"})
	line := rapid.Custom(func(t *rapid.T) string {
		return strings.Join(rapid.SliceOfN(starts, 0, 2).Draw(t, "starts"), "") + contents.Draw(t, "content")
	})
	return append(rapid.SliceOfN(line, 1, 6).Draw(t, "lines"), "z")
}

func errorLines(err error) (lines []int) {
	list, _ := errors.AsType[peg.ErrorList](err)
	if single, ok := errors.AsType[*peg.Error](err); ok && list == nil {
		list = peg.ErrorList{single}
	}
	for _, e := range list {
		lines = append(lines, e.Position.Line)
	}
	return lines
}

func TestAPrefixOnEveryLineChangesNothing(t *testing.T) {
	for _, recovers := range []bool{false, true} {
		plain := file(recovers)
		layout, item := language(recovers)
		quoted := peg.MustCompile(c.Map(indent.Prefixed(layout, "│ ", item), join))
		rapid.Check(t, func(r *rapid.T) {
			lines, lineBreak := drawLines(r), rapid.SampledFrom([]string{"\n", "\r\n", "\r"}).Draw(r, "line break")
			want, wantErr := plain.Parse(strings.Join(lines, lineBreak))
			for i, line := range lines {
				if !strings.HasPrefix(line, " ") && rapid.Bool().Draw(r, "no padding") {
					lines[i] = "│" + line
				} else {
					lines[i] = "│ " + line
				}
			}
			got, err := pegtest.Run(t, quoted, strings.Join(lines, lineBreak))
			if len(errorLines(wantErr)) > 0 && strings.ContainsAny(strings.Join(lines, ""), "(\\") {
				// Where an item goes on in the next line the mistake is mended by tokens, and a prefix is one.
				require.Equal(r, errorLines(wantErr)[0], errorLines(err)[0])
				return
			}
			require.Equal(r, want, got)
			require.Equal(r, errorLines(wantErr), errorLines(err), "plain: %v; with prefixes: %v", wantErr, err)
		})
	}
}

func TestPrefixesAreTrivia(t *testing.T) {
	layout, item := language(false)
	tree, err := peg.MustCompile(indent.Lines(layout, item)).Tree("% a:\n%   (b\n% c)\n%\n% d")
	require.NoError(t, err)
	var content strings.Builder
	for leaf := range tree.Leaves() {
		if leaf.Kind != peg.TriviaNode {
			content.WriteString(leaf.Text)
		}
	}
	require.Equal(t, "%a:(bc)d", content.String())
}

func TestAnotherLanguageBehindAPrefix(t *testing.T) {
	prose := indent.New(indent.WithoutTabs())
	_, code := language(false)
	part := c.Or(inside("«", "»", indent.Prefixed(prose, ">>> ", code)), c.Left(c.Run1(`^\n`), prose.Newline()))
	pegtest.Accepts(t, indent.Lines(prose, part), "Try #1:\n>>> a:\n>>> \tb # x\n>>> \tc\nDone.", []string{"Try #1:", "«a{b c}»", "Done."})
}

func TestAPrefixedBlockInsideBrackets(t *testing.T) {
	layout, item := language(false)
	lex := layout.Lexer()
	group := c.Left(indent.Brackets(layout, lex.Symbol("["), indent.Prefixed(layout, "% ", item), lex.Symbol("]")), layout.Newline())
	pegtest.Accepts(t, group, "[ % a\n  % b\n\n ]", []string{"a", "b"})
	pegtest.Accepts(t, indent.Prefixed(layout, "> ", group), "> [\n> % a\n> % b\n>  ]", [][]string{{"a", "b"}})
}

func TestASeaStaysBehindItsPrefix(t *testing.T) {
	layout := indent.New()
	comment := indent.Prefixed(layout, "// ", c.Left(seas.All(c.Int()), layout.Newline()))
	pegtest.Accepts(t, seas.All(comment), "x = 1 // 2 and 3\n      // 4\ny = 5\n// none\n6", [][][]int{{{2, 3}, {4}}, {nil}})
}

func TestAnOpenPrefixOpensNoSecondBlock(t *testing.T) {
	layout := indent.New()
	line := c.Left(c.Int(), layout.Newline())
	inner := indent.Prefixed(layout, "> ", line)
	pegtest.Accepts(t, indent.Prefixed(layout, "> ", c.Right(line, c.Maybe(inner))), "> 1\n> 2", [][]int{nil, nil})
	pegtest.Accepts(t, indent.Prefixed(layout, "> ", c.Right(line, c.Right(layout.Align(), inner))), "> 1\n> > 2", [][]int{{2}})
}

func TestRecoverySkipsAWholePrefixedBlock(t *testing.T) {
	layout := indent.New(indent.WithPrefixes("// ", "> "))
	line := c.Left(c.Int(), layout.Newline())
	item := c.Recover(c.Or(indent.Prefixed(layout, "> ", line), c.Repeat(line, 1, 1)), nil)
	got, err := pegtest.Run(t, indent.Lines(layout, item), "> 1\n>\n> x\n>2\n\n> 3\ny\n> 4\n")
	require.Equal(t, [][]int{nil, {3}, nil, {4}}, got)
	require.Equal(t, []int{3, 7}, errorLines(err))
}

func TestStreamsAgreeOnRandomLines(t *testing.T) {
	layout, item := language(false)
	whole, items := file(false), peg.MustCompile(c.Right(layout.Align(), item))
	rapid.Check(t, func(t *rapid.T) {
		input := strings.Join(drawLines(t), rapid.SampledFrom([]string{"\n", "\r\n", "\r"}).Draw(t, "line break"))
		want, wantErr := whole.Parse(input)
		var got []string
		var gotErr error
		for item, err := range items.Items(iotest.OneByteReader(strings.NewReader(input))) {
			got, gotErr = append(got, item), err
		}
		require.Equal(t, wantErr == nil, gotErr == nil, "whole: %v; stream: %v", wantErr, gotErr)
		if wantErr == nil {
			require.Equal(t, want, join(got))
		}
	})
}

func TestPrefixesNestUpToALimit(t *testing.T) {
	g := file(false)
	deepest := strings.Repeat("%", 500)
	require.NoError(t, g.Recognize(deepest+"a\n"+deepest+"b\nc"))
	err := g.Recognize(strings.Repeat("% ", 100_000))
	require.ErrorIs(t, err, peg.ErrTooDeep)
	require.EqualError(t, err, "1:1001: nested too deeply: a line prefix must end within 1000 columns")
}

func TestABadPrefixDoesNotCompile(t *testing.T) {
	for _, prefix := range []string{"", " ", " * ", ">\n"} {
		_, err := peg.Compile(indent.Prefixed(indent.New(), prefix, c.Int()))
		require.ErrorContains(t, err, "must start with a visible character, and stay on one line")
	}
}
