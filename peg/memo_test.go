package peg_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/memo"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/testdata/pegtest"
	"github.com/atoll-peg/atoll/xmlctx"
)

func TestAParseThatNeverBacktracksStoresNothing(t *testing.T) {
	g := peg.MustCompile(nesting(c.Int()))
	var stats memo.Stats
	require.NoError(t, g.Recognize(brackets(50), peg.WithStats(&stats)))
	assert.Zero(t, stats)
	require.NoError(t, g.Recognize(brackets(50), peg.WithStats(&stats), peg.WithMemo(memo.All)))
	assert.Equal(t, memo.Stats{Misses: 51, Stores: 51}, stats)
}

func TestARuleRunsAtMostTwiceAtOnePlace(t *testing.T) {
	runs := map[int]int{}
	count := c.Func("count", func(ctx *context.Context) (struct{}, bool) { runs[ctx.Offset()]++; return struct{}{}, true })
	e, term := peg.NewRule[string]("e"), peg.NewRule[string]("t")
	e.Define(c.Or(c.Seq(term, c.Lit("+"), e), c.Seq(term, c.Lit("-"), e), c.Text(term)))
	term.Define(c.Seq(count, c.Alt(c.Seq(c.Lit("["), e, c.Lit("]")), c.Int())))
	require.NoError(t, peg.MustCompile(e).Recognize(brackets(200)))
	for offset, n := range runs {
		require.LessOrEqual(t, n, 2, "at %d", offset)
	}
}

func TestUnclosedTagsAreKeyedOnWhatWasRead(t *testing.T) {
	e := peg.NewRule[string]("e")
	e.Define(c.Seq(xmlctx.OpenTag(), c.Many(c.Alt(e, c.Seq(c.Lit("<"), c.Ident(), c.Lit(">")))), xmlctx.CloseTag()))
	const tags = 300
	input := "<root>"
	for i := range tags {
		input += fmt.Sprintf("<t%d>", i)
	}
	var stats memo.Stats
	require.NoError(t, peg.MustCompile(e).Recognize(input+"</root>", peg.WithStats(&stats)))
	assert.LessOrEqual(t, stats.Stores, tags+1)
}

func TestAppendingToAMemoizedSliceIsSafe(t *testing.T) {
	type list struct{ items []string }
	roomy := peg.Named("roomy", c.Map(c.Lit("a"), func(s string) list { return list{append(make([]string, 0, 8), s)} }))
	extended := func(with string) peg.Parser[list] {
		return peg.Named(with, c.Map(roomy, func(l list) list { return list{append(l.items, with)} }))
	}
	x, y, never := extended("x"), extended("y"), c.Lit("!")
	pegtest.Accepts(t, c.Or(c.Left(x, never), c.Left(x, never), c.Left(y, never), x), "a", list{[]string{"a", "x"}})
}

func TestLeftRecursion(t *testing.T) {
	separator := context.NewKey("separator", "")
	same := c.Func("separator", func(ctx *context.Context) (string, bool) { return "", ctx.Accept(separator.Get(ctx)) })
	difference := peg.NewRule[int]("difference")
	positive := c.Filter(difference, "a positive number", func(n int) bool { return n > 0 })
	difference.Define(c.Or(c.Seq2(c.Left(positive, same), c.Int(), func(a, b int) int { return a - b }), c.Int()))
	g := peg.MustCompile(c.Right(c.Set(separator, c.Any()), difference))

	pegtest.Accepts(t, g, ";7;2;1", 4)
	pegtest.Rejects(t, g, ";7,2", `1:3: got ",", want separator or end of input`)
	pegtest.Rejects(t, g, ";1;2;3", `1:5: got ";", want end of input`)

	const length = 200_000
	tree, err := g.Tree(fmt.Sprint(",", length, strings.Repeat(",1", length)))
	require.NoError(t, err)
	nodes := 0
	for range tree.All() {
		nodes++
	}
	assert.Equal(t, length+2, nodes)
}
