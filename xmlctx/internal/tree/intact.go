package tree

import "github.com/atoll-peg/atoll/xmlctx/internal/scan"

// This file is the strict scanner for a whole element, which is all that intact input needs:
//
//	element <- emptyTag / startTag content (element content)* endTag
//
// It is one loop, because most of the reader's time is spent here.

// Gate can stop the strict scanner at a start tag. Depth counts the elements that it has open.
type Gate interface {
	Admits(at int, name, parent string, depth int) bool
}

// Scan adds the element at i, and returns its end. At a fault it stops, and keeps what it has:
// end is then that of the last good tag, and whole is false. The scanner must be over the builder's source.
func (b *Builder) Scan(sc *scan.Scanner, i int, gate Gate) (end int, whole bool) {
	s, depth, parent := sc.Src, 0, ""
	for end = i; i+1 < len(s) && s[i] == '<'; {
		var e *element
		if s[i+1] != '/' {
			attrs := len(b.attrs)
			afterName, next := sc.PlainTag(i, &b.attrs)
			if next < 0 {
				afterName, next = b.unusualTag(sc, i, attrs)
			}
			if next < 0 || gate != nil && !gate.Admits(i, s[i+1:afterName], parent, depth) {
				b.attrs = b.attrs[:attrs]
				return end, false
			}
			e, end = b.add(scan.SpanOf(i+1, afterName), attrs), next
			if s[end-len("/>")] != '/' {
				name := s[i+1 : afterName]
				e.text, i = b.content(sc, end)
				if next = scan.PlainEndTag(s, i, name); next < 0 {
					b.parent, depth, parent = len(b.elements)-1, depth+1, name
					continue
				}
				end = next
			}
			e.size, b.last = 1, len(b.elements)-1
		} else {
			next := -1
			if depth > 0 {
				next = sc.EndTag(i, parent)
			}
			if next < 0 {
				return end, false
			}
			if e, end, depth = b.close(), next, depth-1; depth > 0 {
				parent = b.text(b.elements[b.parent].name)
			}
		}
		if depth == 0 {
			e.tail.Start = uint32(end)
			return end, true
		}
		e.tail, i = b.content(sc, end)
	}
	sc.Has(i, "<>") // which asks for more at the end of the window
	return end, false
}

func (b *Builder) unusualTag(sc *scan.Scanner, i, attrs int) (afterName, end int) {
	if b.attrs = b.attrs[:attrs]; !sc.BorrowTag(i, &b.tag) {
		return 0, -1
	}
	b.addAttrs(b.tag.Attrs)
	return i + len("<") + len(b.tag.Name), b.tag.End
}

// content scans the text at i, up to the next tag or fault.
func (b *Builder) content(sc *scan.Scanner, i int) (text scan.Span, end int) {
	end, plain := sc.PlainContent(i)
	if plain {
		return scan.SpanOf(i, end), end
	}
	decoded, end := sc.Content(i, end)
	return b.apart(decoded, i), end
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

// Parts returns, in order, the outermost parts of all that has been scanned.
func (b *Builder) Parts() []Part {
	count := 0
	for i := 0; i < len(b.elements); i += max(int(b.elements[i].size), 1) {
		count++
	}
	parts := make([]Part, 0, count)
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
