// Package compact is the tree of a document. Its places are relative, so that trees can share
// the parts that an edit has only moved.
package compact

import (
	"iter"
	"unsafe"

	"github.com/atoll-peg/atoll/internal/graph"
)

// Item is a node, a mark or a group. What is inside it counts from its start, and never changes.
//
// A group stands for the items inside it, and keeps a long list balanced. A mark is no part of the
// shape of the tree: it says where a keyword, a declared name or a scope has matched.
type Item struct {
	Node       *graph.Node // nil for a group
	first      *Item       // with count, a slice in two thirds of the space
	count      int32
	Start, End int32
	Island     bool
	Shed       bool // see matchlog.Shed
}

// Group returns a group of items, which count from start.
func Group(items []Item, start, end int) Item {
	return Item{first: unsafe.SliceData(items), count: int32(len(items)), Start: int32(start), End: int32(end)}
}

// Inside returns the items that are directly inside it.
func (it Item) Inside() []Item { return unsafe.Slice(it.first, it.count) }

// SetInside replaces those.
func (it *Item) SetInside(items []Item) {
	it.first, it.count = unsafe.SliceData(items), int32(len(items))
}

// IsMark reports whether it is a mark.
func (it Item) IsMark() bool {
	return it.Node != nil && (it.Node.Kind == graph.Literal || it.Node.Kind == graph.Then || it.Node.Kind == graph.Scope)
}

// IsTrivia reports whether it is white space or a comment.
func (it Item) IsTrivia() bool { return it.Node != nil && it.Node.Kind == graph.Trivia }

// child returns an item inside it, with a place that counts from where its own does.
func (it Item) child(i int) Item {
	child := it.Inside()[i]
	child.Start, child.End = it.Start+child.Start, it.Start+child.End
	child.Island = child.Island || it.Island && it.Node == nil && !child.Shed
	return child
}

// Walk yields the nodes below it that touch the text from start to end, with true before their
// children and false after. It yields a mark once, with true. It opens only the nodes that opens accepts.
func (it Item) Walk(start, end int, opens func(Item) bool) iter.Seq2[Item, bool] {
	return func(yield func(Item, bool) bool) {
		type level struct {
			Item
			next int
		}
		// Left recursion nests without limit, so the walk keeps its own stack.
		for path := append(make([]level, 0, 8), level{Item: it}); ; {
			top := &path[len(path)-1]
			if top.next == int(top.count) {
				if path = path[:len(path)-1]; len(path) == 0 || top.Node != nil && !yield(top.Item, false) {
					return
				}
				continue
			}
			child := top.child(top.next)
			top.next++
			switch {
			case int(child.End) < start || int(child.Start) > end:
			case child.Node != nil && !yield(child, true):
				return
			case child.Node == nil || child.count > 0 && opens(child):
				path = append(path, level{Item: child})
			case !child.IsMark() && !yield(child, false):
				return
			}
		}
	}
}

// Children yields the nodes directly below it that touch the text from start to end.
func (it Item) Children(start, end int) iter.Seq[Item] {
	return func(yield func(Item) bool) {
		for child, entering := range it.Walk(start, end, func(Item) bool { return false }) {
			if entering && !child.IsMark() && !yield(child) {
				return
			}
		}
	}
}

// Backward yields the nodes below it from the last on, parents first. It opens only those that opens accepts.
func (it Item) Backward(opens func(Item) bool) iter.Seq[Item] {
	return func(yield func(Item) bool) {
		// The count of each item on the path is how many of those inside it are left.
		for path := append(make([]Item, 0, 8), it); len(path) > 0; {
			top := &path[len(path)-1]
			if top.count == 0 {
				path = path[:len(path)-1]
				continue
			}
			child := top.child(int(top.count) - 1)
			top.count--
			switch {
			case child.IsMark():
			case child.Node != nil && !yield(child):
				return
			case child.Node == nil || opens(child):
				path = append(path, child)
			}
		}
	}
}
