package events

import (
	"math/bits"
	"slices"

	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
)

// facts is what this mode knows about a grammar, by node. Each errs on the side on which events come later.
type facts struct {
	*analysis.Info
	logs    nodeSet           // its match may have nodes
	trims   nodeSet           // one of those may end before its trivia
	nests   nodeSet           // it may make calls that count towards the depth limit
	hasText nodeSet           // every match has text that is not trivia
	commits nodeSet           // it matches, or else fails after a cut, so that no other option is tried
	follow  []charset.Symbols // after it, the parse fails at any other symbol
}

func factsOf(info *analysis.Info) *facts {
	return graph.Shared(info.Graph, info, func() *facts {
		f := &facts{Info: info}
		f.logs = leastSet(info, mayLog)
		f.trims = leastSet(info, func(n *graph.Node, trims nodeSet) bool {
			return n.Trims && (makesNode(n) || n.MakesNode) || trims.hasAny(n.Kids)
		})
		f.nests = leastSet(info, f.mayNest)
		f.hasText = leastSet(info, f.needsText)
		f.commits = leastSet(info, f.isCommitted)
		f.findFollow()
		return f
	})
}

// nodeSet says something of each node.
type nodeSet []bool

func (set nodeSet) has(n *graph.Node) bool { return set[n.ID] }

func (set nodeSet) hasAny(nodes []*graph.Node) bool { return slices.ContainsFunc(nodes, set.has) }

func (set nodeSet) hasAll(nodes []*graph.Node) bool {
	return !slices.ContainsFunc(nodes, func(n *graph.Node) bool { return !set.has(n) })
}

// leastSet returns the smallest set that has every node for which belongs is true.
func leastSet(info *analysis.Info, belongs func(*graph.Node, nodeSet) bool) nodeSet {
	set := make(nodeSet, len(info.Nodes))
	for queue := slices.Clone(info.Nodes); len(queue) > 0; queue = queue[1:] {
		if n := queue[0]; !set.has(n) && belongs(n, set) {
			set[n.ID], queue = true, append(queue, info.Parents(n)...)
		}
	}
	return set
}

// makesNode reports whether a match of n is itself a node of the tree.
func makesNode(n *graph.Node) bool {
	return n.Field != "" || n.Kind == graph.Trivia || n.Kind == graph.Water || n.Kind == graph.Rule && !n.Hidden()
}

// passesOn reports whether n matches just where its first kid does. A Cut does, but fails in its own way.
func (f *facts) passesOn(n *graph.Node) bool {
	return n.Wraps() || n.Kind == graph.Scope || n.Kind == graph.Region || n.Kind == graph.Rule && f.Of(n).LeftCycle == nil
}

// isOpen reports whether the machine can enter n. Anything else holds its events back until it ends.
func (f *facts) isOpen(n *graph.Node) bool {
	switch n.Kind {
	case graph.Seq, graph.Choice, graph.Repeat, graph.Cut, graph.Water:
		return true
	case graph.Trivia:
		return !f.trims.has(n) // which only a grammar in Go can have, by taking a rule of the notation for trivia
	default:
		return f.passesOn(n)
	}
}

func mayLog(n *graph.Node, logs nodeSet) bool {
	return makesNode(n) || n.MakesNode || n.Kind != graph.And && n.Kind != graph.Not && logs.hasAny(n.Kids)
}

func (f *facts) mayNest(n *graph.Node, nests nodeSet) bool {
	return f.Of(n).Recursive || f.Of(n).UsesBoundary || n.Kind == graph.Operators || nests.hasAny(n.Kids)
}

func (f *facts) needsText(n *graph.Node, hasText nodeSet) bool {
	switch n.Kind {
	case graph.Literal, graph.Char, graph.Func:
		return !f.Of(n).Start.Nullable()
	case graph.Trivia:
		return false
	case graph.Seq:
		return hasText.hasAny(n.Kids)
	case graph.Choice:
		return hasText.hasAll(n.Kids)
	case graph.Repeat:
		return n.Min > 0 && hasText.has(n.Kids[0])
	case graph.Cut, graph.Then, graph.Operators, graph.NoLeadingWater:
		return hasText.has(n.Kids[0])
	default:
		return f.passesOn(n) && hasText.has(n.Kids[0])
	}
}

func (f *facts) isCommitted(n *graph.Node, commits nodeSet) bool {
	switch {
	case n.Kind == graph.Cut || f.Of(n).Infallible:
		return true
	case n.Kind == graph.Seq:
		return commits.hasAll(n.Kids)
	default:
		return f.passesOn(n) && commits.has(n.Kids[0])
	}
}

// before returns the symbols at which n, and then something that needs one of some symbols, may match.
func (f *facts) before(n *graph.Node, next charset.Symbols) charset.Symbols {
	start := f.Of(n).Start
	return start.Consuming.Or(start.Empty.And(next))
}

// findFollow leaves out the callers that the machine does not enter.
func (f *facts) findFollow() {
	f.follow = make([]charset.Symbols, len(f.Nodes))
	reached := make(nodeSet, len(f.Nodes))
	var queue []*graph.Node
	add := func(n *graph.Node, symbols charset.Symbols) {
		if all := f.follow[n.ID].Or(symbols); all != f.follow[n.ID] || !reached.has(n) {
			f.follow[n.ID], reached[n.ID], queue = all, true, append(queue, n)
		}
	}
	var end charset.Symbols
	end.Add(charset.End)
	for add(f.Root.Kids[0], end); len(queue) > 0; queue = queue[1:] {
		n := queue[0]
		switch next := f.follow[n.ID]; {
		case !f.isOpen(n) || n.Kind == graph.Water:
		case n.Kind == graph.Seq:
			for _, kid := range slices.Backward(n.Kids) {
				add(kid, next)
				next = f.before(kid, next)
			}
		case n.Kind == graph.Choice:
			for _, kid := range n.Kids {
				add(kid, next)
			}
		case n.Kind == graph.Repeat && n.Max > 1:
			add(n.Kids[0], next.Or(f.Of(n.Kids[0]).Start.Any()))
		default:
			add(n.Kids[0], next)
		}
	}
}

// contested returns the symbols at which there may be another way on than a kid of a choice, or a round of a repetition.
func (f *facts) contested(n *graph.Node, kid int) (symbols charset.Symbols) {
	if f.commits[n.Kids[kid].ID] && !f.dropsEmptyRounds(n) {
		return symbols
	}
	if n.Kind == graph.Repeat {
		return f.follow[n.ID]
	}
	for _, later := range n.Kids[kid+1:] {
		symbols = symbols.Or(f.before(later, f.follow[n.ID]))
	}
	return symbols
}

// dropsEmptyRounds reports whether n is a repetition that may have to take back a round which has matched.
func (f *facts) dropsEmptyRounds(n *graph.Node) bool {
	return n.Kind == graph.Repeat && n.Max > 1 && f.Of(n.Kids[0]).Start.Nullable()
}

// worth returns the symbols at which a kid of a choice, or a round that a repetition can do without, is tried.
func (f *facts) worth(n *graph.Node, kid int) charset.Symbols {
	start := f.Of(n.Kids[kid]).Start
	if n.Kind == graph.Repeat && n.Max > 1 {
		return start.Consuming
	}
	return start.Any()
}

// mostFirstBytes tells text from a name in any script, which has fewer bytes to start with.
const mostFirstBytes = 200

// startsAnywhere reports whether nearly any byte may be the first of n.
func (f *facts) startsAnywhere(n *graph.Node) bool {
	count := 0
	for _, word := range f.Of(n).Start.Consuming {
		count += bits.OnesCount64(word)
	}
	return count > mostFirstBytes
}
