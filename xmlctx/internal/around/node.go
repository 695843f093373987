// Package around keeps what lies around a record: its ancestors, and what they have held so far.
//
// It follows the same pieces as the envelope does, but cannot wait for those to be mended, since a
// record is passed on as soon as it has been read. So it finds unclosed elements by looking ahead.
package around

import (
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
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
	offset, size int
}

// Children returns the elements and texts in n, in order.
func (n *Node) Children() []*Node { return n.children }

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
	outer *Ancestor
	// tracker is nil for an element that has been read to its end.
	tracker *Tracker
	depth   int
}

// Within returns an ancestor that has been read to its end. Its content is not kept here.
func Within(outer *Ancestor, name string, attrs []scan.Attr) *Ancestor {
	return &Ancestor{node: &Node{Name: name, Attrs: attrs}, outer: outer, depth: outer.Depth() + 1}
}

// Depth returns how many elements a is, with those around it.
func (a *Ancestor) Depth() int {
	if a == nil {
		return 0
	}
	return a.depth
}

// Node returns the element.
func (a *Ancestor) Node() *Node { return a.node }

// Outer returns the element around a.
func (a *Ancestor) Outer() *Ancestor { return a.outer }

// IsOpen reports whether the rest of the element has yet to be read.
func (a *Ancestor) IsOpen() bool { return a.tracker != nil }
