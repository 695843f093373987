package scan

import (
	"math/bits"

	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// Space is the white space of XML.
const Space = " \t\r\n"

// SpaceEnd returns the end of the white space at i. It takes indentation a word at a time.
func SpaceEnd(s string, i int) int {
	for uint(i) < uint(len(s)) && syntax.IsSpace(s[i]) {
		if i++; i+8 <= len(s) {
			i += bits.TrailingZeros64(word(s, i)^' '*ones) / 8
		}
	}
	return i
}

// IsBlank reports whether text is all Space.
func IsBlank(text string) bool { return text == "" || text[0] <= ' ' && SpaceEnd(text, 0) == len(text) }

// Trim removes Space from both ends of text.
func Trim(text string) string {
	if text != "" && text[0] > ' ' && text[len(text)-1] > ' ' {
		return text
	}
	return trim(text)
}

func trim(text string) string {
	for text = text[SpaceEnd(text, 0):]; text != "" && syntax.IsSpace(text[len(text)-1]); {
		text = text[:len(text)-1]
	}
	return text
}

// Indent returns the width of the blanks that end text, if they start a line, or else -1.
func Indent(text string) int {
	const tabWidth = 8
	width := 0
	for i := len(text); i > 0; i-- {
		if i > 8 {
			spaces := bits.LeadingZeros64(word(text, i-8)^' '*ones) / 8
			i, width = i-spaces, width+spaces
		}
		switch text[i-1] {
		case ' ':
			width++
		case '\t':
			width += tabWidth
		case '\n', '\r':
			return width
		default:
			return -1
		}
	}
	return -1
}
