package xmlctx

import (
	"math"
	"slices"
	"unsafe"
)

// node is an element as the grammar builds it. Nodes are used again for the next item, so reading
// allocates little more than the records, which are packed into arrays that hold no pointers.
type node struct {
	name        string
	attrs       []Attr
	text        string // before the first child
	tail        string // after this element, up to its next sibling
	first, next *node
	start, end  int  // offsets
	unclosed    bool // the strict grammar gave up inside it, at end
}

// tree is the elements of a record, in the order of their start tags.
type tree struct {
	source     *source
	namespaces *namespaces // around the record
	elements   []packedElement
	attrs      []packedAttr
	decoded    []string
}

// span is a stretch of the source, or an index into decoded if its size is notInSource.
type span struct{ start, size uint32 }

const notInSource = math.MaxUint32

type packedAttr struct{ name, value span }

type packedElement struct {
	name, text, tail span
	start            uint32 // in the source
	attrs            uint32 // the index of its first
	parent, next     uint32 // next is 0 if it has no next sibling
}

func (t *tree) text(s span) string {
	if s.size == notInSource {
		return t.decoded[s.start]
	}
	return t.source.text[s.start : s.start+s.size]
}

// first returns an element's first child, or 0.
func (t *tree) first(i uint32) uint32 {
	if int(i+1) < len(t.elements) && t.elements[i+1].parent == i {
		return i + 1
	}
	return 0
}

func (t *tree) attrsOf(i uint32) []packedAttr {
	if int(i+1) < len(t.elements) {
		return t.attrs[t.elements[i].attrs:t.elements[i+1].attrs]
	}
	return t.attrs[t.elements[i].attrs:]
}

// slab hands out the end of an array in parts, each of which is built by appending to open.
type slab[T any] struct {
	open []T
	size int
	last int // the length of the last part
}

const largestSlab = 800

// prepare makes it likely that the next part fits.
func (s *slab[T]) prepare() {
	if cap(s.open) < s.last {
		s.size = min(2*s.size+4*s.last, largestSlab)
		s.open = make([]T, 0, s.size)
	}
}

func (s *slab[T]) take() []T {
	part := s.open
	s.last = min(len(part), largestSlab/4)
	s.open = part[len(part):]
	return slices.Clip(part)
}

// packer makes trees of nodes.
type packer struct {
	elements slab[packedElement]
	attrs    slab[packedAttr]
	decoded  slab[string]
	source   *source
	address  uintptr // of the source's text, only for comparing
	tooDeep  *node
}

// pack fills in t, whose source is set. It returns a node that lies beyond the limit on depth, if any.
func (p *packer) pack(t *tree, root *node, maxDepth int) (tooDeep *node) {
	p.elements.prepare()
	p.attrs.prepare()
	p.decoded.prepare()
	p.source, p.address, p.tooDeep = t.source, uintptr(unsafe.Pointer(unsafe.StringData(t.source.text))), nil
	p.add(root, 0, maxDepth)
	t.elements, t.attrs, t.decoded = p.elements.take(), p.attrs.take(), p.decoded.take()
	return p.tooDeep
}

func (p *packer) add(n *node, parent uint32, room int) {
	if room <= 0 {
		p.tooDeep = n
		return
	}
	own := uint32(len(p.elements.open))
	p.elements.open = append(p.elements.open, packedElement{})
	e := &p.elements.open[own]
	e.name, e.text, e.tail = p.span(n.name), p.span(n.text), p.span(n.tail)
	e.start, e.attrs, e.parent = uint32(n.start-p.source.origin.Offset), uint32(len(p.attrs.open)), parent
	for i := range n.attrs {
		p.attrs.open = append(p.attrs.open, packedAttr{p.span(n.attrs[i].Name), p.span(n.attrs[i].Value)})
	}
	for child := n.first; child != nil && p.tooDeep == nil; child = child.next {
		at := len(p.elements.open)
		if p.add(child, own, room-1); child.next != nil && p.tooDeep == nil {
			p.elements.open[at].next = uint32(len(p.elements.open))
		}
	}
}

// span finds text in the source by its address. Most text needed no decoding, and so is there.
func (p *packer) span(text string) span {
	if start := uintptr(unsafe.Pointer(unsafe.StringData(text))) - p.address; start < uintptr(len(p.source.text)) {
		return span{uint32(start), uint32(len(text))}
	}
	return p.spanElsewhere(text)
}

func (p *packer) spanElsewhere(text string) span {
	if text == "" {
		return span{}
	}
	p.decoded.open = append(p.decoded.open, text)
	return span{uint32(len(p.decoded.open) - 1), notInSource}
}
