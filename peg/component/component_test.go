package component_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/examples/json"
	"github.com/atoll-peg/atoll/memo"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/component"
	"github.com/atoll-peg/atoll/seas"
	"github.com/atoll-peg/atoll/testdata/pegtest"
)

func link[T any](t *testing.T, start string, components ...*component.Component) peg.Parser[T] {
	t.Helper()
	p, err := component.Link[T](start, components...)
	require.NoError(t, err)
	return p
}

// language has words, and other's words after its one keyword, up to a full stop.
func language(name, comment, other string) *component.Component {
	lex := c.NewLexer(c.Space(), c.LineComment(comment))
	part := component.New(name, lex)
	foreign := c.Seq(lex.Keyword(other), component.Import[string](part, other+".words"), lex.Symbol("."))
	component.Export(part, "words", c.Text(c.Many(c.Or(foreign, peg.Named("word", lex.Name(c.Ident()))))))
	return part
}

func TestCircularImportsWithOwnWordsAndTrivia(t *testing.T) {
	p := link[string](t, "sh.words", language("sh", "#", "sql"), language("sql", "--", "sh"))
	const input = "# 1\nsh sql -- 2\n sql sh # 3\n x. -- 4\n . # 5\ny"
	_, err := pegtest.Run(t, p, input)
	require.NoError(t, err)
	tree, _ := peg.MustCompile(p).Tree("a sql b sh c..d")
	require.Equal(t, "(sh.word'a ' sql.word'b ' sh.word'c' sh.word'd')", pegtest.Outline(tree))

	pegtest.Rejects(t, p, "a -- b", `1:3: got "-", want "sql", name or end of input (in sh)`)
	_, err = pegtest.Run(t, p, "sql a sh b. ?")
	found, _ := errors.AsType[*peg.Error](err)
	require.Equal(t, "sql", found.Component)
}

func TestCallersTriviaIsSkippedOnReturn(t *testing.T) {
	lex := c.NewLexer(c.Space(), c.LineComment("#"))
	caller := component.New("caller", lex)
	component.Export(caller, "all", c.Many(component.Import[int](caller, "my.pkg.number")))
	pegtest.Accepts(t, link[[]int](t, "caller.all", caller, component.Stub("my.pkg.number", c.Int())), " 1 # one\n2 ", []int{1, 2})
}

func TestFurthestErrorNamesItsComponent(t *testing.T) {
	top := component.New("top", nil)
	component.Export(top, "start", c.Or(component.Import[string](top, "far.x"), component.Import[string](top, "near.x"), c.Lit("a")))
	p := link[string](t, "top.start", top,
		component.Stub("far.x", c.Seq(c.Lit("ab"), c.Lit("c"))), component.Stub("near.x", c.Seq(c.Lit("a"), c.Lit("x"))))
	pegtest.Rejects(t, p, "ab?", `1:3: got "?", want "c" (in far)`)
	pegtest.Rejects(t, p, "a?", `1:2: got "?", want "x" or end of input (in near)`)
}

func TestHandWrittenAndPrebuiltComponents(t *testing.T) {
	byHand, prebuilt, top := component.New("hand", nil), component.New("json", nil), component.New("top", nil)
	component.Export(byHand, "mark", c.Func("a mark", func(ctx *context.Context) (bool, bool) { return true, ctx.Accept("=") }))
	component.Export(prebuilt, "text", json.Grammar)
	component.Export(top, "start", c.Right(component.Import[bool](top, "hand.mark"), component.Import[any](top, "json.text")))
	p := link[any](t, "top.start", top, byHand, prebuilt)
	pegtest.Accepts[any](t, p, "= [true]", []any{true})
	pegtest.Rejects(t, p, "[", `1:1: got "[", want a mark (in hand)`)
	pegtest.Rejects(t, p, "=[1,]", `1:5: got "]", want a value (in json)`)
}

func TestOneComponentUnderTwoLinks(t *testing.T) {
	list := component.New("list", nil)
	component.Export(list, "all", peg.Named("items", c.Text(c.Many1(component.Import[string](list, "item.one")))))
	of := func(class string) peg.Parser[string] {
		return link[string](t, "list.all", list, component.Stub("item.one", c.Class(class)))
	}
	pair := c.Seq2(of("a-z"), peg.MustCompile(of("0-9")), func(a, b string) string { return a + "|" + b })
	pegtest.Accepts(t, pair, "ab12", "ab|12")
	pegtest.Accepts(t, link[string](t, "outer.pair", component.Stub("outer.pair", pair)), "a1", "a|1")
}

func TestLeftRecursionAcrossComponents(t *testing.T) {
	a, b := component.New("a", c.NewLexer(c.Space())), component.New("b", c.NewLexer(c.Space()))
	component.Export(a, "x", c.Or(c.Seq(component.Import[string](a, "b.x"), c.Lit("a")), c.Lit("0")))
	component.Export(b, "x", c.Seq(component.Import[string](b, "a.x"), c.Lit("b")))
	pegtest.Accepts(t, link[string](t, "a.x", a, b), " 0 b a ba", "0 b a ba")
}

func TestRecursionThroughImportsAloneIsLimited(t *testing.T) {
	a := component.New("a", nil)
	component.Export(a, "x", c.Seq(c.Lit("("), c.Maybe(component.Import[string](a, "a.x"))))
	err := peg.MustCompile(link[string](t, "a.x", a)).Recognize(strings.Repeat("(", 200), peg.WithMaxDepth(100))
	require.ErrorIs(t, err, peg.ErrTooDeep)
}

func TestBoundariesCrossComponents(t *testing.T) {
	lex := c.NewLexer(c.Space())
	top := component.New("top", lex)
	component.Export(top, "start", c.Many(c.Left(component.Import[int](top, "inner.x"), lex.Symbol(";"))))
	component.Export(top, "seas", c.Many(component.Import[int](top, "inner.x")))
	found, err := peg.MustCompile(link[[]int](t, "top.seas", top, component.Stub("inner.x", seas.Sea(c.Int())))).Parse(strings.Repeat("a 1 b", 20_000))
	require.NoError(t, err)
	require.Len(t, found, 20_000)
	pegtest.Accepts(t, link[[]int](t, "top.start", top, component.Stub("inner.x", seas.Sea(c.Int()))), "a 1 b ;2;", []int{1, 2})
	pegtest.Rejects(t, link[[]int](t, "top.start", top, component.Stub("inner.x", c.Recover(c.Int(), nil))), "1;x y ;2;",
		`1:3: got "x", want integer or end of input (in inner)`)
}

func TestRegularGivesWayAndPerfectDoesNot(t *testing.T) {
	lex := c.NewLexer(c.Space())
	word := component.New("word", nil)
	component.Export(word, "perfect", c.Or(c.Lit("a"), c.Lit("ab")))
	component.ExportRegular(word, "regular", c.Lit("a"), c.Lit("ab"))
	before := func(entry string, rest ...peg.Matcher) peg.Parser[string] {
		top := component.New("top", lex)
		component.Export(top, "start", c.Left(component.Import[string](top, entry), rest...))
		return link[string](t, "top.start", top, word)
	}
	pegtest.Rejects(t, before("word.perfect", c.Lit(";")), "ab;", `1:2: got "b", want ";" (in top)`)
	pegtest.Accepts(t, before("word.regular", c.Lit(";")), "ab;", "ab")
	pegtest.Accepts(t, before("word.regular", c.Lit(";")), "a ;", "a")
	pegtest.Accepts(t, before("word.regular", c.Lit("b")), "ab", "a")
	pegtest.Accepts(t, before("word.regular", c.Maybe(c.Lit("?")), c.Lit(";")), "a;", "a")
	pegtest.Accepts(t, before("word.regular"), "ab", "ab")
	_, rest, err := peg.MustCompile(before("word.regular")).ParsePrefix("a?")
	require.NoError(t, err)
	require.Equal(t, "?", rest)
	// White space fits anywhere, so it must not count as what follows.
	spaced := component.New("word", nil)
	component.ExportRegular(spaced, "regular", c.Lit("a"), c.Lit("a b"))
	word = spaced
	pegtest.Accepts(t, before("word.regular", c.Lit(";")), "a b;", "a b")
	// It looks one item ahead: "b" fits, and "!" is not looked at.
	pegtest.Rejects(t, before("word.regular", c.Lit("b"), c.Lit("!")), "a bb!", `1:4: got "b", want "!" (in top)`)
}

func TestRegularCallsInsideWhatFollows(t *testing.T) {
	part := component.New("e", nil)
	operand := component.Import[string](part, "e.operand")
	sum := peg.Named("sum", c.Fold(operand, c.Right(c.Lit("+"), operand), func(a, b string) string { return "[" + a + " plus " + b + "]" }))
	bracketed := c.Between(c.Lit("("), sum, c.Lit(")"))
	cast := c.Seq2(bracketed, operand, func(to, value string) string { return "[" + value + " as " + to + "]" })
	component.ExportRegular(part, "operand", bracketed, cast, c.Right(c.Lit("+"), operand), c.Class("a-zT"))
	component.Export(part, "sum", sum)
	p := link[string](t, "e.sum", part)
	pegtest.Accepts(t, p, "(a)+b", "[a plus b]")
	pegtest.Accepts(t, p, "(a)+((T)b)", "[a plus [b as T]]")
	pegtest.Accepts(t, p, "(a)+(T)b", "[a plus [b as T]]")
}

func TestRegularCallsStayLinear(t *testing.T) {
	part := component.New("e", nil)
	operand := component.Import[string](part, "e.operand")
	sum := peg.Named("sum", c.Seq(operand, c.Many(c.Seq(c.Lit("+"), operand))))
	bracketed := c.Seq(c.Lit("("), sum, c.Lit(")"))
	component.ExportRegular(part, "operand", bracketed, c.Seq(bracketed, operand), c.Lit("x"))
	component.Export(part, "sum", sum)
	grammar := peg.MustCompile(link[string](t, "e.sum", part))
	work := func(depth int) int {
		var stats memo.Stats
		require.NoError(t, grammar.Recognize(strings.Repeat("(x)+(", depth)+"x"+strings.Repeat(")x", depth), peg.WithStats(&stats)))
		return stats.Hits + stats.Misses
	}
	require.Less(t, work(200), 3*work(100))
}

func TestLinkErrors(t *testing.T) {
	a := component.New("a", nil)
	component.Export(a, "start", c.Seq(
		component.Import[string](a, "b.nmuber"), component.Import[string](a, "b.nmuber"), component.Import[string](a, "b.number")))
	number := component.Stub("b.number", c.Int())
	_, err := component.Link[int]("a.start", a, number, number, component.Stub("bare", c.Int()))
	require.EqualError(t, err, `b.number is exported twice
a component has no name; that of a stub is "component.entry"
the grammar starts at a.start as int, but its value is string
a imports b.nmuber, which no component exports; did you mean b.number?
a imports b.number as string, but its value is int`)

	_, err = component.Link[int]("a.start", nil)
	require.EqualError(t, err, "a component is nil")
}

func TestMisuseThatOnlyCompileCanSee(t *testing.T) {
	stranger := component.Import[string](component.New("stranger", nil), "b.number")
	_, err := peg.Compile(stranger)
	require.EqualError(t, err, "the import of b.number is not linked")
	_, err = peg.Compile(link[string](t, "a.x", component.Stub("a.x", stranger), component.Stub("b.number", c.Int())))
	require.EqualError(t, err, "stranger imports b.number as string, but its value is int")

	again := peg.NewRule[string]("again")
	again.Define(link[string](t, "a.x", component.Stub("a.x", c.Right(c.Lit("("), again))))
	_, err = peg.Compile(again)
	require.ErrorContains(t, err, "contains itself")
}
