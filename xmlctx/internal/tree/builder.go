package tree

import (
	"strings"
	"unsafe"

	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// Builder is a tree under construction. Its memory is used again for the next, so an [Arena] has to keep the result.
type Builder struct {
	tree
	parent int // the innermost element that is open, or -1
	last   int // the element that has just ended, or -1
	depth  int // how many elements Scan has open
	tag    syntax.Tag
}

// Reset starts a tree over a source.
func (b *Builder) Reset(source *scan.Source) {
	const worthKeeping = 1 << 16
	if b.Source != source {
		b.Source = source
	}
	if cap(b.elements)+cap(b.attrs)+cap(b.decoded) > worthKeeping {
		b.elements, b.attrs, b.decoded = nil, nil, nil
	}
	if len(b.decoded) > 0 {
		clear(b.decoded)
	}
	b.elements, b.attrs, b.decoded, b.parent, b.last = b.elements[:0], b.attrs[:0], b.decoded[:0], -1, -1
}

// Size is how much a builder holds.
type Size struct{ elements, attrs, decoded int }

// Size returns how much has been built.
func (b *Builder) Size() Size { return Size{len(b.elements), len(b.attrs), len(b.decoded)} }

// Rewind goes back to a size at which no element was open.
func (b *Builder) Rewind(to Size) {
	clear(b.decoded[to.decoded:])
	b.elements, b.attrs, b.decoded, b.parent, b.last = b.elements[:to.elements], b.attrs[:to.attrs], b.decoded[:to.decoded], -1, -1
}

// Root returns the first element. It lasts until the next Reset.
func (b *Builder) Root() Node { return Node{&b.tree, 0} }

// add appends a child of the innermost open element, whose attributes are those from an index on.
func (b *Builder) add(name scan.Span, attrs int) *element {
	own := len(b.elements)
	b.elements = append(b.elements, element{})
	e := &b.elements[own]
	e.name, e.attrs, e.attrsEnd = name, uint32(attrs), uint32(len(b.attrs))
	if b.parent >= 0 {
		e.up = uint32(own - b.parent)
	}
	return e
}

// Open starts a mended element, whose start tag is at an offset in the input.
func (b *Builder) Open(offset int, name string, attrs []scan.Attr) {
	at := offset - b.Source.Origin.Offset + len("<")
	span := scan.SpanOf(at, at+len(name))
	if at > len(b.Source.Text) || !strings.HasPrefix(b.Source.Text[at:], name) {
		span = b.apart(name, at)
	}
	b.addAttrs(attrs)
	b.add(span, len(b.attrs)-len(attrs)).up |= mendedBit
	b.parent, b.last = len(b.elements)-1, -1
}

// Close ends the innermost open element.
func (b *Builder) Close() {
	e := &b.elements[b.parent]
	up := int(e.up &^ mendedBit)
	e.size, b.last, b.parent = uint32(len(b.elements)-b.parent), b.parent, b.parent-up
	if up == 0 {
		b.parent = -1
	}
}

// SetText gives all the text since the last tag.
func (b *Builder) SetText(text string) {
	switch span := b.span(text); {
	case b.last >= 0:
		e := &b.elements[b.last]
		if span.Start != e.tail.Start && e.up&mendedBit == 0 {
			span = b.apart(text, e.end()) // where it starts is where the element ends
		}
		e.tail = span
	case b.parent >= 0:
		b.elements[b.parent].text = span
	}
}

// Vouch says that the root is as it is written after all, and ends at an offset.
func (b *Builder) Vouch(end int) {
	root := &b.elements[0]
	root.up, root.tail = 0, scan.Span{Start: uint32(end - b.Source.Origin.Offset)}
}

// apart returns a span, placed at a position, for text that is not the source's there.
func (b *Builder) apart(text string, at int) scan.Span {
	if text == "" {
		return scan.SpanOf(at, at)
	}
	b.decoded = append(b.decoded, text)
	return scan.Span{Start: uint32(at), Size: decodedBit | uint32(len(b.decoded)-1)}
}

// span finds text in the source by its address. Most text needed no decoding, and so is there.
func (b *Builder) span(text string) scan.Span {
	whole := b.Source.Text
	start := uintptr(unsafe.Pointer(unsafe.StringData(text))) - uintptr(unsafe.Pointer(unsafe.StringData(whole)))
	if start < uintptr(len(whole)) && len(text) <= len(whole)-int(start) {
		return scan.Span{Start: uint32(start), Size: uint32(len(text))}
	}
	return b.apart(text, 0)
}

func (b *Builder) addAttrs(attrs []scan.Attr) {
	for i := range attrs {
		b.attrs = append(b.attrs, scan.AttrSpans{Name: b.span(attrs[i].Name), Value: b.span(attrs[i].Value)})
	}
}
