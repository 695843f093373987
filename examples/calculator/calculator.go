// Package calculator evaluates arithmetic with an operator table.
package calculator

import (
	"math"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
)

// Grammar matches an expression such as "-2^2 * (1 + sqrt(9))". Its value is the result.
var Grammar = peg.MustCompile(calculation())

func calculation() peg.Parser[float64] {
	lex := c.NewLexer(c.Space())
	expression := peg.NewRule[float64]("expression")
	bracketed := c.Between(lex.Symbol("("), expression, lex.Symbol(")"))
	operand := c.Or(
		c.Token(lex, c.Float()),
		c.Value(lex.Keyword("pi"), math.Pi),
		c.Map(c.Right(lex.Keyword("sqrt"), bracketed), math.Sqrt),
		bracketed,
	)
	expression.Define(c.Operators(operand,
		c.InfixLeft(1, lex.Symbol("+"), func(a float64, _ string, b float64) float64 { return a + b }),
		c.InfixLeft(1, lex.Symbol("-"), func(a float64, _ string, b float64) float64 { return a - b }),
		c.InfixLeft(2, lex.Symbol("*"), func(a float64, _ string, b float64) float64 { return a * b }),
		c.InfixLeft(2, lex.Symbol("/"), func(a float64, _ string, b float64) float64 { return a / b }),
		c.Prefix(3, lex.Symbol("-"), func(_ string, a float64) float64 { return -a }),
		c.InfixRight(4, lex.Symbol("^"), func(a float64, _ string, b float64) float64 { return math.Pow(a, b) }),
		c.Postfix(5, lex.Symbol("%"), func(a float64, _ string) float64 { return a / 100 }),
	))
	return c.Right(lex.Trivia(), expression)
}
