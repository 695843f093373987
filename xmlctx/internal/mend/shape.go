package mend

import "strings"

// These bound the memory and the look-ups of a shape, where names are made up from data.
const (
	maxKinds = 4096
	maxEdges = 63
)

// oftenSeen is how many empty elements with one name make a rule that outweighs indentation.
const oftenSeen = 16

// Shape is what intact elements have looked like. The zero value knows nothing.
type Shape struct {
	kinds map[string]*Kind
	backlog
}

// Kind is what is known of the elements with one name. A nil Kind knows and learns nothing.
type Kind struct {
	seen        bool
	text, mixed bool
	valued      bool    // it has been seen unclosed, with text
	empty, full [2]bool // without attributes, and with them
	times       uint8   // how often it has been seen, up to oftenSeen
	placed      bool    // it has been seen as a child
	crowded     bool    // it has had more kinds of children than edges holds
	edges       []edge
}

// edge is one kind of child.
type edge struct {
	name  string
	kind  *Kind
	after uint64 // the Cursors at which it has been seen
	last  bool
}

// Cursor is a place among the children of a Kind: 0 at the start, or else 1 + the last one's edge.
type Cursor uint8

// Of returns the kind with a name, and starts one if there is none.
func (s *Shape) Of(name string) *Kind {
	kind := s.kinds[name]
	if kind == nil && len(s.kinds) < maxKinds {
		kind = new(Kind)
		if s.kinds == nil {
			s.kinds = map[string]*Kind{}
		}
		s.kinds[strings.Clone(name)] = kind
	}
	return kind
}

// Knows reports whether an intact element with a name has been seen.
func (s *Shape) Knows(name string) bool { return s.kinds[name].known() }

func (s *Shape) hasSeenLittle(name string) bool {
	kind := s.kinds[name]
	return kind == nil && len(s.kinds) < maxKinds || kind != nil && kind.times < oftenSeen
}

// Allows reports whether one element has been seen as a child of another.
func (s *Shape) Allows(parent, child string) bool { return s.kinds[parent].find(child, 0) >= 0 }

func (k *Kind) known() bool { return k != nil && k.seen }

// find returns the index of an edge, or -1. Children mostly come in order, so it starts at the cursor.
func (k *Kind) find(name string, at Cursor) int {
	if k == nil {
		return -1
	}
	for i := max(int(at)-1, 0); i < len(k.edges); i++ {
		if k.edges[i].name == name {
			return i
		}
	}
	for i := range min(int(at), len(k.edges)) {
		if k.edges[i].name == name {
			return i
		}
	}
	return -1
}

// Child learns that a child follows a cursor. It returns the child's kind and the cursor after it.
func (s *Shape) Child(parent *Kind, at Cursor, name string) (*Kind, Cursor) {
	i := parent.find(name, at)
	if i < 0 {
		kind := s.Of(name)
		if parent == nil || kind == nil {
			return kind, at
		}
		if kind.placed, parent.crowded = true, len(parent.edges) == maxEdges; parent.crowded {
			return kind, at
		}
		i, parent.edges = len(parent.edges), append(parent.edges, edge{name: strings.Clone(name), kind: kind})
	}
	parent.edges[i].after |= 1 << at
	return parent.edges[i].kind, Cursor(i + 1)
}

// End learns that an element has ended at a cursor.
func (k *Kind) End(at Cursor, attrs, text bool) {
	if k == nil {
		return
	}
	k.times = min(k.times+1, oftenSeen)
	k.seen, k.text, k.mixed = true, k.text || text, k.mixed || text && at > 0
	if at > 0 {
		k.edges[at-1].last = true
	}
	if at > 0 || text {
		k.full[count(attrs)] = true
	} else {
		k.empty[count(attrs)] = true
	}
}

func (k *Kind) alwaysEmpty(attrs bool) bool {
	return k.known() && k.empty[count(attrs)] && !k.full[count(attrs)]
}

func (k *Kind) isLeaf() bool { return k != nil && (k.seen && k.text || k.valued) && len(k.edges) == 0 }

// HasMet reports whether an element with a name has been seen intact, or else with a value.
func (s *Shape) HasMet(name string) bool {
	kind := s.kinds[name]
	return kind.known() || kind.isLeaf()
}
