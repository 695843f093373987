package conformance

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
)

var (
	// Long enough to pass the limits of prefixes and short runs, and not all of them UTF-8.
	pieces = []string{
		"a", "b", " ", "é", "ab", "abababab", "ababababa", "😀", "\xa9", "\xc3",
		strings.Repeat("a", 70), strings.Repeat("é", 40),
	}
	classes = []string{"a", "ab", " ", "^a", "^b ", "aé", `\p{L}`, "^é", `\uFFFD`, "^"}
)

// drawToken returns terminals put together in the ways that lowering fuses, and how it is written.
func drawToken(t *rapid.T, lex *c.Lexer, depth int) (peg.Parser[string], string) {
	kind := rapid.IntRange(0, 3+min(depth, 1)*11).Draw(t, "kind")
	if kind < 2 {
		class := rapid.SampledFrom(classes).Draw(t, "class")
		return c.Class(class), "[" + class + "]"
	}
	if kind < 4 {
		text := rapid.SampledFrom(pieces[:8]).Draw(t, "text")
		if kind == 2 {
			return c.Lit(text), "'" + text + "'"
		}
		return lex.Contextual(text), "keyword'" + text + "'"
	}
	a, first := drawToken(t, lex, depth-1)
	switch kind {
	case 4, 5:
		return c.Text(c.Many(a)), first + "*"
	case 6:
		return c.Text(c.Many1(a)), first + "+"
	case 7:
		return c.Maybe(a), first + "?"
	case 8:
		return c.Text(c.Repeat(a, 2, 3)), first + "{2,3}"
	}
	b, second := drawToken(t, lex, depth-1)
	switch kind {
	case 9:
		return c.Right(c.Not(a), b), "(!" + first + " " + second + ")"
	case 10, 11:
		return c.Or(a, b), "(" + first + " / " + second + ")"
	case 12:
		return c.Left(a, c.Cut(b)), "(" + first + " ^ " + second + ")"
	default:
		return c.Seq(a, b), "(" + first + " " + second + ")"
	}
}

// A traced parse uses no optimisation at all, so it is the reference here.
func TestOptimisationsChangeNoResult(t *testing.T) {
	type match struct {
		Value string
		Span  peg.Span
	}
	rapid.Check(t, func(t *rapid.T) {
		token, written := drawToken(t, c.NewLexer(c.Blank(), c.Lit("😀")), 4)
		p := c.Map(token, func(v string) match { return match{Value: v} })
		if rapid.Bool().Draw(t, "spanned") {
			p = c.Spanned(token, func(v string, span peg.Span) match { return match{v, span} })
		}
		g := peg.MustCompile(p)
		for range 8 {
			input := strings.Join(rapid.SliceOfN(rapid.SampledFrom(pieces), 0, 8).Draw(t, "input"), "")
			want, wantRest, wantErr := g.ParsePrefix(input, peg.WithTracer(func(peg.Call) {}))
			got, rest, err := g.ParsePrefix(input)
			require.Equal(t, []any{want, wantRest, wantErr == nil}, []any{got, rest, err == nil}, "%s on %q", written, input)
			require.Equal(t, err == nil && rest == "", g.Recognize(input) == nil, "%s on %q", written, input)
		}
	})
}
