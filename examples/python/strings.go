package python

import (
	"strings"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/examples/python/ast"
	"github.com/atoll-peg/atoll/peg"
)

var (
	// quoted finds the end of a string of any kind. Its value is the text between the quotes.
	quoted = c.Or(longString(`"`), longString(`'`), shortString(`"`), shortString(`'`))

	stringLiteral = c.Or(
		prefixed("", c.MapErr(quoted, cookedString)),
		prefixed("u", c.MapErr(quoted, cookedString)),
		prefixed("r", c.MapErr(quoted, rawString)),
		prefixed("b", c.MapErr(quoted, cookedBytes)),
		prefixed("br rb", c.MapErr(quoted, rawBytes)),
		prefixed("f", fString(false)),
		prefixed("fr rf", fString(true)),
	)
	stringToken     = c.Label(c.Token(lex, stringLiteral), "a string")
	adjacentStrings = c.MapErr(c.Many1(stringToken), concatenate)
)

// prefixed matches a string after one of some prefixes, in any letter case.
func prefixed(prefixes string, p peg.Parser[ast.Expr]) peg.Parser[ast.Expr] {
	var options []peg.Matcher
	for prefix := range strings.SplitSeq(prefixes, " ") {
		options = append(options, c.LitFold(prefix))
	}
	return c.Right(c.Seq(c.Alt(options...), peek(c.Class(`"'`))), p)
}

var escapedCharacter = c.Seq(c.Lit(`\`), c.Alt(c.Lit("\r\n"), c.Class(`^\x00`)))

func shortString(quote string) peg.Parser[string] {
	return stringBody(quote, c.Alt(c.Class(`^\\\r\n\x00`+quote), escapedCharacter))
}

func longString(quote string) peg.Parser[string] {
	loneQuote := c.Seq(c.Lit(quote), c.Not(c.Lit(quote+quote)))
	return stringBody(quote+quote+quote, c.Alt(c.Class(`^\\\x00`+quote), escapedCharacter, loneQuote))
}

func stringBody(quotes string, character peg.Parser[string]) peg.Parser[string] {
	return c.Between(c.Lit(quotes), c.Text(c.Many(c.Label(character, ""))), c.Cut(c.Lit(quotes)))
}
