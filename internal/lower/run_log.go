package lower

import (
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/repair"
)

// Event is an entry of the log: a tree node or a repair. The log is an immutable list,
// newest first, so saving it, restoring it and reusing a part of it all take constant time.
type Event struct {
	Node       *graph.Node // nil if this only groups what is Inside
	Start, End int
	Inside     *Event
	Earlier    *Event
	fault      *fault
	harm       repair.Harm
	Packed     uint32 // where a Tape has what was Inside, or 0
}

// Log returns the newest event.
func (s *State) Log() *Event { return s.log }

// logged makes f's match an event, when a tree is wanted. Only a rule's or a label's is kept if it is empty.
func logged[T any](l *Lowerer, n *graph.Node, f Func[T]) Func[T] {
	if l.mode != Tree {
		return f
	}
	keepsEmpty := n.Kind == graph.Rule || n.Field != ""
	packs := l.Optimises() && n != island
	return func(s *State, pos int) (T, int) {
		earlier := s.log
		s.log = nil
		v, end := f(s, pos)
		if packs && s.Tape != nil {
			earlier = s.Tape.add(n, pos, end, keepsEmpty, s.log, earlier)
		} else if end > pos || end == pos && (keepsEmpty || s.log != nil) {
			earlier = &Event{Node: n, Start: pos, End: end, Inside: s.log, Earlier: earlier}
		}
		s.log = earlier
		return v, end
	}
}

var island = &graph.Node{Kind: graph.NoLeadingWater}

func logIsland[T any](l *Lowerer, f Func[T]) Func[T] { return logged(l, island, f) }

// applicationLog makes a node of each application of an operator table.
// While an expression is being read, the log has only its own events.
type applicationLog struct{ table, left, right *graph.Node }

// newApplicationLog returns nil unless such nodes are wanted.
func newApplicationLog(l *Lowerer, table *graph.Node) *applicationLog {
	if l.mode != Tree || !table.MakesNode {
		return nil
	}
	operand := func(label string) *graph.Node { return &graph.Node{Kind: graph.Map, Field: label, Trims: table.Trims} }
	return &applicationLog{table, operand("left"), operand("right")}
}

// add makes the log one application. The events up to before are those of its left operand, which ends at pos.
func (a *applicationLog) add(s *State, before *Event, start, pos, end int, hasLeft bool) {
	inside := before
	if hasLeft {
		inside = &Event{Node: a.left, Start: start, End: pos, Inside: before}
	}
	s.log = &Event{Node: a.table, Start: start, End: end, Inside: rebased(s.log, before, inside)}
}

// rebased returns a log with onto in the place of its older part from.
func rebased(log, from, onto *Event) *Event {
	var newest *Event
	link := &newest
	for ; log != from && log != nil; log = log.Earlier {
		copied := *log
		*link, link = &copied, &copied.Earlier
	}
	*link = onto
	return newest
}

// withOwnLog runs f on an empty log, and adds what it logs as a group.
func withOwnLog[T any](f Func[T]) Func[T] {
	return func(s *State, pos int) (T, int) {
		earlier := s.log
		s.log = nil
		v, end := f(s, pos)
		if end >= 0 && s.log != nil {
			earlier = &Event{Inside: s.log, Earlier: earlier}
		}
		s.log = earlier
		return v, end
	}
}
