package syntax

import (
	"strings"
	"unicode/utf8"
)

// Predefined reads a reference to one of XML's own five entities. The size is 0 if s starts with none.
func Predefined(s string) (b byte, size int) {
	switch {
	case len(s) < 4 || s[0] != '&':
		return 0, 0
	case s[:4] == "&lt;":
		return '<', 4
	case s[:4] == "&gt;":
		return '>', 4
	case strings.HasPrefix(s, "&amp;"):
		return '&', 5
	case strings.HasPrefix(s, "&quot;"):
		return '"', 6
	case strings.HasPrefix(s, "&apos;"):
		return '\'', 6
	default:
		return 0, 0
	}
}

// CharNumber returns the value of a character reference. If there is none at i, next is i.
func (w *Window) CharNumber(i int) (r rune, next int) {
	if !w.Has(i, "&#") {
		return 0, i
	}
	first, base := i+2, rune(10)
	if w.At(first) == 'x' {
		first, base = first+1, 16
	}
	for next = first; ; next++ {
		var digit byte
		switch b := w.At(next); {
		case '0' <= b && b <= '9':
			digit = b - '0'
		case base == 16 && 'a' <= b|0x20 && b|0x20 <= 'f':
			digit = b | 0x20 - 'a' + 10
		case b == ';' && next > first:
			return r, next + 1
		default:
			return 0, i
		}
		r = min(r*base+rune(digit), utf8.MaxRune+1)
	}
}
