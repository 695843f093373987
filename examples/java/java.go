// Package java reads Java 17, with two grammars that give the same outline of a file.
//
// [Grammar] is the whole syntax, in five components. It accepts what the productions of the Java
// Language Specification do, without preview features, and knows nothing of types or scopes.
// In a broken file it reports each mistake once, and still outlines the rest.
// [Islands] describes only types and methods, and skips the rest without checking it.
//
// Unicode escapes are read in names and literals. One that stands for a keyword's letter,
// punctuation, a closing quote or a line break is not taken as such.
package java

import (
	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/component"
)

// Grammar matches a compilation unit. Its value is an outline; for all the syntax, see [peg.Grammar.Tree].
var Grammar = func() *peg.Grammar[File] {
	unit, err := New().Link()
	if err != nil {
		panic(err)
	}
	return peg.MustCompile(unit)
}()

// Language is Java before it is linked, open to extension. Changing one affects no other.
type Language struct {
	// The components. An extension may import what they export, such as "expression.any",
	// whose value is a [Form], and "statement.block" or "type.any", which have none.
	Unit, Class, Statement, Expression, Type *component.Component
	// Statements has the statements that start with a token of their own.
	Statements *c.Point[struct{}]
	// Extensions is more components to link with these.
	Extensions []*component.Component
}

// New returns plain Java.
func New() *Language {
	statements := c.NewPoint[none]("_triggered")
	return &Language{
		Unit:       unitComponent(),
		Class:      classComponent(),
		Statement:  statementComponent(statements),
		Expression: expressionComponent(),
		Type:       typeComponent(),
		Statements: statements,
	}
}

// Link returns the parser of a compilation unit, ready for [peg.Compile].
func (l *Language) Link() (peg.Parser[File], error) {
	own := []*component.Component{l.Unit, l.Class, l.Statement, l.Expression, l.Type}
	return component.Link[File]("unit.file", append(own, l.Extensions...)...)
}

// Keyword matches a word as a token of Java, and reserves it in the grammars that use this parser.
func Keyword(word string) peg.Parser[string] { return keyword(word) }

// Symbol matches punctuation as a token of Java.
func Symbol(text string) peg.Parser[string] { return sym(text) }

// Name matches an identifier that is not reserved, as a token of Java.
func Name() peg.Parser[string] { return name }

// Most of the syntax is checked, and appears in trees, but has no value.
type (
	none   = struct{}
	syntax = peg.Parser[none]
)

func seq(items ...peg.Matcher) syntax      { return c.Skip(c.Seq(items...)) }
func alt(options ...peg.Matcher) syntax    { return c.Skip(c.Alt(options...)) }
func maybe(items ...peg.Matcher) syntax    { return c.Maybe(seq(items...)) }
func many(items ...peg.Matcher) syntax     { return c.Skip(c.Many(seq(items...))) }
func many1(items ...peg.Matcher) syntax    { return c.Skip(c.Many1(seq(items...))) }
func list(item peg.Matcher) syntax         { return seq(item, many(comma, item)) }
func parens(items ...peg.Matcher) syntax   { return seq(sym("("), seq(items...), sym(")")) }
func braces(items ...peg.Matcher) syntax   { return seq(sym("{"), seq(items...), sym("}")) }
func rule(name string, body syntax) syntax { return peg.Named(name, body) }

// ahead is a lookahead that errors do not mention.
func ahead(items ...peg.Matcher) syntax { return c.Not(c.Not(seq(items...))) }
