package combinators_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/testdata/pegtest"
)

func constructOf(rest string, priority int) c.Construct[string] {
	return c.Construct[string]{Trigger: c.Lit("a"), Priority: priority, Parser: c.Value(c.Lit(rest), fmt.Sprint(rest, priority))}
}

func TestPointTriesByPriorityThenInOrder(t *testing.T) {
	point := c.NewPoint[string]("point")
	point.Add(constructOf("", 0), constructOf("x", 0), constructOf("y", 1), constructOf("y", 2))
	p := c.Left(point, c.Run("a-z"))
	pegtest.Accepts(t, p, "ay", "y2")
	pegtest.Accepts(t, p, "ax", "0")
	pegtest.Rejects(t, p, "b", `1:1: got "b", want "a"`)

	point.Add(c.Construct[string]{Trigger: c.Lit("a"), Priority: 3, Parser: c.Cut(c.Lit("z"))})
	pegtest.Rejects(t, p, "ay", `1:2: got "y", want "z"`)
}

func TestGrammarKeepsTheConstructsThatItWasCompiledWith(t *testing.T) {
	point := c.NewPoint[string]("point")
	empty := peg.MustCompile(point)
	point.Add(constructOf("", 0))
	pegtest.Rejects(t, empty, "a", `1:1: unexpected "a"`)
	pegtest.Accepts(t, point, "a", "0")
}

func TestPointMayBeLeftRecursive(t *testing.T) {
	point := c.NewPoint[string]("sum")
	point.Add(c.Construct[string]{Parser: c.Class("0-9")}, c.Construct[string]{Priority: 1, Parser: c.Seq(point, c.Lit("+1"))})
	pegtest.Accepts(t, point, "0+1+1", "0+1+1")
	tree, err := peg.MustCompile(point).Tree("0+1")
	require.NoError(t, err)
	require.Equal(t, "sum(sum'0')", pegtest.Outline(tree))
}

func TestOnlyTheInnermostRegionCounts(t *testing.T) {
	round, square := c.NewRegion("round brackets"), c.NewRegion("square brackets")
	point := c.NewPoint[string]("item")
	items := c.Text(c.Many(point))
	point.Add(
		// It is abandoned, after the memo has seen the items in the wrong region.
		c.Construct[string]{Trigger: c.Lit("("), Parser: c.Left(c.Within(square, items), c.Label(c.Lit("!"), ""))},
		c.Construct[string]{Trigger: c.Lit("("), Parser: c.Left(c.Within(round, items), c.Lit(")"))},
		c.Construct[string]{Trigger: c.Lit("["), Parser: c.Left(c.Within(square, items), c.Lit("]"))},
		c.Construct[string]{Trigger: c.Lit("r"), Parser: c.Lit(""), Regions: []*c.Region{round}},
		c.Construct[string]{Trigger: c.Lit("*"), Parser: c.Lit(""), Regions: []*c.Region{round, square}},
		c.Construct[string]{Parser: c.Lit("s"), Regions: []*c.Region{square}},
	)
	pegtest.Accepts(t, items, "(r[s(r)s*]r*)", "(r[s(r)s*]r*)")
	pegtest.Rejects(t, items, "[(r)r]", `1:5: "r" is allowed only in round brackets`)
	pegtest.Rejects(t, items, "()*", `1:3: "*" is allowed only in round brackets or square brackets`)
	pegtest.Rejects(t, items, "[?", `1:2: got "?", want "(", "[", "*", "s" or "]"`)
}

func TestPointDispatchesByTable(t *testing.T) {
	tried := 0
	attempt := c.Filter(c.Lit(""), "", func(string) bool { tried++; return true })
	point, region := c.NewPoint[string]("point"), c.NewRegion("here")
	for letter := 'a'; letter <= 'z'; letter++ {
		point.Add(c.Construct[string]{Parser: c.Within(region, c.Right(attempt, c.Lit(string(letter))))})
	}
	require.NoError(t, peg.MustCompile(point).Recognize("z"))
	require.Equal(t, 1, tried)
}

func TestPointMisuse(t *testing.T) {
	for want, construct := range map[string]c.Construct[string]{
		`in rule "p": a parser is nil`: {Trigger: c.Lit("a")},
		`in rule "p": a region is nil`: {Parser: c.Lit("a"), Regions: []*c.Region{nil}},
	} {
		point := c.NewPoint[string]("p")
		point.Add(construct)
		_, err := peg.Compile(point)
		require.EqualError(t, err, want)
	}
}

func TestAddedOperatorsTakeTheirPlace(t *testing.T) {
	infix := func(precedence int, symbol string) c.Operator[string] {
		return c.InfixLeft(precedence, c.Lit(symbol), func(a, op, b string) string { return "(" + a + op + b + ")" })
	}
	table := c.Operators(c.Class("a-z"), infix(1, "<"), infix(3, "+"))
	before := peg.MustCompile(table)
	table.Add(infix(2, "<<"), c.Prefix(4, c.Seq(c.Lit("["), table, c.Lit("]")), func(op, a string) string { return op + a }))
	pegtest.Accepts(t, table, "a<b<<[x<y]c+d", "(a<(b<<([x<y]c+d)))")
	pegtest.Rejects(t, before, "a<<b", `1:3: got "<", want [a-z]`)
}

func ExamplePoint() {
	lex := c.NewLexer(c.Space())
	statement, loop := c.NewPoint[string]("statement"), c.NewRegion("a loop")
	statement.Add(
		c.Construct[string]{Trigger: lex.Keyword("repeat"), Parser: c.Within(loop, statement)},
		c.Construct[string]{Parser: lex.Name(c.Ident())},
	)

	// Any package that can see the point may add to it.
	statement.Add(
		c.Construct[string]{Trigger: lex.Keyword("break"), Parser: c.Value(c.Lit(""), "BREAK"), Regions: []*c.Region{loop}},
		c.Construct[string]{Trigger: lex.Contextual("say"), Parser: c.Quoted('"'), Priority: 1},
	)

	grammar := peg.MustCompile(statement)
	fmt.Println(grammar.Parse(`say "hello"`))
	fmt.Println(grammar.Parse(`say`)) // the construct declines, and say is a name
	fmt.Println(grammar.Parse(`repeat break`))
	fmt.Println(grammar.Recognize(`break`))
	// Output:
	// hello <nil>
	// say <nil>
	// BREAK <nil>
	// 1:1: "break" is allowed only in a loop
}

func ExampleOperatorTable_Add() {
	table := c.Operators(c.Float(), c.InfixLeft(1, c.Lit("*"), func(a float64, _ string, b float64) float64 { return a * b }))
	table.Add(c.InfixRight(2, c.Lit("**"), func(a float64, _ string, b float64) float64 { return math.Pow(a, b) }))

	fmt.Println(peg.MustCompile(table).Parse("3*2**3"))
	// Output: 24 <nil>
}
