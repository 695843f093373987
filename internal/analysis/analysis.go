// Package analysis works out, for each node of a graph, what lowering and lint need to know.
// Every fact errs on the side on which using it cannot change a result.
package analysis

import "github.com/atoll-peg/atoll/internal/graph"

// Facts is what is known about one node.
type Facts struct {
	Start    Start // where it can match
	DryStart Start // where it can match when it has no water at its start
	Contains Feature

	Commits    bool // it can fail with a cut that it has not absorbed
	Infallible bool // it matches everywhere

	Soft     bool // as an item of a boundary, it does not hide the items after it
	Optional bool // it stops water only by consuming something
	Open     bool // its result can depend on its boundary

	Recursive bool   // it can reach itself
	Unguarded bool   // it can do so without passing a named rule
	LeftCycle *Cycle // the nodes that it can reach, and be reached from, without consuming input
}

// Feature is a set of things that can occur at or below a node.
type Feature uint8

// The features.
const (
	UserCode     Feature = 1 << iota // calls a function that decides whether it matches
	Writes                           // may write properties
	Water                            // behaves differently at a position that has no water
	Recovery                         // may note an error
	Trivia                           // may consume trivia
	Spans                            // asks where trivia starts
	BoundaryTest                     // has an AtBoundary node
	Rules                            // calls a rule
)

var featuresOf = [graph.Native + 1]Feature{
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
	facts []Facts
}

// Of returns the facts about a node of the graph.
func (in *Info) Of(n *graph.Node) *Facts { return &in.facts[n.ID] }

// Analyse works out the facts about every node of g.
func Analyse(g *graph.Graph) *Info {
	in := &Info{g, make([]Facts, len(g.Nodes))}
	in.settle(in.contains)
	in.settle(in.commits)
	in.settle(in.start)
	in.settle(in.softness)
	in.settle(in.open)
	in.findCycles()
	in.settle(in.infallible)
	return in
}

// settle repeats a monotonic update until it changes no node.
func (in *Info) settle(update func(*graph.Node, *Facts) (changed bool)) {
	for again := true; again; {
		again = false
		for _, n := range in.Nodes {
			again = update(n, in.Of(n)) || again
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
	case graph.Seq, graph.And, graph.Cut, graph.Scope, graph.Pin:
		holds = in.every(n.Kids, infallible)
	default:
		holds = n.Wraps() && in.every(n.Kids, infallible)
	}
	return assign(&f.Infallible, holds)
}
