package scan

import (
	"fmt"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
)

// This file reads bytes that are no allowed character of UTF-8.

func (sc *Scanner) forbidden(i int, r rune) {
	if len(sc.faults) < MaxFaults {
		sc.note(fault.ForbiddenCharacter, i, fmt.Sprintf("%U", r))
	}
}

func (sc *Scanner) badWide(i int) (text string, next int) {
	s := sc.Src
	if r, size := utf8.DecodeRuneInString(s[i:]); size > 1 {
		sc.forbidden(i, r)
		return s[i : i+size], i + size
	}
	if high := surrogateAt(s, i); high != 0 {
		if r := utf16.DecodeRune(high, surrogateAt(s, i+3)); r != utf8.RuneError {
			sc.note(fault.SurrogateBytes, i)
			return string(r), i + 6
		}
		sc.note(fault.UndecodableBytes, i)
		return string(utf8.RuneError), i + 3
	}
	if end := foreignEnd(s, i); end > i {
		sc.note(fault.ForeignBytes, i)
		text, _ = charmap.Windows1252.NewDecoder().String(s[i:end]) // it has a character for every byte
		return text, end
	}
	r := charmap.Windows1252.DecodeByte(s[i])
	if r == utf8.RuneError {
		sc.note(fault.UndecodableBytes, i)
	} else if len(sc.faults) < MaxFaults {
		sc.note(fault.WesternByte, i, fmt.Sprintf("0x%X", s[i]))
	}
	return string(r), i + 1
}

// surrogateAt decodes half of a UTF-16 pair that has been written as if it were a character, as Java may.
func surrogateAt(s string, i int) rune {
	if i+2 >= len(s) || s[i] != 0xED || s[i+1]&0xE0 != 0xA0 || s[i+2]&0xC0 != 0x80 {
		return 0
	}
	return 0xD000 | rune(s[i+1]&0x3F)<<6 | rune(s[i+2]&0x3F)
}

// isKana knows the first byte of most Japanese characters in Shift JIS, whose second may be ASCII.
func isKana(s string, i int) bool { return i < len(s) && (s[i] == 0x82 || s[i] == 0x83) }

// isShortWord reports whether three bytes would be a word of nothing but accented letters.
func isShortWord(s string, i, end int) bool {
	isLetter := func(i int) bool { return 0 <= i && i < len(s) && 'a' <= s[i]|0x20 && s[i]|0x20 <= 'z' }
	return end-i == 3 && min(s[i], s[i+1], s[i+2]) >= 0xC0 && !isLetter(i-1) && !isLetter(end)
}

// foreignEnd returns the end of the bytes beyond ASCII at i if they are a word in another script, or else i.
// Western text has such bytes in ones and twos, or repeats one.
func foreignEnd(s string, i int) int {
	const word, judged = 4, 16
	end, bad, changes := i, 0, 0
	for end < len(s) && s[end] >= utf8.RuneSelf && end-i < judged {
		_, size := utf8.DecodeRuneInString(s[end:])
		if size == 1 && s[end] != 0x81 { // which stands for what another encoding could not decode
			bad++
		}
		if end > i && s[end] != s[end-1] {
			changes++
		}
		end += size
	}
	if isKana(s, i) && isKana(s, i+2) {
		return i + 1
	}
	if end-i < word && !isShortWord(s, i, end) || 3*bad < 2*(end-i) || changes < 2 {
		return i
	}
	for end < len(s) && s[end] >= utf8.RuneSelf {
		end++
	}
	return end
}
