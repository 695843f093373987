//nolint:unused // Generated code is the caller.
package support

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// byteSet has a 1 for each of its bytes. Unlike booleans, several of those can be tested at once.
type byteSet [256]uint8

// byteSetsOf fills the whole table in one call, which compiles much faster than a call for each.
func byteSetsOf(ranges ...string) (sets [byteSetCount]byteSet) {
	for i := range sets {
		sets[i] = bytesIn(ranges[i])
	}
	return sets
}

// bytesIn takes the first and the last byte of each range.
func bytesIn(ranges string) (set byteSet) {
	for ; ranges != ""; ranges = ranges[2:] {
		for b := int(ranges[0]); b <= int(ranges[1]); b++ {
			set[b] = 1
		}
	}
	return set
}

// skipBytes returns the end of the bytes of a set at pos.
func skipBytes(in string, pos int, set *byteSet) int {
	for ; len(in)-pos >= 8; pos += 8 {
		s := in[pos : pos+8]
		if set[s[0]]&set[s[1]]&set[s[2]]&set[s[3]]&set[s[4]]&set[s[5]]&set[s[6]]&set[s[7]] == 0 {
			break
		}
	}
	for pos < len(in) && set[in[pos]] != 0 {
		pos++
	}
	return pos
}

// class is a set of characters. A byte that is not UTF-8 counts as U+FFFD.
type class struct {
	sure   byteSet // the bytes that begin only characters of the class
	may    byteSet // those that can begin one
	ranges []rune
	number int
}

// classOf takes the first and the last character of each range, in order.
func classOf(number int, ranges string) class {
	c := class{ranges: []rune(ranges), number: number}
	for i := 0; i < len(c.ranges); i += 2 {
		first, last := c.ranges[i], c.ranges[i+1]
		for b := first; b <= last && b < utf8.RuneSelf; b++ {
			c.sure[b], c.may[b] = 1, 1
		}
		for b := utf8.RuneSelf; b < len(c.may) && last >= utf8.RuneSelf && i+2 == len(c.ranges); b++ {
			c.may[b] = 1
			if first <= utf8.RuneSelf && last == unicode.MaxRune {
				c.sure[b] = 1
			}
		}
	}
	return c
}

func (c *class) has(r rune) bool {
	low, high := 0, len(c.ranges)/2
	for low < high {
		if middle := (low + high) / 2; c.ranges[2*middle+1] < r {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return 2*low < len(c.ranges) && c.ranges[2*low] <= r
}

// mayBe is the part of character that is small enough to be inlined.
func (p *parser) mayBe(c *class, pos int) bool {
	return uint(pos) < uint(len(p.in)) && c.may[p.in[pos]] != 0
}

// character matches one character of a class.
func (p *parser) character(c *class, pos int) int {
	if !p.mayBe(c, pos) {
		return failed
	}
	r, size := utf8.DecodeRuneInString(p.in[pos:])
	if c.sure[p.in[pos]] == 0 && !c.has(r) {
		return failed
	}
	return pos + size
}

// splitsWord reports whether pos lies between two characters of a class.
func (p *parser) splitsWord(word *class, start, pos int) bool {
	if start == pos || p.character(word, pos) < 0 {
		return false
	}
	last, _ := utf8.DecodeLastRuneInString(p.in[start:pos])
	return word.has(last)
}

// shortRun is how many bytes of a run are read in place. Only a longer one is worth a call.
const shortRun = 24

func (p *parser) skipShortRun(c *class, pos int) int {
	near := p.in[:min(len(p.in), pos+shortRun)]
	for uint(pos) < uint(len(near)) && c.sure[near[pos]] != 0 {
		pos++
	}
	return pos
}

// skipLongRun remembers the run, because water tries an island at every position inside it.
func (p *parser) skipLongRun(c *class, from int) int {
	known := &p.runs[c.number]
	if known.Start <= from && from < known.End && (c.sure[p.in[from]] != 0 || utf8.RuneStart(p.in[from])) {
		return known.End
	}
	for next := from; ; {
		end := skipBytes(p.in, next, &c.sure)
		if next = p.character(c, end); next >= 0 {
			continue
		}
		if end-from > shortRun {
			known.Start, known.End = from, end
		}
		return end
	}
}

// inAnyCase matches a literal in any letter case.
func (p *parser) inAnyCase(text string, pos int) int {
	for _, wanted := range text {
		r, size := utf8.DecodeRuneInString(p.in[pos:])
		if size == 0 || r != wanted && leastCase(r) != leastCase(wanted) {
			return failed
		}
		pos += size
	}
	return pos
}

func leastCase(r rune) rune {
	if r < utf8.RuneSelf {
		if 'a' <= r && r <= 'z' {
			r -= 'a' - 'A'
		}
		return r
	}
	least := r
	for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
		if other < least {
			least = other
		}
	}
	return least
}

// appendLeastCase writes two words alike exactly if they differ only in letter case.
func appendLeastCase(to []byte, word string) []byte {
	for _, r := range word {
		to = utf8.AppendRune(to, leastCase(r))
	}
	return to
}

// wordShapes has a bit for the length of each of some words, by first byte and by last. It turns most other words away.
type wordShapes [2][256]uint32

func shapesOf(words ...string) (shapes wordShapes) {
	for _, word := range words {
		shapes[0][word[0]] |= 1 << (len(word) % 32)
		shapes[1][word[len(word)-1]] |= 1 << (len(word) % 32)
	}
	return shapes
}

func (s *wordShapes) mayHave(word string) bool {
	return word != "" && s[0][word[0]]&s[1][word[len(word)-1]]>>(len(word)%32)&1 != 0
}

func (p *parser) accept(text string, pos int) int {
	if !strings.HasPrefix(p.in[pos:], text) {
		return failed
	}
	return pos + len(text)
}
