package expression

import (
	"slices"
	"sync"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
)

// maxNesting is far beyond what people write.
const maxNesting = 64

// grammar is that of XPath 1.0, with the names {uri}name, #text and #xml, and the facts about a record.
var grammar = sync.OnceValue(func() *peg.Grammar[*term] {
	lex := c.NewLexer(c.Space())
	expression := peg.NewRule[*term]("expression")
	operand := c.Label(c.Spanned(c.Or(filtered(lex, expression), locationPath(lex, expression)), placed), "an operand")

	word := func(text string) peg.Parser[string] {
		return c.Token(lex, c.Left(c.Lit(text), c.Not(c.Class(nameChars))))
	}
	infix := func(precedence int, options ...peg.Parser[string]) c.Operator[*term] {
		return c.InfixLeft(precedence, c.Or(options...), operation)
	}
	expression.Define(c.Operators(operand,
		infix(1, word("or")),
		infix(2, word("and")),
		infix(3, lex.Symbol("="), lex.Symbol("!=")),
		infix(4, lex.Symbol("<="), lex.Symbol("<"), lex.Symbol(">="), lex.Symbol(">")),
		infix(5, lex.Symbol("+"), lex.Symbol("-")),
		infix(6, lex.Symbol("*"), word("div"), word("mod")),
		c.Prefix(7, lex.Symbol("-"), negation),
		infix(8, lex.Symbol("|")),
	))
	return peg.MustCompile(c.Right(lex.Trivia(), expression), peg.WithMaxDepth(maxNesting))
})

const (
	nameStarts = "A-Za-z_\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u1FFF\u200C\u200D\u2070-\u218F\u2C00-\u2FEF\u3001-\uD7FF\uF900-\U000EFFFF"
	nameChars  = nameStarts + "0-9\u00B7\u203F\u2040.\\-"
)

func simpleName() peg.Parser[string] {
	return c.Label(c.Seq(c.Class(nameStarts), c.Run(nameChars)), "a name")
}

func placed(t *term, span peg.Span) *term {
	own := *t
	own.offset = span.Start
	return &own
}

func operation(left *term, operator string, right *term) *term {
	return &term{form: operatorForm, text: operator, args: []*term{left, right}, offset: left.offset}
}

// negation keeps a number as it is written, so that a long one compares exactly.
func negation(_ string, operand *term) *term {
	if operand.form == numberForm && operand.text[0] != '-' {
		return &term{form: numberForm, text: "-" + operand.text, offset: operand.offset}
	}
	return operation(operand, "*", &term{form: numberForm, text: "-1"})
}

func termOf(f form, text peg.Parser[string]) peg.Parser[*term] {
	return c.Map(text, func(text string) *term { return &term{form: f, text: text} })
}

func predicates(lex *c.Lexer, expression peg.Parser[*term]) peg.Parser[[]*term] {
	return c.Many(c.Between(lex.Symbol("["), expression, lex.Symbol("]")))
}

// filtered is a value, with any predicates and steps after it.
func filtered(lex *c.Lexer, expression peg.Parser[*term]) peg.Parser[*term] {
	digits := c.Alt(c.Seq(c.Run1("0-9"), c.Maybe(c.Seq(c.Lit("."), c.Run("0-9")))), c.Seq(c.Lit("."), c.Run1("0-9")))
	function := c.Filter(c.Token(lex, c.Seq(simpleName(), c.Maybe(c.Seq(c.Lit(":"), simpleName())))), "a function", func(name string) bool {
		return name != "node" && name != "text"
	})
	primary := c.Or(
		termOf(stringForm, c.Token(lex, c.Or(c.QuotedWith('"', c.NoEscapes), c.QuotedWith('\'', c.NoEscapes)))),
		termOf(numberForm, c.Token(lex, digits)),
		termOf(factForm, c.Or(lex.Symbol("#file"), lex.Symbol("#line"), lex.Symbol("#repairs"))),
		c.Between(lex.Symbol("("), expression, lex.Symbol(")")),
		c.Seq2(c.Left(function, lex.Symbol("(")), c.Left(c.SepBy(expression, lex.Symbol(",")), lex.Symbol(")")), func(name string, args []*term) *term {
			return &term{form: callForm, text: name, args: args}
		}),
		c.Reject[*term](c.Lit("$"), "there are no variables"),
	)
	return c.Seq3(c.Spanned(primary, placed), predicates(lex, expression), laterSteps(lex, expression), func(value *term, filters []*term, steps []stepTerm) *term {
		if len(filters)+len(steps) == 0 {
			return value
		}
		return &term{form: pathForm, args: []*term{value}, predicates: filters, steps: steps}
	})
}

func locationPath(lex *c.Lexer, expression peg.Parser[*term]) peg.Parser[*term] {
	later := laterSteps(lex, expression)
	return c.Or(
		c.Seq2(oneStep(lex, expression), later, func(first stepTerm, rest []stepTerm) *term {
			return &term{form: pathForm, steps: slices.Concat([]stepTerm{first}, rest)}
		}),
		c.Map(c.Filter(later, "a path", func(steps []stepTerm) bool { return len(steps) > 0 }), func(steps []stepTerm) *term {
			return &term{form: pathForm, absolute: true, steps: steps}
		}),
		c.Value(lex.Symbol("/"), &term{form: pathForm, absolute: true}),
	)
}

// laterSteps is steps that each have "/" or "//" before them.
func laterSteps(lex *c.Lexer, expression peg.Parser[*term]) peg.Parser[[]stepTerm] {
	next := c.Seq2(c.Or(lex.Symbol("//"), lex.Symbol("/")), oneStep(lex, expression), func(slashes string, s stepTerm) []stepTerm {
		switch {
		case slashes == "/":
		case s.axis == "child" && !slices.ContainsFunc(s.predicates, (*term).isPositional):
			s.axis = "descendant" // the same nodes, without a step from every node
		default:
			return []stepTerm{{axis: "descendant-or-self", offset: s.offset}, s}
		}
		return []stepTerm{s}
	})
	return c.Map(c.Many(next), func(steps [][]stepTerm) []stepTerm { return slices.Concat(steps...) })
}

func oneStep(lex *c.Lexer, expression peg.Parser[*term]) peg.Parser[stepTerm] {
	local := c.Or(c.Lit("*"), simpleName())
	brackets := c.Seq(lex.Symbol("("), lex.Symbol(")"))
	test := c.Label(c.Or(
		c.Value(c.Seq(lex.Symbol("node"), brackets), nodeTest{kind: anyNode}),
		c.Value(c.Seq(lex.Symbol("text"), brackets), nodeTest{kind: anyText}),
		c.Reject[nodeTest](c.Seq(c.Or(lex.Symbol("comment"), lex.Symbol("processing-instruction")), c.Lit("(")), notKept),
		c.Token(lex, c.Seq2(c.Between(c.Lit("{"), c.Run("^}"), c.Lit("}")), local, func(uri, name string) nodeTest {
			return nodeTest{named, name, uri, true}
		})),
		c.Map(c.Token(lex, c.Alt(c.Lit("*"), c.Seq(simpleName(), c.Maybe(c.Seq(c.Lit(":"), local))))), func(name string) nodeTest {
			return nodeTest{kind: named, name: name}
		}),
	), "a name")
	axis := c.Or(c.Value(lex.Symbol("@"), "attribute"), c.Left(c.Token(lex, simpleName()), c.Not(c.Not(c.Lit("::"))), lex.Symbol("::")))
	bare := c.Label(c.Or(
		c.Value(lex.Symbol(".."), stepTerm{axis: "parent"}),
		c.Value(lex.Symbol("."), stepTerm{axis: "self"}),
		c.Value(lex.Symbol("#text"), stepTerm{axis: "self", test: nodeTest{kind: ownText}}),
		c.Value(lex.Symbol("#xml"), stepTerm{axis: "self", test: nodeTest{kind: markup}}),
		c.Seq2(c.MaybeOr(axis, "child"), test, func(axis string, test nodeTest) stepTerm { return stepTerm{axis: axis, test: test} }),
	), "a step")
	whole := c.Seq2(bare, predicates(lex, expression), func(s stepTerm, filters []*term) stepTerm {
		s.predicates = filters
		return s
	})
	return c.Spanned(whole, func(s stepTerm, span peg.Span) stepTerm {
		s.offset = span.Start
		return s
	})
}

const notKept = "comments and processing instructions are not kept"
