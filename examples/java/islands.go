package java

import (
	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/seas"
)

// Islands outlines a file from the headers of its types and methods. All else is water, so it
// reports no syntax errors. Where the braces do not balance, it goes by indentation.
var Islands = peg.MustCompile(islands())

func islands() peg.Parser[File] {
	word := c.Token(lex, identifier)
	block, brackets, angles := peg.NewRule[none]("_block"), peg.NewRule[none]("_brackets"), peg.NewRule[none]("_angles")
	textWithout := func(stops string) syntax {
		return alt(c.Class(`^"'/`+stops), comment, looseLiteral, seq(c.Lit("/"), c.Not(c.Lit("*"))))
	}
	block.Define(seq(c.Lit("{"), many(alt(textWithout("{}"), block)), c.Lit("}")))
	brackets.Define(seq(c.Lit("("), many(alt(textWithout("(){};"), brackets, block)), c.Lit(")")))
	angles.Define(seq(c.Lit("<"), many(alt(textWithout("<>{};"), angles)), sym(">")))

	// Water passes over whole bodies, annotations and initial values, and so over the calls in them.
	annotation := seq(sym("@"), word, many(dot, word), maybe(brackets), lex.Trivia())
	initialValue := seq(c.Lit("="), many(alt(textWithout("{};"), block)))
	byBraces := seas.Water(seas.WithToken(alt(
		seq(alt(block, brackets, initialValue), lex.Trivia()), annotation, seq(c.Not(c.Class("{}")), looseToken))))
	restOfMember := seq(c.And(c.Class("(){}=;")), looseToken, many(c.Not(alt(atLevel, outsideLevel)), looseToken))
	byLines := seas.Water(seas.WithToken(alt(annotation, restOfMember, looseToken)))

	typeHeader := c.Or(
		c.Right(keyword("class"), declaring(Class, word)),
		c.Right(keyword("interface"), declaring(Interface, word)),
		c.Right(keyword("enum"), declaring(Enum, word)),
		c.Right(contextual("record"), c.Left(declaring(Record, word), c.And(c.Class("(<")))),
		c.Right(seq(sym("@"), keyword("interface")), declaring(Annotation, word)),
	)
	endOfResult := alt(seq(c.Not(oneOf(keyword, access)), word, maybe(angles)), sym("]"))
	method := peg.Named("method", c.Between(endOfResult, declaring(Method, word), c.And(c.Lit("("))))
	header := alt(typeHeader, method)

	// The boundary of the water is a header and not a whole type, so no body is parsed twice.
	all := func(water, header peg.Matcher, island declaration, end peg.Matcher) declarations {
		toNext := seq(water, c.And(alt(header, end)))
		return c.Between(toNext, c.Many(c.Left(island, toNext)), end)
	}
	balanced, indented := peg.NewRule[Declaration]("type"), peg.NewRule[Declaration]("type")
	balancedBody := c.Right(sym("{"), all(byBraces, header, c.Or(balanced, method), sym("}")))
	balanced.Define(c.Seq2(c.Left(typeHeader, byBraces, c.And(c.Lit("{"))), balancedBody, withMembers))

	closer := alt(seq(outsideLevel, maybe(sym("}"))), c.EOF())
	body := c.Or(indentedBody(all(byLines, header, c.Or(indented, method), closer)), balancedBody)
	toBody := seq(byBraces, c.And(c.Lit("{")))
	indented.Define(c.Seq2(c.Right(noteHeader, typeHeader), c.Maybe(c.Right(toBody, body)), withMembers))

	types := c.Or(all(byBraces, typeHeader, balanced, c.EOF()), all(byLines, typeHeader, indented, c.EOF()))
	return c.Map(c.Right(fileStart, types), func(types []Declaration) File { return File{outlined(types)} })
}
