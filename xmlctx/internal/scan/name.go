package scan

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// The characters of names, as classes for a grammar. isNameStart and isNameChar say the same.
const (
	NameStart = `:A-Z_a-z\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u02FF\u0370-\u037D\u037F-\u1FFF\u200C\u200D` +
		`\u2070-\u218F\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\U00010000-\U000EFFFF`
	NameChar = NameStart + `\-.0-9\u00B7\u0300-\u036F\u203F\u2040`
)

func isNameStart(r rune) bool {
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

func isNameChar(r rune) bool {
	return isNameStart(r) || r == '-' || r == '.' || '0' <= r && r <= '9' || r == 0xB7 ||
		0x300 <= r && r <= 0x36F || r == 0x203F || r == 0x2040
}

// IsChar reports whether XML allows a character in a document.
func IsChar(r rune) bool {
	return ' ' <= r && r <= 0xD7FF || r == '\n' || r == '\t' || r == '\r' ||
		0xE000 <= r && r <= 0xFFFD || 0x10000 <= r && r <= utf8.MaxRune
}

var asciiNameStart, asciiNameChar = asciiTable(isNameStart), asciiTable(isNameChar)

func asciiTable(has func(rune) bool) (table [256]bool) {
	for b := range utf8.RuneSelf {
		table[b] = has(rune(b))
	}
	return table
}

func asciiNameEnd(s string, i int) int {
	if uint(i) < uint(len(s)) && asciiNameStart[s[i]] {
		for i++; uint(i) < uint(len(s)) && asciiNameChar[s[i]]; {
			i++
		}
	}
	return i
}

// nameEnd returns the end of the name at i, which is i if there is none.
func nameEnd(s string, i int) int {
	end := asciiNameEnd(s, i)
	if uint(end) < uint(len(s)) && s[end] >= utf8.RuneSelf {
		return wideNameEnd(s, i, end, false)
	}
	return end
}

func wideNameEnd(s string, start, end int, tolerant bool) int {
	for end < len(s) {
		r, size := utf8.DecodeRuneInString(s[end:])
		if r == utf8.RuneError && size == 1 {
			if r = charmap.Windows1252.DecodeByte(s[end]); !tolerant || r == utf8.RuneError {
				break
			}
		}
		if !isNameChar(r) || end == start && !isNameStart(r) {
			break
		}
		end += size
	}
	return end
}

// looseNameEnd is nameEnd for a name that may have bytes of Windows-1252 in it.
func (sc *Scanner) looseNameEnd(i int) int {
	end := nameEnd(sc.Src, i)
	if sc.at(end) >= utf8.RuneSelf {
		end = wideNameEnd(sc.Src, i, end, true)
		sc.at(end)
	}
	return end
}

func (sc *Scanner) looseName(start, end int) string {
	if name := sc.Src[start:end]; utf8.ValidString(name) {
		return name
	}
	return sc.Verbatim(start, end)
}

// AnswersTo reports whether a name is the wanted one, as written or without its prefix.
func AnswersTo(name, wanted string) bool {
	extra := len(name) - len(wanted)
	return (extra == 0 || extra > 1 && name[extra-1] == ':') && strings.HasSuffix(name, wanted)
}

// Local returns a name without its prefix.
func Local(name string) string {
	if prefix, local, ok := strings.Cut(name, ":"); ok && prefix != "" && local != "" {
		return local
	}
	return name
}
