package xmlctx

import (
	"strings"
	"unsafe"

	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// draft is a tree under construction. Its memory is used again for the next.
type draft struct {
	tree
	parent int // the innermost element that is open, or -1
}

func (d *draft) reset(in *source) {
	const worthKeeping = 1 << 16
	if d.source != in {
		d.source = in
	}
	if len(d.decoded) > 0 {
		d.decoded = wiped(d.decoded)
	}
	if cap(d.elements)+cap(d.attrs) > worthKeeping {
		d.elements, d.attrs = nil, nil
	}
	d.elements, d.attrs, d.parent = d.elements[:0], d.attrs[:0], -1
}

// add appends a child of the innermost open element, whose attributes are those from an index on.
func (d *draft) add(name scan.Span, attrs int) *packedElement {
	own := len(d.elements)
	d.elements = append(d.elements, packedElement{})
	e := &d.elements[own]
	if e.name, e.attrs, e.attrsEnd, e.size = name, uint32(attrs), uint32(len(d.attrs)), 1; d.parent >= 0 {
		e.up = uint32(own - d.parent)
	}
	return e
}

// open makes the last element the parent of those that follow.
func (d *draft) open() { d.parent = len(d.elements) - 1 }

// close ends the innermost open element, and returns its index.
func (d *draft) close() int {
	own := d.parent
	e := &d.elements[own]
	if e.size, d.parent = uint32(len(d.elements)-own), own-int(e.up); e.up == 0 {
		d.parent = -1
	}
	return own
}

// aside returns a span, placed at a position, for text that is not the source's there.
func (d *draft) aside(text string, at int) scan.Span {
	if text == "" {
		return scan.SpanOf(at, at)
	}
	d.decoded = append(d.decoded, text)
	return scan.Span{Start: uint32(at), Size: decodedBit | uint32(len(d.decoded)-1)}
}

// span finds text in the source by its address. Most text needed no decoding, and so is there.
func (d *draft) span(text string) scan.Span {
	whole := d.source.text
	if start := uintptr(unsafe.Pointer(unsafe.StringData(text))) - uintptr(unsafe.Pointer(unsafe.StringData(whole))); start < uintptr(len(whole)) {
		return scan.Span{Start: uint32(start), Size: uint32(len(text))}
	}
	return d.aside(text, 0)
}

func (d *draft) addAttrs(attrs []Attr) {
	for i := range attrs {
		d.attrs = append(d.attrs, scan.AttrSpans{Name: d.span(attrs[i].Name), Value: d.span(attrs[i].Value)})
	}
}

// assemble makes d one element of balanced pieces. The intact elements among them are in parsed.
func (d *draft) assemble(pieces []piece, parsed *tree) {
	d.reset(pieces[0].source)
	parts, last := make([]string, 0, 8), -1 // last is the element that has just ended, if any
	for i := range pieces {
		pc := &pieces[i]
		if pc.kind == scan.Text || pc.kind == scan.CDATA {
			parts = append(parts, pc.text)
		}
		if !pc.startsElement() && pc.kind != scan.End {
			continue
		}
		if text := d.span(strings.Join(parts, "")); last >= 0 {
			d.elements[last].tail = text
		} else if d.parent >= 0 {
			d.elements[d.parent].text = text
		}
		switch parts, last = parts[:0], len(d.elements); {
		case pc.kind == scan.End:
			last = d.close()
		case pc.drafted > 0:
			d.addCopy(parsed, uint32(pc.drafted-1))
		case pc.kind == scan.Element:
			d.addTag(pc).text = d.span(pc.text)
		default:
			d.addTag(pc)
			d.open()
			last = -1
		}
	}
}

func (d *draft) addTag(pc *piece) *packedElement {
	at := pc.offset - d.source.origin.Offset + len("<")
	name := scan.SpanOf(at, at+len(pc.name))
	if at > len(d.source.text) || !strings.HasPrefix(d.source.text[at:], pc.name) {
		name = d.aside(pc.name, at)
	}
	d.addAttrs(pc.attrs)
	return d.add(name, len(d.attrs)-len(pc.attrs))
}

// addCopy adds an element of another tree over the same source, without its tail.
func (d *draft) addCopy(from *tree, root uint32) {
	moved := func(s scan.Span) scan.Span {
		if s.Size&decodedBit == 0 {
			return s
		}
		return d.aside(from.text(s), int(s.Start))
	}
	for i := root; i < from.after(root); i++ {
		original, first := &from.elements[i], len(d.attrs)
		for _, attr := range from.attrsOf(i) {
			d.attrs = append(d.attrs, scan.AttrSpans{Name: moved(attr.Name), Value: moved(attr.Value)})
		}
		e := d.add(original.name, first)
		if e.text, e.size = moved(original.text), original.size; i > root {
			e.tail, e.up = moved(original.tail), original.up
		}
	}
}
