package analysis

import (
	"slices"

	"github.com/atoll-peg/atoll/internal/graph"
)

func soft(f *Facts) bool     { return f.Soft }
func optional(f *Facts) bool { return f.Optional }

func (in *Info) softness(n *graph.Node, f *Facts) bool {
	var isSoft, isOptional bool
	switch n.Kind {
	case graph.Char, graph.End, graph.Func, graph.And, graph.Not:
	case graph.Literal:
		isSoft, isOptional = n.IsEmpty(), n.IsEmpty()
	case graph.Water, graph.AtBoundary:
		isSoft, isOptional = true, true
	case graph.Seq:
		isSoft, isOptional = in.every(n.Kids, soft), in.every(n.Kids, optional)
	case graph.Choice:
		isSoft, isOptional = in.some(n.Kids, soft), in.some(n.Kids, optional)
	default:
		kid := in.Of(n.Kids[0])
		skippable := n.Kind == graph.Repeat && n.Min == 0
		isSoft, isOptional = kid.Soft || skippable || n.Kind == graph.Soft, kid.Optional || skippable
	}
	changed := assign(&f.Soft, isSoft)
	return assign(&f.Optional, isOptional) || changed
}

func (in *Info) usesBoundary(n *graph.Node, f *Facts) bool {
	if n.Kind == graph.Water || n.Kind == graph.AtBoundary || n.Kind == graph.Recover || in.MindsFences(n) {
		return assign(&f.UsesBoundary, true)
	}
	kids := n.Kids
	// Only the last hard item and those after it see the sequence's own boundary.
	for i := len(kids) - 1; n.Kind == graph.Seq && i > 0; i-- {
		if !in.Of(kids[i]).Soft {
			kids = kids[i:]
			break
		}
	}
	return assign(&f.UsesBoundary, in.some(kids, func(kid *Facts) bool { return kid.UsesBoundary }))
}

// Follow is the part of a kid's boundary that its parent decides.
type Follow struct {
	Items    []int // the parent's kids that may come next, by index
	Inherits bool  // the parent's own boundary is added
}

// FollowOf returns what may come after kid i of n, leaving out items that can never stop water.
func (in *Info) FollowOf(n *graph.Node, i int) Follow {
	follow := Follow{Inherits: true}
	add := func(j int) {
		if f := in.Of(n.Kids[j]); !f.Optional || !f.StartWithoutWater.Consuming.IsEmpty() {
			follow.Items = append(follow.Items, j)
		}
	}
	switch {
	case n.Kind == graph.Repeat && n.Max > 1:
		add(0)
	case n.Kind == graph.Seq && !n.Padded:
		for j := i + 1; j < len(n.Kids) && follow.Inherits; j++ {
			add(j)
			follow.Inherits = in.Of(n.Kids[j]).Soft
		}
	case n.Kind == graph.Operators:
		if i > 0 && n.RowOf(i).Fixity != graph.Postfix {
			follow.Items = n.Prefixes()
			add(0)
			follow.Inherits = in.Of(n.Kids[0]).Soft
		}
		if follow.Inherits {
			follow.Items = append(follow.Items, n.Suffixes()...)
		}
	}
	return follow
}

// MindsFences reports whether n is an island that a fence may refuse.
func (in *Info) MindsFences(n *graph.Node) bool {
	return n.Kind == graph.NoLeadingWater && in.hasFences && !in.Of(n).Start.Consuming.IsEmpty()
}

// FencesOf returns the fences that n may start with.
func (in *Info) FencesOf(n *graph.Node) (fences []*graph.Node) {
	seen := map[*graph.Node]bool{}
	var visit func(n *graph.Node)
	visit = func(n *graph.Node) {
		if seen[n] {
			return
		}
		seen[n] = true
		switch {
		case n.Kind == graph.Fence:
			fences = append(fences, n)
		case n.Kind == graph.Choice:
			for _, option := range n.Kids {
				visit(option)
			}
		case n.Wraps(), n.Kind == graph.Seq && len(n.Kids) > 0,
			slices.Contains([]graph.Kind{graph.Rule, graph.Repeat, graph.And, graph.Cut, graph.Recover}, n.Kind):
			visit(n.Kids[0])
		}
	}
	if in.hasFences {
		visit(n)
	}
	return fences
}
