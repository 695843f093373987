package pegsyntax

import (
	"sync"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
)

// Role is what a word is, or does where it stands.
type Role uint8

// The roles. Those from NameUse on are the roles of names.
const (
	Mark Role = iota // an arrow, or any other single character
	Comment
	Quoted
	ClassText
	Count
	DirectiveName // with its percent sign

	NameUse       // of a rule or a built-in
	DirectiveWord // "as", or "indent" where it is no rule
	RuleName      // where it is defined
	ParameterName // in the head of its rule
	ParameterUse
	PrefixName // in its %import
	PrefixUse
	LabelName
	TableName
)

// Word is a token of a file, or a comment.
type Word struct {
	Role   Role
	Text   string // as it is written
	Span   peg.Span
	Prefix string // of a NameUse: the import that it is from
	Called bool   // of a NameUse: an opening bracket follows
	Rule   int    // the index of the rule that it is in, or -1
}

// IsName reports whether text can be the name of a rule, a parameter or an import.
func IsName(text string) bool {
	all := words(text)
	return len(all) == 1 && all[0].Role == NameUse && all[0].Text == text
}

// words cuts any text into words. Every name is a NameUse as yet.
func words(source string) []Word {
	all, _ := wordGrammar().Parse(source) // it matches any text
	return all
}

var number = c.Seq(c.Maybe(c.Lit("-")), c.Run1("0-9"))

var wordGrammar = sync.OnceValue(func() *peg.Grammar[[]Word] {
	word := func(role Role, p peg.Matcher) peg.Parser[Word] {
		return c.Spanned(c.Text(p), func(text string, span peg.Span) Word {
			return Word{Role: role, Text: text, Span: peg.Span{Start: span.Start, End: span.Start + len(text)}, Rule: -1}
		})
	}
	// What is not closed ends with its line.
	enclosed := func(opener, closer string) peg.Matcher {
		inside := c.Alt(c.Seq(c.Lit(`\`), c.Class(`^\r\n`)), c.Seq(c.Not(c.Lit(closer)), c.Class(`^\r\n`)))
		return c.Seq(c.Lit(opener), c.Many(inside), c.Maybe(c.Lit(closer)))
	}
	anyCase := c.Seq(c.Lit("i"), c.Not(c.Class(`\p{L}\p{Nd}_`)))
	space := c.Many(c.Space())
	return peg.MustCompile(c.Right(space, c.Many(c.Left(c.Or(
		word(Comment, c.LineComment("#")),
		word(Quoted, c.Seq(c.Alt(enclosed("'", "'"), enclosed(`"`, `"`)), c.Maybe(anyCase))),
		word(ClassText, enclosed("[", "]")),
		word(Count, number),
		word(DirectiveName, c.Seq(c.Lit("%"), c.Run(`\p{L}`))),
		word(NameUse, c.Ident()),
		word(Mark, c.Alt(c.Lit("<-"), c.Any())),
	), space))))
})

// unquoted returns the text that a literal stands for, and whether it is whole.
func unquoted(literal string) (string, bool) {
	text, err := literalGrammar().Parse(literal)
	return text, err == nil
}

var literalGrammar = sync.OnceValue(func() *peg.Grammar[string] {
	return peg.MustCompile(c.Or(c.Quoted('\''), c.Quoted('"')))
})
