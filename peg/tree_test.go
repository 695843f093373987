package peg_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/indent"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/seas"
	"github.com/atoll-peg/atoll/testdata/pegtest"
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

func TestTrimmedSpansEndAtTheLastContent(t *testing.T) {
	layout := indent.New(indent.WithComment(c.LineComment("#")))
	item := peg.NewRule[string]("item")
	name, marks := peg.Named("name", c.Token(layout.Lexer(), c.Ident())), peg.Named("marks", c.Run("!"))
	item.Define(c.Seq(name, marks, peg.Named("end", layout.Newline()), c.Maybe(indent.Block(layout, c.Recover(item, nil)))))
	const input = "a # 1\n  b !  # 2\n\n# 3\nc\n  ?\n\n"
	tree, err := peg.MustCompile(peg.Named("file", indent.Lines(layout, item))).Tree(input)
	require.Error(t, err)

	var got []string
	for n := range tree.All() {
		if span := n.TrimmedSpan(); n.Name != "" {
			got = append(got, n.Name+":"+input[span.Start:span.End])
		}
	}
	assert.Equal(t, []string{
		"file:a # 1\n  b !  # 2\n\n# 3\nc\n  ?",
		"item:a # 1\n  b !", "name:a", "comment:# 1", "marks:", "end:",
		"item:b !", "name:b", "marks:!", "end:", "comment:# 2", "comment:# 3",
		"item:c\n  ?", "name:c", "marks:", "end:", "ERROR:?",
	}, got)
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

func TestATokenKeepsItsNameAmongTheLeavesBeforeTrivia(t *testing.T) {
	lex := c.NewLexer(c.Space(), c.LineComment("#"))
	name, arrow := peg.Named("name", lex.Name(c.Ident())), peg.Named("arrow", c.Seq(lex.Symbol("-"), lex.Symbol(">")))
	g := peg.MustCompile(c.Many(c.Seq(name, arrow, name, lex.Symbol(";"))))
	tree, err := g.Tree("a - > b # note\n;c->d;")
	require.NoError(t, err)
	var leaves []string
	for leaf := range tree.Leaves() {
		if leaf.Kind != peg.TriviaNode {
			leaves = append(leaves, leaf.Name+":"+leaf.Text)
			assert.Equal(t, leaf.Name != "", leaf.Kind == peg.RuleNode)
		}
	}
	assert.Equal(t, []string{"name:a", "arrow:-", "arrow:>", "name:b", ":;", "name:c", "arrow:->", "name:d", ":;"}, leaves)
}
