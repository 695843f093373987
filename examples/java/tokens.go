package java

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
)

const (
	letter        = `\p{L}\p{Nl}\p{Sc}\p{Pc}`
	letterOrDigit = letter + `\p{Nd}\p{Mn}\p{Mc}\p{Cf}\x00-\x08\x0e-\x1b\x7f`
	hexDigit      = `0-9a-fA-F`
)

// The components share one lexer, so a keyword that any of them uses is reserved in all.
var (
	comment = c.Alt(c.LineComment("//"), c.BlockComment("/*", "*/"))
	lex     = c.NewLexer(c.Class(` \t\f\r\n`), comment).WordChars(letterOrDigit+`\\`).Reserve("const", "goto", "_")

	sym, keyword, contextual = lex.Symbol, lex.Keyword, lex.Contextual

	comma, dot, colon, semicolon, arrow = sym(","), sym("."), sym(":"), sym(";"), sym("->")

	// fileStart takes the byte-order mark that some editors write.
	fileStart = seq(c.Label(maybe(c.Lit("\uFEFF")), ""), lex.Trivia())

	unicodeEscape = seq(c.Lit(`\`), c.Run1("u"), c.Repeat(c.Class(hexDigit), 4, 4))
	identifier    = c.Label(c.Seq(alt(c.Class(letter), unicodeEscape), many(alt(c.Class(letterOrDigit), unicodeEscape))), "a name")
	name          = lex.Name(identifier)
	qualifiedName = seq(name, many(dot, name))
)

// notTypeNames may name anything but a type.
var notTypeNames = []string{"permits", "record", "sealed", "var", "yield"}

// oneOf matches any of the words, which are separated by spaces.
func oneOf(token func(string) peg.Parser[string], words string) syntax {
	var options []peg.Matcher
	for word := range strings.FieldsSeq(words) {
		options = append(options, token(word))
	}
	return alt(options...)
}

func literal() syntax {
	return alt(c.Token(lex, alt(number(), quoted())), oneOf(keyword, "true false null"))
}

func number() syntax {
	digitsOf := func(class string) syntax {
		digit := c.Label(c.Class(class), "a digit")
		return seq(digit, many(c.Run("_"), digit))
	}
	digits, hexDigits, point := digitsOf("0-9"), digitsOf(hexDigit), c.Lit(".")
	exponent := func(marker string) syntax { return seq(c.LitFold(marker), maybe(c.Class("+-")), digits) }
	floatSuffix := c.Class("fFdD")

	hexMantissa := alt(seq(hexDigits, maybe(point, maybe(hexDigits))), seq(point, hexDigits))
	float := alt(
		seq(c.LitFold("0x"), hexMantissa, exponent("p"), maybe(floatSuffix)),
		seq(alt(seq(digits, point, maybe(digits)), seq(point, digits)), maybe(exponent("e")), maybe(floatSuffix)),
		seq(digits, alt(seq(exponent("e"), maybe(floatSuffix)), floatSuffix)),
	)
	integer := alt(
		seq(c.LitFold("0x"), hexDigits),
		seq(c.LitFold("0b"), digitsOf("01")),
		seq(c.Lit("0"), many(c.Run("_"), c.Class("0-7"))),
		digits,
	)
	return alt(float, seq(integer, maybe(c.Class("lL"))))
}

func quoted() syntax {
	backslash := alt(seq(c.Lit(`\`), c.Run1("u"), c.LitFold("005c")), c.Lit(`\`))
	octal := alt(seq(c.Class("0-3"), c.Repeat(c.Class("0-7"), 2, 2)), c.Repeat(c.Class("0-7"), 1, 2))
	escape := alt(seq(backslash, c.Label(alt(c.Class(`bstnfr"'`), backslash, octal), "an escape")), unicodeEscape)
	character := func(others ...peg.Matcher) syntax { return c.Label(alt(alt(others...), escape), "") }

	threeQuotes, lineBreak := c.Lit(`"""`), c.Label(c.Class(`\r\n`), "end of line")
	inTextBlock := character(c.Class(`^"\\`), seq(c.Not(threeQuotes), c.Lit(`"`)), seq(c.Lit(`\`), lineBreak))
	return alt(
		seq(threeQuotes, c.Run(` \t\f`), lineBreak, many(inTextBlock), threeQuotes),
		seq(c.Lit(`"`), many(character(c.Class(`^"\\\r\n`))), c.Lit(`"`)),
		seq(c.Lit(`'`), c.Label(character(c.Class(`^'\\\r\n\U00010000-\U0010FFFF`)), "a character"), c.Lit(`'`)),
	)
}

var escapeRun = regexp.MustCompile(`(\\u+[[:xdigit:]]{4})+`)

// canonical returns a name as Java compares it: without escapes, controls and invisible formatting.
func canonical(name string) string {
	if !strings.ContainsFunc(name, func(r rune) bool { return r == '\\' || r < ' ' || r > '~' }) {
		return name
	}
	return strings.Map(func(r rune) rune {
		if unicode.In(r, unicode.Cc, unicode.Cf) {
			return -1
		}
		return r
	}, unescape(name))
}

func unescape(name string) string {
	return escapeRun.ReplaceAllStringFunc(name, func(escapes string) string {
		var units []uint16
		for _, escape := range strings.Split(escapes, `\`)[1:] {
			unit, _ := strconv.ParseUint(strings.TrimLeft(escape, "u"), 16, 16) // the pattern has seen to it
			units = append(units, uint16(unit))
		}
		return string(utf16.Decode(units))
	})
}
