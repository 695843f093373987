package analysis

import (
	"unicode/utf8"

	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
)

// Start tells from the next symbol whether a node is worth trying.
// On any symbol in neither set, it fails and passes no cut.
type Start struct {
	Consuming charset.Symbols // it may match and consume, or pass a cut
	Empty     charset.Symbols // it may match and consume nothing
}

// Any returns the symbols at which the node is worth trying.
func (s Start) Any() charset.Symbols { return s.Consuming.Or(s.Empty) }

// Nullable reports whether the node may match without consuming.
func (s Start) Nullable() bool { return !s.Empty.IsEmpty() }

func (s Start) or(t Start) Start { return Start{s.Consuming.Or(t.Consuming), s.Empty.Or(t.Empty)} }

func (s Start) then(t Start) Start {
	return Start{s.Consuming.Or(s.Empty.And(t.Consuming)), s.Empty.And(t.Empty)}
}

var (
	emptyStart   = Start{Empty: charset.AllSymbols}
	unknownStart = Start{charset.AllSymbols, charset.AllSymbols}
	endOnly      = charset.Symbols{4: 1}
)

func (in *Info) start(n *graph.Node, f *Facts) bool {
	if len(n.Kids) == 0 && f.Start != (Start{}) {
		return false
	}
	start := in.startOf(n, false)
	withoutWater := start
	if f.Contains&Water != 0 {
		withoutWater = in.startOf(n, true)
	}
	changed := assign(&f.Start, start)
	return assign(&f.StartWithoutWater, withoutWater) || changed
}

func (in *Info) startOf(n *graph.Node, noWater bool) Start {
	kid := func(i int) Start {
		if noWater || n.Kind == graph.NoLeadingWater {
			return in.Of(n.Kids[i]).StartWithoutWater
		}
		return in.Of(n.Kids[i]).Start
	}
	switch n.Kind {
	case graph.Literal:
		return literalStart(n)
	case graph.Char:
		return Start{Consuming: n.Class.First()}
	case graph.End:
		return Start{Empty: endOnly}
	case graph.Func:
		return hintedStart(n.Hints)
	case graph.AtBoundary:
		return emptyStart
	case graph.Water:
		if noWater {
			return emptyStart
		}
		return unknownStart
	case graph.Recover:
		if noWater {
			return kid(0)
		}
		return unknownStart
	case graph.Seq:
		start := emptyStart
		for i := 0; i < len(n.Kids) && start.Nullable(); i++ {
			start = start.then(kid(i))
		}
		return start
	case graph.Choice:
		var start Start
		for i := range n.Kids {
			start = start.or(kid(i))
		}
		return start
	case graph.Operators:
		start := kid(0)
		for _, i := range n.Suffixes() {
			suffix := kid(i)
			if n.RowOf(i).Fixity.IsInfix() {
				suffix = suffix.then(Start{Consuming: charset.AllSymbols})
			}
			start.Consuming = start.Consuming.Or(start.Empty.And(suffix.Consuming))
		}
		for _, i := range n.Prefixes() {
			start.Consuming = start.Consuming.Or(kid(i).Consuming)
		}
		return start
	case graph.Repeat:
		if n.Min == 0 {
			return kid(0).or(emptyStart)
		}
		return kid(0)
	case graph.And:
		return Start{Empty: kid(0).Any()}
	case graph.Not:
		return Start{Empty: sure(n.Kids[0]).Not()}
	case graph.Cut:
		return Start{charset.AllSymbols, kid(0).Empty}
	case graph.Then:
		if n.Hints.InPlace {
			return kid(0)
		}
		// The code may move on from where its kid ended.
		return kid(0).then(unknownStart)
	default:
		return kid(0)
	}
}

func literalStart(n *graph.Node) Start {
	switch {
	case n.Text == "":
		return emptyStart
	case n.Fold:
		r, _ := utf8.DecodeRuneInString(n.Text)
		return Start{Consuming: charset.Folded(r).First()}
	default:
		return Start{Consuming: charset.BytesOf(n.Text[:1])}
	}
}

func hintedStart(hints graph.Hints) Start {
	first := hints.First
	if first.IsEmpty() {
		first = charset.AllSymbols
	}
	if hints.InPlace {
		return Start{Empty: first}
	}
	if hints.Consumes {
		return Start{Consuming: first.And(endOnly.Not())}
	}
	return Start{first, first}
}

// sure returns symbols at which n is certain to match.
func sure(n *graph.Node) (symbols charset.Symbols) {
	switch n = n.Unwrapped(); {
	case n.Kind == graph.Char:
		return n.Class.Sure()
	case n.Kind == graph.End:
		return endOnly
	case n.Kind == graph.Literal && len(n.Text) == 1 && n.Class == nil:
		return charset.BytesOf(n.Text)
	default:
		return symbols
	}
}
