// Package tree stores elements. A tree is arrays of positions in the input, with no pointers,
// so that making and collecting it is cheap.
package tree

import (
	"iter"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// Setting is what all the elements of a tree have in common.
type Setting struct {
	Source     *scan.Source
	Namespaces *Namespaces       // those around the record
	Defs       *scan.Definitions // nil if no DTD has a say in it
	KeepSpace  bool
	View       *View // nil if the record is shown as it is written
}

// tree is the elements of one or more records, in the order of their start tags.
type tree struct {
	Setting
	elements []element
	attrs    []scan.AttrSpans
	decoded  []string
	copies   int // how often it has been copied to leave out a key
}

// element has its place in its spans: name starts after the "<", text after the start tag,
// and tail, which is the text up to the next sibling, after the element.
type element struct {
	name, text, tail scan.Span
	attrs, attrsEnd  uint32 // indexes
	size             uint32 // it and all the elements in it, or 0 while it is open
	up               uint32 // the distance back to its parent or 0, and mendedBit
}

const (
	// decodedBit in the size of a span says that the rest of that is an index into decoded.
	decodedBit = 1 << 31
	// mendedBit says that an element is not as it is written, and that only its start is known.
	mendedBit = 1 << 31
)

func (e *element) start() int { return int(e.name.Start) - len("<") }
func (e *element) end() int   { return int(e.tail.Start) }

func (t *tree) text(s scan.Span) string {
	if s.Size&decodedBit != 0 {
		return t.decoded[s.Size&^decodedBit]
	}
	return t.Source.Text[s.Start : s.Start+s.Size]
}

// Node is an element of a tree. The zero value is none.
type Node struct {
	tree  *tree
	index uint32
}

func (n Node) element() *element { return &n.tree.elements[n.index] }

// Exists reports whether n is an element.
func (n Node) Exists() bool { return n.tree != nil }

// Setting returns what the element shares with the rest of its tree. It must not be changed.
func (n Node) Setting() *Setting { return &n.tree.Setting }

// Name returns the name as it is written.
func (n Node) Name() string { return n.tree.text(n.element().name) }

// Offset returns that of the start tag in the input.
func (n Node) Offset() int { return n.tree.Source.Origin.Offset + n.element().start() }

// Written returns the element's text in the input, or "" if it has been mended.
func (n Node) Written() string {
	if e := n.element(); e.up&mendedBit == 0 {
		return n.tree.Source.Text[e.start():e.end()]
	}
	return ""
}

// IsLeaf reports whether it has no children.
func (n Node) IsLeaf() bool { return n.element().size == 1 }

// Lead returns the text before the first child.
func (n Node) Lead() string { return n.tree.text(n.element().text) }

// Tail returns the text between the element and its next sibling, or the end of its parent.
func (n Node) Tail() string { return n.tree.text(n.element().tail) }

// AttrCount returns how many attributes it has.
func (n Node) AttrCount() int { return int(n.element().attrsEnd - n.element().attrs) }

// Attr returns an attribute by its index.
func (n Node) Attr(i int) (name, value string) {
	attr := &n.tree.attrs[int(n.element().attrs)+i]
	return n.tree.text(attr.Name), n.tree.text(attr.Value)
}

// Attrs returns a copy of the attributes.
func (n Node) Attrs() []scan.Attr {
	attrs := make([]scan.Attr, n.AttrCount())
	for i := range attrs {
		attrs[i].Name, attrs[i].Value = n.Attr(i)
	}
	return attrs
}

// Parent returns the element around n in its record, or none.
func (n Node) Parent() Node {
	if up := n.element().up &^ mendedBit; up > 0 {
		return Node{n.tree, n.index - up}
	}
	return Node{}
}

// First returns the first child, or else what After returns.
func (n Node) First() Node { return Node{n.tree, n.index + 1} }

// After returns the next sibling, if there is one. After a last child it is equal to its parent's After.
func (n Node) After() Node { return Node{n.tree, n.index + n.element().size} }

// Index returns the place of the element in its tree, which is in the order of the start tags.
func (n Node) Index() int { return int(n.index) }

// At returns another element of the same tree, by its Index.
func (n Node) At(index int) Node { return Node{n.tree, uint32(index)} }

// Contains reports whether another element is n, or lies inside it.
func (n Node) Contains(other Node) bool {
	return n.tree == other.tree && n.index <= other.index && other.index < n.After().index
}

// Children yields the child elements in order.
func (n Node) Children() iter.Seq[Node] {
	return func(yield func(Node) bool) {
		for child, end := n.index+1, n.index+n.element().size; child < end && yield(Node{n.tree, child}); {
			child += n.tree.elements[child].size
		}
	}
}

// Trim removes the white space around a value, unless that is to be kept.
func (n Node) Trim(text string) string {
	if n.tree.KeepSpace {
		return text
	}
	return scan.Trim(text)
}

// IsMixed reports whether the element has both children and text that is not only white space.
func (n Node) IsMixed() bool {
	for child := range n.Children() {
		if !scan.IsBlank(child.Tail()) {
			return true
		}
	}
	return !n.IsLeaf() && !scan.IsBlank(n.Lead())
}

// OwnTexts yields the parts of the text without that of the children, trimmed as a whole.
// White space that only lays out the children is no text.
func (n Node) OwnTexts(yield func(string) bool) {
	last := n // the node with the last part that is not blank
	for child := range n.Children() {
		if n.tree.KeepSpace || !scan.IsBlank(child.Tail()) {
			last = child
		}
	}
	if n.tree.KeepSpace && !n.IsLeaf() && !n.IsMixed() {
		return
	}
	started := n.tree.KeepSpace
	for at, text := n, n.Lead(); ; text = at.Tail() {
		if !started {
			text = strings.TrimLeft(text, scan.Space)
		}
		started = started || text != ""
		if at == last && !n.tree.KeepSpace {
			text = strings.TrimRight(text, scan.Space)
		}
		switch {
		case text != "" && !yield(text), at == last:
			return
		case at == n:
			at = n.First()
		default:
			at = at.After()
		}
	}
}

// OwnText joins OwnTexts.
func (n Node) OwnText() string {
	if n.IsLeaf() {
		return n.Trim(n.Lead())
	}
	var whole strings.Builder
	for text := range n.OwnTexts {
		whole.WriteString(text)
	}
	return whole.String()
}

// TooDeep returns an element that lies beyond a limit on depth, or none.
func (n Node) TooDeep(limit int) Node {
	var ends []uint32
	for i, end := n.index, n.After().index; int(n.element().size) > limit && i < end; i++ {
		for len(ends) > 0 && ends[len(ends)-1] <= i {
			ends = ends[:len(ends)-1]
		}
		if ends = append(ends, i+n.tree.elements[i].size); len(ends) > limit {
			return Node{n.tree, i}
		}
	}
	return Node{}
}

// Namespaces is a list of declarations, innermost first. Nil is the empty list.
type Namespaces struct {
	scan.Attr
	Outer *Namespaces
}

// Within returns the list that holds in an element with these attributes.
func (n *Namespaces) Within(attrs []scan.Attr) *Namespaces {
	for _, attr := range attrs {
		if IsDeclaration(attr.Name) {
			n = &Namespaces{attr, n}
		}
	}
	return n
}

// Resolve returns the namespace of a prefix. One that is not declared stands for itself.
func (n *Namespaces) Resolve(prefix string) string {
	for ; n != nil; n = n.Outer {
		if strings.TrimPrefix(n.Name[len("xmlns"):], ":") == prefix {
			return n.Value
		}
	}
	return prefix
}

// IsDeclaration reports whether an attribute declares a namespace.
func IsDeclaration(attr string) bool { return attr == "xmlns" || strings.HasPrefix(attr, "xmlns:") }

// Declarations yields the attributes that declare namespaces, from this element outwards.
func (n Node) Declarations(yield func(attr, uri string) bool) {
	for at := n; at.Exists(); at = at.Parent() {
		for i := range at.AttrCount() {
			if name, value := at.Attr(i); IsDeclaration(name) && !yield(name, value) {
				return
			}
		}
	}
	for outer := n.tree.Namespaces; outer != nil && yield(outer.Name, outer.Value); {
		outer = outer.Outer
	}
}
