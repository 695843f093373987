package repair

import (
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/repair/search"
	"github.com/atoll-peg/atoll/internal/values"
)

// losses is the items that a repair has left without a value. A pass of the recogniser finds them,
// and the pass for values only recognises them, so that no function sees a value that is made up.
type losses struct {
	finding  bool // this pass finds them
	lost     map[lostAt]bool
	lastLost bool // the item that has just ended has no value
	forgiven bool // a lookahead for marked items has needed a repair
}

// lostItem is a round of a repetition, or the first item of a list before it, or a Recover.
type lostItem struct {
	node *graph.Node
	head bool
}

type lostAt struct {
	lostItem
	pos int
}

// summarising runs f, and replaces what it logs by what judge makes of the harm in that.
func (r *state) summarising(f lower.Match, pos int, judge func(search.Harm) search.Harm) int {
	logged := r.Log.Len()
	end := f(r.State, pos)
	harm := r.harmSince(logged)
	r.Log.Truncate(logged)
	if end >= 0 {
		if harm = judge(harm); harm != 0 {
			r.logHarm(harm)
		}
	}
	return end
}

// losable lets a kid be left out of its list, if it has no value.
func losable(l *lower.Lowerer, at lower.Seam, item lostItem, f lower.Match) lower.Match {
	var recognise lower.Match
	if at.Value != values.None {
		recognise = l.Bounded(at.Node, at.Kid, l.Recognise(at.Node.Kids[at.Kid]))
	}
	return func(s *lower.State, pos int) (end int) {
		r, lost := stateOf(s), false
		switch {
		case r.finding:
			end = r.summarising(f, pos, func(harm search.Harm) search.Harm {
				if harm&search.Holed == 0 {
					return harm
				}
				// What a function of the grammar has judged in the search has a value, and must keep it.
				if lost = recognise == nil; lost {
					r.lost[lostAt{item, pos}] = true
				}
				return harm&^search.Holed | search.Damaged
			})
		case recognise != nil && r.lost[lostAt{item, pos}]:
			end, lost = recognise(s, pos), true
			if end >= 0 {
				s.Values.PushZero(at.Value) // for the loop to drop
			}
		default:
			end = f(s, pos)
		}
		r.lastLost = lost
		return end
	}
}

// forgiving notes a repair in a lookahead for marked items, where it leaves no error.
func forgiving(f lower.Match) lower.Match {
	return func(s *lower.State, pos int) int {
		logged := s.Log.Len()
		end := f(s, pos)
		if r := stateOf(s); end >= 0 && r.finding && r.harmSince(logged)&repaired != 0 {
			r.forgiven = true
			s.Examine(lower.Everything)
		}
		return end
	}
}

// pushFallback pushes the value of a Recover whose item is lost.
func pushFallback(s *lower.State, at lower.Seam, skipped context.Span) {
	if at.Value == values.None || at.Node.Action == nil {
		s.Values.PushZero(at.Value)
		return
	}
	s.Values.Span = skipped
	at.Node.Action.Run(&s.Values)
}

// recovering is for a Recover whose item the search may decide to skip.
func recovering(l *lower.Lowerer, at lower.Seam, kid lower.Match) lower.Match {
	n := at.Node
	item, recognise := lostItem{node: n}, l.Quiet().Recognise(n.Kids[0])
	kid = markedItem(n, kid)
	return func(s *lower.State, pos int) int {
		r := stateOf(s)
		if skip := r.skipOf(n, pos); skip != nil && !s.HasNoWaterAt(pos) {
			end := r.logSkip(pos, *skip, holdsMarked)
			if a := r.attempt; a != nil && s.Boundary().Resync() == nil {
				a.endMarked(end)
			}
			pushFallback(s, at, s.Span(pos, end))
			return end
		}
		switch {
		case r.finding:
			return r.summarising(kid, pos, func(harm search.Harm) search.Harm {
				// A mistake in a header is not worth the items below it, if the header has a value.
				if harm&search.Holed != 0 && at.Value == values.None || harm&(search.Damaged|search.Holed) != 0 && harm&holdsMarked == 0 {
					r.lost[lostAt{item, pos}] = true
				}
				return harm&repaired | holdsMarked
			})
		case r.lost[lostAt{item, pos}]:
			logged := s.Log.Len()
			end := recognise(s, pos)
			s.Log.Truncate(logged)
			if end >= 0 {
				r.logMistake(pos, end, 0)
				pushFallback(s, at, s.Span(pos, end))
			}
			return end
		default:
			return kid(s, pos)
		}
	}
}
