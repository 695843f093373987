package csharp

import (
	"strings"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
)

// The precedences of the operators, with room for others between them.
const (
	Assignment = 10 * (iota + 1)
	Conditional
	Coalescing
	ConditionalOr
	ConditionalAnd
	BitwiseOr
	BitwiseXor
	BitwiseAnd
	Equality
	Relational
	Shift
	Additive
	Multiplicative
	Unary
	Primary
)

var binaryOperators = []struct {
	precedence int
	symbols    string
}{
	{Assignment, "= += -= *= /= %= &= |= ^= <<= >>= ??="}, {Coalescing, "??"},
	{ConditionalOr, "||"}, {ConditionalAnd, "&&"}, {BitwiseOr, "|"}, {BitwiseXor, "^"}, {BitwiseAnd, "&"},
	{Equality, "== !="}, {Relational, "< > <= >="}, {Shift, "<< >>"}, {Additive, "+ -"}, {Multiplicative, "* / %"},
}

func (l *Language) addOperators() {
	symbol := func(text string) peg.Parser[Node] { return Make(text, l.sym(text)) }
	for _, row := range binaryOperators {
		grouping := c.InfixLeft[Node, Node]
		if row.precedence <= Coalescing {
			grouping = c.InfixRight[Node, Node]
		}
		for text := range strings.FieldsSeq(row.symbols) {
			l.Operators.Add(grouping(row.precedence, symbol(text), Infix))
		}
	}
	for text := range strings.FieldsSeq("+ - ! ~ ++ --") {
		l.Operators.Add(c.Prefix(Unary, c.Label(symbol(text), "an expression"), Prefix))
	}

	// In `x is T ? a : b` the question mark is the conditional's.
	tested := l.types(c.Alt(c.Class(";,)]}:=&|["), c.Lit("??")))
	// `(a) - b` is a subtraction, but `(int) - b` is a cast.
	castType := c.Or(
		c.Between(l.sym("("), l.predefinedType(), l.sym(")")),
		c.Left(c.Between(l.sym("("), l.Type, l.sym(")")), c.Not(c.Class("+-"))),
	)
	l.Operators.Add(
		c.InfixRight(Conditional, Make("?:", l.sym("?"), l.Expression, l.sym(":")), Infix),
		c.Postfix(Relational, Make("is", l.word("is"), tested), Postfix),
		c.Postfix(Relational, Make("as", l.word("as"), tested), Postfix),
		c.Prefix(Unary, c.Label(Make("cast", castType), "an expression"), Prefix),
		c.Postfix(Primary, Make("post++", l.sym("++")), Postfix),
		c.Postfix(Primary, Make("post--", l.sym("--")), Postfix),
		c.Postfix(Primary, Make(".", l.sym("."), l.simpleName()), Postfix),
		c.Postfix(Primary, Make("?.", l.sym("?."), l.simpleName()), Postfix),
		c.Postfix(Primary, Make("call", l.arguments()), Postfix),
		c.Postfix(Primary, Make("index", l.sym("["), l.list(l.Expression), l.sym("]")), Postfix),
	)
}

// simpleName takes type arguments only before a token that could not start an operand of ">", or "(".
func (l *Language) simpleName() peg.Parser[Node] {
	next := c.Alt(c.Class("()]}:;,.?|^&["), c.Lit("=="), c.Lit("!="))
	return suffixed(l.Name, c.Label(c.Left(l.typeArguments(), c.And(next)), "operator"))
}

func (l *Language) arguments() peg.Parser[[]Node] {
	argument := c.Or(Make("ref", l.word("ref"), l.Expression), Make("out", l.word("out"), l.Expression), l.Expression)
	return c.Between(l.sym("("), c.Maybe(l.list(argument)), l.sym(")"))
}

func (l *Language) initializer() peg.Parser[Node] {
	initializer := peg.NewRule[Node]("initializer")
	initializer.Define(Make("initializer", l.sym("{"), c.SepEndBy(c.Or(initializer, l.Expression), l.sym(",")), l.sym("}")))
	return initializer
}

func (l *Language) addPrimaries() {
	opener, closer, newWord := l.sym("("), l.sym(")"), l.word("new")
	inferred := c.Or(Make("parameters", l.Name), Make("parameters", opener, l.list(l.Name), closer))
	lambda := Make("lambda", c.Or(inferred, l.parameters()), l.sym("=>"), c.Within(Function, c.Or(l.Block, l.Expression)))
	initializer, sizes := l.initializer(), Make("sizes", l.sym("["), l.list(l.Expression), l.sym("]"))
	l.Primaries.Add(
		c.Construct[Node]{Parser: lambda},
		c.Construct[Node]{Parser: leaf("literal", c.Or(c.Token(l.Lexer, literal()), oneOf(l.word, "true false null")))},
		c.Construct[Node]{Parser: leaf("keyword", oneOf(l.word, "this base"))},
		c.Construct[Node]{Parser: c.Left(l.predefinedType(), c.And(l.sym(".")))},
		triggered(opener, "()", l.Expression, closer),
		triggered(l.word("typeof"), "typeof", opener, l.Type, closer),
		triggered(newWord, "new", l.Type, c.Or(Make("arguments", l.arguments()), sizes), c.Maybe(initializer)),
		triggered(newWord, "new", l.Type, initializer),
		triggered(newWord, "newArray", l.sym("["), l.sym("]"), initializer),
		triggered(newWord, "newAnonymous", initializer),
		c.Construct[Node]{Priority: lastResort, Parser: l.simpleName()},
	)
}

func literal() peg.Parser[string] {
	digits := c.Seq(c.Class("0-9"), c.Run("0-9_"))
	fraction, exponent := c.Seq(c.Lit("."), digits), c.Seq(c.Class("eE"), c.Maybe(c.Class("+-")), digits)
	integerSuffix := c.Alt(c.LitFold("ul"), c.LitFold("lu"), c.Class("uUlL"))
	character := func(quote string) peg.Parser[string] {
		return c.Label(c.Alt(c.Class(`^\\\r\n`+quote), c.Seq(c.Lit(`\`), c.Class(`'"\\0abfnrtv`)),
			c.Seq(c.Lit(`\`), c.Class("xuU"), c.Repeat(c.Class("0-9a-fA-F"), 1, 8))), "")
	}
	return c.Alt(
		c.Seq(c.Alt(c.Seq(c.LitFold("0x"), c.Run1("0-9a-fA-F_")), c.Seq(c.LitFold("0b"), c.Run1("01_"))), c.Maybe(integerSuffix)),
		c.Seq(digits, integerSuffix),
		c.Seq(c.Alt(c.Seq(digits, c.Maybe(fraction)), fraction), c.Maybe(exponent), c.Maybe(c.Class("fFdDmM"))),
		c.Seq(c.Lit(`"`), c.Many(character(`"`)), c.Lit(`"`)),
		c.Seq(c.Lit("@"), c.Many1(c.Seq(c.Lit(`"`), c.Run(`^"`), c.Lit(`"`)))),
		c.Seq(c.Lit("'"), character("'"), c.Lit("'")),
	)
}
