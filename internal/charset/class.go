// Package charset has sets of characters and of bytes, and fast scans over them.
package charset

import (
	"cmp"
	"encoding/binary"
	"slices"
	"unicode"
	"unicode/utf8"
)

// Range is the characters from Lo to Hi, both included.
type Range struct{ Lo, Hi rune }

// Class is an immutable set of characters. A byte that is not UTF-8 counts as U+FFFD.
type Class struct {
	ranges      []Range // sorted, and neither overlapping nor adjacent
	first, sure Symbols
}

func classOf(ranges []Range) *Class {
	c := &Class{ranges: ranges}
	c.sure = c.sureBytes()
	c.first = c.firstBytes()
	return c
}

// Any holds every character.
var Any = New(Range{0, unicode.MaxRune})

// New returns the union of ranges.
func New(ranges ...Range) *Class {
	sorted := slices.Clone(ranges)
	slices.SortFunc(sorted, func(a, b Range) int { return cmp.Compare(a.Lo, b.Lo) })
	merged := sorted[:0]
	for _, r := range sorted {
		if last := len(merged) - 1; last >= 0 && r.Lo <= merged[last].Hi+1 {
			merged[last].Hi = max(merged[last].Hi, r.Hi)
		} else {
			merged = append(merged, r)
		}
	}
	return classOf(merged)
}

// Of returns the class of the characters in text.
func Of(text string) *Class {
	var ranges []Range
	for _, r := range text {
		ranges = append(ranges, Range{r, r})
	}
	return New(ranges...)
}

// FromTables returns the union of Unicode tables.
func FromTables(tables ...*unicode.RangeTable) *Class {
	var ranges []Range
	add := func(lo, hi, stride rune) {
		if stride == 1 {
			ranges = append(ranges, Range{lo, hi})
			return
		}
		for r := lo; r <= hi; r += stride {
			ranges = append(ranges, Range{r, r})
		}
	}
	for _, table := range tables {
		for _, r := range table.R16 {
			add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
		}
		for _, r := range table.R32 {
			add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
		}
	}
	return New(ranges...)
}

// Or returns the union.
func (c *Class) Or(d *Class) *Class { return New(slices.Concat(c.ranges, d.ranges)...) }

// Not returns the complement.
func (c *Class) Not() *Class {
	var gaps []Range
	next := rune(0)
	for _, r := range c.ranges {
		if r.Lo > next {
			gaps = append(gaps, Range{next, r.Lo - 1})
		}
		next = r.Hi + 1
	}
	if next <= unicode.MaxRune {
		gaps = append(gaps, Range{next, unicode.MaxRune})
	}
	return classOf(gaps)
}

// Minus returns the characters of c that are not in d.
func (c *Class) Minus(d *Class) *Class { return c.Not().Or(d).Not() }

// Key returns a string that is the same for equal classes alone.
func (c *Class) Key() string {
	key := make([]byte, 0, 4*len(c.ranges))
	for _, r := range c.ranges {
		key = binary.AppendVarint(binary.AppendVarint(key, int64(r.Lo)), int64(r.Hi-r.Lo))
	}
	return string(key)
}

// IsEmpty reports whether the class has no character.
func (c *Class) IsEmpty() bool { return len(c.ranges) == 0 }

// Has reports whether r is in the class.
func (c *Class) Has(r rune) bool {
	lo, hi := 0, len(c.ranges)
	for lo < hi {
		if mid := (lo + hi) / 2; c.ranges[mid].Hi < r {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo < len(c.ranges) && c.ranges[lo].Lo <= r
}

// HasAllWide reports whether every character beyond ASCII is in the class.
func (c *Class) HasAllWide() bool {
	last := len(c.ranges) - 1
	return last >= 0 && c.ranges[last].Lo <= utf8.RuneSelf && c.ranges[last].Hi == unicode.MaxRune
}

// HasWide reports whether any character beyond ASCII is in the class.
func (c *Class) HasWide() bool {
	return len(c.ranges) > 0 && c.ranges[len(c.ranges)-1].Hi >= utf8.RuneSelf
}

// Sure returns the bytes that begin only characters of the class.
func (c *Class) Sure() Symbols { return c.sure }

func (c *Class) sureBytes() (s Symbols) {
	for _, r := range c.ranges {
		if r.Lo >= utf8.RuneSelf {
			break
		}
		s.AddRange(int(r.Lo), int(min(r.Hi, utf8.RuneSelf-1)))
	}
	if c.HasAllWide() {
		s.AddRange(utf8.RuneSelf, 0xFF)
	}
	return s
}

// First returns the bytes that can begin a character of the class.
func (c *Class) First() Symbols { return c.first }

func (c *Class) firstBytes() Symbols {
	s := c.Sure()
	if c.Has(utf8.RuneError) {
		s.AddRange(utf8.RuneSelf, 0xFF)
		return s
	}
	for _, r := range c.ranges {
		if r.Hi >= utf8.RuneSelf {
			s.AddRange(leadByte(max(r.Lo, utf8.RuneSelf)), leadByte(r.Hi))
		}
	}
	return s
}

func leadByte(r rune) int {
	switch {
	case r < 0x800:
		return 0xC0 | int(r>>6)
	case r < 0x10000:
		return 0xE0 | int(r>>12)
	default:
		return 0xF0 | int(r>>18)
	}
}

// Folded returns the class of r in every letter case.
func Folded(r rune) *Class {
	ranges := []Range{{r, r}}
	for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
		ranges = append(ranges, Range{other, other})
	}
	return New(ranges...)
}

// Avoiding returns characters of c that begin with none of the symbols. It leaves out all that
// are beyond ASCII if it has to leave out any of them.
func (c *Class) Avoiding(symbols Symbols) *Class {
	var taken []Range
	for b := range 256 {
		switch {
		case !symbols.Has(b):
		case b >= utf8.RuneSelf:
			return c.Minus(New(append(taken, Range{utf8.RuneSelf, unicode.MaxRune})...))
		case b > 0 && symbols.Has(b-1):
			taken[len(taken)-1].Hi++
		default:
			taken = append(taken, Range{rune(b), rune(b)})
		}
	}
	return c.Minus(New(taken...))
}
