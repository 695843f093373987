package gen

import (
	"github.com/atoll-peg/atoll/internal/graph"
)

// Go ends a program whose stack has to double beyond 1 GB, or beyond 250 MB where words and so frames are half the size.
const (
	stackBudget      = 240 << 20
	bytesPerFrame    = 128
	bytesPerVariable = 24
	bytesOfWater     = 1024
)

// depthLimit lowers a limit if the functions are so large that the stack could not hold that many levels.
func (g *generator) depthLimit(limit int) int {
	sizes, largest := map[*function]int{}, 1
	var size func(f *function) int // with those that it calls before the next level is counted
	size = func(f *function) int {
		if _, known := sizes[f]; !known {
			sizes[f] = 0
			inner := 0
			for _, callee := range f.callees {
				if g.Of(callee.node).Recursive && (callee.node.Kind != graph.Rule || callee.mode == probing || callee.node == f.node) {
					inner = max(inner, size(callee))
				}
			}
			sizes[f] = inner + bytesPerFrame + bytesPerVariable*(len(f.variables)+2*len(f.results))
		}
		return sizes[f]
	}
	for _, f := range g.functions {
		if f.node == nil {
			largest = max(largest, size(f)+bytesOfWater)
		} else if g.Of(f.node).Recursive {
			largest = max(largest, size(f))
		}
	}
	return min(limit, stackBudget/largest)
}
