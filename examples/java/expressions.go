package java

import (
	"errors"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/component"
)

// Form is the value of an expression: as much as the syntax around it needs to know.
type Form uint8

// The forms.
const (
	Operand  Form = iota // it can only give a value
	Variable             // it can be assigned to
	Action               // it can be a statement
)

// expressions is chapter 15 of the specification.
type expressions struct {
	*component.Component
	any *peg.Rule[Form]
}

func (e expressions) use(name string) syntax { return component.Import[none](e.Component, name) }

func expressionComponent() *component.Component {
	e := expressions{component.New("expression", lex), peg.NewRule[Form]("expression")}
	arguments := rule("arguments", parens(maybe(list(e.any))))
	arrayInitializer := peg.NewRule[none]("initializer")
	initializer := alt(arrayInitializer, e.any)
	arrayInitializer.Define(braces(maybe(list(initializer)), maybe(comma)))

	primary, lambda := e.primary(arguments, arrayInitializer), e.lambda()
	conditional := e.conditional("_", primary, lambda)
	assignment := seq(operator(oneOf(sym, "= += -= *= /= %= &= |= ^= <<= >>= >>>=")), e.any)
	type assigned struct{ target, result Form }
	e.any.Define(c.Label(c.Or(lambda, c.MapErr(
		c.Seq2(conditional, c.Maybe(c.Value(assignment, Action)), func(target, result Form) assigned { return assigned{target, result} }),
		func(a assigned) (Form, error) {
			if a.result == Action && a.target != Variable {
				return Operand, errNotVariable
			}
			return max(a.target, a.result), nil
		},
	)), "an expression"))

	component.Export(e.Component, "any", e.any)
	component.Export(e.Component, "primary", primary)
	component.Export(e.Component, "arguments", arguments)
	component.Export(e.Component, "initializer", initializer)
	// With no lambda outside brackets, the arrow of `case A -> b` is left for the switch.
	component.Export(e.Component, "constant", rule("constant", c.Skip(e.conditional("_constant_", primary, c.Or[Form]()))))
	return e.Component
}

var errNotVariable = errors.New("only a variable can be assigned to")

// operator is for all that may continue an expression, so that errors list it in one word.
func operator[T any](p peg.Parser[T]) peg.Parser[T] { return c.Label(p, "operator") }

// then is first, with the form of rest if that follows.
func then(first, rest peg.Parser[Form]) peg.Parser[Form] {
	const absent = Action + 1
	return c.Seq2(first, c.MaybeOr(operator(rest), absent), func(alone, together Form) Form {
		if together == absent {
			return alone
		}
		return together
	})
}

func latest(_, last Form) Form { return last }

// conditional is everything from the conditional operator down to the unary ones.
func (e expressions) conditional(prefix string, primary, lambda peg.Parser[Form]) peg.Parser[Form] {
	conditional, unary := peg.NewRule[Form](prefix+"conditional"), peg.NewRule[Form](prefix+"unary")

	step, reference := oneOf(sym, "++ --"), e.use("type.reference")
	cast := rule("cast", alt(
		seq(parens(e.use("type.primitive")), unary),
		seq(parens(reference, many(sym("&"), e.use("type.class"))), c.Not(c.Class("+-")), alt(lambda, unary)),
	))
	unary.Define(c.Label(c.Or(
		c.Value(seq(step, unary), Action),
		c.Value(seq(oneOf(sym, "+ - ! ~"), unary), Operand),
		c.Value(cast, Operand),
		then(primary, c.Value(many1(step), Action)),
	), "an expression"))

	binary := c.Operators(unary)
	for precedence, symbols := range []string{"||", "&&", "|", "^", "&", "== !=", "<= >= < >", "<< >>> >>", "+ -", "* / %"} {
		binary.Add(c.InfixLeft(precedence, oneOf(sym, symbols), func(Form, none, Form) Form { return Operand }))
	}
	const relational = 6
	pattern := alt(seq(many1(e.use("class.variableModifier")), reference, name), seq(reference, maybe(name)))
	binary.Add(c.Postfix(relational, seq(keyword("instanceof"), pattern), func(Form, none) Form { return Operand }))

	conditional.Define(then(binary, c.Value(seq(sym("?"), e.any, colon, alt(lambda, conditional)), Operand)))
	return conditional
}

func (e expressions) lambda() peg.Parser[Form] {
	inferred := seq(many(e.use("class.variableModifier")), contextual("var"), name)
	parameters := alt(name, parens(maybe(alt(list(inferred), e.use("class.parameters"), list(name)))))
	lambda := rule("lambda", seq(parameters, arrow, alt(e.use("statement.block"), e.any)))

	// Few expressions are lambdas, so look for the arrow before parsing parameters. Only an
	// annotation or a comment can put a bracket among them.
	bracketed := seq(c.Lit("("), c.Run(`^()@/`))
	likely := alt(seq(alt(identifier, seq(bracketed, c.Lit(")"))), lex.Trivia(), arrow), seq(bracketed, c.Class("@/")))
	return c.Value(seq(ahead(likely), lambda), Operand)
}

func (e expressions) primary(arguments, arrayInitializer syntax) peg.Parser[Form] {
	typeArguments, dimension := e.use("type.arguments"), e.use("type.dimension")
	primitive, classType := e.use("type.primitive"), e.use("type.class")
	annotations, this, class := many(e.use("class.annotation")), keyword("this"), keyword("class")

	member := c.Or(
		c.Right(name, c.MaybeOr(operator(c.Value(arguments, Action)), Variable)),
		c.Value(seq(typeArguments, name, arguments), Action),
	)
	doubleColon := sym("::")
	methodReference := seq(doubleColon, maybe(typeArguments), name)
	typeReference := c.Value(seq(doubleColon, maybe(typeArguments), alt(keyword("new"), name)), Operand)
	super := c.Right(keyword("super"), c.Or(c.Right(dot, member), c.Value(methodReference, Operand)))
	afterArrayType := c.Right(many1(dimension), c.Or(c.Value(seq(dot, class), Operand), typeReference))

	// A name is read once, and what follows says whether it was a variable, a method or a type.
	afterName := c.Or(
		c.Value(arguments, Action),
		c.Right(dot, c.Or(c.Value(alt(class, this), Operand), super)),
		typeReference,
		afterArrayType,
		c.Right(seq(typeArguments, many(dot, annotations, name, maybe(typeArguments)), many(dimension)), typeReference),
	)

	newWord, diamond := seq(keyword("new"), maybe(typeArguments)), seq(sym("<"), sym(">"))
	construction := seq(arguments, maybe(e.use("class.body")))
	size := seq(annotations, sym("["), e.any, sym("]"))
	arrayShape := alt(seq(many1(size), many(dimension), c.Not(sym("["))), seq(many1(dimension), arrayInitializer))
	creation := peg.Named("creation", c.Or(
		c.Right(seq(keyword("new"), classType), c.Or(c.Value(construction, Action), c.Value(arrayShape, Operand))),
		c.Value(seq(keyword("new"), annotations, primitive, arrayShape), Operand),
		c.Value(seq(newWord, annotations, name, many(dot, annotations, name), diamond, construction), Action),
		c.Value(seq(keyword("new"), typeArguments, classType, construction), Action),
	))

	start := c.Or(
		c.Value(alt(this, rule("literal", literal())), Operand),
		creation,
		then(c.Value(seq(name, many(operator(dot), name)), Variable), afterName),
		c.Map(c.Between(sym("("), e.any, sym(")")), bracketedForm),
		super,
		c.Value(seq(alt(primitive, keyword("void")), dot, class), Operand),
		c.Right(primitive, afterArrayType),
		c.Right(seq(ahead(c.Lit("@")), e.use("type.reference")), typeReference),
	)
	inner := seq(newWord, annotations, name, maybe(alt(diamond, typeArguments)), construction)
	suffix := c.Or(
		c.Right(dot, c.Or(member, c.Value(inner, Action))),
		c.Value(seq(sym("["), e.any, sym("]")), Variable),
		c.Value(methodReference, Operand),
	)
	return peg.Named("primary", c.Or(c.Fold(start, operator(suffix), latest), c.Value(e.use("statement.switchExpression"), Operand)))
}

// bracketedForm says that (a) = 1 is an assignment, but (a++); is no statement.
func bracketedForm(inside Form) Form {
	if inside == Variable {
		return Variable
	}
	return Operand
}
