package lower

import (
	"reflect"

	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
)

// The codes that a closure returns in place of a position.
const (
	Fail      = -1
	Committed = -2 // failed after a cut
)

// None is the value of a recogniser. A parser of this type is lowered to one.
type None = struct{}

// Func is a lowered parser.
type Func[T any] func(s *State, pos int) (T, int)

// Match is a recogniser.
type Match = Func[None]

// Builder is the type of a node's Build and Recognise.
type Builder[T any] func(l *Lowerer, n *graph.Node) Func[T]

// Mode is what a set of closures does besides matching.
type Mode uint8

// The modes. Each is lowered when it is first needed, so none slows another.
const (
	Fast    Mode = iota
	Tree         // logs nodes
	Explain      // collects what was expected
	Trace        // reports rule calls
	plain        // like Fast, without automata, for them to fall back on
	modes
)

// Lowerer lowers one program in one mode.
type Lowerer struct {
	*Program
	*analysis.Info
	family     int
	mode       Mode
	mends      bool    // its closures obey a plan of repairs
	trimsSpans bool    // some node asks where trailing trivia starts
	matches    []Match // by node
	values     []any   // by node, a Func[T]
	probes     map[*graph.Node]Match
	links      map[edge]*link
	sizes      map[*graph.Node]int
	classes    map[*graph.Node]*charset.Class
}

// edge is a kid in its place.
type edge struct {
	parent *graph.Node
	index  int
}

func (e edge) node() *graph.Node { return e.parent.Kids[e.index] }

// Optimises reports whether closures may skip what cannot match. Explanations and traces
// have to show every attempt, a repair can make anything match, and a document needs every round and keyword.
func (l *Lowerer) Optimises() bool {
	return l.mode != Explain && l.mode != Trace && !l.mends && !l.keepsPieces()
}

// Dirties reports whether n may change the state, so that backtracking over it must restore it.
func (l *Lowerer) Dirties(n *graph.Node) bool {
	if l.mends || l.keepsPieces() {
		return true
	}
	features := analysis.Writes
	if l.trimsSpans {
		features |= analysis.Trivia
	}
	if l.mode == Tree {
		features |= analysis.Rules | analysis.Trivia | analysis.Water
	}
	return l.Of(n).Contains&features != 0
}

func isNone[T any]() bool { return reflect.TypeFor[T]() == reflect.TypeFor[None]() }

// retype converts between function types that the caller knows to be the same.
func retype[T, U any](f Func[U]) Func[T] { return any(f).(Func[T]) } //nolint:forcetypeassert // see above

// Lower returns n's closure. T is the type of n's value, or None.
func Lower[T any](l *Lowerer, n *graph.Node) Func[T] {
	if isNone[T]() {
		return retype[T](l.match(n))
	}
	f, done := l.values[n.ID].(Func[T])
	if !done {
		f = keepingWindow(l, n, valued[T](l, n))
		l.values[n.ID] = f
	}
	return f
}

// Child is Lower for a kid of a sequence or repetition, which gives the kid its boundary.
func Child[T any](l *Lowerer, n *graph.Node, i int) Func[T] {
	e := edge{n, i}
	f := bounded(l, e, Lower[T](l, e.node()))
	if l.mode == Explain {
		f = explainBracket(e, f)
	}
	return mendChild(l, e, f)
}

// Dropping returns the Recognise of a node that needs its value even when nobody else does.
func Dropping[T any](build Builder[T]) Builder[None] {
	return func(l *Lowerer, n *graph.Node) Match {
		f := build(l, n)
		if isNone[T]() {
			return retype[None](f)
		}
		return func(s *State, pos int) (None, int) {
			_, end := f(s, pos)
			return None{}, end
		}
	}
}

func valued[T any](l *Lowerer, n *graph.Node) Func[T] {
	if build, ok := n.Build.(Builder[T]); ok {
		return aroundSequence(l, n, build(l, n))
	}
	switch n.Kind {
	case graph.Literal, graph.Char, graph.Water:
		return retype[T](l.textOf(n))
	case graph.Text:
		return retype[T](l.textOf(n.Kids[0]))
	case graph.Seq:
		if n.Pick == graph.PickText {
			return retype[T](l.textOf(n))
		}
		return aroundSequence(l, n, picking[T](l, n))
	default:
		return passing[T](l, n)
	}
}

func (l *Lowerer) match(n *graph.Node) Match {
	if l.matches[n.ID] == nil {
		l.matches[n.ID] = keepingWindow(l, n, l.mendHole(n, l.recogniser(n)))
	}
	return l.matches[n.ID]
}

func (l *Lowerer) recogniser(n *graph.Node) Match {
	if core := l.core(n); core != n {
		return l.match(core)
	}
	if class := l.classOf(n); class != nil {
		return l.terminal(n, l.matchChar(class))
	}
	if (n.Kind == graph.Repeat || n.Kind == graph.Choice) && l.regular(n) {
		return following(l.stepsOf(n))
	}
	switch n.Kind {
	case graph.Literal:
		return marking(l, n, l.terminal(n, l.matchLiteral(n)))
	case graph.End:
		return l.terminal(n, matchEnd)
	case graph.Seq:
		return aroundSequence(l, n, l.sequence(n))
	case graph.Repeat:
		return l.repetition(n)
	case graph.Not:
		return l.not(n)
	case graph.Water:
		return l.water(n)
	case graph.AtBoundary:
		return l.atBoundary()
	case graph.Operators:
		return l.operators(n)
	case graph.Func, graph.Then:
		return n.Recognise.(Builder[None])(l, n) //nolint:forcetypeassert // these kinds always have one
	case graph.Recover:
		return Recover[None](l, n, nil)
	case graph.Rule:
		cycle := l.Of(n).LeftCycle
		if build, ok := n.Recognise.(Builder[None]); ok && cycle != nil && cycle.NeedsValues {
			return build(l, n)
		}
	default:
	}
	return passing[None](l, n)
}

func (l *Lowerer) terminal(n *graph.Node, f Match) Match {
	return explainTerminal(l, n, mendTerminal(l, n, f))
}

// aroundSequence adds what some modes do around a sequence. For another kind of node it returns f.
func aroundSequence[T any](l *Lowerer, n *graph.Node, f Func[T]) Func[T] {
	if n.Kind != graph.Seq {
		return f
	}
	return mendSequence(l, n, explainSequence(l, n, f))
}

// passing lowers the kinds whose value is a kid's value.
func passing[T any](l *Lowerer, n *graph.Node) Func[T] {
	switch n.Kind {
	case graph.Rule:
		return lowerRule[T](l, n)
	case graph.Choice:
		return choice(l, l.options(n), func(option *graph.Node) Func[T] { return Lower[T](l, option) })
	default:
	}
	kid := Lower[T](l, n.Kids[0])
	switch n.Kind {
	case graph.And:
		return and(soundLookahead(l, n, forgiving(l, n, kid)))
	case graph.Cut:
		return cut(kid)
	case graph.Scope:
		return marking(l, n, scope(n.Property, kid))
	case graph.Region:
		return region(l, n, kid)
	case graph.NoLeadingWater:
		return logIsland(l, fenced(l, n, noLeadingWater(kid)))
	case graph.Label:
		return explainLabel(l, n, kid)
	case graph.Lexeme:
		return explainLexeme(l, kid)
	case graph.Trivia:
		return trivia(l, n, explainTrivia(l, kid))
	default:
		if n.Field != "" {
			return logged(l, n, kid)
		}
		return kid
	}
}
