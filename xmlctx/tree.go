package xmlctx

import (
	"iter"

	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// tree is the elements of one or more records, in the order of their start tags. They hold no pointers, so that making and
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
	attrs, attrsEnd  uint32 // indexes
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
	return t.attrs[t.elements[i].attrs:t.elements[i].attrsEnd]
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
