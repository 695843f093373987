package peg_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/testdata/pegtest"
)

func skippedSize(skipped peg.Span) int { return skipped.Start - skipped.End }

var recoveringList = c.Between(c.Lit("["), c.SepBy(c.Recover(c.Int(), skippedSize), c.Lit(",")), c.Lit("]"))

func TestRecoveryGivesAValueAndEveryError(t *testing.T) {
	got, err := pegtest.Run(t, recoveringList, "[1,two,3,,x]")
	assert.Equal(t, []int{1, -3, 3, 0, -1}, got)
	var list peg.ErrorList
	require.ErrorAs(t, err, &list)
	assert.EqualError(t, list, `1:4: got "two", want integer
1:10: got ",", want integer
1:11: got "x", want integer`)
}

func TestErrorLimit(t *testing.T) {
	got, err := pegtest.Run(t, recoveringList, "[a,b,c,4]", peg.WithMaxErrors(1))
	assert.Equal(t, []int{-1, -1, -1, 4}, got)
	assert.ErrorIs(t, err, peg.ErrTooManyErrors)
	assert.EqualError(t, err, "1:2: got \"a\", want integer or \"]\"\n1:4: too many errors: the limit is 1 (peg.WithMaxErrors)")
}

func TestAnErrorInAnAbandonedBranchDoesNotLeak(t *testing.T) {
	list := peg.Named("list", recoveringList)
	words := c.Value[[]int](c.Lit("[a]"), nil)
	pegtest.Accepts(t, c.Or(c.Left(list, c.Lit("!")), c.Left(list, c.Lit("?")), words), "[a]", nil)
	pegtest.Accepts(t, c.Right(c.And(list), words), "[a]", nil)
}

func TestInputAfterARecoveredMatchIsAnErrorToo(t *testing.T) {
	got, err := pegtest.Run(t, recoveringList, "[a,2]!")
	assert.Equal(t, []int{-1, 2}, got)
	assert.EqualError(t, err, "1:2: got \"a\", want integer or \"]\"\n1:6: got \"!\", want end of input")
}

func TestAListThatIsCutOffKeepsItsItems(t *testing.T) {
	got, err := pegtest.Run(t, recoveringList, "[1,2")
	assert.Equal(t, []int{1, 2}, got)
	assert.EqualError(t, err, `1:5: got end of input, want "," or "]"`)
}

func TestRecoveryByTokens(t *testing.T) {
	item := c.RecoverBy(c.Int(), c.Alt(c.Quoted('"'), c.Any()), skippedSize)
	got, err := pegtest.Run(t, c.SepBy(item, c.Lit(",")), `"a,b",2`)
	assert.Equal(t, []int{-5, 2}, got)
	assert.EqualError(t, err, `1:1: got '"', want integer`)
}

func TestOneMistakeIsShownOnce(t *testing.T) {
	number := c.RecoverBy(c.Int(), c.Any(), nil)
	_, err := pegtest.Run(t, c.Seq(number, c.And(c.EOF()), number), "")
	var list peg.ErrorList
	require.ErrorAs(t, err, &list)
	assert.Len(t, list, 2)
	assert.EqualError(t, err, "1:1: got end of input, want integer")
}

func TestWhatTheItemBeforeGaveUpCanBeTheMistake(t *testing.T) {
	item := c.Seq(c.Lit("a;"), c.Maybe(c.Lit("b;")), c.Maybe(c.Seq(c.Lit("c"), c.Lit(";"))))
	items := c.Many(c.Recover(item, nil))
	pegtest.Rejects(t, items, "a;c!a;", `1:4: got "!", want ";"`)
	pegtest.Rejects(t, items, "a;x!a;", `1:3: got "x", want "b;", "c", "a;" or end of input`)
}

func TestAnErrorAfterTheLastLineShowsThatLine(t *testing.T) {
	_, err := pegtest.Run(t, c.Seq(c.Lit("if:"), c.Run(`\r\n`), c.Lit("x")), "if:\r\n\n")
	assert.Equal(t, "3:1: got end of input, want \"x\"\n   1 | if:\n     |    ^", peg.Describe(err))
}

func TestWithoutAFallbackNothingOfTheBrokenItemIsKept(t *testing.T) {
	got, _ := pegtest.Run(t, c.Left(c.Recover(c.Left(c.Int(), c.Lit("!")), nil), c.Lit(";")), "7?;")
	assert.Zero(t, got)
}

func TestAFailedLeftRecursionKeepsEarlierErrors(t *testing.T) {
	sum := peg.NewRule[string]("sum")
	sum.Define(c.Or(c.Seq(sum, c.Lit("+1")), c.Lit("11")))
	pegtest.Rejects(t, c.Seq(c.Recover(c.Lit("a"), nil), c.Lit(";"), c.Or(sum, c.Lit("1"))), "b;1", `1:1: got "b", want "a"`)
}
