package combinators

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/peg"
)

// Escapes is a way to write special characters in a quoted string.
type Escapes uint8

// The kinds of escapes. Where they start with a backslash, one before the quote stands for the quote.
const (
	// GoEscapes are those of Go's strings and characters. The string is on one line.
	GoEscapes Escapes = iota
	// JSONEscapes are those of JSON, with \/ and surrogate pairs. Half a pair stands for U+FFFD, as in
	// encoding/json. The string is on one line, and any control character in it must be escaped.
	JSONEscapes
	// DoubledQuotes is the way of SQL and CSV: two quotes stand for one. The string may span lines.
	DoubledQuotes
	// NoEscapes makes a raw string, which ends at the next quote. It may span lines.
	NoEscapes
)

// Quoted matches a string on one line between two of quote, with Go's escapes.
// Its value is the text that it stands for. For other escapes, see [QuotedWith].
func Quoted(quote rune) peg.Parser[string] { return QuotedWith(quote, GoEscapes) }

// QuotedWith matches a string between two of quote. Its value is the text that it stands for.
func QuotedWith(quote rune, escapes Escapes) peg.Parser[string] {
	mark, allButQuote := string(quote), fmt.Sprintf(`^\U%08x`, quote)
	switch escapes {
	case GoEscapes:
		return backslashed(mark, allButQuote, unescapeGo)
	case JSONEscapes:
		return backslashed(mark, allButQuote, unescapeJSON)
	case DoubledQuotes:
		doubled := mark + mark
		return Map(spanningLines(mark, Alt(Class(allButQuote), Lit(doubled))), func(text string) string {
			return strings.ReplaceAll(text, doubled, mark)
		})
	case NoEscapes:
		return spanningLines(mark, Class(allButQuote))
	default:
		return misuse[string]("there are no escapes of kind %d", escapes)
	}
}

func enclosed(mark string, character peg.Parser[string]) peg.Parser[string] {
	return Between(Lit(mark), wrap[string](graph.Lexeme, Text(Many(character))), Lit(mark))
}

// spanningLines reports a string that is never closed at its start, which may be far from the end of the input.
func spanningLines(mark string, character peg.Parser[string]) peg.Parser[string] {
	unclosed := Reject[string](Seq(Lit(mark), Many(character), EOF()), "this string is never closed with "+report.Quote(mark))
	return Label(Or(enclosed(mark, character), unclosed), "string")
}

// unescaper decodes the inside of a string, in which a character follows each backslash.
// If it cannot, bad is the index of the escape or character at fault, and otherwise -1.
type unescaper func(text, quote string) (value string, bad int)

func backslashed(mark, allButQuote string, unescape unescaper) peg.Parser[string] {
	written := enclosed(mark, Alt(Class(allButQuote+`\\\n\r`), Seq(Lit(`\`), Class(`^\n\r`))))
	return Label(then(judging(written), false, func(c *context.Context, text string, start int) (string, bool) {
		value, bad := unescape(text, mark)
		if bad >= 0 && c.Explaining() {
			c.Report(context.Failure{Offset: start + len(mark) + bad, Cause: faultInString(text[bad:])})
		}
		return value, bad < 0
	}), "string")
}

func faultInString(rest string) error {
	if rest[0] == '\\' {
		return fmt.Errorf("bad escape: a backslash before %s", report.Found(rest[1:]))
	}
	return fmt.Errorf(`a control character in a string must be escaped: write \u%04x`, rest[0])
}

func unescapeGo(text, quote string) (value string, bad int) {
	if !strings.Contains(text, `\`) {
		return text, -1
	}
	var b strings.Builder
	for rest := text; ; {
		plain, escape, found := strings.Cut(rest, `\`)
		b.WriteString(plain)
		if !found {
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

func unescapeJSON(text, quote string) (value string, bad int) {
	var b strings.Builder
	copied := 0
	for i := 0; i < len(text); {
		switch {
		case text[i] < ' ':
			return "", i
		case text[i] != '\\':
			i++
		default:
			r, size := jsonEscape(text[i:], quote)
			if size == 0 {
				return "", i
			}
			b.WriteString(text[copied:i])
			b.WriteRune(r)
			i += size
			copied = i
		}
	}
	if copied == 0 {
		return text, -1
	}
	b.WriteString(text[copied:])
	return b.String(), -1
}

// jsonEscape decodes the escape that text starts with. Its size is 0 if it is none of JSON's.
func jsonEscape(text, quote string) (r rune, size int) {
	if strings.HasPrefix(text[1:], quote) {
		r, size = utf8.DecodeRuneInString(quote)
		return r, 1 + size
	}
	if i := strings.IndexByte(`"\/bfnrt`, text[1]); i >= 0 {
		return rune("\"\\/\b\f\n\r\t"[i]), 2
	}
	first, ok := codeUnit(text)
	if !ok {
		return 0, 0
	}
	second, _ := codeUnit(text[codeUnitSize:])
	if pair := utf16.DecodeRune(first, second); pair != utf8.RuneError {
		return pair, 2 * codeUnitSize
	}
	return first, codeUnitSize
}

const codeUnitSize = len(`\u0000`)

func codeUnit(text string) (unit rune, ok bool) {
	if len(text) < codeUnitSize || !strings.HasPrefix(text, `\u`) {
		return 0, false
	}
	number, err := strconv.ParseUint(text[len(`\u`):codeUnitSize], 16, 16)
	return rune(number), err == nil
}
