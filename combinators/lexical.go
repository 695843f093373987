package combinators

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/peg"
)

const (
	identStart = `\p{L}_`
	identPart  = `\p{L}\p{Mn}\p{Mc}\p{Nd}_`
)

// Ident matches a letter or an underscore, and then letters, marks, digits and underscores,
// in any script.
func Ident() peg.Parser[string] { return Label(Seq(Class(identStart), Run(identPart)), "name") }

// Int matches decimal digits, perhaps after a minus sign. A number that does not fit is an error.
func Int() peg.Parser[int] { return number("integer", Seq(Maybe(Lit("-")), Run1("0-9")), strconv.Atoi) }

// Float matches an [Int], perhaps followed by a fraction and an exponent.
func Float() peg.Parser[float64] {
	digits := Run1("0-9")
	syntax := Seq(Maybe(Lit("-")), digits, Maybe(Seq(Lit("."), digits)), Maybe(Seq(Class("eE"), Maybe(Class("+-")), digits)))
	return number("number", syntax, func(text string) (float64, error) { return strconv.ParseFloat(text, 64) })
}

var errOutOfRange = errors.New("the number is out of range")

func number[T any](label string, syntax peg.Parser[string], convert func(string) (T, error)) peg.Parser[T] {
	return Label(MapErr(wrap[string](graph.Lexeme, syntax), func(text string) (T, error) {
		v, err := convert(text)
		if err != nil {
			err = errOutOfRange
		}
		return v, err
	}), label)
}

// Quoted matches a string on one line between two of quote, with Go's escapes.
// Its value is the text that it stands for.
func Quoted(quote rune) peg.Parser[string] {
	mark := string(quote)
	plain := Class(fmt.Sprintf(`^\\\n\r\U%08x`, quote))
	content := Text(Many(Alt(plain, Seq(Lit(`\`), Class(`^\n\r`)))))
	written := Between(Lit(mark), wrap[string](graph.Lexeme, content), Lit(mark))
	return Label(then(judging(written), false, func(c *context.Context, text string, start int) (string, bool) {
		value, bad := unescape(text, mark)
		if bad >= 0 && c.Explaining() {
			cause := fmt.Errorf("bad escape: a backslash before %s", report.Found(text[bad+1:]))
			c.Report(context.Failure{Offset: start + len(mark) + bad, Cause: cause})
		}
		return value, bad < 0
	}), "string")
}

// unescape returns the index of the first bad escape too, or -1.
func unescape(text, quote string) (value string, bad int) {
	if !strings.Contains(text, `\`) {
		return text, -1
	}
	var b strings.Builder
	for rest := text; ; {
		plain, escape, found := strings.Cut(rest, `\`)
		if b.WriteString(plain); !found {
			return b.String(), -1
		}
		if strings.HasPrefix(escape, quote) || escape[0] == '"' || escape[0] == '\'' {
			_, size := utf8.DecodeRuneInString(escape)
			b.WriteString(escape[:size])
			rest = escape[size:]
			continue
		}
		r, multibyte, after, err := strconv.UnquoteChar(rest[len(plain):], 0)
		switch {
		case err != nil:
			return "", len(text) - len(escape) - 1
		case multibyte:
			b.WriteRune(r)
		default:
			b.WriteByte(byte(r)) // \x and octal escapes stand for bytes
		}
		rest = after
	}
}

// Space matches one space, tab, line break, form feed or vertical tab.
func Space() peg.Parser[string] { return Class(` \t\r\n\f\v`) }

// Blank matches one space or tab. It is the white space of a language in which lines matter.
func Blank() peg.Parser[string] { return Class(` \t`) }

// LineComment matches marker and the rest of the line, without the line break.
func LineComment(marker string) peg.Parser[string] { return comment(Seq(Lit(marker), Run(`^\r\n`))) }

// BlockComment matches from opener to the first closer. One that is never closed is an error.
func BlockComment(opener, closer string) peg.Parser[string] {
	unclosed := Reject[string](Seq(Lit(opener), Until(EOF())), "this comment is never closed with "+report.Quote(closer))
	return comment(Or(Seq(Lit(opener), Until(Lit(closer)), Lit(closer)), unclosed))
}

func comment(p peg.Parser[string]) peg.Parser[string] {
	n := graph.Wrap(graph.Trivia, Label(p, "comment"))
	n.Name = "comment"
	return graph.As[string](n)
}

// Trivia marks p as white space or comments. Errors do not suggest more of it,
// spans do not end with it, and a tree has it as a [peg.TriviaNode].
func Trivia[T any](p peg.Parser[T]) peg.Parser[T] { return wrap[T](graph.Trivia, p) }
