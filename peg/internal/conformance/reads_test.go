package conformance

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/notation"
)

// inPieces gives at most so many bytes in each read.
type inPieces struct {
	io.Reader
	size int
}

func (r inPieces) Read(into []byte) (int, error) { return r.Reader.Read(into[:min(len(into), r.size)]) }

func describeItems[T any](g *peg.Grammar[T], r io.Reader, options ...peg.Option) (results []string) {
	for _, err := range g.Items(r, options...) {
		results = append(results, peg.Describe(err))
	}
	return results
}

func TestErrorsOfAStreamDoNotDependOnItsReads(t *testing.T) {
	languages := []struct{ grammar, text string }{
		{"e <- (OPENTAG (e / [a-z \\n]+)* CLOSETAG / EMPTYTAG) '\\n'?", "<item a='1'>some <b>text</b>\n<br/></item>\n<other>x</other>\n"},
		{"%skip indent\n%comment '#'\ns <- ALIGN _s\n_s <- 'when' w ':' NEWLINE BLOCK(_s) / w '=' e NEWLINE\n" +
			"e <- OPERATORS(w / BRACKETS('(', e, ')'), NONE('<=' / '<'), LEFT('+'))\nw <- NAME([a-z]+)",
			"when ready:\n  a = (b +\n c) # note\n  when d:\n    e = f <= g\nh = i\n"},
		{"%skip _b\nv <- '[' v ** ',' ']' / 'true' / 'false' / <'\"' [^\"\\n]* '\"'>\n_b <- [ \\n]", "[true, [\"a b\", false]]\n[\n  false,\n  true\n]\n\"é\"\n"},
		{"s <- PUSH([A-Z]+) '\\n' (!PEEK [a-z]+ '\\n')* POP '\\n'", "END\nabc\nde\nEND\nSTOP\nf\nSTOP\n"},
	}
	for i, language := range languages {
		rules, err := notation.Parse("g.peg", language.grammar)
		require.NoError(t, err)
		g := peg.MustCompile(rules.Start())
		for _, options := range [][]peg.Option{nil, {peg.WithRecovery()}} {
			t.Run(fmt.Sprint(i, "/", len(options)), rapid.MakeCheck(func(t *rapid.T) {
				text := language.text
				at, from := rapid.IntRange(0, len(text)-1).Draw(t, "at"), rapid.IntRange(0, len(text)-1).Draw(t, "from")
				text = text[:at] + text[from:][:rapid.IntRange(0, 1).Draw(t, "inserted")] + text[at+rapid.IntRange(0, 1).Draw(t, "removed"):]
				text += strings.Repeat(language.text, rapid.IntRange(0, 1).Draw(t, "after"))
				size := rapid.SampledFrom([]int{1, 3, 10}).Draw(t, "size")
				require.Equal(t, describeItems(g, strings.NewReader(text), options...), describeItems(g, inPieces{strings.NewReader(text), size}, options...), "%q", text)
			}))
		}
	}
}

func TestAReportSeesItsWholeLineHoweverThatArrives(t *testing.T) {
	g := peg.MustCompile(c.Func("", func(ctx *context.Context) (struct{}, bool) {
		word, _, _ := strings.Cut(ctx.Ahead(1), " ")
		ctx.Report(context.Failure{Cause: errors.New("not " + word)})
		return struct{}{}, false
	}))
	for _, err := range g.Items(iotest.OneByteReader(strings.NewReader("this one\n"))) {
		assert.EqualError(t, err, "1:1: not this")
	}
}

// When the window moves on depends on the buffers, and so on the reads.
func TestANoteAboutAnEarlierItemDoesNotDependOnTheWindow(t *testing.T) {
	rules, err := notation.Parse("g.peg", "s <- (OPENTAG / CLOSETAG / [a-z]+) '\\n'")
	require.NoError(t, err)
	g := peg.MustCompile(rules.Start())
	for lines := 10; lines < 3000; lines += lines / 3 {
		text := "<a>\n" + strings.Repeat("text\n", lines) + "</b>\n"
		whole := describeItems(g, strings.NewReader(text))
		for _, size := range []int{1, 100, 5000} {
			require.Equal(t, whole, describeItems(g, inPieces{strings.NewReader(text), size}), "%d lines, %d bytes at a time", lines, size)
		}
	}
}
