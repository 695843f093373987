package xmlctx

import (
	"iter"

	"github.com/atoll-peg/atoll/xmlctx/internal/selection"
	"github.com/atoll-peg/atoll/xmlctx/internal/tree"
)

// Select yields the elements at a path such as "offers/price", in order.
//
// A step is a name as written, "*" for any child, "." for the element itself, or "{uri}name" for a
// name in a namespace. If no child has a name as written, it is also looked for behind prefixes.
func (e Element) Select(path string) iter.Seq[Element] {
	return func(yield func(Element) bool) {
		selection.Elements(e.node(), path, func(found tree.Node) bool { return yield(Element(found)) })
	}
}

// Values yields the values at a path: the trimmed text of each element, with that of its children,
// and with a space for each paragraph or line break among those.
// The last step may also be "@name" for an attribute, "#text" for an element's own text, or "#xml"
// for its content as well-formed markup.
func (e Element) Values(path string) iter.Seq[string] {
	return func(yield func(string) bool) { selection.Parse(path).Values(e.node(), yield) }
}

// Value returns the first of [Element.Values], or "" if there is none.
func (e Element) Value(path string) string {
	for value := range e.Values(path) {
		return value
	}
	return ""
}
