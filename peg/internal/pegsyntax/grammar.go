package pegsyntax

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"
	"sync"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/peg"
)

const (
	// maxBrackets is how deep brackets may nest.
	maxBrackets = 1000
	// maxNesting is the depth limit for a grammar's text. A bracket takes two calls, and a label, a lookahead or a sea one.
	maxNesting = 6 * maxBrackets
	// maxCount bounds the rounds of one count.
	maxCount = 100_000
	// longestDirective bounds what a message repeats of an unknown one.
	longestDirective = 40
)

// Parse reads a file in which the names of callable take arguments. Its error is a [*peg.Error].
func Parse(name, source string, callable iter.Seq[string]) (File, error) {
	if offset := bracketBeyondLimit(source); offset >= 0 {
		return File{}, peg.NewError(name, source, offset, fmt.Errorf("%w: the limit is %d brackets", peg.ErrTooDeep, maxBrackets))
	}
	file, err := grammars().whole.Parse(source, peg.WithFile(name), peg.WithSetup(func(ctx *context.Context) {
		for name := range callable {
			callables.Add(ctx, name)
		}
	}))
	if problem, failed := errors.AsType[*peg.Error](err); failed && errors.Is(problem, peg.ErrTooDeep) {
		problem.Cause = fmt.Errorf("%w: there are too many labels, lookaheads or seas inside each other", peg.ErrTooDeep)
	}
	return file, err
}

// bracketBeyondLimit returns the offset of the first bracket that is nested too deeply, or -1.
func bracketBeyondLimit(source string) int {
	if strings.Count(source, "(")+strings.Count(source, "<")-strings.Count(source, "<-") <= maxBrackets {
		return -1
	}
	depth := 0
	for _, word := range words(source) {
		switch word.Text {
		case "(", "<":
			depth++
		case ")", ">":
			depth--
		case "<-", "←":
			depth = 0
		}
		if depth > maxBrackets {
			return word.Span.Start
		}
	}
	return -1
}

// Scan returns a file's directives, and its rules without their bodies. It passes over mistakes.
func Scan(source string) File {
	file, _ := grammars().heads.Parse(source) // it matches any text
	return file
}

// These decide how a name is read: a(b) and a.b are sequences unless a is one of them.
var (
	callables = context.NewNames("nonterminals with arguments")
	prefixes  = context.NewNames("imports")
)

type compiled struct{ whole, heads *peg.Grammar[File] }

var grammars = sync.OnceValue(func() compiled {
	s := newSyntax()
	directive := s.directive()
	rule := c.Seq2(s.head, s.expression(), func(d Definition, body Term) Definition { d.Body = body; return d })
	misplaced := c.Reject[Definition](directive, "a directive must come before the first rule")
	other := c.Many(c.Seq(c.Not(s.head), c.Token(s.lex, c.Alt(s.quoted, s.class, c.Ident(), c.Any()))))
	file := func(rules peg.Parser[[]Definition]) *peg.Grammar[File] {
		return peg.MustCompile(c.Seq3(s.lex.Trivia(), c.Many(directive), rules,
			func(_ struct{}, directives []Directive, rules []Definition) File { return File{directives, rules} },
		), peg.WithMaxDepth(maxNesting))
	}
	return compiled{whole: file(c.Many1(c.Or(rule, misplaced))), heads: file(c.Right(other, c.Many(c.Left(s.head, other))))}
})

// syntax is the parts that directives and expressions share.
type syntax struct {
	lex                      *c.Lexer
	quoted, class, qualified peg.Parser[string]
	literal, reference       peg.Parser[Term]
	head                     peg.Parser[Definition] // a rule up to its arrow
}

func newSyntax() *syntax {
	lex := c.NewLexer(c.Space(), c.LineComment("#"))
	s := &syntax{lex: lex, quoted: c.Or(c.Quoted('\''), c.Quoted('"'))}
	s.class = c.Between(c.Lit("["), c.Text(c.Many(c.Label(c.Alt(c.Class(`^\]\\\r\n`), c.Seq(c.Lit(`\`), c.Any())), ""))), c.Lit("]"))
	s.qualified = c.Seq(c.Maybe(c.Seq(c.Declared(prefixes, c.Ident()), c.Lit("."))), c.Ident())
	s.literal = s.leaf(Literal, s.quoted)

	name := s.leaf(Reference, c.Ident())
	parameters := c.Between(unmentioned(lex.Symbol("(")), c.SepBy1(c.Label(name, "the name of a parameter"), lex.Symbol(",")), lex.Symbol(")"))
	displayName := unmentioned(c.Map(s.literal, func(t Term) *Term { return &t }))
	arrow := c.Label(c.Or(lex.Symbol("<-"), lex.Symbol("←")), `"<-"`)
	s.head = c.Seq4(c.Label(name, "a rule"), c.Maybe(parameters), c.Maybe(displayName), arrow,
		func(name Term, parameters []Term, displayName *Term, _ string) Definition {
			return Definition{Name: name, Parameters: parameters, DisplayName: displayName}
		})
	s.reference = c.Right(c.Not(s.head), s.leaf(Reference, s.qualified))
	return s
}

func unmentioned[T any](p peg.Parser[T]) peg.Parser[T] { return c.Label(p, "") }

// ahead looks ahead without a word in errors.
func ahead(p peg.Matcher) peg.Matcher { return c.Not(c.Not(p)) }

func placed(p peg.Parser[Term]) peg.Parser[Term] {
	return c.Spanned(p, func(t Term, span peg.Span) Term { t.Span = span; return t })
}

func (s *syntax) leaf(form Form, p peg.Parser[string]) peg.Parser[Term] {
	return placed(c.Map(c.Token(s.lex, p), func(text string) Term { return Term{Form: form, Text: text} }))
}

func group(form Form, p peg.Parser[[]Term]) peg.Parser[Term] {
	return placed(c.Map(p, func(parts []Term) Term { return Term{Form: form, Parts: parts} }))
}

func one(p peg.Parser[Term]) peg.Parser[[]Term] { return c.Repeat(p, 1, 1) }

func (s *syntax) directive() peg.Parser[Directive] {
	named := func(name string, arguments peg.Parser[[]Term]) peg.Parser[Directive] {
		return c.Spanned(c.Right(s.lex.Contextual("%"+name), arguments), func(arguments []Term, span peg.Span) Directive {
			return Directive{name, arguments, span}
		})
	}
	two := func(a, b peg.Parser[Term]) peg.Parser[[]Term] {
		return c.Seq2(a, b, func(a, b Term) []Term { return []Term{a, b} })
	}
	rule := c.Label(s.reference, "the name of a rule")
	known := c.Or(
		named("comment", one(s.literal)),
		named("contextual", c.Many1(s.literal)),
		named("continuation", one(s.literal)),
		named("format", c.Many1(c.Label(c.Or(s.reference, s.literal, s.leaf(Number, c.Run1("0-9"))), "a word such as indent or tight"))),
		named("highlight", two(rule, s.literal)),
		named("import", two(s.literal, c.Right(s.lex.Contextual("as"), s.leaf(Reference, c.Declare(prefixes, c.Ident()))))),
		named("outline", c.Many1(rule)),
		named("recover", c.Value(s.lex.Contextual("indent"), []Term(nil))),
		named("skip", one(rule)),
	)
	name := c.Filter(c.Right(c.Lit("%"), c.Run(`\p{L}`)), "", func(name string) bool { return len(name) < longestDirective && !slices.Contains(directiveNames, name) })
	unknown := c.MapErr(name, refuseDirective)
	return c.Label(c.Or(known, unknown), "a directive")
}

var directiveNames = func() (names []string) {
	for _, help := range Directives {
		names = append(names, strings.TrimPrefix(help.Name(), "%"))
	}
	return names
}()

func refuseDirective(name string) (Directive, error) {
	for _, known := range directiveNames {
		if _, near := report.Near(name, known); near {
			return Directive{}, fmt.Errorf("unknown directive %%%s; did you mean %%%s?", name, known)
		}
	}
	return Directive{}, fmt.Errorf("unknown directive %%%s; there are %%%s", name, strings.Join(directiveNames, ", %"))
}

func (s *syntax) expression() peg.Parser[Term] {
	lex := s.lex
	expression, item := peg.NewRule[Term]("expression"), peg.NewRule[Term]("item")
	// It has no name, so that it does not count towards the depth limit.
	suffixed := peg.Named("", placed(c.Suffixed(s.primary(expression, item), s.suffix(), func(operand, repeat Term) Term {
		repeat.Parts = []Term{operand}
		return repeat
	})))
	listMark := unmentioned(c.Or(c.Value(lex.Symbol("**"), 0), c.Value(lex.Symbol("++"), 1)))
	separator := c.Seq2(listMark, c.Label(suffixed, "a separator"), func(atLeast int, separator Term) Term {
		return Term{Form: List, Min: atLeast, Parts: []Term{separator}}
	})
	before := func(form Form) func(string, Term) Term {
		return func(text string, operand Term) Term { return Term{Form: form, Text: text, Parts: []Term{operand}} }
	}
	label := c.Left(c.Token(lex, c.Ident()), lex.Symbol(":"))
	item.Define(c.Label(placed(c.Or(
		c.Seq2(c.Token(lex, c.Class("&!")), item, before(Lookahead)),
		c.Seq2(c.Right(ahead(label), label), c.Cut(item), before(Label)),
		c.Suffixed(suffixed, separator, func(operand, list Term) Term {
			list.Parts = []Term{operand, list.Parts[0]}
			return list
		}),
	)), "an expression"))
	items := group(Sequence, c.Many1(c.Or(item, unmentioned(s.leaf(CutMark, c.Lit("^"))))))
	expression.Define(group(Choice, c.SepBy1(items, lex.Symbol("/"))))
	return expression
}

func (s *syntax) primary(expression, item peg.Parser[Term]) peg.Parser[Term] {
	lex := s.lex
	// A class ends at its first bracket, so the second one would be all that an error spoke of.
	plain := c.Run(`^\[\] \t\r\n`)
	posixClass := c.Seq(c.Lit("["), plain, c.Many1(c.Seq(c.Lit("[:"), c.Run1("a-z^"), c.Lit(":]"), plain)), c.Lit("]"))
	call := func(name peg.Parser[string], arguments peg.Parser[[]Term]) peg.Parser[Term] {
		return placed(c.Seq2(c.Right(c.Not(s.head), name), c.Between(lex.Symbol("("), arguments, lex.Symbol(")")), func(name string, parts []Term) Term {
			return Term{Form: Call, Text: name, Parts: parts}
		}))
	}
	arguments := c.SepBy1(c.Or(expression, unmentioned(s.leaf(Number, c.Right(ahead(number), number)))), lex.Symbol(","))
	// No sequence has a comma, so this is meant as a call, and is better refused for its name.
	mistakenCall := call(c.Left(s.qualified, ahead(c.Seq(c.Lit("("), lex.Trivia(), expression, c.Lit(",")))), arguments)
	return c.Or(
		s.leaf(FoldedLiteral, c.Left(s.quoted, unmentioned(c.Lit("i")), c.Not(c.Class(`\p{L}\p{Nd}_`)))),
		s.literal,
		c.Reject[Term](c.Seq(ahead(posixClass), posixClass), `POSIX classes such as [:alpha:] are not supported; write [a-zA-Z] or [\p{L}]`),
		s.leaf(Class, s.class),
		s.leaf(AnyChar, c.Lit(".")),
		c.Between(lex.Symbol("("), expression, lex.Symbol(")")),
		group(Sea, c.Between(lex.Symbol("~"), one(item), lex.Symbol("~"))),
		c.Right(c.Not(c.Lit("<-")), group(Token, c.Between(lex.Symbol("<"), one(expression), lex.Symbol(">")))),
		call(c.Token(lex, c.Declared(callables, s.qualified)), arguments),
		mistakenCall,
		s.reference,
	)
}

// suffix yields a repetition without its operand.
func (s *syntax) suffix() peg.Parser[Term] {
	mark := func(text string, atLeast, atMost int) peg.Parser[Term] {
		return c.Value(s.lex.Symbol(text), Term{Form: Repeat, Min: atLeast, Max: atMost})
	}
	marks := c.Right(c.Not(c.Alt(c.Lit("**"), c.Lit("++"))), c.Or(mark("?", 0, 1), mark("*", 0, c.Unbounded), mark("+", 1, c.Unbounded)))
	count := c.Label(c.Token(s.lex, c.Run1("0-9")), "a count")
	counts := c.Seq2(count, c.Maybe(c.Seq2(s.lex.Symbol(","), c.Maybe(count), func(comma, most string) string { return comma + most })),
		func(least, rest string) string { return least + rest })
	code := c.Seq(s.lex.Symbol("{"), c.Class(`^0-9,}`))
	action := c.Reject[Term](c.Seq(ahead(code), c.Lit("{")), "braces hold a count, such as {3} or {2,4}; there are no actions, and labels such as x:a make the values")
	return unmentioned(c.Or(marks, action, c.Between(c.Right(c.Not(code), s.lex.Symbol("{")), c.MapErr(counts, counted), s.lex.Symbol("}"))))
}

// counted reads "3", "2,4" or "2,".
func counted(counts string) (t Term, err error) {
	least, most, isRange := strings.Cut(counts, ",")
	t.Form, t.Max = Repeat, c.Unbounded
	if !isRange {
		most = least
	}
	if t.Min, err = strconv.Atoi(least); err == nil && most != "" {
		t.Max, err = strconv.Atoi(most)
	}
	switch {
	case err != nil || t.Min > maxCount || most != "" && t.Max > maxCount:
		return t, fmt.Errorf("the count is too large: the limit is %d", maxCount)
	case t.Max < t.Min:
		return t, fmt.Errorf("the counts run backwards; write {%d,%d}", t.Max, t.Min)
	case t.Max == 0:
		return t, errors.New("a count of 0 matches nothing; write '' for that")
	default:
		return t, nil
	}
}
