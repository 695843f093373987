// Package typedef reads a little of C, in which "a * b;" declares a pointer if a is the name of a
// type at that place, and is a product if it is not.
package typedef

import (
	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/peg"
)

// Statement is a [Typedef], a [Variable], a [Product] or a [Block].
type Statement interface{ statement() }

type (
	// Typedef is "typedef Type Name;".
	Typedef struct{ Type, Name string }
	// Variable is "Type Name;" or "Type *Name;".
	Variable struct {
		Type    string
		Pointer bool
		Name    string
	}
	// Product is "Left * Right;".
	Product struct{ Left, Right string }
	// Block is statements in braces. Their types are unknown outside it.
	Block []Statement
)

func (Typedef) statement()  {}
func (Variable) statement() {}
func (Product) statement()  {}
func (Block) statement()    {}

// Types is the names that are types. Add those of headers with [peg.WithSetup].
var Types = context.NewNames("types")

// Grammar matches a list of statements.
var Grammar = peg.MustCompile(unit())

func unit() peg.Parser[[]Statement] {
	lex := c.NewLexer(c.Space(), c.LineComment("//"), c.BlockComment("/*", "*/"))
	name, star, end := lex.Name(c.Ident()), lex.Symbol("*"), lex.Symbol(";")
	typeName := c.Label(c.Or(lex.Keyword("int"), lex.Keyword("char"), c.Declared(Types, name)), "type")

	typedef := c.Seq2(c.Right(lex.Keyword("typedef"), typeName), c.Declare(Types, name),
		func(of, name string) Statement { return Typedef{of, name} })
	variable := c.Seq3(typeName, c.Maybe(c.Value(star, true)), name,
		func(of string, pointer bool, name string) Statement { return Variable{of, pointer, name} })
	product := c.Seq2(name, c.Right(star, name), func(a, b string) Statement { return Product{a, b} })

	statement := peg.NewRule[Statement]("statement")
	block := c.Between(lex.Symbol("{"), c.Scope(Types, c.Many(statement)), lex.Symbol("}"))
	statement.Define(c.Or(
		c.Left(c.Or(typedef, variable, product), end),
		c.Map(block, func(body []Statement) Statement { return Block(body) }),
	))
	return c.Right(lex.Trivia(), c.Many(statement))
}
