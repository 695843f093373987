package main

import (
	"strconv"
	"strings"
	"unicode/utf16"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
)

func init() {
	suites["json-newcomer"] = func() error {
		for _, form := range []struct {
			name  string
			plain func(class string) peg.Parser[string]
		}{{"atoll, untuned", c.Class}, {"atoll, as lint advises", c.Run1}} {
			grammar := peg.MustCompile(newcomersJSON(form.plain(`^"\\\x00-\x1f`)))
			if err := readingJSON(jsonReader{form.name, func(f jsonFile) (any, error) { return grammar.Parse(f.text) }}, standardReader); err != nil {
				return err
			}
		}
		return nil
	}
}

// newcomersString makes a value of each match of plain and of each escape, and then joins them.
func newcomersString(plain peg.Parser[string]) peg.Parser[string] {
	unit := c.Map(c.Right(c.Lit(`\u`), c.Text(c.Repeat(c.Class("0-9a-fA-F"), 4, 4))), func(digits string) rune {
		number, _ := strconv.ParseUint(digits, 16, 16) // four digits always fit
		return rune(number)
	})
	escape := c.Or(
		c.Map(c.Many1(unit), func(units []rune) string {
			codes := make([]uint16, len(units))
			for i, unit := range units {
				codes[i] = uint16(unit)
			}
			return string(utf16.Decode(codes))
		}),
		c.Right(c.Lit(`\`), c.Or(
			c.Class(`"\\/`), c.Value(c.Lit("b"), "\b"), c.Value(c.Lit("f"), "\f"),
			c.Value(c.Lit("n"), "\n"), c.Value(c.Lit("r"), "\r"), c.Value(c.Lit("t"), "\t"),
		)),
	)
	characters := c.Many(c.Or(plain, escape))
	return c.Between(c.Lit(`"`), c.Map(characters, func(parts []string) string { return strings.Join(parts, "") }), c.Lit(`"`))
}

// newcomersJSON is JSON as one writes it after the tutorial, with no thought for speed.
func newcomersJSON(plain peg.Parser[string]) peg.Parser[any] {
	type member struct {
		name  string
		value any
	}
	lex, value := c.NewLexer(c.Space()), peg.NewRule[any]("value")
	text := c.Token(lex, newcomersString(plain))
	pair := c.Seq3(text, lex.Symbol(":"), value, func(name, _ string, v any) member { return member{name, v} })
	value.Define(c.Or(
		c.Map(c.Between(lex.Symbol("{"), c.SepBy(pair, lex.Symbol(",")), lex.Symbol("}")), func(members []member) any {
			object := make(map[string]any, len(members))
			for _, m := range members {
				object[m.name] = m.value
			}
			return object
		}),
		c.Map(c.Between(lex.Symbol("["), c.SepBy(value, lex.Symbol(",")), lex.Symbol("]")), func(values []any) any {
			if values == nil {
				return []any{}
			}
			return values
		}),
		c.As[any](text),
		c.As[any](c.Token(lex, c.Float())),
		c.Value[any](lex.Keyword("true"), true),
		c.Value[any](lex.Keyword("false"), false),
		c.Value[any](lex.Keyword("null"), nil),
	))
	return c.Right(lex.Trivia(), value)
}
