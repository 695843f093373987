package python

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/examples/python/ast"
	"github.com/atoll-peg/atoll/indent"
	"github.com/atoll-peg/atoll/peg"
)

// Lines.
var (
	comment   = c.Left(c.LineComment("#"), outsideFString)
	lineRules = []indent.Option{indent.WithComment(comment), indent.WithContinuation(`\`)}
	layout    = indent.New(lineRules...)
	newline   = layout.Newline()
)

// Keywords and punctuation. A word is reserved by being used as a keyword.
var (
	lex         = layout.Lexer().WordChars(namePart)
	keyword     = lex.Keyword
	softKeyword = lex.Contextual
	symbol      = lex.Symbol

	comma, colon, dot, equals = symbol(","), symbol(":"), symbol("."), symbol("=")
	star, doubleStar, walrus  = symbol("*"), symbol("**"), symbol(":=")
)

// enclosed matches p in a pair of brackets, such as "()", where lines do not count.
func enclosed[T any](pair string, p peg.Parser[T]) peg.Parser[T] {
	return indent.Brackets(layout, symbol(pair[:1]), p, symbol(pair[1:]))
}

// present matches p or nothing, and says which.
func present(p peg.Matcher) peg.Parser[bool] { return c.Maybe(c.Value(p, true)) }

// peek is a lookahead that errors do not mention.
func peek(p peg.Matcher) peg.Matcher { return c.Not(c.Not(p)) }

// Outside strings and comments, a character beyond ASCII can only be meant as part of a name.
const (
	beyondASCII = `\u0080-\U0010ffff`
	namePart    = `A-Za-z_0-9` + beyondASCII
)

// Names.
var (
	asciiName   = c.Seq(c.Class(`A-Za-z_`), c.Run(`A-Za-z_0-9`), c.Not(c.Class(beyondASCII)))
	unicodeName = c.Right(peek(c.Seq(c.Not(c.Class(`0-9`)), c.Run(`A-Za-z_0-9`), c.Class(beyondASCII))), c.MapErr(c.Run1(namePart), normalName))
	identifier  = c.Label(c.Or(lex.Name(asciiName), c.Token(lex, unicodeName)), "a name")
	name        = c.Map(identifier, func(id string) ast.Expr { return &ast.Name{ID: id} })
)

// normalName checks that a name is one both before and after it is put in normal form.
func normalName(written string) (string, error) {
	for i, r := range written {
		for j, part := range norm.NFKC.String(string(r)) {
			if !fitsName(r, i == 0) || !fitsName(part, i+j == 0) {
				return "", fmt.Errorf("the character %#U cannot be in a name", r)
			}
		}
	}
	return norm.NFKC.String(written), nil
}

func fitsName(r rune, first bool) bool {
	fits := r == '_' || unicode.In(r, unicode.L, unicode.Nl, unicode.Other_ID_Start) ||
		!first && unicode.In(r, unicode.Mn, unicode.Mc, unicode.Nd, unicode.Pc, unicode.Other_ID_Continue)
	return fits && !unicode.Is(unicode.Pattern_Syntax, r)
}

// Numbers.
var (
	decimal  = digits("0-9")
	exponent = c.Seq(c.Class("eE"), c.Maybe(c.Class("+-")), decimal)
	mantissa = c.Alt(c.Seq(decimal, c.Maybe(c.Seq(c.Lit("."), c.Maybe(decimal)))), c.Seq(c.Lit("."), decimal))
	numeral  = c.Alt(
		inBase("xX", "0-9a-fA-F"),
		inBase("oO", "0-7"),
		inBase("bB", "01"),
		c.Seq(c.Not(c.Seq(c.Lit("0"), c.Class("xXoObB"))), mantissa, c.Maybe(exponent), c.Maybe(c.Class("jJ"))),
	)
	// Old code has such things as "1if x else 2", so some keywords may touch a number.
	endOfNumber = c.Alt(c.Not(c.Class(namePart)), peek(anyOf("and else for if in is not or")))
	number      = c.Label(c.Token(lex, c.MapErr(c.Seq(numeral, c.Alt(endOfNumber, badNumber)), numberConstant)), "a number")
	badNumber   = c.Reject[string](c.Run1(namePart), "this cannot be part of a number")
)

func digits(class string) peg.Parser[string] {
	digit := c.Label(c.Class(class), "a digit")
	return c.Seq(digit, c.Many(c.Seq(c.Maybe(c.Lit("_")), digit)))
}

func inBase(letter, class string) peg.Parser[string] {
	return c.Seq(c.Lit("0"), c.Class(letter), c.Maybe(c.Lit("_")), digits(class))
}

// anyOf matches one of some words, whatever comes after it.
func anyOf(words string) peg.Parser[string] {
	var options []peg.Parser[string]
	for word := range strings.FieldsSeq(words) {
		options = append(options, c.Lit(word))
	}
	return c.Or(options...)
}

// maxDigits is CPython's limit, which keeps the conversion of a decimal integer quick.
const maxDigits = 4300

var (
	errLeadingZero = errors.New("a decimal integer cannot start with 0; for octal, write 0o")
	errLongInteger = fmt.Errorf("a decimal integer has at most %d digits; write it in hexadecimal", maxDigits)
)

func numberConstant(text string) (ast.Expr, error) {
	kind := ast.Int
	switch {
	case len(text) == 1 || slices.Contains([]byte("xXoObB"), text[1]):
	case text[len(text)-1] == 'j' || text[len(text)-1] == 'J':
		kind = ast.Imaginary
	case strings.ContainsAny(text, ".eE"):
		kind = ast.Float
	case text[0] == '0':
		if strings.Trim(text, "0_") != "" {
			return nil, errLeadingZero
		}
	case len(text)-strings.Count(text, "_") > maxDigits:
		return nil, errLongInteger
	}
	return &ast.Constant{Kind: kind, Value: text}, nil
}
