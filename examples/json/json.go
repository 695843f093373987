// Package json reads JSON into the Go values that encoding/json gives for an any.
package json

import (
	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
)

// Grammar matches one JSON text, as RFC 8259 defines it.
var Grammar = peg.MustCompile(document())

type member struct {
	name  string
	value any
}

func document() peg.Parser[any] {
	lex := c.NewLexer(c.Class(` \t\r\n`))

	digits := c.Many1(c.Label(c.Class("0-9"), "a digit"))
	number := c.FloatOf(c.Seq(
		c.Maybe(c.Lit("-")),
		c.Alt(c.Lit("0"), digits),
		c.Maybe(c.Seq(c.Lit("."), digits)),
		c.Maybe(c.Seq(c.Class("eE"), c.Maybe(c.Class("+-")), digits)),
	))

	escape := c.Seq(c.Lit(`\`), c.Alt(c.Class(`"\\/bfnrt`), c.Seq(c.Lit("u"), c.Repeat(c.Class("0-9a-fA-F"), 4, 4))))
	character := c.Label(c.Alt(c.Class(`^"\\\x00-\x1f`), escape), "")
	text := c.Label(c.Map(c.Between(c.Lit(`"`), c.Text(c.Many(character)), c.Lit(`"`)), unescape), "a string")

	value := peg.NewRule[any]("value")
	pair := c.Seq2(c.Left(c.Token(lex, text), lex.Symbol(":")), value, func(name string, v any) member { return member{name, v} })
	value.Define(c.Label(c.Token(lex, c.Or(
		c.Between(lex.Symbol("{"), c.Gather(pair, lex.Symbol(","), toObject), c.Lit("}")),
		c.As[any](c.Between(lex.Symbol("["), c.MaybeOr(c.SepBy1(value, lex.Symbol(",")), []any{}), c.Lit("]"))),
		c.As[any](text),
		c.As[any](number),
		c.Value[any](c.Lit("true"), true),
		c.Value[any](c.Lit("false"), false),
		c.Value[any](c.Lit("null"), nil),
	)), "a value"))
	return c.Right(lex.Trivia(), value)
}

func toObject(members []member) any {
	object := make(map[string]any, len(members))
	for _, m := range members {
		object[m.name] = m.value
	}
	return object
}
