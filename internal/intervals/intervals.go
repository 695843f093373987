// Package intervals holds what is known about parts of a text that is being edited. An edit drops
// what it touches, and moves what comes after it, in logarithmic time.
package intervals

import (
	"math"
	"slices"
)

// Entry is a value that rests on the text from Behind bytes before its position to Ahead bytes after it.
type Entry[V any] struct {
	Value         V
	Behind, Ahead int
}

// Set holds entries by position. The zero value is empty.
type Set[V any] struct {
	root *node[V]
	size int
	seed uint64
	gap  struct{ from, to int } // has no entries; most searches are for the position after the last
}

// node is the entries at one position, in a treap.
type node[V any] struct {
	left, right *node[V]
	offset      int // from the parent's position
	from, to    int // what the whole subtree rests on, relative to this position
	priority    uint32
	entries     []Entry[V]
}

// Len returns the number of entries.
func (s *Set[V]) Len() int { return s.size }

// At returns the entries at a position. They are valid until the set changes.
func (s *Set[V]) At(pos int) []Entry[V] {
	if s.gap.from <= pos && pos < s.gap.to {
		return nil
	}
	at, next := 0, math.MaxInt
	for n := s.root; n != nil; {
		switch at += n.offset; {
		case at == pos:
			return n.entries
		case at < pos:
			n = n.right
		default:
			n, next = n.left, at
		}
	}
	s.gap.from, s.gap.to = pos, next
	return nil
}

// Update replaces the entries at a position by what change makes of them.
func (s *Set[V]) Update(pos int, change func([]Entry[V]) []Entry[V]) {
	if pos < s.gap.to {
		s.gap.from = max(s.gap.from, pos+1)
	}
	s.root = s.update(s.root, pos, change)
}

func (s *Set[V]) update(n *node[V], pos int, change func([]Entry[V]) []Entry[V]) *node[V] {
	if n == nil {
		s.seed = s.seed*6364136223846793005 + 1442695040888963407
		n = &node[V]{offset: pos, priority: uint32(s.seed >> 32)}
	}
	switch pos -= n.offset; {
	case pos == 0:
		s.size -= len(n.entries)
		n.entries = change(n.entries)
		s.size += len(n.entries)
	case pos < 0:
		if n.left = s.update(n.left, pos, change); n.left != nil && n.left.priority > n.priority {
			return n.lift(&n.left, &n.left.right)
		}
	default:
		if n.right = s.update(n.right, pos, change); n.right != nil && n.right.priority > n.priority {
			return n.lift(&n.right, &n.right.left)
		}
	}
	return n.settled()
}

// lift makes a child of n its parent. The child's inner subtree takes its place.
func (n *node[V]) lift(child, inner **node[V]) *node[V] {
	top := *child
	*child = (*inner).moved(top.offset)
	top.offset, n.offset = n.offset+top.offset, -top.offset
	*inner = n.settled()
	return top.settled()
}

func (n *node[V]) moved(by int) *node[V] {
	if n != nil {
		n.offset += by
	}
	return n
}

// settled returns the subtree of n after a change in it.
func (n *node[V]) settled() *node[V] {
	if len(n.entries) == 0 {
		return merged(n.left, n.right).moved(n.offset)
	}
	n.from, n.to = 0, 0
	for _, e := range n.entries {
		n.from, n.to = min(n.from, -e.Behind), max(n.to, e.Ahead)
	}
	for _, child := range [...]*node[V]{n.left, n.right} {
		if child != nil {
			n.from, n.to = min(n.from, child.offset+child.from), max(n.to, child.offset+child.to)
		}
	}
	return n
}

func merged[V any](left, right *node[V]) *node[V] {
	switch {
	case left == nil:
		return right
	case right == nil:
		return left
	case left.priority > right.priority:
		left.right = merged(left.right, right.moved(-left.offset))
		return left.settled()
	default:
		right.left = merged(left.moved(-right.offset), right.left)
		return right.settled()
	}
}

// Edit is told that the text from start to end has been replaced by one of some length.
// An entry is dropped if that overlaps what it rests on, or ends where that starts.
func (s *Set[V]) Edit(start, end, length int) {
	s.gap.to = s.gap.from
	s.root = s.edit(s.root, start, end, length-(end-start))
}

func (s *Set[V]) edit(n *node[V], start, end, growth int) *node[V] {
	if n == nil {
		return nil
	}
	switch start, end = start-n.offset, end-n.offset; {
	case n.to <= start:
		return n
	case n.from > end:
		return n.moved(growth)
	}
	s.size -= len(n.entries)
	n.entries = slices.DeleteFunc(n.entries, func(e Entry[V]) bool { return -e.Behind <= end && start < e.Ahead })
	s.size += len(n.entries)
	n.left, n.right = s.edit(n.left, start, end, growth), s.edit(n.right, start, end, growth)
	if end < 0 {
		n.moved(growth)
		n.left.moved(-growth)
		n.right.moved(-growth)
	}
	return n.settled()
}
