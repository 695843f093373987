package around

import "slices"

// This file bounds the memory that the content of ancestors takes.

const (
	// maxKept is the size of all that is kept. An element may take what those around it have left.
	maxKept = 8 << 20
	// minKept is room for the usual few leaves, at any depth.
	minKept = 16 << 10
	// maxChildren bounds the time that a query takes to look through an element, for each record.
	maxChildren = 4096
	// keptAtEnds is how many stay of the first children with a name that is thinned out, and of the latest.
	keptAtEnds = 16

	nodeSize, attrSize = 160, 32
)

func budgetIn(parent *frame) int {
	if parent == nil {
		return maxKept
	}
	return max(parent.budget-parent.size, minKept)
}

func (f *frame) add(child *Node) {
	f.children, f.size, f.snapshot = append(f.children, child), f.size+child.size, nil
	if len(f.children) <= f.thinAt && f.size <= f.budget {
		return
	}
	f.thinFrequent()
	if f.size > f.budget/2 {
		f.dropIf(func(_ int, child *Node) bool { return child.size > f.budget/4 })
	}
	for len(f.children) > maxChildren/2 || f.size > f.budget/2 && len(f.children) > 0 {
		count := len(f.children)
		f.dropIf(func(i int, _ *Node) bool { return count/4 <= i && i < count-count/4 })
	}
	f.thinAt = min(2*len(f.children)+4*keptAtEnds, maxChildren)
}

// thinFrequent keeps both ends of each long run of one name: headers are at one, and the nearest heading at the other.
func (f *frame) thinFrequent() {
	total, seen := map[string]int{}, map[string]int{}
	for _, child := range f.children {
		total[child.Name]++
	}
	f.dropIf(func(_ int, child *Node) bool {
		seen[child.Name]++
		count, place := total[child.Name], seen[child.Name]
		return keptAtEnds < place && place <= count-keptAtEnds && (count > maxChildren/16 || f.Thinned.has(child.Name))
	})
}

// dropIf makes a new array, since snapshots share the old one.
func (f *frame) dropIf(drops func(i int, child *Node) bool) {
	var kept []*Node
	for i, child := range f.children {
		if drops(i, child) {
			f.size -= child.size
			f.Thinned.add(child.Name)
		} else {
			kept = append(kept, child)
		}
	}
	f.children = slices.Clip(kept)
}
