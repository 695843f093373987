package peg_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/internal/pegtest"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/seas"
)

func TestLeavesSayWhatEachPieceIs(t *testing.T) {
	lex := c.NewLexer(c.Space(), c.LineComment("#"))
	number := peg.Named("number", c.Int())
	setting := peg.Named("setting", c.Seq(lex.Symbol("="), peg.Named("_hidden", seas.Sea(number)), c.Lit(";"), c.Recover(number, nil)))
	tree, err := peg.MustCompile(setting).Tree("= # why\nabout 5;?")
	require.Error(t, err)
	assert.Equal(t, "setting(number'5' ERROR'?')", pegtest.Outline(tree))

	kinds := map[peg.NodeKind]string{
		peg.RuleNode: "rule", peg.ErrorNode: "error", peg.TriviaNode: "trivia", peg.WaterNode: "water", peg.TextNode: "text",
	}
	var leaves []string
	for leaf := range tree.Leaves() {
		leaves = append(leaves, fmt.Sprintf("%s %s %q %v", kinds[leaf.Kind], leaf.Name, leaf.Text, leaf.Island))
	}
	assert.Equal(t, []string{
		`text  "=" false`, `trivia  " " false`, `trivia comment "# why" false`, `trivia  "\n" false`,
		`water  "about " false`, `rule number "5" true`, `text  ";" false`, `error ERROR "?" false`,
	}, leaves)
}

func TestWalksStopWhenAsked(t *testing.T) {
	tree, err := peg.MustCompile(nesting(c.Int())).Tree(brackets(3))
	require.NoError(t, err)
	for n := range tree.All() {
		assert.Same(t, tree, n)
		break
	}
	for leaf := range tree.Leaves() {
		assert.Equal(t, "[", leaf.Text)
		break
	}
	var order []bool
	for _, entering := range tree.Children[0].Children[0].Walk() {
		order = append(order, entering)
	}
	assert.Equal(t, []bool{true, true, false, false}, order)
}
