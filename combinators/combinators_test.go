package combinators_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"unicode"

	"github.com/stretchr/testify/assert"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/testdata/pegtest"
)

func TestTerminals(t *testing.T) {
	pegtest.Accepts(t, c.LitFold("straße k"), "STRAẞE \u212a", "STRAẞE \u212a")
	pegtest.Accepts(t, c.Many(c.Any()), "é\xff😀", []string{"é", "\xff", "😀"})
	pegtest.Accepts(t, c.Left(c.Run("^,"), c.Lit(","), c.EOF()), strings.Repeat("aé", 99)+",", strings.Repeat("aé", 99))
	pegtest.Accepts(t, c.Seq(c.Class("^a"), c.Class("^b"), c.Lit("c")), "é😀c", "é😀c")
	pegtest.Rejects(t, c.Many1(c.Category("a capital", unicode.Upper)), "é", `1:1: got "é", want a capital`)
}

func TestLongestSequence(t *testing.T) {
	d := c.Class("0-9")
	pegtest.Accepts(t, c.Seq9(d, d, d, d, d, d, d, d, d, func(a, b, c, d, e, f, g, h, i string) string {
		return i + h + g + f + e + d + c + b + a
	}), "123456789", "987654321")
}

func TestRepetitions(t *testing.T) {
	comma := c.Lit(",")
	pegtest.Accepts(t, c.Many(c.Repeat(c.Any(), 2, 3)), "abcde", [][]string{{"a", "b", "c"}, {"d", "e"}})
	pegtest.Rejects(t, c.Repeat(c.Lit("a"), 2, c.Unbounded), "a", `1:2: got end of input, want "a"`)
	pegtest.Accepts(t, c.Many(c.Run("a")), "", nil)
	pegtest.Accepts(t, c.Many1(c.Run("a")), "", []string{""})
	pegtest.Accepts(t, c.SepBy(c.Int(), comma), "", nil)
	pegtest.Rejects(t, c.SepBy(c.Int(), comma), "1,", "1:3: got end of input, want integer")
	pegtest.Accepts(t, c.SepEndBy(c.Int(), comma), "1,2,", []int{1, 2})
	pegtest.Accepts(t, c.Fold(c.Int(), c.Right(comma, c.Int()), func(a, b int) int { return a - b }), "7,2,1", 4)
	pegtest.Accepts(t, c.Left(c.Until(c.Lit("-->")), c.Lit("-->")), "a--b--->", "a--b-")
}

func TestCutReachesOnlyTheNearestChoice(t *testing.T) {
	committed := peg.Named("committed", c.Seq(c.Lit("a"), c.Cut(c.Lit("b"))))
	pegtest.Rejects(t, c.Or(committed, c.Lit("ac")), "ac", `1:2: got "c", want "b"`)
	pegtest.Rejects(t, c.Seq(c.Many(committed), c.Lit("ac")), "abac", `1:4: got "c", want "b"`)
	pegtest.Accepts(t, c.Or(c.Or(committed, c.Lit("x")), c.Lit("ac")), "ac", "ac")
	pegtest.Accepts(t, c.Right(c.Not(committed), c.Lit("ac")), "ac", "ac")
}

func TestLookaheadsAndErrors(t *testing.T) {
	long := peg.Named("long", c.Seq(c.Lit("a"), c.Lit("b"), c.Lit("c")))
	pegtest.Rejects(t, c.Seq(c.Not(long), c.Lit("x")), "abd", `1:1: got "abd", want "x"`)
	pegtest.Rejects(t, c.Seq(c.Not(long), c.Not(long), long), "abd", `1:3: got "d", want "c"`)
	pegtest.Rejects(t, c.Seq(c.And(long), c.Lit("x")), "abd", `1:3: got "d", want "c"`)
	pegtest.Rejects(t, c.Seq(c.Not(long), c.Any()), "abc", `1:1: unexpected "abc"`)
}

func TestLabelsAndTheMemo(t *testing.T) {
	sign := peg.Named("sign", c.Or(c.Lit("+"), c.Lit("-")))
	pegtest.Rejects(t, c.Or(c.Label(sign, "first"), c.Label(sign, "second"), sign), "x", `1:1: got "x", want first, second, "+" or "-"`)
	pegtest.Rejects(t, c.Label(c.Seq(sign, c.Int()), "offset"), "+x", `1:2: got "x", want integer`)
}

func TestRefusedValues(t *testing.T) {
	errOdd := errors.New("it is odd")
	half := c.MapErr(c.Int(), func(n int) (int, error) {
		if n%2 == 1 {
			return 0, errOdd
		}
		return n / 2, nil
	})
	_, err := pegtest.Run(t, c.SepBy(half, c.Lit(",")), "2,135")
	assert.ErrorIs(t, err, errOdd)
	assert.EqualError(t, err, "1:3: it is odd")
	pegtest.Accepts(t, c.Or(half, c.Int()), "3", 3)
	pegtest.Rejects(t, c.Filter(c.Int(), "a port", func(n int) bool { return n < 1<<16 }), "70000", `1:1: got "70000", want a port`)
}

func TestSpansLeaveOutTrailingTrivia(t *testing.T) {
	lex := c.NewLexer(c.Space(), c.LineComment("#"))
	word := peg.Named("word", c.Token(lex, c.Ident()))
	// The abandoned options skip more trivia than the one that matches.
	item := c.Seq(word, c.Maybe(c.Seq(word, c.Lit("!"))), c.Maybe(c.Seq(word, c.Lit("?"))))
	spans := c.Many(c.Spanned(item, func(_ string, span peg.Span) peg.Span { return span }))
	pegtest.Accepts(t, spans, "ab # c\n d  ", []peg.Span{{Start: 0, End: 2}, {Start: 8, End: 9}})
	pegtest.Accepts(t, c.Right(word, c.Here()), "é\n ", peg.Position{Offset: 4, Line: 2, Column: 2})
}

func TestReadyMadeTokens(t *testing.T) {
	pegtest.Accepts(t, c.Ident(), "_größe2", "_größe2")
	pegtest.Accepts(t, c.Float(), "-1.5e3", -1500)
	pegtest.Rejects(t, c.Int(), "99999999999999999999", "1:1: the number is out of range")
	pegtest.Accepts(t, c.Quoted('\''), `'a\'"\"\n\u00e9\xff'`, "a'\"\"\né\xff")
	pegtest.Rejects(t, c.Quoted('"'), `"ab\q"`, `1:4: bad escape: a backslash before "q"`)
	pegtest.Rejects(t, c.Quoted('"'), "\"ab\n\"", `1:4: got end of line, want '"'`)
	pegtest.Accepts(t, c.BlockComment("(*", "*)"), "(* a * b *)", "(* a * b *)")
}

func TestCustomParsersBacktrackWithNoWork(t *testing.T) {
	count := context.NewKey("count", 0)
	careless := peg.Named("careless", c.Func("x", func(ctx *context.Context) (int, bool) {
		count.Set(ctx, count.Get(ctx)+1)
		matched := ctx.Accept("x")
		if !matched {
			ctx.Advance(3)
		}
		return count.Get(ctx), matched
	}))
	counted := c.Right(c.Many(careless), c.Get(count))
	never := c.Lit("!")
	p := c.Or(c.Left(counted, never), c.Left(counted, never), c.Left(c.With(count, 10, counted), c.Lit("...")))
	pegtest.Accepts(t, c.Seq2(p, c.Get(count), func(inside, after int) [2]int { return [2]int{inside, after} }), "xx...", [2]int{12, 0})
}

func TestHints(t *testing.T) {
	anything := func(ctx *context.Context) (string, bool) { ctx.Advance(1); return "", true }
	pegtest.Rejects(t, c.Func("a digit", anything, c.StartsWith("0-9")), "x", `1:1: got "x", want a digit`)
	_, err := peg.Compile(c.Func("bad", anything, c.StartsWith(`\d`), c.StartsWith("0-9")))
	assert.EqualError(t, err, `a hint for bad: bad escape \d`)
}

func TestOperatorTable(t *testing.T) {
	infix := func(a, op, b string) string { return "(" + a + op + b + ")" }
	prefix := func(op, a string) string { return "(" + op + a + ")" }
	postfix := func(a, op string) string { return "(" + a + op + ")" }
	expression := peg.NewRule[string]("expression")
	table := c.Operators(c.Class("a-z"),
		c.InfixRight(0, c.Map(c.Between(c.Lit("?"), expression, c.Lit(":")), func(s string) string { return "?" + s + ":" }), infix),
		c.InfixLeft(1, c.Lit("&&"), infix),
		c.Prefix(2, c.Lit("!"), prefix),
		c.InfixNone(3, c.Lit("<"), infix),
		c.InfixLeft(4, c.Lit("&"), infix),
		c.InfixLeft(5, c.Lit("<<"), infix),
		c.InfixLeft(6, c.Lit("-"), infix),
		c.Prefix(7, c.Lit("-"), prefix),
		c.InfixRight(8, c.Lit("^"), infix),
		c.Postfix(9, c.Lit("'"), postfix),
	)
	expression.Define(table)
	g := peg.MustCompile(expression)
	for input, want := range map[string]string{
		"a-b-c": "((a-b)-c)", "a^b^c": "(a^(b^c))", "-a^-b'": "(-(a^(-(b'))))", "a<b<<c": "(a<(b<<c))",
		"a&b&&c&d": "((a&b)&&(c&d))", "!a<b&&c": "((!(a<b))&&c)", "a?b-c:d?e:f": "(a?(b-c):(d?e:f))", "a''-b": "(((a')')-b)",
	} {
		pegtest.Accepts(t, g, input, want)
	}
	pegtest.Rejects(t, g, "x&&a<b<c", `1:7: "<" does not chain with the operator before it; use brackets`)
	pegtest.Rejects(t, g, "a-", `1:3: got end of input, want "!", "-" or [a-z]`)
	pegtest.Accepts(t, c.Left(expression, c.Lit("->")), "a-b->", "(a-b)")
	assert.ErrorIs(t, g.Recognize(strings.Repeat("-", 200)+"a", peg.WithMaxDepth(100)), peg.ErrTooDeep)

	table.Add(c.InfixLeft(6, c.Lit("+"), infix))
	pegtest.Accepts(t, expression, "a+b-c", "((a+b)-c)")
	assert.Error(t, g.Recognize("a+b"), "a compiled grammar does not change")
}

func TestAFailedMatchAllocatesNothing(t *testing.T) {
	list := c.Seq2(c.SepBy1(c.Ident(), c.Lit(",")), c.Lit("!"), func(names []string, _ string) string { return fmt.Sprint(names) })
	g := peg.MustCompile(c.Skip(c.Many(c.Or(c.Right(c.Lit("x"), list), c.Any()))))
	input := strings.Repeat("xa,b;", 1000)
	assert.Less(t, testing.AllocsPerRun(20, func() { assert.NoError(t, g.Recognize(input)) }), 20.0)
}
