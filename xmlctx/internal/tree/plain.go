package tree

import (
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/stops"
)

// This file is the short cut for what most XML consists of: tags and texts of ASCII that stands for
// itself. It is one loop, because most of the reader's time is spent here.

// plainTags takes the tags from i on, and the texts between them, up to the end of the element or
// anything unusual. It returns the end of the last, or else i, and whether the gate has refused the next.
func (b *Builder) plainTags(sc *scan.Scanner, i int, gate *Gate) (end int, refused bool) {
	x := sc.IndexAt(i)
	watched, watchedFrom := gate.Names|sc.Defs.Declared(), uint(max(gate.From-x.From, 0))
	done := uint(i - x.From)
	for at := done; ; {
		var e *element
		if x.At(at+1) == '/' {
			if b.depth == 0 {
				break
			}
			e = &b.elements[b.parent]
			name, size := uint(e.name.Start)-uint(x.From), uint(e.name.Size)
			closer := at + uint(len("</")) + size
			if name >= at || closer >= x.Size || x.At(closer) != '>' || !x.Same(name, closer-size, size) {
				break
			}
			b.Close()
			b.depth, done = b.depth-1, closer+1
		} else {
			if !scan.StartsPlainName(x.At(at + 1)) {
				break
			}
			afterName, attrs := x.End(stops.Name, at+1), len(b.attrs)
			next, name := afterName+1, scan.SpanAt(x, at+1, afterName)
			if x.At(afterName) != '>' {
				if next = scan.PlainAttrs(x, afterName, &b.attrs); next == 0 {
					b.attrs = b.attrs[:attrs]
					break
				}
			}
			if watched&scan.Ending(x.At(afterName-2), x.At(afterName-1)) != 0 || b.depth >= gate.Depth || at >= watchedFrom {
				from := x.From // the gate may look ahead, which moves the index
				if plain, refused := b.check(sc, name, gate); !plain || x.From != from {
					b.attrs = b.attrs[:attrs]
					return from + int(done), refused
				}
			}
			if e, done = b.add(name, attrs), next; x.At(done-uint(len("/>"))) != '/' {
				at = x.End(stops.Text, done)
				e.text = scan.SpanAt(x, done, at)
				// Most elements are leaves, which need never be open.
				size := uint(name.Size)
				closer := at + uint(len("</")) + size
				if x.At(at) != '<' || x.At(at+1) != '/' || closer >= x.Size || x.At(closer) != '>' || !x.Same(afterName-size, closer-size, size) {
					b.depth, b.parent, b.last = b.depth+1, len(b.elements)-1, -1
					if x.At(at) != '<' {
						break
					}
					continue
				}
				done = closer + 1
			}
			e.size, b.last = 1, len(b.elements)-1
		}
		if b.depth == 0 {
			break
		}
		if at = x.End(stops.Text, done); x.At(at) != '<' {
			break
		}
		e.tail = scan.SpanAt(x, done, at)
	}
	return x.From + int(done), false
}

// check is for a start tag that is watched. It is not plain if the DTD has a say in it, or the gate refuses it.
func (b *Builder) check(sc *scan.Scanner, span scan.Span, gate *Gate) (plain, refused bool) {
	name := sc.Src[span.Start:][:span.Size]
	if len(sc.Defs.Attributes) > 0 && sc.Defs.Attributes[name] != nil {
		return false, false
	}
	plain = gate.Admits(int(span.Start)-len("<"), name, b.parentName(), b.depth)
	return plain, !plain
}
