package lower

import (
	"slices"

	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/values"
)

// Match is a lowered parser. It returns the position after its match, or one of the codes below.
type Match func(s *State, pos int) int

// The codes that a closure returns in place of a position.
const (
	Fail      = -1
	Committed = -2 // failed after a cut
)

// Lowerer lowers one program for one list of modes.
type Lowerer struct {
	*Program
	*analysis.Info
	variant
	modes      []Mode
	needs      Needs
	trimsSpans bool // something asks where trailing trivia starts

	matches, valued []Match // by node, without and with its value
	probes          map[*graph.Node]Match
	links           map[edge]*link
	sizes           map[*graph.Node]int
	classes         map[*graph.Node]*charset.Class
}

// edge is a kid in its place.
type edge struct {
	parent *graph.Node
	index  int
}

func (e edge) node() *graph.Node { return e.parent.Kids[e.index] }

// Has reports whether a mode is on.
func (l *Lowerer) Has(mode Mode) bool { return slices.Contains(l.modes, mode) }

// Optimises reports whether closures may take short cuts.
func (l *Lowerer) Optimises() bool { return l.isPlain || !l.needs.EveryCall }

// dirties reports whether n may change the state, so that backtracking over it must restore that.
func (l *Lowerer) dirties(n *graph.Node) bool {
	features := analysis.Writes | l.needs.Logs
	if l.trimsSpans {
		features |= analysis.Trivia
	}
	return l.needs.AlwaysUndo || l.Of(n).Contains&features != 0
}

// Recognise returns a closure that matches n, and makes no value.
func (l *Lowerer) Recognise(n *graph.Node) Match { return l.Lower(n, values.None) }

// Lower returns n's closure. If it matches it pushes n's value, unless the type that is wanted is None.
func (l *Lowerer) Lower(n *graph.Node, want values.Type) Match {
	known := &l.valued[n.ID]
	if want == values.None {
		known = &l.matches[n.ID]
	}
	switch {
	case *known != nil:
	case want == values.None:
		*known = l.wrap(Seam{Kind: Node, Node: n}, l.recogniser(n))
	case hasTextAsValue(n):
		*known = l.textOf(n) // whose recogniser has the wrappers
	default:
		*known = l.wrap(Seam{Kind: Node, Node: n, Value: want}, l.byKind(n, want))
	}
	return *known
}

// Child is Lower for a kid of a sequence, a repetition or an operator table, which gives the kid its boundary.
func (l *Lowerer) Child(n *graph.Node, i int, want values.Type) Match {
	return l.wrap(Seam{Child, n, i, want}, l.Bounded(n, i, l.Lower(n.Kids[i], want)))
}

func hasTextAsValue(n *graph.Node) bool {
	return n.Kind == graph.Literal || n.Kind == graph.Char || n.Kind == graph.Water || n.Kind == graph.Seq && n.Pick == graph.PickText
}

// recogniser takes the short cuts that are open only where no value is wanted.
func (l *Lowerer) recogniser(n *graph.Node) Match {
	if core := l.Core(n); core != n {
		return l.Recognise(core)
	}
	if class := l.ClassOf(n); class != nil {
		return l.terminal(n, l.matchChar(class))
	}
	if (n.Kind == graph.Repeat || n.Kind == graph.Choice) && l.regular(n) {
		return following(l.stepsOf(n))
	}
	// User code in a left-recursive cycle may judge the value of a seed.
	if cycle := l.Of(n).LeftCycle; n.Kind == graph.Rule && n.Yields != values.None && cycle != nil && cycle.NeedsValues {
		return dropping(l.Lower(n, n.Yields), n.Yields)
	}
	return l.byKind(n, values.None)
}

func (l *Lowerer) byKind(n *graph.Node, want values.Type) Match {
	switch n.Kind {
	case graph.Literal:
		return l.terminal(n, l.matchLiteral(n))
	case graph.End:
		return l.terminal(n, matchEnd)
	case graph.Not:
		return l.terminal(n, l.not(n))
	case graph.Func:
		return l.wrap(Seam{Kind: Terminal, Node: n, Value: want}, l.custom(n, want))
	case graph.Then:
		return notInWord(n, l.then(n, want))
	case graph.Seq:
		return l.sequence(n, want)
	case graph.Choice:
		return l.choice(n, l.options(n), func(option *graph.Node) Match { return l.Lower(option, want) })
	case graph.Repeat:
		return l.repetition(n, want)
	case graph.Operators:
		return l.operators(n, want)
	case graph.Rule:
		return l.rule(n, want)
	case graph.Water:
		return l.water(n)
	case graph.AtBoundary:
		return atBoundary
	default:
		return l.wrapper(n, want)
	}
}

func (l *Lowerer) terminal(n *graph.Node, f Match) Match {
	return l.wrap(Seam{Kind: Terminal, Node: n}, f)
}

// dropping returns f without its value.
func dropping(f Match, value values.Type) Match {
	if value == values.None {
		return f
	}
	return func(s *State, pos int) int {
		end := f(s, pos)
		if end >= 0 {
			s.Values.Drop(value, 1)
		}
		return end
	}
}
