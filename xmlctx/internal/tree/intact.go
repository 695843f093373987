package tree

import (
	"unsafe"

	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// This file is the strict scanner for a whole element, which is all that intact input needs:
//
//	element <- emptyTag / startTag content (element content)* endTag

// Scan adds the element at i, and returns its end. At a fault it stops, and keeps what it has:
// end is then that of the last good tag, and whole is false. The scanner must be over the builder's source.
func (b *Builder) Scan(sc *scan.Scanner, i int, gate *Gate) (end int, whole bool) {
	if gate == nil {
		gate = &wideOpen
	}
	b.depth = 0
	for end = i; i+1 < len(sc.Src) && sc.Src[i] == '<'; {
		next, refused := b.plainTags(sc, i, gate)
		switch {
		case refused && next > i:
			return next, false
		case refused:
			return end, false
		case next == i:
			next = b.anyTag(sc, i, gate)
		}
		if next < 0 {
			return end, false
		}
		end = next
		if b.depth == 0 {
			b.elements[b.last].tail.Start = uint32(end)
			return end, true
		}
		i = b.content(sc, end)
	}
	sc.Has(i, "<>") // which asks for more at the end of the window
	return end, false
}

// anyTag takes the tag at i, and returns its end, or else -1.
func (b *Builder) anyTag(sc *scan.Scanner, i int, gate *Gate) (end int) {
	if sc.Src[i+1] == '/' {
		if b.depth == 0 {
			return -1
		}
		if end = sc.EndTag(i, b.parentName()); end >= 0 {
			b.Close()
			b.depth--
		}
		return end
	}
	tag := &b.tag
	if !sc.BorrowTag(i, tag) || !gate.Admits(i, tag.Name, b.parentName(), b.depth) {
		return -1
	}
	b.addAttrs(tag.Attrs)
	b.add(scan.SpanOf(i+1, i+1+len(tag.Name)), len(b.attrs)-len(tag.Attrs))
	b.parent, b.last = len(b.elements)-1, -1
	if tag.Empty {
		b.Close()
	} else {
		b.depth++
	}
	return tag.End
}

// parentName returns the name of the innermost of the elements that Scan has open.
func (b *Builder) parentName() string {
	if b.depth == 0 {
		return ""
	}
	return b.text(b.elements[b.parent].name)
}

// content takes the text at i, and returns the position of the next tag or fault.
func (b *Builder) content(sc *scan.Scanner, i int) (end int) {
	text, end := sc.Content(i, i)
	span := scan.SpanOf(i, end)
	if len(text) != end-i || unsafe.StringData(text) != unsafe.StringData(sc.Src[i:]) {
		span = b.apart(text, i)
	}
	if b.last >= 0 {
		b.elements[b.last].tail = span
	} else {
		b.elements[b.parent].text = span
	}
	return end
}

// Names yields the name of each element that has been scanned.
func (b *Builder) Names(yield func(string) bool) {
	for i := 0; i < len(b.elements) && yield(b.text(b.elements[i].name)); {
		i++
	}
}

// Part is a whole element, or the start tag of one that Scan could not finish.
type Part struct {
	Start, NameEnd, End uint32
	Whole               bool
}

// PartCount returns how many parts AppendParts has.
func (b *Builder) PartCount() (count int) {
	for i := 0; i < len(b.elements); i += max(int(b.elements[i].size), 1) {
		count++
	}
	return count
}

// AppendParts appends, in order, the outermost parts of all that has been scanned.
func (b *Builder) AppendParts(parts []Part) []Part {
	for i := 0; i < len(b.elements); i += max(int(b.elements[i].size), 1) {
		e := &b.elements[i]
		part := Part{uint32(e.start()), e.name.Start + e.name.Size, e.tail.Start, e.size > 0}
		if !part.Whole {
			part.End = e.text.Start
		}
		parts = append(parts, part)
	}
	return parts
}
