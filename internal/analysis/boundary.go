package analysis

import (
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

func (in *Info) open(n *graph.Node, f *Facts) bool {
	kids := n.Kids
	switch n.Kind {
	case graph.Water, graph.AtBoundary, graph.Recover:
		return assign(&f.Open, true)
	case graph.Seq:
		// Only the last hard item and those after it see the sequence's own boundary.
		for i := len(kids) - 1; i > 0; i-- {
			if !in.Of(kids[i]).Soft {
				kids = kids[i:]
				break
			}
		}
	default:
	}
	return assign(&f.Open, in.some(kids, func(kid *Facts) bool { return kid.Open }))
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
		if f := in.Of(n.Kids[j]); !f.Optional || !f.DryStart.Consuming.IsEmpty() {
			follow.Items = append(follow.Items, j)
		}
	}
	switch {
	case n.Kind == graph.Repeat && n.Max > 1:
		add(0)
	case n.Kind == graph.Seq:
		for j := i + 1; j < len(n.Kids) && follow.Inherits; j++ {
			add(j)
			follow.Inherits = in.Of(n.Kids[j]).Soft
		}
	}
	return follow
}
