package compact

import (
	"slices"

	"github.com/atoll-peg/atoll/internal/graph"
)

// Builder makes items in the order of the text. The zero value is ready for use.
type Builder struct {
	items []Item // those that have no parent yet, with their offsets in the text
	tail  []Item
}

// Len returns how many items have no parent yet.
func (b *Builder) Len() int { return len(b.items) }

// Add adds a finished item.
func (b *Builder) Add(it Item) { b.items = append(b.items, it) }

// Close adds a node, and makes the items from index first on its children.
func (b *Builder) Close(first int, n *graph.Node, start, end int, island bool) {
	if b.tail = b.tail[:0]; n.Trims {
		end = b.takeTail(first, end)
	}
	for _, it := range slices.Backward(b.tail) {
		if !it.IsTrivia() {
			it.Start, it.End = min(it.Start, int32(end)), min(it.End, int32(end))
			b.Add(it)
		}
	}
	node := Group(b.Take(first, start), start, end)
	node.Node, node.Island = n, island
	b.Add(node)
	for _, it := range slices.Backward(b.tail) {
		if it.IsTrivia() {
			b.Add(it)
		}
	}
}

// takeTail moves to the tail the trivia before end, with the empty nodes and marks among it,
// and returns where that starts.
func (b *Builder) takeTail(first, end int) int {
	for len(b.items) > first {
		last := b.items[len(b.items)-1]
		if last.Node != nil && !last.IsMark() {
			if int(last.End) != end || !last.IsTrivia() && last.Start < last.End {
				break
			}
			end = int(last.Start)
		}
		if b.items = b.items[:len(b.items)-1]; last.Node != nil {
			b.tail = append(b.tail, last)
			continue
		}
		for i := range last.Inside() {
			b.Add(last.child(i))
		}
	}
	return end
}

// Take removes the items from index first on, and returns them with places that count from origin.
func (b *Builder) Take(first, origin int) []Item {
	if first == len(b.items) {
		return nil
	}
	taken := make([]Item, len(b.items)-first)
	for i, it := range b.items[first:] {
		it.Start, it.End = it.Start-int32(origin), it.End-int32(origin)
		taken[i] = it
	}
	clear(b.items[first:])
	b.items = b.items[:first]
	return taken
}
