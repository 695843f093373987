package xmlctx

import (
	"iter"
	"slices"

	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// tree is elements in the order of their start tags. They hold no pointers, so that making and
// collecting them is cheap.
type tree struct {
	source     *source
	namespaces *namespaces // around the record
	elements   []packedElement
	attrs      []scan.AttrSpans
	decoded    []string
}

// packedElement has its place in its spans: name starts after the "<", text after the start tag,
// and tail, which is the text up to the next sibling, after the element.
type packedElement struct {
	name, text, tail scan.Span
	attrs            uint32 // the index of its first
	size             uint32 // it and all the elements in it
	up               uint32 // the distance back to its parent, or 0
}

const (
	// decodedBit in the size of a span says that the rest of that is an index into decoded.
	decodedBit = 1 << 31
	// gaveUp is the size of the tail of an element that the strict grammar could not finish.
	gaveUp = decodedBit - 1
)

func (e *packedElement) start() int     { return int(e.name.Start) - len("<") }
func (e *packedElement) end() int       { return int(e.tail.Start) }
func (e *packedElement) unclosed() bool { return e.tail.Size == gaveUp }

func (t *tree) text(s scan.Span) string {
	if s.Size&decodedBit != 0 {
		return t.decoded[s.Size&^decodedBit]
	}
	return t.source.text[s.Start : s.Start+s.Size]
}

func (t *tree) name(i uint32) string { return t.text(t.elements[i].name) }

// after returns the index that follows an element and all that is in it.
func (t *tree) after(i uint32) uint32 { return i + t.elements[i].size }

func (t *tree) children(i uint32) iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		for child, end := i+1, t.after(i); child < end && yield(child); {
			child = t.after(child)
		}
	}
}

func (t *tree) attrsOf(i uint32) []scan.AttrSpans {
	if int(i+1) < len(t.elements) {
		return t.attrs[t.elements[i].attrs:t.elements[i+1].attrs]
	}
	return t.attrs[t.elements[i].attrs:]
}

// tooDeep returns an element that lies beyond a limit on depth, if there is one.
func (t *tree) tooDeep(limit int) (_ uint32, found bool) {
	var ends []uint32
	for i := uint32(0); len(t.elements) > limit && int(i) < len(t.elements); i++ {
		for len(ends) > 0 && ends[len(ends)-1] <= i {
			ends = ends[:len(ends)-1]
		}
		if ends = append(ends, t.after(i)); len(ends) > limit {
			return i, true
		}
	}
	return 0, false
}

// shelf is where finished trees are kept, many small ones to an array.
type shelf struct {
	elements slab[packedElement]
	attrs    slab[scan.AttrSpans]
	decoded  slab[string]
}

// keep copies a tree whose memory is about to be used again.
func (s *shelf) keep(kept, t *tree) {
	kept.source, kept.elements = t.source, s.elements.keep(t.elements)
	if len(t.attrs) > 0 {
		kept.attrs = s.attrs.keep(t.attrs)
	}
	if len(t.decoded) > 0 {
		kept.decoded = s.decoded.keep(t.decoded)
	}
}

type slab[T any] struct {
	array []T
	used  int
}

func (s *slab[T]) keep(values []T) []T {
	const largest = 512
	if len(values) > len(s.array)-s.used {
		if len(values) > largest/4 {
			return slices.Clone(values)
		}
		s.array, s.used = make([]T, min(2*len(s.array)+4*len(values), largest)), 0
	}
	start := s.used
	s.used += copy(s.array[start:], values)
	return s.array[start:s.used]
}
