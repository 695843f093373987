// Package dtd reads a document type declaration for its entities and attribute defaults.
// It never reads anything outside the document.
package dtd

import (
	"sync"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/seas"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// Doctype is a document type declaration, or what could be read of a broken one.
type Doctype struct {
	external     bool
	broken       bool
	declarations []declaration
}

type kind uint8

const (
	irrelevant kind = iota
	generalEntity
	parameterEntity
	parameterReference
	attributeList
	instruction
)

type declaration struct {
	kind       kind
	name       string
	offset     int
	entity     entityDef
	attributes []attributeDef
}

// literal is quoted text, with the offset of its first character.
type literal struct {
	text   string
	offset int
}

type entityDef struct {
	value              literal
	external, unparsed bool
}

type attributeDef struct {
	name   string
	tokens bool
	value  *literal
}

var (
	space      = c.Label(c.Run1(` \t\r\n`), "a space")
	maybeSpace = c.Label(c.Run(` \t\r\n`), "")
	name       = c.Label(c.Seq(c.Class(syntax.NameStart), c.Run(syntax.NameChar)), "a name")
	reference  = c.Seq(c.Lit("&"), c.Alt(name, c.Seq(c.Lit("#x"), c.Run1("0-9a-fA-F")), c.Seq(c.Lit("#"), c.Run1("0-9"))), c.Lit(";"))
	closer     = c.Seq(maybeSpace, c.Lit(">"))

	systemLiteral = quoted(func(quote string) peg.Matcher { return c.Run("^" + quote) })
	publicID      = c.Seq(c.Lit("PUBLIC"), space, quoted(func(quote string) peg.Matcher {
		return c.Many(c.Right(c.Not(c.Lit(quote)), c.Class(` \r\na-zA-Z0-9\-'()+,./:=?;!*#@$_%`)))
	}))
	externalID = c.Seq(c.Alt(c.Lit("SYSTEM"), publicID), space, systemLiteral)

	essential    = c.Or(placed(entityDeclaration()), attributeListDeclaration())
	declarations = c.Left(c.Many(c.Right(maybeSpace, c.Or(essential, otherDeclaration()))), maybeSpace)

	// subset is the replacement text of a parameter entity.
	subset  = lazily(declarations)
	doctype = c.Seq3(
		c.Seq(c.Lit("<!DOCTYPE"), space, name),
		c.Left(c.Maybe(c.Right(space, externalID)), maybeSpace),
		c.Left(c.Maybe(c.Between(c.Lit("["), declarations, c.Lit("]"))), closer),
		func(_, id string, inside []declaration) *Doctype {
			return &Doctype{external: id != "", declarations: inside}
		},
	)
	wellFormed = lazily(doctype)
)

// lazily keeps a program that meets no DTD from paying for a grammar when it starts.
func lazily[T any](p peg.Parser[T]) func() *peg.Grammar[T] {
	return sync.OnceValue(func() *peg.Grammar[T] { return peg.MustCompile(p) })
}

// Parser matches a document type declaration. In a broken one, the declarations that still
// match are islands, and the root element is the boundary.
func Parser() peg.Parser[*Doctype] {
	end := c.Alt(c.Seq(c.Lit("]"), closer), c.And(c.Seq(c.Lit("<"), name, c.Class(` \t\r\n/>`))), c.EOF())
	broken := c.Between(c.LitFold("<!DOCTYPE"), seas.All(essential), end)
	return c.Or(doctype, c.Map(broken, func(islands []declaration) *Doctype { return &Doctype{broken: true, declarations: islands} }))
}

func quoted(content func(quote string) peg.Matcher) peg.Parser[literal] {
	within := func(quote string) peg.Parser[literal] {
		text := c.Spanned(c.Text(content(quote)), func(text string, span peg.Span) literal { return literal{text, span.Start} })
		return c.Between(c.Lit(quote), text, c.Lit(quote))
	}
	return c.Or(within(`"`), within("'"))
}

// withReferences is quoted text in which "&" starts a reference, and one other character is forbidden.
func withReferences(forbidden string) peg.Parser[literal] {
	return quoted(func(quote string) peg.Matcher {
		return c.Many(c.Alt(c.Label(c.Run1("^&"+forbidden+quote), ""), reference))
	})
}

func oneOf(words ...string) peg.Parser[string] {
	options := make([]peg.Parser[string], len(words))
	for i, word := range words {
		options[i] = c.Lit(word)
	}
	return c.Or(options...)
}

func separated(separator string, item peg.Matcher) peg.Parser[string] {
	return c.Seq(maybeSpace, c.Lit(separator), maybeSpace, item)
}

func bracketed(inside ...peg.Matcher) peg.Parser[string] {
	return c.Seq(c.Lit("("), maybeSpace, c.Seq(inside...), maybeSpace, c.Lit(")"))
}

func placed(p peg.Parser[declaration]) peg.Parser[declaration] {
	return c.Spanned(p, func(d declaration, span peg.Span) declaration {
		d.offset = span.Start
		return d
	})
}

func entityDeclaration() peg.Parser[declaration] {
	internal := c.Map(withReferences("%"), func(value literal) entityDef { return entityDef{value: value} })
	external := c.Value(externalID, entityDef{external: true})
	unparsed := c.Value(c.Seq(externalID, space, c.Lit("NDATA"), space, name), entityDef{external: true, unparsed: true})
	declare := func(of kind, def peg.Parser[entityDef]) peg.Parser[declaration] {
		return c.Seq2(c.Left(name, space), def, func(name string, def entityDef) declaration {
			return declaration{kind: of, name: name, entity: def}
		})
	}
	return c.Between(c.Seq(c.Lit("<!ENTITY"), space), c.Or(
		c.Right(c.Seq(c.Lit("%"), space), declare(parameterEntity, c.Or(internal, external))),
		declare(generalEntity, c.Or(internal, unparsed, external)),
	), closer)
}

func attributeListDeclaration() peg.Parser[declaration] {
	choices := func(item peg.Matcher) peg.Matcher { return bracketed(item, c.Many(separated("|", item))) }
	tokens := c.Or(c.Value(c.Lit("CDATA"), false), c.Value(c.Alt(
		oneOf("IDREFS", "IDREF", "ID", "ENTITY", "ENTITIES", "NMTOKENS", "NMTOKEN"),
		c.Seq(c.Lit("NOTATION"), space, choices(name)),
		choices(c.Label(c.Run1(syntax.NameChar), "a name token")),
	), true))
	value := c.Or(
		c.Value[*literal](oneOf("#REQUIRED", "#IMPLIED"), nil),
		c.Right(c.Maybe(c.Seq(c.Lit("#FIXED"), space)), c.Map(withReferences("<"), func(value literal) *literal { return &value })),
	)
	attribute := c.Seq3(c.Right(space, name), c.Right(space, tokens), c.Right(space, value),
		func(name string, tokens bool, value *literal) attributeDef { return attributeDef{name, tokens, value} })
	return c.Seq2(c.Right(c.Seq(c.Lit("<!ATTLIST"), space), name), c.Left(c.Many(attribute), closer),
		func(element string, attributes []attributeDef) declaration {
			return declaration{kind: attributeList, name: element, attributes: attributes}
		})
}

func otherDeclaration() peg.Parser[declaration] {
	count := c.Maybe(c.Class("?*+"))
	group := peg.NewRule[string]("group")
	particle := c.Seq(c.Alt(name, group), count)
	group.Define(bracketed(particle, c.Alt(c.Many1(separated("|", particle)), c.Many(separated(",", particle)))))
	model := c.Alt(
		oneOf("EMPTY", "ANY"),
		c.Seq(bracketed(c.Lit("#PCDATA"), c.Many(separated("|", name))), c.Lit("*")),
		bracketed(c.Lit("#PCDATA")),
		c.Seq(group, count),
	)
	named := func(of kind, p peg.Parser[string]) peg.Parser[declaration] {
		return placed(c.Map(p, func(name string) declaration { return declaration{kind: of, name: name} }))
	}
	return c.Or(
		c.Value(c.Alt(
			c.Seq(c.Lit("<!ELEMENT"), space, name, space, model, closer),
			c.Seq(c.Lit("<!--"), c.Until(c.Lit("--")), c.Lit("-->")),
		), declaration{}),
		named(irrelevant, c.Between(c.Seq(c.Lit("<!NOTATION"), space), name, c.Seq(space, c.Alt(externalID, publicID), closer))),
		named(instruction, c.Between(c.Lit("<?"), name, c.Seq(c.Maybe(c.Seq(space, c.Until(c.Lit("?>")))), c.Lit("?>")))),
		named(parameterReference, c.Between(c.Lit("%"), name, c.Lit(";"))),
	)
}
