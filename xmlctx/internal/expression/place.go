package expression

import (
	"cmp"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/around"
	"github.com/atoll-peg/atoll/xmlctx/internal/namespace"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/tree"
	"github.com/atoll-peg/atoll/xmlctx/internal/write"
)

// place is a node of XPath: where it is, and how to read its value.
type place struct {
	node   *around.Node // for an attribute, its element
	parent *place       // nil for the document
	// index is that among the children. For an attribute it is negative, and counts from the end.
	index, depth int
	reading      reading

	// The spine is the places from the document down to the record.
	ancestor *around.Ancestor
	down     *place
}

type reading uint8

const (
	asValue reading = iota
	asOwnText
	asMarkup
	asItIs // a string that is no part of the document
)

func literal(text string) place { return place{node: &around.Node{Text: text}, reading: asItIs} }

func (e *Expression) placeOfRecord() *place {
	parent := e.subject.Parent
	if !e.leavesRecord {
		parent = nil
	}
	if e.parent == nil || e.parent.ancestor != parent {
		e.parent = e.spineTo(parent)
	}
	if parent != nil && !parent.IsOpen() {
		return e.parent.extend(parent.Node().Children()[parent.Via()], nil)
	}
	return e.parent.extend(around.FromTree(e.subject.Element), nil)
}

func (e *Expression) spineTo(a *around.Ancestor) *place {
	if a == nil {
		return &place{node: new(around.Node)}
	}
	return e.spineTo(a.Outer()).extend(a.Node(), a)
}

func (p *place) extend(node *around.Node, a *around.Ancestor) *place {
	if p.down = (&place{node: node, parent: p, depth: p.depth + 1, ancestor: a}); p.ancestor != nil {
		p.down.index = p.ancestor.Via()
	}
	return p.down
}

func (p *place) isAttr() bool    { return p.index < 0 }
func (p *place) isElement() bool { return p.index >= 0 && p.node.Name != "" }
func (p *place) isText() bool    { return p.parent != nil && p.node.Name == "" }
func (p *place) isOpen() bool    { return p.ancestor != nil && p.ancestor.IsOpen() }
func (p *place) attr() scan.Attr { return p.node.Attrs[len(p.node.Attrs)+p.index] }

func (p *place) name() string {
	if p.isAttr() {
		return p.attr().Name
	}
	return p.node.Name
}

func (p *place) child(i int) (_ place, exists bool) {
	if p.down != nil && p.down.index == i {
		return *p.down, true
	}
	children := p.node.Children()
	if i < 0 || i >= len(children) {
		return place{}, false
	}
	return place{node: children[i], parent: p, index: i, depth: p.depth + 1}, true
}

func (p *place) children(yield func(*place) bool) {
	for i := 0; ; i++ {
		if child, exists := p.child(i); !exists || !yield(&child) {
			return
		}
	}
}

// inDocumentOrder compares two places.
func inDocumentOrder(first, second place) int {
	a, b := &first, &second
	order := cmp.Or(cmp.Compare(a.depth, b.depth), cmp.Compare(a.reading, b.reading))
	for a.depth > b.depth {
		a = a.parent
	}
	for b.depth > a.depth {
		b = b.parent
	}
	for ; a != b; a, b = a.parent, b.parent {
		order = cmp.Or(cmp.Compare(a.index, b.index), order)
	}
	return order
}

func (e *Expression) valuesOf(places []place) []string {
	values := make([]string, len(places))
	for i := range places {
		values[i] = e.valueOf(&places[i])
	}
	return values
}

// valueOf trims a text as the values of records are trimmed, so that a filter sees what is printed.
func (e *Expression) valueOf(p *place) string {
	element := p.node.Tree()
	switch {
	case p.isAttr():
		return p.attr().Value
	case p.reading == asItIs:
		return p.node.Text
	case p.isText():
		return e.subject.Element.Trim(p.node.Text)
	case !element.Exists():
		return e.subject.Element.Trim(string(e.appendContent(nil, p, p.reading)))
	case p.reading == asOwnText:
		return element.OwnText()
	case p.reading == asMarkup:
		return string(write.AppendContent(nil, element))
	default:
		return element.AllText()
	}
}

func (e *Expression) appendContent(out []byte, p *place, how reading) []byte {
	if p.isOpen() && how != asOwnText {
		e.warn(partialText, "takes the content of <$>, of which a stream has only a part", p.name())
	}
	if !p.node.Thinned.IsEmpty() {
		e.warnThinned(p)
	}
	if how == asMarkup {
		out = scan.AppendText(out, p.node.Text)
	} else {
		out = append(out, p.node.Text...)
	}
	for child := range p.children {
		switch {
		case child.isText() || how == asValue:
			out = e.appendContent(out, child, how)
		case how == asMarkup:
			name := scan.LegalName(child.name())
			out = append(append(out, '<'), name...)
			for _, attr := range child.node.Attrs {
				out = scan.AppendAttr(out, attr.Name, attr.Value)
			}
			out = append(append(append(e.appendContent(append(out, '>'), child, how), "</"...), name...), '>')
		}
	}
	return out
}

func (e *Expression) namespaceOf(p *place) string {
	prefix := write.SplitName(p.name()).Space
	switch {
	case prefix == "xml":
		return namespace.XML
	case prefix == "" && !p.isElement():
		return ""
	}
	wanted := strings.TrimSuffix("xmlns:"+prefix, ":")
	for at := p; at != nil; at = at.parent {
		for _, attr := range at.node.Attrs {
			if attr.Name == wanted {
				return attr.Value
			}
		}
		if element := at.node.Tree(); element.Exists() {
			return declaredAt(element, wanted)
		}
	}
	return ""
}

func declaredAt(element tree.Node, wanted string) string {
	for attr, uri := range element.Declarations {
		if attr == wanted {
			return uri
		}
	}
	return ""
}
