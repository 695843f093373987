package xmlctx

import (
	"encoding/xml"
	"iter"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/xmlctx/internal/selection"
	"github.com/atoll-peg/atoll/xmlctx/internal/tree"
	"github.com/atoll-peg/atoll/xmlctx/internal/write"
)

// Element is an element of a [Record]. It is small, and passed by value. Only a record makes one.
type Element tree.Node

func (e Element) node() tree.Node { return tree.Node(e) }

// Name returns the name as it is written, with its prefix.
func (e Element) Name() string { return e.node().Name() }

// Attrs yields the name and the value of each attribute, in order.
func (e Element) Attrs() iter.Seq2[string, string] {
	return func(yield func(name, value string) bool) {
		for i := range e.node().AttrCount() {
			if !yield(e.node().Attr(i)) {
				return
			}
		}
	}
}

// Children yields the child elements in order.
func (e Element) Children() iter.Seq[Element] {
	return func(yield func(Element) bool) {
		for child, end := e.node().First(), e.node().After(); child != end && yield(Element(child)); {
			child = child.After()
		}
	}
}

// Text returns the element's own text, without that of its children, trimmed of white space
// unless [WithKeepSpace] says otherwise.
func (e Element) Text() string { return e.node().OwnText() }

// AppendXML appends the element as well-formed XML, with the declarations of the namespaces that it needs.
// What is intact stays as it is written. Characters and names that XML forbids are replaced, as by [Mend].
func (e Element) AppendXML(out []byte) []byte { return write.AppendStandalone(out, e.node()) }

// Position returns the place of the element's start tag.
func (e Element) Position() peg.Position { return e.node().Setting().Source.Locate(e.node().Offset()) }

// Resolve returns a name with the namespace that its prefix has at this element, so Resolve(e.Name())
// is the element's own. As in encoding/xml, a prefix that is not declared stands for itself.
// A name with no prefix gets the default namespace, which does not apply to attributes.
func (e Element) Resolve(name string) xml.Name {
	resolved := write.SplitName(name)
	resolved.Space = selection.NamespaceAt(e.node(), resolved.Space)
	return resolved
}
