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
// Its strings share memory with the input around it. Clone those that outlive many records.
type Record struct {
	*Element
	// Repairs is empty if the record is intact. It lists up to 100, and then says that there are more.
	Repairs []Repair

	own    scope
	source source
}

// Element is an element of a [Record].
type Element struct {
	Name  string // as written, with its prefix
	Attrs []Attr

	text        string // before the first child
	tail        string // after this element, up to its next sibling
	first, next *Element
	scope       *scope
	start, end  int  // offsets
	unclosed    bool // the strict grammar gave up inside it, at end
}

// scope is what an element knows of its surroundings.
type scope struct {
	source     *source
	namespaces *namespaces
}

// namespaces is the attributes of the nearest element that declares any.
type namespaces struct {
	attrs []Attr
	outer *namespaces
}

func (n *namespaces) within(attrs []Attr) *namespaces {
	for i := range attrs {
		if strings.HasPrefix(attrs[i].Name, "xmlns") {
			return &namespaces{attrs, n}
		}
	}
	return n
}

func (n *namespaces) lookup(prefix string) (uri string, declared bool) {
	if prefix == "xml" {
		return "http://www.w3.org/XML/1998/namespace", true
	}
	wanted := strings.TrimSuffix("xmlns:"+prefix, ":")
	for ; n != nil; n = n.outer {
		for _, attr := range n.attrs {
			if attr.Name == wanted {
				return attr.Value, true
			}
		}
	}
	return "", false
}

// settle gives each element its scope. It returns one that lies more than room levels down, if any.
func (e *Element) settle(in *scope, room int) (tooDeep *Element) {
	if room <= 0 {
		return e
	}
	if own := in.namespaces.within(e.Attrs); own != in.namespaces {
		in = &scope{in.source, own}
	}
	e.scope = in
	for child := e.first; child != nil && tooDeep == nil; child = child.next {
		tooDeep = child.settle(in, room-1)
	}
	return tooDeep
}

// Position returns the place of the element's start tag.
func (e *Element) Position() peg.Position {
	if e.scope == nil {
		return peg.Position{}
	}
	return e.scope.source.locate(e.start)
}

// Resolve returns a name with the namespace that its prefix has at this element, so Resolve(e.Name)
// is the element's own. As in encoding/xml, a prefix that is not declared stands for itself.
// A name with no prefix gets the default namespace, which does not apply to attributes.
func (e *Element) Resolve(name string) xml.Name {
	resolved := splitName(name)
	var known *namespaces
	if e.scope != nil {
		known = e.scope.namespaces
	}
	if uri, declared := known.lookup(resolved.Space); declared {
		resolved.Space = uri
	}
	return resolved
}

// splitName returns a name with its prefix in place of a namespace.
func splitName(name string) xml.Name {
	local := scan.Local(name)
	return xml.Name{Space: name[:max(len(name)-len(local)-1, 0)], Local: local}
}

// Children yields the child elements in order.
func (e *Element) Children() iter.Seq[*Element] {
	return func(yield func(*Element) bool) {
		for child := e.first; child != nil && yield(child); {
			child = child.next
		}
	}
}

// Text returns the element's own text, without that of its children, trimmed of white space.
func (e *Element) Text() string {
	blank := true
	for child := e.first; child != nil && blank; child = child.next {
		blank = scan.Trim(child.tail) == ""
	}
	if blank {
		return scan.Trim(e.text)
	}
	return e.joinText(false)
}

func (e *Element) joinText(deep bool) string {
	var text strings.Builder
	e.writeText(&text, deep)
	return scan.Trim(text.String())
}

func (e *Element) writeText(text *strings.Builder, deep bool) {
	text.WriteString(e.text)
	for child := range e.Children() {
		if deep {
			child.writeText(text, deep)
		}
		text.WriteString(child.tail)
	}
}
