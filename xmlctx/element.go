package xmlctx

import (
	"encoding/xml"
	"iter"
	"strings"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// Record is an outermost element with the name of a record. It is safe for concurrent reading.
//
// It and its strings share memory with the input around it. To keep a few values of many records,
// clone them.
type Record struct {
	Element
	// Repairs is empty if the record is intact. It lists up to 100, and then says that there are more.
	Repairs []Repair
}

// Element is an element of a [Record]. It is small, and passed by value. Only a record makes one.
type Element struct {
	tree  *tree
	index uint32
}

func (e Element) packed() *packedElement { return &e.tree.elements[e.index] }

// Name returns the name as it is written, with its prefix.
func (e Element) Name() string { return e.tree.name(e.index) }

// Attrs yields the name and the value of each attribute, in order.
func (e Element) Attrs() iter.Seq2[string, string] {
	return func(yield func(name, value string) bool) {
		for _, attr := range e.tree.attrsOf(e.index) {
			if !yield(e.tree.text(attr.Name), e.tree.text(attr.Value)) {
				return
			}
		}
	}
}

// Children yields the child elements in order.
func (e Element) Children() iter.Seq[Element] {
	return func(yield func(Element) bool) {
		e.tree.children(e.index)(func(child uint32) bool { return yield(Element{e.tree, child}) })
	}
}

func (e Element) isLeaf() bool { return e.packed().size == 1 }
func (e Element) lead() string { return e.tree.text(e.packed().text) }
func (e Element) tail() string { return e.tree.text(e.packed().tail) }

// Text returns the element's own text, without that of its children, trimmed of white space.
func (e Element) Text() string {
	for child := range e.Children() {
		if scan.Trim(child.tail()) != "" {
			return e.joinText(false)
		}
	}
	return scan.Trim(e.lead())
}

func (e Element) joinText(deep bool) string {
	var text strings.Builder
	e.writeText(&text, deep)
	return scan.Trim(text.String())
}

func (e Element) writeText(text *strings.Builder, deep bool) {
	text.WriteString(e.lead())
	for child := range e.Children() {
		if deep {
			child.writeText(text, deep)
		}
		text.WriteString(child.tail())
	}
}

// Position returns the place of the element's start tag.
func (e Element) Position() peg.Position {
	return e.tree.source.locate(e.tree.source.origin.Offset + e.packed().start())
}

// Resolve returns a name with the namespace that its prefix has at this element, so Resolve(e.Name())
// is the element's own. As in encoding/xml, a prefix that is not declared stands for itself.
// A name with no prefix gets the default namespace, which does not apply to attributes.
func (e Element) Resolve(name string) xml.Name {
	resolved := splitName(name)
	if resolved.Space == "xml" {
		return xml.Name{Space: "http://www.w3.org/XML/1998/namespace", Local: resolved.Local}
	}
	wanted := strings.TrimSuffix("xmlns:"+resolved.Space, ":")
	for attr, uri := range e.declarations {
		if attr == wanted {
			return xml.Name{Space: uri, Local: resolved.Local}
		}
	}
	return resolved
}

// declarations yields the attributes that declare namespaces, from this element outwards.
func (e Element) declarations(yield func(attr, uri string) bool) {
	for at, more := e, true; more; at, more = (Element{e.tree, at.index - at.packed().up}), at.packed().up > 0 {
		for name, value := range at.Attrs() {
			if isDeclaration(name) && !yield(name, value) {
				return
			}
		}
	}
	for n := e.tree.namespaces; n != nil; n = n.outer {
		if !yield(n.Name, n.Value) {
			return
		}
	}
}

func isDeclaration(attr string) bool { return attr == "xmlns" || strings.HasPrefix(attr, "xmlns:") }

// namespaces is a list of the declarations outside a record, innermost first.
type namespaces struct {
	Attr
	outer *namespaces
}

func (n *namespaces) within(attrs []Attr) *namespaces {
	for _, attr := range attrs {
		if isDeclaration(attr.Name) {
			n = &namespaces{attr, n}
		}
	}
	return n
}

// splitName returns a name with its prefix in place of a namespace.
func splitName(name string) xml.Name {
	local := scan.Local(name)
	return xml.Name{Space: name[:max(len(name)-len(local)-1, 0)], Local: local}
}
