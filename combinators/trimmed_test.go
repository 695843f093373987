package combinators_test

import (
	"testing"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/testdata/pegtest"
)

func TestTrimmedTextLeavesOutTrailingTrivia(t *testing.T) {
	lex := c.NewLexer(c.Space(), c.LineComment("#"))
	pegtest.Accepts(t, c.TrimmedText(c.Many(lex.Symbol("a"))), "a  a # c\n", "a  a")
	pegtest.Accepts(t, c.Right(lex.Trivia(), c.TrimmedText(c.Many(lex.Symbol("a")))), "  ", "")
}

func TestOneKeywordInAnyCase(t *testing.T) {
	lex := c.NewLexer(c.Space())
	p := c.Right(c.Seq(lex.KeywordFold("let"), lex.Keyword("in"), lex.ContextualFold("as")), lex.Unreserved(c.Ident()))
	pegtest.Accepts(t, p, "LET in AS IN", "IN")
	pegtest.Accepts(t, p, "let in as as", "as")
	pegtest.Rejects(t, p, "let in as Let", "1:11: `Let` is reserved here")
}
