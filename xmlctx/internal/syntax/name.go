package syntax

import "unicode/utf8"

// The characters of names, as classes for a grammar. IsNameStart and IsNameChar say the same.
const (
	NameStart = `:A-Z_a-z\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u02FF\u0370-\u037D\u037F-\u1FFF\u200C\u200D` +
		`\u2070-\u218F\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\U00010000-\U000EFFFF`
	NameChar = NameStart + `\-.0-9\u00B7\u0300-\u036F\u203F\u2040`
)

// IsNameStart reports whether a name may start with a character.
func IsNameStart(r rune) bool {
	switch {
	case r < 0xC0:
		return r == ':' || r == '_' || 'a' <= r|0x20 && r|0x20 <= 'z'
	case r < 0x2000:
		return r != 0xD7 && r != 0xF7 && r != 0x37E && (r < 0x300 || r > 0x36F)
	default:
		return r == 0x200C || r == 0x200D || 0x2070 <= r && r <= 0x218F || 0x2C00 <= r && r <= 0x2FEF ||
			0x3001 <= r && r <= 0xD7FF || 0xF900 <= r && r <= 0xFDCF || 0xFDF0 <= r && r <= 0xFFFD ||
			0x10000 <= r && r <= 0xEFFFF
	}
}

// IsNameChar reports whether a name may go on with a character.
func IsNameChar(r rune) bool {
	return IsNameStart(r) || r == '-' || r == '.' || '0' <= r && r <= '9' || r == 0xB7 ||
		0x300 <= r && r <= 0x36F || r == 0x203F || r == 0x2040
}

// IsChar reports whether XML allows a character in a document.
func IsChar(r rune) bool {
	return ' ' <= r && r <= 0xD7FF || r == '\n' || r == '\t' || r == '\r' ||
		0xE000 <= r && r <= 0xFFFD || 0x10000 <= r && r <= utf8.MaxRune
}

// These say the same of single bytes.
var (
	ASCIINameStart = asciiTable(IsNameStart)
	ASCIINameChar  = asciiTable(IsNameChar)
)

func asciiTable(has func(rune) bool) (table [256]bool) {
	for b := range utf8.RuneSelf {
		table[b] = has(rune(b))
	}
	return table
}

// ASCIINameEnd is NameEnd for a name that stops at the first byte beyond ASCII.
func ASCIINameEnd(s string, i int) int {
	if uint(i) < uint(len(s)) && ASCIINameStart[s[i]] {
		for i++; uint(i) < uint(len(s)) && ASCIINameChar[s[i]]; {
			i++
		}
	}
	return i
}

// NameEnd returns the end of the name at i, which is i if there is none.
func NameEnd(s string, i int) int {
	end := ASCIINameEnd(s, i)
	if uint(end) < uint(len(s)) && s[end] >= utf8.RuneSelf {
		return WideNameEnd(s, i, end, func(byte) rune { return utf8.RuneError })
	}
	return end
}

// WideNameEnd goes on from end in the name at start. For a byte that is not UTF-8, readByte gives a character or U+FFFD.
func WideNameEnd(s string, start, end int, readByte func(byte) rune) int {
	for end < len(s) {
		r, size := utf8.DecodeRuneInString(s[end:])
		if r == utf8.RuneError && size == 1 {
			if r = readByte(s[end]); r == utf8.RuneError {
				break
			}
		}
		if !IsNameChar(r) || end == start && !IsNameStart(r) {
			break
		}
		end += size
	}
	return end
}
