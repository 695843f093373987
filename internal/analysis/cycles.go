package analysis

import "github.com/atoll-peg/atoll/internal/graph"

// Cycle is a set of mutually left-recursive nodes.
type Cycle struct {
	// NeedsValues says that a value in the cycle can decide whether something matches,
	// so that its seeds must carry values even when the parse wants none.
	NeedsValues bool
	rules       int
}

func (in *Info) findCycles() {
	in.eachCycle(func(n *graph.Node) []*graph.Node { return n.Kids }, func(members []*graph.Node) {
		for _, n := range members {
			in.Of(n).Recursive = true
		}
	})
	in.eachCycle(kidsUnlessNamed, func(members []*graph.Node) {
		for _, n := range members {
			in.Of(n).Unguarded = true
		}
	})
	in.eachCycle(in.leftKids, func(members []*graph.Node) {
		cycle := new(Cycle)
		for _, n := range members {
			in.Of(n).LeftCycle = cycle
			if n.Kind == graph.Rule {
				in.Of(n).InCycle = cycle.rules
				cycle.rules++
			}
			cycle.NeedsValues = cycle.NeedsValues || n.Kind == graph.Then
		}
	})
}

func kidsUnlessNamed(n *graph.Node) []*graph.Node {
	if n.Kind == graph.Rule && n.Name != "" {
		return nil
	}
	return n.Kids
}

// leftKids returns the kids that n may call at its own start. A water token is not among them:
// like the items of a boundary, it is a call of its own that sees no seeds.
func (in *Info) leftKids(n *graph.Node) []*graph.Node {
	switch n.Kind {
	case graph.Water:
		return nil
	case graph.Recover, graph.Resync:
		return n.Kids[:1]
	case graph.Operators:
		if !in.Of(n.Kids[0]).Start.Nullable() {
			return n.KidsAt(n.Openers())
		}
	case graph.Seq:
		for i, kid := range n.Kids {
			if !in.Of(kid).Start.Nullable() {
				return n.Kids[:i+1]
			}
		}
	default:
	}
	return n.Kids
}

// eachCycle finds the strongly connected components that have a cycle, by Tarjan's method.
func (in *Info) eachCycle(edges func(*graph.Node) []*graph.Node, found func([]*graph.Node)) {
	const done = graph.Unbounded
	order := make([]int, len(in.Nodes)) // 0 until visited
	var stack []*graph.Node
	visited := 0

	var visit func(n *graph.Node) int
	visit = func(n *graph.Node) int {
		if order[n.ID] != 0 {
			return order[n.ID]
		}
		visited++
		order[n.ID] = visited
		base, low := len(stack), done
		stack = append(stack, n)
		for _, kid := range edges(n) {
			low = min(low, visit(kid))
		}
		if low < order[n.ID] {
			return low
		}
		if low == order[n.ID] {
			found(stack[base:])
		}
		for _, member := range stack[base:] {
			order[member.ID] = done
		}
		stack = stack[:base]
		return done
	}
	for _, n := range in.Nodes {
		visit(n)
	}
}
