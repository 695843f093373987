package json

import (
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

var escaped = [256]byte{'"': '"', '\\': '\\', '/': '/', 'b': '\b', 'f': '\f', 'n': '\n', 'r': '\r', 't': '\t'}

// unescape decodes the inside of a string that the grammar has matched. As in encoding/json,
// a byte that is not UTF-8 and half a surrogate pair each become U+FFFD.
func unescape(text string) string {
	if !utf8.ValidString(text) {
		text = string([]rune(text))
	}
	if strings.IndexByte(text, '\\') < 0 {
		return text
	}
	var out strings.Builder
	out.Grow(len(text))
	for text != "" {
		switch {
		case text[0] != '\\':
			plain, _, _ := strings.Cut(text, `\`)
			out.WriteString(plain)
			text = text[len(plain):]
		case text[1] != 'u':
			out.WriteByte(escaped[text[1]])
			text = text[2:]
		default:
			r := codeUnit(text)
			if text = text[6:]; utf16.IsSurrogate(r) && strings.HasPrefix(text, `\u`) {
				if whole := utf16.DecodeRune(r, codeUnit(text)); whole != utf8.RuneError {
					r, text = whole, text[6:]
				}
			}
			out.WriteRune(r)
		}
	}
	return out.String()
}

func codeUnit(escape string) (unit rune) {
	for _, digit := range []byte(escape[2:6]) {
		// Letters have bit 6 set, and count from 1 in their low bits.
		unit = unit<<4 | rune(digit&0xF+9*(digit>>6))
	}
	return unit
}
