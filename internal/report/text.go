package report

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// longestWord is where a word is cut off in a message.
const longestWord = 32

func isWordChar(r rune) bool {
	return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r)
}

func wordAt(text string) string {
	count := 0
	for i, r := range text {
		if count++; !isWordChar(r) || count > longestWord {
			return text[:i]
		}
	}
	return text
}

// EndsInWord reports whether more text after this could change the word that it starts with.
func EndsInWord(text string) bool { return len(wordAt(text)) == len(text) }

// Found describes what text starts with.
func Found(text string) string {
	r, size := utf8.DecodeRuneInString(text)
	switch {
	case text == "":
		return endOfInput
	case r == '\n' || r == '\r':
		return EndOfLine
	case unicode.IsMark(r):
		return strconv.QuoteToASCII(text[:size])
	case !isWordChar(r):
		return Quote(text[:size])
	}
	word := wordAt(text)
	if next, _ := utf8.DecodeRuneInString(text[len(word):]); isWordChar(next) {
		word += "…"
	}
	return Quote(word)
}

// LineEnding names the line break that text starts with, for when the grammar wants another kind.
func LineEnding(text string) string {
	switch {
	case strings.HasPrefix(text, "\r\n"):
		return `a Windows line ending ("\r\n")`
	case strings.HasPrefix(text, "\r"):
		return `a carriage return ("\r")`
	default:
		return `a Unix line ending ("\n")`
	}
}

// Quote puts text in quotes, choosing those that need no escape.
func Quote(text string) string {
	if strings.Contains(text, `"`) && !strings.Contains(text, "'") {
		return "'" + Escape(text) + "'"
	}
	return strconv.Quote(text)
}

// Escape writes control characters, invisible formatting and bytes that are not UTF-8 as Go's
// escapes, so that text cannot act on a terminal.
func Escape(text string) string {
	var b strings.Builder
	for text != "" {
		shown, size := escapeFirst(text)
		b.WriteString(shown)
		text = text[size:]
	}
	return b.String()
}

func escapeFirst(text string) (shown string, size int) {
	r, size := utf8.DecodeRuneInString(text)
	switch {
	case r == utf8.RuneError && size == 1:
		return fmt.Sprintf(`\x%02x`, text[0]), 1
	case unicode.In(r, unicode.Cc, unicode.Cf, unicode.Zl, unicode.Zp):
		quoted := strconv.QuoteRuneToASCII(r)
		return quoted[1 : len(quoted)-1], size
	default:
		return text[:size], size
	}
}
