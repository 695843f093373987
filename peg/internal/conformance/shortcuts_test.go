package conformance

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/testdata/pegtest"
)

// The short cuts for nested input need grammars in which the next byte mostly decides, and input
// that mostly matches. So each phrase here comes with a way to write it.
type phrase struct {
	parser peg.Parser[string]
	shown  string
	write  func(t *rapid.T, depth int) string
}

type language struct {
	lex     *c.Lexer
	rules   []*peg.Rule[string]
	bodies  []phrase
	marks   int
	reuses  bool // some marks, so that there is backtracking
	spanned bool
}

const marks = "!$%&()*+,-./:;<=>?@[]^_{|}~ABCDEFGHIJKLMNOPQRSTUVWXYZ"

var everyASCII = func() (text string) {
	for r := range rune(128) {
		if r != '"' && r != '\\' {
			text += string(r)
		}
	}
	return text
}()

var blanks = rapid.SampledFrom([]string{"", "", "", " ", "  ", " #é\n", strings.Repeat(" ", 70)})

func (g *language) mark(t *rapid.T) phrase {
	if !g.reuses || rapid.Bool().Draw(t, "fresh") {
		g.marks++
	}
	text := string(marks[g.marks%len(marks)])
	return phrase{g.lex.Symbol(text), text, func(t *rapid.T, _ int) string { return text + blanks.Draw(t, "blanks") }}
}

func (g *language) token(t *rapid.T) phrase {
	mark := g.mark(t)
	kinds := []struct {
		parser  peg.Parser[string]
		samples []string
	}{
		{c.Run1("0-9"), []string{"1", "234", strings.Repeat("5", 16), strings.Repeat("6", 17), strings.Repeat("7", 90)}},
		{c.Filter(c.Run1("0-9"), "short", isShort), []string{"1", "23", "1234567890123"}},
		{c.Run1(`a-zé`), []string{"a", "éa", "aéé"}},
		{c.LitFold("ok"), []string{"ok", "OK"}},
		{c.Maybe(c.Lit("no")), []string{"", "no"}},
		{
			c.Between(c.Lit(`"`), c.Map(c.Many(c.Or(c.Class(`^"\\`), c.Right(c.Lit(`\`), c.Any()))), func(parts []string) string { return strings.Join(parts, "|") }), c.Lit(`"`)),
			[]string{`""`, `"a\"é\é"`, "\"\xc3😀\xa9\"", `"` + everyASCII + `"`, `"` + strings.Repeat("aé", 40) + `"`},
		},
	}
	i := rapid.IntRange(0, len(kinds)-1).Draw(t, "token")
	return phrase{c.Right(mark.parser, c.Token(g.lex, kinds[i].parser)), fmt.Sprint(mark.shown, "token", i), func(t *rapid.T, _ int) string {
		return mark.write(t, 0) + rapid.SampledFrom(kinds[i].samples).Draw(t, "text") + blanks.Draw(t, "blanks")
	}}
}

// often writes parts in turn, up to so many times. Deep in the input it writes nothing, so that the input ends.
func often(t *rapid.T, depth, most int, parts ...phrase) (text string) {
	for range rapid.IntRange(0, min(most, max(depth, 0))).Draw(t, "times") {
		for _, part := range parts {
			text += part.write(t, depth-1)
		}
	}
	return text
}

// phrase draws a part of the body of a rule. It calls earlier rules only in brackets.
func (g *language) phrase(t *rapid.T, rule, size int) phrase {
	call := func(i int) phrase {
		return phrase{g.rules[i], fmt.Sprint("r", i), func(t *rapid.T, depth int) string { return g.bodies[i].write(t, depth) }}
	}
	kind := rapid.IntRange(0, 3+min(size, 1)*7).Draw(t, "kind")
	switch {
	case kind < 2 && rule+1 < len(g.rules):
		return call(rule + 1)
	case kind < 3:
		return g.token(t)
	case kind == 3:
		opener, item, separator, closer := g.mark(t), call(rapid.IntRange(0, rule).Draw(t, "rule")), g.mark(t), g.mark(t)
		list := c.Gather(item.parser, separator.parser, func(items []string) string { return fmt.Sprint(items) })
		return phrase{c.Between(opener.parser, list, closer.parser), fmt.Sprint("list(", opener.shown, item.shown, separator.shown, closer.shown, ")"),
			func(t *rapid.T, depth int) string {
				return opener.write(t, 0) + strings.TrimSuffix(strings.TrimRight(often(t, depth, 2, item, separator), " #é\n"), separator.shown) + closer.write(t, 0)
			}}
	}
	a, mark, b := g.phrase(t, rule, size-1), g.mark(t), g.phrase(t, rule, size-1)
	p, most := phrase{shown: fmt.Sprint("kind", kind, "(", a.shown, " ", mark.shown, " ", b.shown, ")")}, 2
	join := func(left, right string) string { return applied(left, "", right) }
	switch kind {
	case 4, 5:
		p.parser = c.Or(a.parser, c.Label(b.parser, "b"))
		p.write = func(t *rapid.T, depth int) string {
			return rapid.SampledFrom([]phrase{a, b}).Draw(t, "option").write(t, depth)
		}
		return p
	case 6:
		p.parser = c.Fold(a.parser, c.Right(mark.parser, b.parser), join)
	case 7:
		p.parser, most = c.Suffixed(a.parser, c.Right(mark.parser, c.Cut(b.parser)), join), 1
	case 8:
		p.parser = c.Between(g.lex.Trivia(), a.parser, c.Many(c.Seq(mark.parser, b.parser)))
	case 9:
		p.parser = c.Left(a.parser, c.Maybe(mark.parser), peg.Named("empty", c.Lit("")), g.lex.Trivia())
		b, most = phrase{write: func(*rapid.T, int) string { return "" }}, 1
	default:
		p.parser, b = c.Operators(a.parser, c.InfixRight(1, mark.parser, applied), c.Prefix(2, c.Lit("'"), join)), a
	}
	if g.spanned && rapid.Bool().Draw(t, "span") {
		p.parser = c.Spanned(p.parser, func(v string, span peg.Span) string { return v + fmt.Sprint(span) })
	}
	p.write = func(t *rapid.T, depth int) string { return a.write(t, depth) + often(t, depth, most, mark, b) }
	return p
}

func drawLanguage(t *rapid.T) *language {
	g := &language{
		lex:    c.NewLexer(c.Space(), peg.Named(rapid.SampledFrom([]string{"note", "_note"}).Draw(t, "comment"), c.LineComment("#"))),
		reuses: rapid.IntRange(0, 2).Draw(t, "reuses") == 0, spanned: rapid.Bool().Draw(t, "spanned"),
	}
	for i := range rapid.IntRange(1, 4).Draw(t, "rules") {
		rule := peg.NewRule[string](fmt.Sprint(rapid.SampledFrom([]string{"r", "r", "_r"}).Draw(t, "name"), i))
		graph.Of(rule).Trims = rapid.Bool().Draw(t, "trims")
		g.rules = append(g.rules, rule)
	}
	for i, rule := range g.rules {
		g.bodies = append(g.bodies, g.phrase(t, i, 2))
		rule.Define(g.bodies[i].parser)
	}
	return g
}

func (g *language) GoString() (shown string) {
	for i, body := range g.bodies {
		shown += fmt.Sprint("r", i, " <- ", body.shown, "; ")
	}
	return shown
}

// checkModes compares with a traced parse, which takes no short cut. Values take descents and
// collect characters in runs, and Recognize takes a pushdown if there is one.
func TestShortCutsThroughNestedInputChangeNoResult(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := drawLanguage(t)
		compiled := peg.MustCompile(g.rules[0])
		for range 4 {
			input := g.bodies[0].write(t, 3)
			if rapid.IntRange(0, 3).Draw(t, "damaged") == 0 {
				at := rapid.IntRange(0, len(input)-1).Draw(t, "at")
				input = input[:at] + input[at+1:]
			}
			name := fmt.Sprintf("%#v on %q", g, input)
			_ = checkModes(t, compiled, input, name)
			_ = checkModes(t, compiled, input, name, peg.WithMaxDepth(rapid.IntRange(0, 16).Draw(t, "limit")))
			checkPrinting(t, compiled, input, name)
		}
	})
}

func TestPrintingFromATapeChangesNoByte(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random, input := drawGrammar(t), drawInput(t)
		if _, finished := interpret(random, input); !finished {
			return
		}
		resolved, err := graph.Resolve(graph.Of(c.Left(random.parser(), c.Many(c.Any()))))
		require.NoError(t, err)
		for _, n := range resolved.Nodes {
			if n.Kind == graph.Map && rapid.IntRange(0, 3).Draw(t, "labelled") == 0 {
				n.Field = "label"
			}
			n.MakesNode = n.Kind == graph.Operators
			n.Trims = (n.Kind == graph.Rule || n.MakesNode || n.Field != "") && rapid.Bool().Draw(t, "trims")
		}
		name := fmt.Sprintf("%#v on %q", random, input)
		checkPrinting(t, peg.MustCompile(graph.As[string](resolved.Root)), input, name)
		checkPrinting(t, peg.MustCompile(graph.As[string](resolved.Root.Kids[0]), peg.WithRecovery()), input, name)
	})
}

func TestPrintingFromATapeCopesWithWhatIsTooLargeToPack(t *testing.T) {
	item := peg.Named("item", c.Seq(peg.Named("digit", c.Class("0-9")), c.Trivia(c.Run(" "))))
	items := peg.Named("_items", c.Text(c.Many(item)))
	g := peg.MustCompile(peg.Named("all", c.Or(c.Seq(items, c.Lit("!")), c.Seq(peg.Named("again", items), c.Lit("?")))))
	for _, end := range []string{"!", "?"} {
		checkPrinting(t, g, strings.Repeat("1 2", 3000)+end, end)
	}
}

func checkPrinting(t require.TestingT, g *peg.Grammar[string], input, name string) {
	for _, mode := range pegtest.Modes {
		var want, got strings.Builder
		tree, rejection := g.Tree(input, peg.WithMemo(mode))
		if tree != nil {
			require.NoError(t, tree.WriteJSON(&want))
			require.NoError(t, tree.WriteOutline(&want))
		}
		require.Equal(t, peg.Describe(rejection), peg.Describe(g.WriteJSON(&got, input, peg.WithMemo(mode))), name)
		require.Equal(t, peg.Describe(rejection), peg.Describe(g.WriteOutline(&got, input, peg.WithMemo(mode))), name)
		require.Equal(t, want.String(), got.String(), name)
	}
}

func TestBoxesFromSlabsAreOrdinaryValues(t *testing.T) {
	digit := c.Class("0-9")
	g := peg.MustCompile(c.Many(c.Or(
		c.As[any](c.Run1("a-z")),
		c.As[any](c.Right(c.Lit("F"), c.Float())),
		c.As[any](c.Right(c.Lit("I"), c.Int())),
		c.As[any](c.Right(c.Lit("L"), c.Many(digit))),
		c.As[any](c.As[fmt.Stringer](c.Map(c.Right(c.Lit("N"), digit), func(d string) named { return named(d) }))),
	)))
	input := strings.Repeat("abF1.5I1000L12LN7", 500)
	want, err := g.Parse(input, peg.WithTracer(func(peg.Call) {}))
	require.NoError(t, err)
	require.Equal(t, []any{"ab", 1.5, 1000, []string{"1", "2"}, []string(nil), named("7")}, want[:6])
	got, err := g.Parse(input)
	require.NoError(t, err)
	_, err = g.Parse(strings.Repeat("cdF2.5I2000L34N8", 500))
	require.NoError(t, err)
	require.Equal(t, want, got)
}

type named string

func (n named) String() string { return string(n) }

func TestOperatorsInsideNestingCountTowardsTheDepthLimit(t *testing.T) {
	nested := peg.NewRule[string]("nested")
	nested.Define(c.Or(c.Between(c.Lit("("), nested, c.Lit(")")), c.Operators(c.Lit("1"), c.InfixRight(1, c.Lit("^"), applied))))
	g, input := peg.MustCompile(nested, peg.WithMaxDepth(100)), "((("+strings.Repeat("1^", 99)+"1)))"
	_, err := g.Parse(input)
	require.ErrorIs(t, err, peg.ErrTooDeep)
	require.Equal(t, err, g.Recognize(input))
}
