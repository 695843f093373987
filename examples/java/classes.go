package java

import (
	"errors"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/component"
)

type (
	declaration  = peg.Parser[Declaration]
	declarations = peg.Parser[[]Declaration]
)

// classes is chapters 8 and 9 of the specification. Its fields are what can stand in the body of
// a type after the modifiers, apart from other types.
type classes struct {
	*component.Component
	annotation, components                   syntax
	modifiers                                peg.Parser[modifiers]
	inClass, inRecord, inInterface, elements declaration
}

func (k *classes) use(name string) syntax { return component.Import[none](k.Component, name) }

func classComponent() *component.Component {
	k := &classes{Component: component.New("class", lex)}
	elementValue := k.defineAnnotation()
	k.modifiers = modifierList(k.annotation)
	k.defineMembers(elementValue)
	someModifiers := c.Skip(c.Filter(k.modifiers, "", func(m modifiers) bool { return m != modifiers{} }))

	declaration, classBody := k.types()
	component.Export(k.Component, "annotation", k.annotation)
	component.Export(k.Component, "modifiers", someModifiers)
	component.Export(k.Component, "declaration", declaration)
	component.Export(k.Component, "body", classBody)
	component.Export(k.Component, "salvaged", declaration)
	return k.Component
}

// defineAnnotation returns the syntax of an element's value.
func (k *classes) defineAnnotation() syntax {
	value := peg.NewRule[none]("_elementValue")
	k.annotation = rule("annotation", seq(sym("@"), qualifiedName, maybe(parens(maybe(alt(list(seq(name, sym("="), c.Not(c.Lit("=")), value)), value))))))
	value.Define(alt(k.annotation, braces(maybe(list(value)), maybe(comma)), k.use("expression.constant")))
	return value
}

func (k *classes) defineMembers(elementValue syntax) {
	anyType, typeParameters, block := k.use("type.any"), maybe(k.use("type.parameters")), k.use("statement.block")
	annotations, dimensions := many(k.annotation), many(k.use("type.dimension"))
	unnamed := func(kind Kind, body ...peg.Matcher) declaration {
		return c.Value(rule(string(kind), seq(body...)), Declaration{Kind: kind})
	}

	variableModifier := alt(k.annotation, seq(keyword("final"), c.Not(keyword("final"))))
	// Only the last parameter can have an ellipsis.
	typed := seq(anyType, alt(seq(name, dimensions), seq(annotations, sym("..."), name, c.And(c.Lit(")")))))
	formals := list(rule("parameter", seq(many(variableModifier), typed)))
	receiver := rule("receiver", seq(anyType, maybe(name, dot), keyword("this")))
	parameters := parens(maybe(alt(seq(formals, c.Not(dot)), seq(receiver, maybe(comma, formals)))))
	throws := maybe(keyword("throws"), list(k.use("type.class")))
	k.components = parens(maybe(list(rule("component", typed))))

	initialValue := seq(sym("="), k.use("expression.initializer"))
	declarators := list(seq(name, dimensions, maybe(initialValue)))
	variable := unnamed(field, anyType, declarators, semicolon)
	constant := unnamed(field, anyType, list(seq(name, dimensions, initialValue)), semicolon)

	result := seq(typeParameters, alt(seq(annotations, keyword("void")), anyType))
	method := peg.Named("method", c.Between(result, declaring(Method, name), seq(parameters, dimensions, throws, alt(block, semicolon))))
	element := peg.Named("element", c.Between(anyType, declaring(Method, name),
		seq(parens(), dimensions, maybe(keyword("default"), elementValue), semicolon)))

	typeArguments, super := maybe(k.use("type.arguments")), keyword("super")
	outer := component.Import[Form](k.Component, "expression.primary")
	callee := alt(seq(typeArguments, alt(keyword("this"), super)), seq(outer, dot, typeArguments, super))
	delegation := rule("delegation", seq(c.Label(callee, "a statement"), k.use("expression.arguments"), semicolon))
	constructorBody := braces(maybe(delegation), many(k.use("statement.any")))

	k.inClass = c.Or(
		method,
		variable,
		unnamed(constructor, typeParameters, constructorName("("), parameters, throws, constructorBody),
		unnamed(initializer, block),
	)
	k.inRecord = c.Or(k.inClass, unnamed(constructor, constructorName("{"), block))
	k.inInterface = c.Or(method, constant)
	k.elements = c.Or(element, constant)

	component.Export(k.Component, "variableModifier", variableModifier)
	component.Export(k.Component, "parameters", formals)
	component.Export(k.Component, "declarators", declarators)
}

// typeName is the name of the type whose body is being read. It is empty in an anonymous class.
var typeName = context.NewKey("type", "")

var errNoResult = errors.New("a method needs a result type, and a constructor the name of its class")

func constructorName(next string) syntax {
	return c.Local(c.Then(c.Left(name, c.And(c.Lit(next))), func(ctx *context.Context, written string, start int) (none, bool) {
		if canonical(written) == canonical(typeName.Get(ctx)) {
			return none{}, true
		}
		ctx.Report(context.Failure{Offset: start, Cause: errNoResult})
		return none{}, false
	}))
}

// body is that of a type. What is first stands between its opening brace and its members.
func body(first syntax, member declaration) declarations {
	return c.Between(sym("{"), c.Right(first, c.Many(c.Recover(member, nil))), sym("}"))
}

// types returns the declaration of a type, and the body of an anonymous class.
func (k *classes) types() (declaration, syntax) {
	bare := peg.NewRule[Declaration]("_type")
	memberOf := func(others declaration, here permitted) declaration {
		member := peg.Named("member", modified(k.modifiers, c.Or(bare, others), here))
		return c.Label(c.Or(member, c.Value(semicolon, Declaration{})), "a member")
	}
	nothing, classMember := seq(), memberOf(k.inClass, inClass)
	classBody := body(nothing, classMember)
	anonymous := rule("body", c.Skip(c.With(typeName, "", classBody)))
	constant := rule("constant", seq(many(k.annotation), name, maybe(k.use("expression.arguments")), maybe(anonymous)))
	constants := seq(maybe(list(constant)), maybe(comma), alt(semicolon, c.And(c.Lit("}"))))

	classType, typeParameters := k.use("type.class"), maybe(k.use("type.parameters"))
	extends, implements := keyword("extends"), maybe(keyword("implements"), list(classType))
	permits := maybe(contextual("permits"), list(classType))
	declare := func(kind Kind, node string, opener peg.Matcher, members declarations, header ...peg.Matcher) declaration {
		head := c.Between(opener, declaring(kind, c.Set(typeName, declaredTypeName())), seq(header...))
		return peg.Named(node, c.Scope(typeName, c.Seq2(head, members, withMembers)))
	}
	bare.Define(c.Or(
		declare(Class, "class", keyword("class"), classBody,
			typeParameters, maybe(extends, classType), implements, permits),
		declare(Interface, "interface", keyword("interface"), body(nothing, memberOf(k.inInterface, inInterface)),
			typeParameters, maybe(extends, list(classType)), permits),
		declare(Enum, "enum", keyword("enum"), body(constants, classMember),
			implements),
		declare(Record, "record", contextual("record"), body(nothing, memberOf(k.inRecord, inClass)),
			typeParameters, k.components, implements),
		declare(Annotation, "annotationInterface", seq(sym("@"), keyword("interface")), body(nothing, memberOf(k.elements, inInterface))),
	))
	return peg.Named("declaration", modified(k.modifiers, bare, nil)), anonymous
}
