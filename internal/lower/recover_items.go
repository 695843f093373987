package lower

import (
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/repair"
)

// losses is the items that a repair has left without a value. A pass of the recogniser finds them,
// and the pass for values only recognises them, so that no function sees a value that is made up.
type losses struct {
	weighing bool // this pass finds them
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

// Besides those of package repair, the log has these kinds of harm.
const (
	repaired    = repair.Holed << (1 + iota) // any repair at all
	holeInText                               // a hole, and not only a guess at a text
	holdsMarked                              // a Recover has matched
)

// harmSince returns the harm in a log, back to an earlier event.
func harmSince(log, earlier *Event) (harm repair.Harm) {
	var pending []*Event
	for e := log; e != nil && e != earlier || len(pending) > 0; {
		if e == nil || e == earlier {
			e, pending = pending[len(pending)-1], pending[:len(pending)-1]
		}
		if harm |= e.harm; e.Inside != nil {
			pending = append(pending, e.Inside)
		}
		e = e.Earlier
	}
	return harm
}

// weigh runs f, and replaces what it logs by what judge makes of the harm in that.
func weigh[T any](s *State, f Func[T], pos int, judge func(repair.Harm) repair.Harm) (T, int) {
	earlier := s.log
	s.log = nil
	v, end := f(s, pos)
	if end >= 0 {
		if harm := judge(harmSince(s.log, nil)); harm != 0 {
			earlier = &Event{Earlier: earlier, harm: harm}
		}
	}
	s.log = earlier
	return v, end
}

// losable lets the item at e be left out of its list, if it has no value.
func losable[T any](l *Lowerer, e edge, item lostItem, f Func[T]) Func[T] {
	var recognise Match
	if !isNone[T]() {
		recognise = bounded(l, e, l.match(e.node()))
	}
	return func(s *State, pos int) (v T, end int) {
		r, lost := s.recovery, false
		switch {
		case r.weighing:
			v, end = weigh(s, f, pos, func(harm repair.Harm) repair.Harm {
				if harm&repair.Holed == 0 {
					return harm
				}
				// What a function of the grammar has judged in the search has a value, and must keep it.
				if lost = recognise == nil; lost {
					r.lost[lostAt{item, pos}] = true
				}
				return harm&^repair.Holed | repair.Damaged
			})
		case recognise != nil && r.lost[lostAt{item, pos}]:
			_, end = recognise(s, pos)
			lost = true
		default:
			v, end = f(s, pos)
		}
		r.lastLost = lost
		return v, end
	}
}

// forgiving notes a repair in a lookahead for marked items, where it leaves no error.
func forgiving[T any](l *Lowerer, n *graph.Node, f Func[T]) Func[T] {
	if !l.mends || l.Of(n).Contains&analysis.Recovery == 0 {
		return f
	}
	return func(s *State, pos int) (T, int) {
		earlier := s.log
		v, end := f(s, pos)
		if r := s.recovery; end >= 0 && r.weighing && harmSince(s.log, earlier)&repaired != 0 {
			if r.forgiven = true; s.document != nil {
				s.document.examine(unknown)
			}
		}
		return v, end
	}
}

// mendingLoop is what a repetition needs to lose items.
type mendingLoop struct {
	node     *graph.Node
	list     *graph.Node // the list whose later items it has, if any
	hasItems bool
	aligned  bool // its items are lines, and a block may lose them all
	marked   bool // its items are marked with Recover
	isStream bool
}

func (l *Lowerer) mendingLoop(n *graph.Node) *mendingLoop {
	round := n.Kids[0].Unwrapped()
	for round.Kind == graph.Rule && !l.Of(round).Recursive {
		round = round.Kids[0].Unwrapped()
	}
	aligned := round.Kind == graph.Seq && len(round.Kids) > 1 && resyncIn(round.Kids[0]) != nil
	var list *graph.Node
	if parents := l.Parents(n); len(parents) > 0 && parents[0].List && parents[0].Kids[1] == n && l.shape.IsStructural(parents[0]) {
		list = parents[0]
	}
	return &mendingLoop{n, list, l.shape.HasItems(n), aligned, l.shape.HasMarkedItems(n), n == l.Root}
}

// lostHeads returns 1 if the first item of the list, which has just ended, has no value, and else 0.
func (r *loop[T]) lostHeads(s *State) int {
	if r.mending != nil && r.mending.list != nil && s.recovery.lastLost {
		return 1
	}
	return 0
}

// runMending is run for input with repairs.
func (r *loop[T]) runMending(s *State, pos int, values *[]T) int {
	m, start, least := r.mending, pos, r.min
	if r.lostHeads(s) > 0 {
		least = m.list.Min
	}
	count, lost, discards := 0, 0, false
	var way *trailWalk
	if values == nil {
		values, discards = new([]T), true
	}
	base := len(*values)
	if s.recovery.attempt != nil && m.hasItems && r.max > 1 {
		way = new(trailWalk)
		pos, count = jump(s, way, m.node, pos, values, !discards)
	}
	var walk *roundWalk
	if r.pieces != nil {
		if walk = new(roundWalk); !s.walkRounds(walk, *r.pieces, pos) {
			walk = nil
		}
	}
	for count < r.max && (!m.isStream || pos == start || s.recovery.looksAhead()) {
		if a := s.recovery.attempt; m.isStream && a != nil && a.cutsOff(s, s.siteAt(pos), pos) {
			break // before the next item is waited for
		}
		if way != nil {
			pass(s, way, pos, count, (*values)[base:])
		}
		if skip := s.skipOf(m.node, pos); skip != nil && skip.Resume > pos {
			if pos = s.logSkip(pos, *skip, repair.Damaged); m.aligned {
				count++
			}
			continue
		}
		needed, round := count < r.min, r.needed
		if !needed && walk != nil {
			if end, rounds := s.beforeRound(walk, pos, count); end > pos {
				pos, count = end, count+rounds
				continue
			}
		}
		if !needed {
			if round = r.round; r.skip != nil && s.siteAt(pos) == nil {
				pos = r.skip.skip(s, pos)
			}
		}
		if way != nil && s.recovery.trial && !s.recovery.Passed {
			s.recovery.noteLine(s, pos)
		}
		mark := s.Mark()
		v, end := round(s, pos)
		if end == Committed || end == Fail && needed {
			if walk != nil {
				s.afterRounds(walk, pos, count, false)
			}
			return Fail
		}
		if end <= pos && !needed && (end < 0 || r.max > 1) {
			s.Backtrack(mark)
			break
		}
		if count++; m.hasItems && s.recovery.lastLost {
			lost++
		} else if !discards {
			*values = append(*values, v)
		}
		if end == pos && count >= r.min {
			break
		}
		pos = end
		s.Poll(pos)
	}
	if walk != nil {
		s.afterRounds(walk, pos, count, true)
	}
	if m.marked && s.recovery.weighing {
		s.log = &Event{Earlier: s.log, harm: holdsMarked}
	}
	if s.recovery.weighing && (lost > 0 || least > r.min) && count-lost < least && !m.aligned {
		s.log = &Event{Earlier: s.log, harm: repair.Holed}
	}
	return pos
}

// mendingRound lowers a round of a repetition that has items.
func mendingRound[T any](l *Lowerer, n *graph.Node) Func[T] {
	e := edge{n, 0}
	return framed(repair.Round, n, passingOver(losable(l, e, lostItem{node: n}, bounded(l, e, Lower[T](l, e.node())))))
}

// mendingOption is Option for input with repairs.
func mendingOption[T any](l *Lowerer, n *graph.Node, absent T) Func[T] {
	r := newLoop[T](l, n)
	return func(s *State, pos int) (T, int) {
		var values []T
		if pos = r.run(s, pos, &values); len(values) == 0 {
			return absent, pos
		}
		return values[0], pos
	}
}

// Recover lowers a Recover node. The value of a lost item is fallback's, unless that is nil.
func Recover[T any](l *Lowerer, n *graph.Node, fallback func(context.Span) T) Func[T] {
	kid := Lower[T](l, n.Kids[0])
	if !l.mends {
		return kid
	}
	if l.decided[n.ID] {
		return skippingAtOnce(l, n, kid, fallback)
	}
	recognise := l.lowerer(Fast).match(n.Kids[0])
	item, kid := lostItem{node: n}, markedItem(n, kid)
	replaced := func(s *State, pos, end int) (v T) {
		if fallback != nil {
			v = fallback(s.Span(pos, end))
		}
		return v
	}
	return func(s *State, pos int) (T, int) {
		r := s.recovery
		if skip := s.skipOf(n, pos); skip != nil && s.noWaterAt != pos {
			end := s.logSkip(pos, *skip, holdsMarked)
			if a := r.attempt; a != nil && s.boundary.resync == nil {
				a.endMarked(end)
			}
			return replaced(s, pos, end), end
		}
		switch {
		case r.weighing:
			return weigh(s, kid, pos, func(harm repair.Harm) repair.Harm {
				// A mistake in a header is not worth the items below it, if the header has a value.
				if harm&repair.Holed != 0 && isNone[T]() || harm&(repair.Damaged|repair.Holed) != 0 && harm&holdsMarked == 0 {
					r.lost[lostAt{item, pos}] = true
				}
				return harm&repaired | holdsMarked
			})
		case r.lost[lostAt{item, pos}]:
			earlier := s.log
			_, end := recognise(s, pos)
			if s.log = earlier; end < 0 {
				var none T
				return none, end
			}
			s.log = &Event{Node: mistake, Start: pos, End: end, Earlier: earlier, harm: repaired}
			return replaced(s, pos, end), end
		default:
			return kid(s, pos)
		}
	}
}
