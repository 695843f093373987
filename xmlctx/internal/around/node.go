// Package around keeps what lies around a record: its ancestors, and what they have held so far.
//
// It follows the same pieces as the envelope does, but cannot wait for those to be mended, since a
// record is passed on as soon as it has been read. So it finds unclosed elements by looking ahead.
package around

import (
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/tree"
)

// Node is an element, or a text if it has no name.
type Node struct {
	Name, Text string
	Attrs      []scan.Attr
	// Passed is the children that are not kept because they are records, or hold some.
	Passed Names
	// Thinned is the children that are not kept, or not all, because of the limit on memory.
	Thinned Names

	children     []*Node
	tree         tree.Node // for an element of a record, whose children are made when they are asked for
	offset, size int
}

// FromTree returns the node for an element of a record. It is not safe for concurrent use.
func FromTree(element tree.Node) *Node {
	n := new(Node)
	n.setTree(element)
	return n
}

func (n *Node) setTree(element tree.Node) {
	n.Name, n.tree = element.Name(), element
	if count := element.AttrCount(); count > 0 {
		n.Attrs = make([]scan.Attr, count)
		for i := range n.Attrs {
			n.Attrs[i].Name, n.Attrs[i].Value = element.Attr(i)
		}
	}
}

// Tree returns the element of a record that n stands for, or none.
func (n *Node) Tree() tree.Node { return n.tree }

// Children returns the elements and texts in n, in order.
func (n *Node) Children() []*Node {
	if n.children != nil || !n.tree.Exists() {
		return n.children
	}
	count := min(len(n.tree.Lead()), 1)
	for child := range n.tree.Children() {
		count += 1 + min(len(child.Tail()), 1)
	}
	nodes := make([]Node, count)
	n.children = make([]*Node, 0, count)
	next := func() *Node {
		n.children = append(n.children, &nodes[len(n.children)])
		return n.children[len(n.children)-1]
	}
	if text := n.tree.Lead(); text != "" {
		next().Text = text
	}
	for child := range n.tree.Children() {
		if next().setTree(child); child.Tail() != "" {
			next().Text = child.Tail()
		}
	}
	return n.children
}

// Names is a set that stands for every name once it has grown large. A copy never changes.
type Names struct{ last *listedName }

type listedName struct {
	name    string
	count   int // up to this one
	earlier *listedName
}

const maxNames = 64

// IsEmpty reports whether the set has no names.
func (s Names) IsEmpty() bool { return s.last == nil }

func (s Names) hasAll() bool { return s.last != nil && s.last.count > maxNames }

// Any reports whether a name in the set may pass a test.
func (s Names) Any(test func(name string) bool) bool {
	for listed := s.last; listed != nil; listed = listed.earlier {
		if listed.count > maxNames || test(listed.name) {
			return true
		}
	}
	return false
}

func (s Names) has(name string) bool { return s.Any(func(own string) bool { return own == name }) }

func (s *Names) add(name string) (changed bool) {
	if s.has(name) {
		return false
	}
	added := &listedName{strings.Clone(name), 1, s.last}
	if s.last != nil {
		added.count += s.last.count
	}
	s.last = added
	return true
}

// Ancestor is an element around a record, as it was when that was read. Nil is none.
type Ancestor struct {
	node  *Node
	via   int
	outer *Ancestor
	// tracker is nil for an element that has been read to its end.
	tracker *Tracker
	depth   int
}

// Within returns the ancestor of a child of an element that has been read to its end.
func Within(outer *Ancestor, element *Node, child int) *Ancestor {
	return &Ancestor{node: element, via: child, outer: outer}
}

// Node returns the element.
func (a *Ancestor) Node() *Node { return a.node }

// Via returns the index of the child that leads to the record. If a is open, that is just beyond its children.
func (a *Ancestor) Via() int { return a.via }

// Outer returns the element around a.
func (a *Ancestor) Outer() *Ancestor { return a.outer }

// IsOpen reports whether the rest of the element has yet to be read.
func (a *Ancestor) IsOpen() bool { return a.tracker != nil }
