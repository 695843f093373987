package peg_test

import (
	stdcontext "context"
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/seas"
	"github.com/atoll-peg/atoll/testdata/pegtest"
)

var numbers = peg.MustCompile(c.SepBy1(c.Int(), c.Lit(",")))

// nesting counts the brackets around what innermost matches.
func nesting(innermost peg.Parser[int]) peg.Parser[int] {
	rule := peg.NewRule[int]("nesting")
	rule.Define(c.Or(c.Map(c.Between(c.Lit("["), rule, c.Lit("]")), func(n int) int { return n + 1 }), innermost))
	return rule
}

func brackets(depth int) string { return strings.Repeat("[", depth) + "0" + strings.Repeat("]", depth) }

func TestWaysToGiveInput(t *testing.T) {
	words, data := peg.MustCompile(c.SepBy(c.Ident(), c.Lit(" "))), []byte("a b")
	got, err := words.ParseBytes(data)
	clear(data)
	require.NoError(t, err)
	assert.Equal(t, []string{"a", "b"}, got)

	got, err = words.ParseReader(iotest.OneByteReader(strings.NewReader("é f")))
	require.NoError(t, err)
	assert.Equal(t, []string{"é", "f"}, got)
	_, err = words.ParseReader(iotest.ErrReader(iotest.ErrTimeout))
	assert.ErrorIs(t, err, iotest.ErrTimeout)

	got, rest, err := words.ParsePrefix("a b, c")
	require.NoError(t, err)
	assert.Equal(t, []string{"a", "b"}, got)
	assert.Equal(t, ", c", rest)
}

func TestErrorFields(t *testing.T) {
	_, err := numbers.Parse("1,2\n", peg.WithFile("in.txt"))
	var parseErr *peg.Error
	require.ErrorAs(t, fmt.Errorf("loading: %w", err), &parseErr)
	assert.Equal(t, "in.txt", parseErr.File)
	assert.Equal(t, peg.Position{Offset: 3, Line: 1, Column: 4}, parseErr.Position)
	assert.Equal(t, "end of line", parseErr.Found)
	assert.Equal(t, []string{`","`, "end of input"}, parseErr.Expected)
}

func TestMisuseNamesTheRule(t *testing.T) {
	twice := peg.NewRule[string]("twice")
	twice.Define(c.Any())
	twice.Define(c.Any())
	var unset *peg.Rule[string]
	for want, body := range map[string]peg.Parser[string]{
		`in rule "outer": rule "inner" is never defined`:                         peg.NewRule[string]("inner"),
		`in rule "outer": a parser is nil`:                                       c.Or(nil, peg.Parser[string](unset)),
		`in rule "outer": a function is nil`:                                     c.Map[string, string](c.Any(), nil),
		`in rule "outer": a property is nil`:                                     c.Seq(c.Pop(nil), c.Declare(nil, c.Any())),
		`in rule "twice": it is defined twice`:                                   twice,
		`in rule "outer": cannot repeat from 3 to 2 times`:                       c.Text(c.Repeat(c.Any(), 3, 2)),
		`in rule "outer": class [z-a]: the range from 'z' to 'a' runs backwards`: c.Class("z-a"),
		`in rule "outer": error is not an interface that string implements`:      c.Text(c.As[error](c.Any())),
	} {
		_, err := peg.Compile(peg.Named("outer", body))
		assert.EqualError(t, err, want)
	}
	assert.PanicsWithValue(t, "peg: a parser is nil", func() { peg.MustCompile[int](nil) })
}

func TestAGrammarIsAParser(t *testing.T) {
	pegtest.Accepts(t, c.SepBy(numbers, c.Lit(";")), "1,2;3", [][]int{{1, 2}, {3}})
}

func TestDepthLimit(t *testing.T) {
	g := peg.MustCompile(nesting(c.Int()))
	_, err := g.Parse(strings.Repeat("[", 2_000_000))
	assert.ErrorIs(t, err, peg.ErrTooDeep)
	assert.EqualError(t, err, "1:100001: nested too deeply: the depth limit is 100000 rule calls (peg.WithMaxDepth)")
	assert.Less(t, len(peg.Describe(err)), 400)

	pegtest.Accepts(t, g, brackets(9), 9, peg.WithMaxDepth(10))
	_, err = pegtest.Run(t, g, brackets(10), peg.WithMaxDepth(10))
	assert.ErrorIs(t, err, peg.ErrTooDeep)
}

func TestDeepCallsOfATallRuleDoNotOverflowTheStack(t *testing.T) {
	rule := peg.NewRule[int]("tall")
	tall := c.Right(c.Lit("["), rule)
	for range 300 {
		tall = c.Map(tall, func(n int) int { return n })
	}
	rule.Define(c.Or(tall, c.Int()))
	defer debug.SetMaxStack(debug.SetMaxStack(32 << 20))
	got, err := peg.MustCompile(rule).Parse(strings.Repeat("[", 4000) + "7")
	require.NoError(t, err)
	assert.Equal(t, 7, got)
}

func TestAPanicInAnActionLeavesTheGrammarUsable(t *testing.T) {
	g := peg.MustCompile(c.Right(c.Maybe(c.Lit("!")), nesting(c.Map(c.Int(), func(n int) int {
		switch n {
		case 1:
			panic("boom")
		case 2:
			runtime.Goexit()
		}
		return n
	}))))
	for _, depth := range []int{3, 60_000} {
		assert.PanicsWithValue(t, "boom", func() { _, _ = g.Parse(strings.Repeat("[", depth) + "1") })
		var group sync.WaitGroup
		group.Go(func() {
			_, _ = g.Parse(strings.Repeat("[", depth) + "2")
			t.Error("the parse outlived Goexit")
		})
		group.Wait()
		got, err := g.Parse(brackets(depth))
		require.NoError(t, err)
		assert.Equal(t, depth, got)
	}
}

func TestCancellation(t *testing.T) {
	reason := errors.New("the user left")
	var cancel stdcontext.CancelCauseFunc
	slow := c.Func("a", func(ctx *context.Context) (string, bool) {
		cancel(reason)
		runtime.Gosched()
		return "a", ctx.Accept("a")
	})
	// Quadratic, so that it cannot end before the cancellation arrives.
	endless := c.Seq(c.Many(slow), c.Lit("!"))
	for _, p := range []peg.Matcher{c.Many(c.Alt(endless, c.Any())), seas.Sea(endless)} {
		ctx, cancelThis := stdcontext.WithCancelCause(t.Context())
		cancel = cancelThis
		g := peg.MustCompile(c.Skip(p))
		assert.ErrorIs(t, g.Recognize(strings.Repeat("a", 1<<20), peg.WithCancel(ctx)), reason)
		assert.ErrorIs(t, g.Recognize("a!", peg.WithCancel(ctx)), reason)
		assert.NoError(t, g.Recognize("a!", peg.WithCancel(t.Context())))
	}
}

func TestConcurrentUse(t *testing.T) {
	stack := context.NewStack[string]("stack")
	fenced := peg.Named("fenced", c.Between(c.Push(stack, c.Run1("`")), seas.All(c.Int()), c.Pop(stack)))
	g := peg.MustCompile(c.Many(c.Recover(fenced, nil)))
	var group sync.WaitGroup
	for n := range 8 {
		group.Go(func() {
			fence := strings.Repeat("`", n+1)
			input := fmt.Sprint(fence, " ", n, " ", fence)
			for range 50 {
				got, err := g.Parse(input)
				assert.NoError(t, err)
				assert.Equal(t, [][]int{{n}}, got)
				_, err = g.Tree("x" + input)
				assert.EqualError(t, err, "1:1: got \"x\", want [`] or end of input")
			}
		})
	}
	group.Wait()
}

func TestInitialAndFinalProperties(t *testing.T) {
	declared := context.NewStack[string]("declared")
	var final []string
	pegtest.Accepts(t, c.Left(c.Pop(declared), c.Push(declared, c.Ident())), "+b", "+",
		peg.WithSetup(func(ctx *context.Context) { declared.Push(ctx, "a"); declared.Push(ctx, "+") }),
		peg.WithFinish(func(ctx *context.Context) { final = slices.Collect(declared.All(ctx)) }))
	assert.Equal(t, []string{"b", "a"}, final)
}
