// Package analysis works out, for each node of a graph, what lowering and lint need to know.
// Every fact errs on the side on which using it cannot change a result.
package analysis

import (
	"slices"

	"github.com/atoll-peg/atoll/internal/graph"
)

// Facts is what is known about one node.
type Facts struct {
	Start             Start // where it can match
	StartWithoutWater Start // where it can match when it has no water at its start
	Contains          Feature

	Commits    bool // it can fail with a cut that it has not absorbed
	Infallible bool // it matches everywhere

	Soft         bool // as an item of a boundary, it does not hide the items after it
	Optional     bool // it stops water only by consuming something
	UsesBoundary bool // its result can depend on its boundary

	Recursive bool   // it can reach itself
	Unguarded bool   // it can do so without passing a named rule
	LeftCycle *Cycle // the nodes that it can reach, and be reached from, without consuming input
	InCycle   int    // of a rule: its number among those of its LeftCycle
}

// Feature is a set of things that can occur at or below a node.
type Feature uint16

// The features.
const (
	UserCode     Feature = 1 << iota // calls a function that decides whether it matches
	Writes                           // may write properties
	Water                            // behaves differently at a position that has no water
	Recovery                         // may note an error
	Trivia                           // may consume trivia
	Spans                            // asks where trivia starts
	BoundaryTest                     // tests its boundary where it stands
	Rules                            // calls a rule, or makes a node as one does
	Keywords                         // has something that must match a whole word
	UserDecides                      // has user code that is not the library's own
	UserActs                         // has an action that is not
	Gaps                             // looks at the trivia before its position
)

var featuresOf = [graph.Kinds]Feature{
	graph.Func:       UserCode,
	graph.Then:       UserCode,
	graph.Water:      Water,
	graph.Recover:    Water | Recovery,
	graph.Trivia:     Trivia,
	graph.Span:       Spans,
	graph.AtBoundary: BoundaryTest,
	graph.Rule:       Rules,
}

// Info is a graph with the facts about its nodes.
type Info struct {
	*graph.Graph
	facts     []Facts
	parents   [][]*graph.Node
	hasFences bool
}

// Of returns the facts about a node of the graph.
func (in *Info) Of(n *graph.Node) *Facts { return &in.facts[n.ID] }

// Parents returns the nodes that have n as a kid.
func (in *Info) Parents(n *graph.Node) []*graph.Node { return in.parents[n.ID] }

// Analyse works out the facts about every node of g.
func Analyse(g *graph.Graph) *Info {
	in := &Info{Graph: g, facts: make([]Facts, len(g.Nodes)), parents: make([][]*graph.Node, len(g.Nodes))}
	for _, n := range g.Nodes {
		in.hasFences = in.hasFences || n.Kind == graph.Fence
		for _, kid := range n.Kids {
			in.parents[kid.ID] = append(in.parents[kid.ID], n)
		}
	}
	in.settle(in.contains)
	in.settle(in.commits)
	in.settle(in.start)
	in.settle(in.softness)
	in.settle(in.usesBoundary)
	in.findCycles()
	in.settle(in.contains)
	in.settle(in.infallible)
	return in
}

// settle repeats a monotonic update until it changes no node. After the first pass it visits only
// the parents of what has changed, so a fact that travels against the order of the nodes is cheap.
func (in *Info) settle(update func(*graph.Node, *Facts) (changed bool)) {
	upToDate := make([]bool, len(in.Nodes))
	for queue := slices.Clone(in.Nodes); len(queue) > 0; queue = queue[1:] {
		n := queue[0]
		upToDate[n.ID] = true
		if !update(n, in.Of(n)) {
			continue
		}
		for _, parent := range in.parents[n.ID] {
			if upToDate[parent.ID] {
				upToDate[parent.ID], queue = false, append(queue, parent)
			}
		}
	}
}

func assign[T comparable](fact *T, value T) (changed bool) {
	changed = *fact != value
	*fact = value
	return changed
}

func (in *Info) some(nodes []*graph.Node, holds func(*Facts) bool) bool {
	for _, n := range nodes {
		if holds(in.Of(n)) {
			return true
		}
	}
	return false
}

func (in *Info) every(nodes []*graph.Node, holds func(*Facts) bool) bool {
	return !in.some(nodes, func(f *Facts) bool { return !holds(f) })
}

func (in *Info) contains(n *graph.Node, f *Facts) bool {
	features := featuresOf[n.Kind]
	if features == UserCode && !n.Hints.Pure {
		features |= Writes
	}
	if n.Action != nil && !n.Action.IsOwn || n.Kind == graph.Operators && !n.MakesNode {
		features |= UserActs
		if features&UserCode != 0 {
			features |= UserDecides
		}
	}
	if n.Hints.SeesGap {
		features |= Gaps | Spans
	}
	if n.Field != "" || n.MakesNode {
		features |= Rules
	}
	switch {
	case n.IsKeyword():
		features |= Keywords
	case n.Kind == graph.Region && f.LeftCycle != nil:
		features |= Writes // A seed brings the properties of another region with it.
	case n.Kind == graph.Operators && n.Action != nil:
		features |= Spans
	case n.Kind == graph.NoLeadingWater && in.hasFences:
		features |= BoundaryTest
	}
	for _, kid := range n.Kids {
		features |= in.Of(kid).Contains
	}
	return assign(&f.Contains, features)
}

func commits(f *Facts) bool    { return f.Commits }
func infallible(f *Facts) bool { return f.Infallible }

func (in *Info) commits(n *graph.Node, f *Facts) bool {
	switch n.Kind {
	case graph.Cut:
		return assign(&f.Commits, true)
	case graph.Choice, graph.Repeat, graph.And, graph.Not, graph.Water, graph.Recover:
		return false
	case graph.Operators:
		return assign(&f.Commits, in.some(n.Kids[:1], commits))
	default:
		return assign(&f.Commits, in.some(n.Kids, commits))
	}
}

func (in *Info) infallible(n *graph.Node, f *Facts) bool {
	holds := false
	switch n.Kind {
	case graph.Literal:
		holds = n.IsEmpty()
	case graph.Repeat:
		holds = !in.some(n.Kids, commits) && (n.Min == 0 || in.every(n.Kids, infallible))
	case graph.Choice:
		holds = !in.some(n.Kids, commits) && in.some(n.Kids, infallible)
	case graph.Rule:
		// A left-recursive call fails until the seed has grown.
		holds = f.LeftCycle == nil && in.every(n.Kids, infallible)
	case graph.Seq, graph.And, graph.Cut, graph.Scope, graph.Region:
		holds = in.every(n.Kids, infallible)
	case graph.NoLeadingWater:
		holds = in.every(n.Kids, infallible) && !in.MindsFences(n)
	default:
		holds = n.Wraps() && in.every(n.Kids[:1], infallible)
	}
	return assign(&f.Infallible, holds)
}
