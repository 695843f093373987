// Package repair is the mode that reads an input which has mistakes.
//
// The input is never changed. Package search proposes repairs, each a note at a position, and the
// closures of this mode obey those notes. One run of them with some repairs is an attempt. When the
// search is over, one pass finds the items that have lost their values, and a last one makes the result.
package repair

import (
	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/explain"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/repair/search"
	"github.com/atoll-peg/atoll/internal/values"
)

// Mode is the mode. Its closures run between the start of a Search and End.
type Mode struct{ lower.NoChange }

// Role says that repairs change how the input is read.
func (Mode) Role() lower.Role { return lower.Alters }

// Prepare rules short cuts out, since a repair can make anything match.
func (Mode) Prepare(_ *lower.Lowerer, needs *lower.Needs) {
	needs.EveryCall, needs.AlwaysUndo, needs.Trivia = true, true, true
}

// Keeps keeps what a repair may take for granted.
func (Mode) Keeps(l *lower.Lowerer, n *graph.Node) bool { return grammarOf(l).IsHole(n) }

// Insists has every call made at a position with repairs, where the next byte says nothing.
func (Mode) Insists(_ *lower.Lowerer, n *graph.Node) func(*lower.State, int) bool {
	if n.Kind == graph.Not {
		return func(s *lower.State, pos int) bool { return stateOf(s).plan.At(pos) != nil } // negation has asked already
	}
	return func(s *lower.State, pos int) bool { return stateOf(s).siteAt(pos) != nil }
}

// Wrap makes closures obey the repairs.
func (Mode) Wrap(l *lower.Lowerer, at lower.Seam, f lower.Match) lower.Match {
	switch n := at.Node; at.Kind {
	case lower.Terminal:
		if n.Kind == graph.Not {
			return negation(l, n, f)
		}
		return terminal(l, at, f)
	case lower.Node:
		return node(l, at, f)
	case lower.Child:
		f = child(l, at, f)
		if l.Has(explain.Mode{}) && (n.Kind == graph.Repeat || n.Kind == graph.Operators && at.Kid > 0) {
			return optional(f)
		}
	case lower.Call:
		if l.Has(explain.Mode{}) && l.AddsDepth(n) && at.Value == values.None {
			return restartable(f)
		}
	case lower.Text:
		return text(f)
	case lower.Lookahead:
		if l.Of(n).Contains&analysis.Recovery != 0 {
			return forgiving(f)
		}
	default:
	}
	return f
}

func node(l *lower.Lowerer, at lower.Seam, f lower.Match) lower.Match {
	g, n := grammarOf(l), at.Node
	switch {
	case n.Kind == graph.Recover && g.decided[n.ID]:
		f = skippingAtOnce(l, at, f)
	case n.Kind == graph.Recover:
		f = recovering(l, at, f)
	case n.Kind == graph.Seq && g.IsStructural(n) && (at.Value != values.None || l.Core(n) == n):
		f = sequence(g, n, f)
	}
	if at.Value == values.None && g.IsHole(n) {
		return hole(l, n, f)
	}
	return f
}

func child(l *lower.Lowerer, at lower.Seam, f lower.Match) lower.Match {
	g, n := grammarOf(l), at.Node
	switch {
	case !g.IsStructural(n):
		return f
	case n.Kind == graph.Repeat && g.HasItems(n):
		return framed(search.Round, n, passingOver(losable(l, at, lostItem{node: n}, f)))
	case n.Kind != graph.Seq:
		return passingOver(f)
	}
	closer, isBlock := g.CloserOf(n)
	closes := isBlock && closer == at.Kid
	if at.Kid > 0 {
		harm := search.Holed
		if _, aligned := g.AlignedCloserOf(n); closes || aligned && at.Kid > closer || g.IsTerminator(n.Kids[at.Kid]) {
			harm = search.Damaged
		}
		f = finishing(at, g, f, harm)
	}
	if closes {
		f = closing(n, f)
	}
	if n.List && at.Kid == 0 {
		f = losable(l, at, lostItem{n.Kids[1], true}, f)
	}
	if g.IsHead(n, at.Kid) {
		f = framed(search.Head, n.Kids[at.Kid], f)
	}
	return passingOver(f)
}

// grammar is what recovery knows about a grammar.
type grammar struct {
	*search.Shape
	decided []bool // by node; see decidedByAuthor
}

func grammarOf(l *lower.Lowerer) *grammar {
	return graph.Shared(l.Graph, Mode{}, func() *grammar { return &grammar{search.ShapeOf(l.Info), decidedByAuthor(l.Graph)} })
}

// ShapeOf returns what the tokens and items of a lowerer's grammar are.
func ShapeOf(l *lower.Lowerer) *search.Shape { return grammarOf(l).Shape }
