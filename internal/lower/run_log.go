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
}

// Log returns the newest event.
func (s *State) Log() *Event { return s.log }

// logged makes f's match an event, when a tree is wanted. Only a rule's is kept if it is empty.
func logged[T any](l *Lowerer, n *graph.Node, f Func[T]) Func[T] {
	if l.mode != Tree {
		return f
	}
	keepsEmpty := n.Kind == graph.Rule
	return func(s *State, pos int) (T, int) {
		earlier := s.log
		s.log = nil
		v, end := f(s, pos)
		if end > pos || end == pos && (keepsEmpty || s.log != nil) {
			earlier = &Event{Node: n, Start: pos, End: end, Inside: s.log, Earlier: earlier}
		}
		s.log = earlier
		return v, end
	}
}

var island = &graph.Node{Kind: graph.NoLeadingWater}

func logIsland[T any](l *Lowerer, f Func[T]) Func[T] { return logged(l, island, f) }
