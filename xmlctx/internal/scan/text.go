package scan

import (
	"math/bits"
	"strings"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

const (
	ones  = 0x0101010101010101
	highs = 0x80 * ones
	lows  = 0x7F * ones
)

func word(s string, i int) uint64 {
	s = s[i : i+8]
	return uint64(s[0]) | uint64(s[1])<<8 | uint64(s[2])<<16 | uint64(s[3])<<24 |
		uint64(s[4])<<32 | uint64(s[5])<<40 | uint64(s[6])<<48 | uint64(s[7])<<56
}

// other sets the high bit of each of eight ASCII bytes that is not b. printable does so for those
// that are not control characters.
func other(ascii uint64, b byte) uint64 { return (ascii ^ uint64(b)*ones) + lows }
func printable(ascii uint64) uint64     { return ascii + (0x80-' ')*ones }

// plainEnd returns the end of the text at i that stands for itself.
func plainEnd(s string, i int) int {
	for i+8 <= len(s) {
		w := word(s, i)
		a := w & lows
		plain := (printable(a) | ^(other(a, '\n') & other(a, '\t'))) & other(a, '<') & other(a, '&') & other(a, ']')
		special := (w | ^plain) & highs
		if special == 0 {
			i += 8
			continue
		}
		if i += bits.TrailingZeros64(special) / 8; s[i] < utf8.RuneSelf {
			return i
		}
		next := wideEnd(s, i)
		if next == i {
			return i
		}
		i = next
	}
	for i < len(s) {
		if b := s[i]; b < utf8.RuneSelf && b != '<' && b != '&' && b != ']' && (b >= ' ' || b == '\n' || b == '\t') {
			i++
		} else if next := wideEnd(s, i); next > i {
			i = next
		} else {
			break
		}
	}
	return i
}

// wideEnd returns the end of the allowed characters beyond ASCII at i.
func wideEnd(s string, i int) int {
	for i < len(s) && s[i] >= utf8.RuneSelf {
		r, size := utf8.DecodeRuneInString(s[i:])
		if size == 1 || r == 0xFFFE || r == 0xFFFF {
			break
		}
		i += size
	}
	return i
}

// joined is text under construction. It copies nothing as long as it has only one part.
type joined struct {
	only   string
	copied []byte
}

func (sc *Scanner) join() joined {
	j := joined{copied: sc.buffer[:0]}
	sc.buffer = nil // an entity is expanded in the middle of other text
	return j
}

func (j *joined) add(part string) {
	switch {
	case part == "":
	case j.only == "" && len(j.copied) == 0:
		j.only = part
	default:
		j.copied, j.only = append(append(j.copied, j.only...), part...), ""
	}
}

func (j *joined) addWith(part string, last byte) {
	if j.only != "" {
		j.copied, j.only = append(j.copied, j.only...), ""
	}
	j.copied = append(append(j.copied, part...), last)
}

// finish cuts short texts from a slab, which is only ever appended to.
func (sc *Scanner) finish(j *joined) string {
	const largestSlab = 32 << 10
	size := len(j.copied)
	sc.buffer = j.copied
	switch {
	case size == 0:
		return j.only
	case size > largestSlab/4:
		return string(j.copied)
	case size > sc.texts.Cap()-sc.texts.Len():
		room := min(2*sc.texts.Cap()+size, largestSlab)
		sc.texts.Reset()
		sc.texts.Grow(room)
	}
	sc.texts.Write(j.copied)
	return sc.texts.String()[sc.texts.Len()-size:]
}

// Content is the strict scanner for all that lies between two tags. It returns the text, without
// comments and processing instructions, up to the next tag or fault. Up to plain it stands for itself.
func (sc *Scanner) Content(i, plain int) (text string, end int) {
	s, j := sc.Src, sc.join()
	for end = sc.textEnd(i, plain); ; end = sc.textEnd(i, i) {
		if b, size := syntax.Predefined(s[end:]); size > 0 { // escaped markup is most of some feeds
			j.addWith(s[i:end], b)
			i = end + size
			continue
		}
		j.add(s[i:end])
		part, next := "", end
		switch {
		case sc.At(end) == '<':
			part, next = sc.strictSection(end)
		case end < len(s):
			part, next = sc.special(end, inText)
		}
		if next == end || len(sc.faults) > 0 {
			sc.faults = sc.faults[:0]
			return sc.finish(&j), end
		}
		j.add(part)
		i = next
	}
}

// where is the kind of place that text is in.
type where uint8

const (
	inText where = iota
	inValue
	inSection // where references and markup mean nothing
)

// Text is the tolerant scanner for character data between two positions.
// It stops early at a reference to an entity that holds markup.
func (sc *Scanner) Text(start, end int) (text string, stop int) { return sc.decode(start, end, inText) }

// Verbatim returns the text between two positions, with only its line ends and bad bytes changed.
func (sc *Scanner) Verbatim(start, end int) string {
	text, _ := sc.decode(start, end, inSection)
	return text
}

// Value returns the text between two positions as the value of an attribute.
func (sc *Scanner) Value(start, end int) string {
	text, _ := sc.decode(start, end, inValue)
	return text
}

var blanksToSpaces = strings.NewReplacer("\n", " ", "\t", " ")

func (sc *Scanner) decode(i, end int, place where) (text string, stop int) {
	whole, starved := sc.Src, sc.Starved
	sc.Src = whole[:end]
	j := sc.join()
	for i < end {
		next := plainEnd(sc.Src, i)
		part := sc.Src[i:next]
		if place == inValue {
			part = blanksToSpaces.Replace(part)
		}
		if next == i {
			if part, next = sc.special(i, place); next == i {
				break
			}
		}
		j.add(part)
		i = next
	}
	sc.Src, sc.Starved = whole, starved
	return sc.finish(&j), i
}

// special reads one thing that plainEnd stops at. It does not advance over an entity with markup.
func (sc *Scanner) special(i int, place where) (text string, next int) {
	s := sc.Src
	switch b := s[i]; {
	case b == '&' && place != inSection:
		return sc.reference(i, place)
	case b == '<' && place != inSection:
		sc.note(fault.BareLessThan, i)
	case b == ']' && place == inText && sc.Has(i, "]]>"):
		sc.note(fault.BareCDATAEnd, i)
	case b == '\r':
		switch {
		case !sc.Replacement && sc.At(i+1) == '\n':
			return "", i + 1
		case place == inValue:
			return " ", i + 1
		case !sc.Replacement:
			return "\n", i + 1
		}
	case b < ' ':
		sc.forbidden(i, rune(b))
	case b >= utf8.RuneSelf:
		return sc.badWide(i)
	}
	return s[i : i+1], i + 1
}
