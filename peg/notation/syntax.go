package notation

import (
	"sync"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/peg"
)

// form is the kind of a term.
type form uint8

const (
	literal form = iota
	foldedLiteral
	class
	anyChar
	reference
	call
	cutMark
	sequence
	choice
	sea
	operator // a prefix or a suffix, named by the term's text
)

// term is an expression as it is written.
type term struct {
	form  form
	text  string
	parts []term
	span  peg.Span
}

type definition struct{ name, body term }

// directive is %comment with its marker, %import with its path and prefix, or %recover.
type directive struct {
	recovers bool
	argument term
	prefix   string
}

type file struct {
	directives []directive
	rules      []definition
}

// These decide how a name is read: a(b) and a.b are sequences unless a is one of them.
var (
	callables = context.NewNames("nonterminals with arguments")
	prefixes  = context.NewNames("imports")
)

// maxNesting is the depth limit for a grammar's text, in which each bracket takes two calls.
const maxNesting = 2000

var syntax = sync.OnceValue(func() *peg.Grammar[file] {
	lex := c.NewLexer(c.Space(), c.LineComment("#"))
	placed := func(p peg.Parser[term]) peg.Parser[term] {
		return c.Spanned(p, func(t term, span peg.Span) term { t.span = span; return t })
	}
	leaf := func(f form, p peg.Parser[string]) peg.Parser[term] {
		return placed(c.Map(c.Token(lex, p), func(text string) term { return term{form: f, text: text} }))
	}
	list := func(f form, p peg.Parser[[]term]) peg.Parser[term] {
		return placed(c.Map(p, func(parts []term) term { return term{form: f, parts: parts} }))
	}
	apply := func(op string, operand term) term {
		if op == "" {
			return operand
		}
		return term{form: operator, text: op, parts: []term{operand}}
	}

	arrow := c.Label(c.Or(lex.Symbol("<-"), lex.Symbol("←")), `"<-"`)
	quoted := c.Or(c.Quoted('\''), c.Quoted('"'))
	classSpec := c.Between(c.Lit("["), c.Text(c.Many(c.Label(c.Alt(c.Class(`^\]\\\r\n`), c.Seq(c.Lit(`\`), c.Any())), ""))), c.Lit("]"))
	// A class ends at its first bracket, so the second one would be all that an error spoke of.
	plain := c.Run(`^\[\] \t\r\n`)
	posixClass := c.Seq(c.Lit("["), plain, c.Many1(c.Seq(c.Lit("[:"), c.Run1("a-z^"), c.Lit(":]"), plain)), c.Lit("]"))
	qualified := c.Seq(c.Maybe(c.Seq(c.Declared(prefixes, c.Ident()), c.Lit("."))), c.Ident())

	expression, item := peg.NewRule[term]("expression"), peg.NewRule[term]("item")
	arguments := c.Between(lex.Symbol("("), c.SepBy1(expression, lex.Symbol(",")), lex.Symbol(")"))
	primary := c.Or(
		leaf(foldedLiteral, c.Left(quoted, c.Label(c.Lit("i"), ""), c.Not(c.Class(`\p{L}\p{Nd}_`)))),
		leaf(literal, quoted),
		c.Reject[term](c.Seq(c.Not(c.Not(posixClass)), posixClass), `POSIX classes such as [:alpha:] are not supported; write [a-zA-Z] or [\p{L}]`),
		leaf(class, classSpec),
		leaf(anyChar, c.Lit(".")),
		c.Between(lex.Symbol("("), expression, lex.Symbol(")")),
		list(sea, c.Between(lex.Symbol("~"), c.Repeat(item, 1, 1), lex.Symbol("~"))),
		c.Seq2(c.Token(lex, c.Declared(callables, c.Ident())), arguments, func(name string, parts []term) term {
			return term{form: call, text: name, parts: parts}
		}),
		c.Right(c.Not(c.Seq(c.Token(lex, c.Ident()), arrow)), leaf(reference, qualified)),
	)
	suffix := c.Maybe(c.Label(c.Token(lex, c.Class("?*+")), ""))
	item.Define(c.Label(placed(c.Or(
		c.Seq2(c.Token(lex, c.Class("&!")), item, apply),
		c.Seq2(primary, suffix, func(operand term, op string) term { return apply(op, operand) }),
	)), "an expression"))
	items := list(sequence, c.Many1(c.Or(item, c.Label(leaf(cutMark, c.Lit("^")), ""))))
	expression.Define(list(choice, c.SepBy1(items, lex.Symbol("/"))))

	rule := c.Seq3(c.Label(leaf(reference, c.Ident()), "a rule"), arrow, expression, func(name term, _ string, body term) definition {
		return definition{name, body}
	})
	comment := c.Map(c.Right(lex.Contextual("%comment"), leaf(literal, quoted)), func(marker term) directive {
		return directive{argument: marker}
	})
	imported := c.Seq3(c.Right(lex.Contextual("%import"), leaf(literal, quoted)), lex.Contextual("as"),
		c.Token(lex, c.Declare(prefixes, c.Ident())), func(path term, _, prefix string) directive { return directive{argument: path, prefix: prefix} })

	recovers := c.Value(c.Seq(lex.Contextual("%recover"), lex.Contextual("indent")), directive{recovers: true})
	anyDirective := c.Or(comment, imported, recovers)
	misplaced := c.Reject[definition](anyDirective, "a directive must come before the first rule")

	return peg.MustCompile(c.Seq3(lex.Trivia(), c.Many(anyDirective), c.Many1(c.Or(rule, misplaced)),
		func(_ struct{}, directives []directive, rules []definition) file { return file{directives, rules} },
	), peg.WithMaxDepth(maxNesting))
})

// single returns t without the groups of one that the syntax puts around it.
func (t term) single() term {
	for (t.form == choice || t.form == sequence) && len(t.parts) == 1 && t.parts[0].form != cutMark {
		t = t.parts[0]
	}
	return t
}
