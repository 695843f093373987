package java

import (
	"strings"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/component"
)

// typeComponent is chapter 4 of the specification. It closes type arguments one ">" at a time,
// and knows nothing of the ">>" that the expression component has.
func typeComponent() *component.Component {
	types := component.New("type", lex)
	annotations := many(component.Import[none](types, "class.annotation"))
	arguments := peg.NewRule[none]("arguments")

	primitive := oneOf(keyword, "int long boolean byte char double float short")
	dimension := seq(annotations, sym("["), sym("]"))
	// A package may be called record, but a type may not.
	misnamed := seq(oneOf(contextual, strings.Join(notTypeNames, " ")), c.Not(dot))
	segment := seq(c.Not(misnamed), name, maybe(arguments))
	class := seq(segment, many(dot, annotations, segment))

	anyType := c.Label(rule("type", seq(annotations, alt(primitive, class), many(dimension))), "a type")
	classType := c.Label(rule("class", seq(annotations, class)), "a class")
	reference := seq(c.Not(seq(annotations, primitive, c.Not(dimension))), anyType)
	reference = c.Label(reference, "a reference type")

	wildcard := seq(annotations, sym("?"), maybe(oneOf(keyword, "extends super"), reference))
	arguments.Define(seq(sym("<"), list(alt(reference, wildcard)), sym(">")))
	parameter := rule("parameter", seq(annotations, declaredTypeName(), maybe(keyword("extends"), classType, many(sym("&"), classType))))

	component.Export(types, "any", anyType)
	component.Export(types, "primitive", primitive)
	component.Export(types, "reference", reference)
	component.Export(types, "class", classType)
	component.Export(types, "dimension", dimension)
	component.Export(types, "arguments", arguments)
	component.Export(types, "parameters", rule("parameters", seq(sym("<"), list(parameter), sym(">"))))
	return types
}

func declaredTypeName() peg.Parser[string] { return c.Reserving(lex, name, notTypeNames...) }
