package conformance

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/memo"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/notation"
)

// steps counts the rules that run, and the uses of the memo, in each mode of a parse.
func steps[T any](g *peg.Grammar[T], input string, options ...peg.Option) (total int) {
	var stats memo.Stats
	options = append(options, peg.WithStats(&stats), peg.WithSetup(func(ctx *context.Context) { ticks.Set(ctx, &total) }))
	for _, parse := range []func(){
		func() { _, _ = g.Parse(input, options...) },
		func() { _, _ = g.Tree(input, options...) },
		func() { _ = g.Recognize(input, append(options, peg.WithTracer(func(peg.Call) { total++ }))...) },
	} {
		parse()
		total += stats.Hits + stats.Misses
	}
	return total
}

// withRulesOnly returns a grammar that counts its steps, and backtracks over nothing but rules:
// the manual lists a repetition that is started inside itself as an exception.
func (g grammar) withRulesOnly() grammar {
	all := append(grammar(nil), g...)
	var convert func(e *expr) *expr
	convert = func(e *expr) *expr {
		made := &expr{op: e.op, text: e.text, rule: e.rule}
		for _, kid := range e.kids {
			made.kids = append(made.kids, convert(kid))
		}
		switch e.op {
		case "star", "plus", "until", "list", "table":
			again := &expr{op: "call", rule: len(all)}
			all = append(all, &expr{op: "opt", kids: []*expr{{op: "seq", kids: []*expr{made.kids[0], again}}}})
			return again
		case "span":
			return made.kids[0] // Its value would grow with the square of the depth.
		default:
			return made
		}
	}
	for i := range g {
		converted := convert(g[i])
		all[i] = converted
	}
	for i, body := range all {
		all[i] = &expr{op: "seq", kids: []*expr{{op: "tick"}, body}}
	}
	return all
}

func isLeftRecursive(p peg.Matcher) bool {
	g, _ := graph.Resolve(graph.Of(p))
	info := analysis.Analyse(g)
	for _, n := range g.Nodes {
		if info.Of(n).LeftCycle != nil {
			return true
		}
	}
	return false
}

func TestPumpingAnInputGrowsTheStepsLinearly(t *testing.T) {
	piece := rapid.Custom(func(t *rapid.T) string {
		return strings.Join(rapid.SliceOfN(rapid.SampledFrom(alphabet), 0, 2).Draw(t, "piece"), "")
	})
	rapid.Check(t, func(t *rapid.T) {
		random := drawGrammarOf(t, stateless[:1]).withRulesOnly()
		before, opener, middle, closer, end := piece.Draw(t, "before"), piece.Draw(t, "opener"), piece.Draw(t, "middle"), piece.Draw(t, "closer"), piece.Draw(t, "end")
		if rapid.Bool().Draw(t, "broken") {
			end += "?"
		}
		p := random.parser()
		g := peg.MustCompile(p, patiently(t))
		pumped := func(n int) int {
			return steps(g, before+strings.Repeat(opener, n)+middle+strings.Repeat(closer, n)+end)
		}
		if isLeftRecursive(p) {
			// That is a listed exception, but never exponential, which the time-out would show.
			withinLimits(t, g.Recognize(before+strings.Repeat(opener, 12)+middle+strings.Repeat(closer, 12)+end), fmt.Sprintf("%#v", random))
			return
		}
		// Near the failure every option is tried, which is a fixed amount that the small input has in full.
		small, large := pumped(170), pumped(3*170)
		require.LessOrEqual(t, large, 5*small, "%#v", random)
	})
}

func TestHardCasesGrowLinearly(t *testing.T) {
	nest := func(opener, middle, closer string) func(int) string {
		return func(n int) string { return strings.Repeat(opener, n) + middle + strings.Repeat(closer, n) }
	}
	const statements = `s <- _ stmt*
		stmt <- TICK ('if ' name '{' _ stmt* '}' _ / name '=' _ e ';' _)
		e <- t ('+' _ t)*   t <- TICK (name / '(' _ e ')' _ / [0-9]+ _)   name <- [a-z]+ _   _ <- [ \n]*`
	const assignment = `set <- TICK [a-z] '=' [0-9] ';\n'`
	tower := "l0 <- l0 '+' l1 / l1  l1 <- l1 '-' l2 / l2  l2 <- l2 '*' l3 / l3  l3 <- TICK (l0 '!' / '(' l0 ')' / [0-9])"
	for name, test := range map[string]struct {
		grammar  string
		input    func(n int) string
		recovers bool
	}{
		"brackets that recover":        {"e <- t '+' e / t '-' e / t  t <- TICK ('(' e RECOVER(')') / [0-9])", nest("(", "1", ")"), false},
		"the same, never closed":       {"e <- t '+' e / t '-' e / t  t <- TICK ('(' e RECOVER(')') / [0-9])", nest("(", "1", ""), false},
		"brackets that end in water":   {"e <- t '+' e / t '-' e / t  t <- TICK ('(' e ')' ~''~ / [0-9])", nest("(", "1", ")"), false},
		"a tower, nested":              {tower, nest("(", "1", ")"), false},
		"indirect left recursion":      {"e <- call / index / [a-z]  call <- TICK e '()'  index <- TICK e '[]'", nest("", "a", "()[]"), false},
		"nested seas":                  {"b <- TICK '{' ~b~* ~''~ '}'", nest("{ ", "?", " }"), false},
		"a mistake in each line":       {statements, nest("a = ;\nb = 1\n", "", ""), true},
		"unclosed blocks":              {statements, nest("if a { b = 1;\n", "", ""), true},
		"unclosed brackets":            {statements, func(n int) string { return "a = " + strings.Repeat("(", n) }, true},
		"a mistake at each level":      {statements, nest("if a { b = ;\n", "", "}"), true},
		"one long broken statement":    {statements, func(n int) string { return "a = " + strings.Repeat("b+", n) + "? ? ?;c = 1;" }, true},
		"mistakes in a recursion":      {"s <- set s / ''  " + assignment, nest("a=;\nb=1;\n", "", ""), true},
		"mistakes in a left recursion": {"s <- s set / set  " + assignment, nest("a=;\nb=1;\n", "", ""), true},
		"mistakes in blocks": {
			"s <- (ALIGN l)*  l <- TICK [a-z] (':' NEWLINE INDENT (ALIGN l)+ DEDENT / '=' [0-9] NEWLINE)", nest("a:\n  b=x\n  c=1\nd ? ?\n", "", ""), true,
		},
	} {
		rules, err := notation.Parse("", test.grammar, notation.WithNonterminal("TICK", c.Filter(c.Get(ticks), "", func(n *int) bool { *n++; return true })))
		require.NoError(t, err, name)
		g := peg.MustCompile(rules.Start(), peg.WithMaxErrors(1))
		cost := func(n int) (total int) {
			if !test.recovers {
				return steps(g, test.input(n))
			}
			// The search for repairs is the same in every mode.
			_, err := g.Tree(test.input(n), peg.WithRecovery(), peg.WithSetup(func(ctx *context.Context) { ticks.Set(ctx, &total) }))
			require.ErrorAs(t, err, new(peg.ErrorList), name)
			return total
		}
		small, large := cost(100), cost(400)
		require.Positive(t, small, name)
		require.LessOrEqual(t, large, 7*small, name)
	}
}

func TestATowerInOneCycleCostsLittleForEachLevel(t *testing.T) {
	cost := func(levels int) int {
		var source strings.Builder
		for i := range levels {
			fmt.Fprintf(&source, "l%d <- l%[1]d '<%[1]d>' l%d / l%[2]d\n", i, i+1)
		}
		rules, err := notation.Parse("", fmt.Sprintf("%sl%d <- l0 '!' / [0-9]", &source, levels))
		require.NoError(t, err)
		return steps(peg.MustCompile(rules.Start()), "1<0>2!")
	}
	require.LessOrEqual(t, cost(140), 5*cost(35))
}

func TestALongChainOfOperatorsFailsOnce(t *testing.T) {
	operand := c.Right(action(func(ctx *context.Context) { *ticks.Get(ctx)++ }), c.Lit("a"))
	g := peg.MustCompile[string](c.Operators(operand,
		c.InfixRight(1, c.Lit("^"), func(string, string, string) string { return "" }),
		c.Prefix(2, c.Lit("-"), func(string, string) string { return "" })))
	cost := func(n int) int { return steps(g, strings.Repeat("a^", n)+strings.Repeat("-", n)+"?") }
	require.LessOrEqual(t, cost(1200), 7*cost(300))
}
