// Package csharp reads a subset of C# with a grammar made of parse points, to which other packages
// can add members, statements, expressions, query clauses and operators. Every comment is attached
// to one node.
//
// The subset is:
//   - using directives, namespaces, and generic classes, structs and interfaces;
//   - fields, constructors, methods, properties and events, with their accessors;
//   - blocks, declarations, if, while, do, for, foreach, break, continue, return, yield, throw and try;
//   - the unary, binary, conditional and assignment operators, is, as, casts, calls, indexing,
//     lambdas, and new with initializers;
//   - queries, with all their clauses.
//
// It leaves out attributes, enums, delegates, records, indexers, constraints, switch, patterns,
// tuples, async, interpolated strings, unsafe code and the preprocessor.
package csharp

import (
	"strings"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
)

// Grammar matches a file of the subset.
var Grammar = peg.MustCompile(New().File())

// Language is the grammar before it is compiled, open to extension. Changing one affects no other.
type Language struct {
	// The parse points. A construct's node is given its span, trigger included.
	Members, Accessors, Statements, Primaries, Clauses *c.Point[Node]
	// Operators is the table of [Language.Expression].
	Operators *c.OperatorTable[Node]

	// What constructs are made of.
	Lexer                                    *c.Lexer
	Name, Type, Expression, Statement, Block peg.Parser[Node]
}

// The regions that a construct can be limited to.
var (
	Function = c.NewRegion("a function") // outside its loops
	Loop     = c.NewRegion("a loop")
	Property = c.NewRegion("a property")
	Event    = c.NewRegion("an event")
)

// New returns the plain subset.
func New() *Language {
	l := &Language{
		Members:    c.NewPoint[Node]("member"),
		Accessors:  c.NewPoint[Node]("accessor"),
		Statements: c.NewPoint[Node]("statement"),
		Primaries:  c.NewPoint[Node]("primary"),
		Clauses:    c.NewPoint[Node]("clause"),
		Lexer:      c.NewLexer(c.Space(), remembered(c.Alt(c.LineComment("//"), c.BlockComment("/*", "*/")))),
	}
	l.Lexer.Reserve(strings.Fields(`case checked default delegate enum explicit fixed goto implicit lock
		operator sizeof stackalloc switch unchecked unsafe`)...)
	l.Name = leaf("name", l.Lexer.Name(c.Label(c.Seq(c.Maybe(c.Lit("@")), c.Ident()), "a name")))
	anyType := peg.NewRule[Node]("type")
	l.Type = anyType
	anyType.Define(l.types(c.Lit("")))
	l.Operators = c.Operators(c.Label(spanned(l.Primaries), "an expression"))
	l.Expression = peg.Named("expression", c.Label(l.Operators, "an expression"))
	l.Statement = c.Label(spanned(l.Statements), "a statement")
	l.Block = Make("block", l.sym("{"), c.Many(l.Statement), l.sym("}"))

	l.addMembers()
	l.addStatements()
	l.addPrimaries()
	l.addOperators()
	l.addQueries()
	return l
}

// File returns the parser of a whole file, ready for [peg.Compile].
func (l *Language) File() peg.Parser[Node] {
	path := c.SepBy1(l.Name, l.sym("."))
	usings := c.Many(Make("using", l.word("using"), path, l.sym(";")))
	declaration := peg.NewRule[Node]("declaration")
	declaration.Define(c.Or(
		Make("namespace", l.word("namespace"), Make("path", path), l.sym("{"), usings, c.Many(declaration), l.sym("}")),
		l.modified(l.typeDeclaration()),
	))
	byteOrderMark := c.Label(c.Maybe(c.Lit("\uFEFF")), "")
	return withComments(Make("file", byteOrderMark, l.Lexer.Trivia(), usings, c.Many(declaration)))
}

func (l *Language) word(word string) peg.Parser[string]       { return l.Lexer.Keyword(word) }
func (l *Language) contextual(word string) peg.Parser[string] { return l.Lexer.Contextual(word) }
func (l *Language) sym(text string) peg.Parser[string]        { return l.Lexer.Symbol(text) }

func (l *Language) list(item peg.Parser[Node]) peg.Parser[[]Node] { return c.SepBy1(item, l.sym(",")) }

// oneOf matches any of the words, which are separated by white space.
func oneOf(token func(string) peg.Parser[string], words string) peg.Parser[string] {
	var options []peg.Parser[string]
	for word := range strings.FieldsSeq(words) {
		options = append(options, token(word))
	}
	return c.Or(options...)
}

// triggered returns a construct whose node is made of the parts after its trigger.
func triggered(trigger peg.Matcher, kind string, parts ...peg.Matcher) c.Construct[Node] {
	return c.Construct[Node]{Trigger: trigger, Parser: Make(kind, parts...)}
}
