package lower

import (
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
)

// Fault is a recovered error. It holds what is needed to run the failed parser again, so that
// only the errors that survive backtracking are ever explained.
type Fault struct {
	node       *graph.Node
	Pos        int
	properties context.Memento
	bound      *boundary
}

// Recover lowers a Recover node. The value of what it skips is fallback's, unless that is nil.
func Recover[T any](l *Lowerer, n *graph.Node, fallback func(context.Span) T) Func[T] {
	w := l.newScanner(tokenOf(n), false)
	return recovering(l, n, Lower[T](l, n.Kids[0]), func(s *State, pos int) (None, int) {
		if end, found := w.scan(s, pos, assumption{}); found {
			return None{}, end
		}
		return None{}, Fail
	}, fallback)
}

func recovering[T any](l *Lowerer, n *graph.Node, kid Func[T], water Match, fallback func(context.Span) T) Func[T] {
	explains, ownToken := l.mode == Explain, tokenOf(n) != nil
	skip := func(s *State, pos int) int {
		if resync := s.bound.resync; resync != nil && !ownToken {
			return s.aside(resync, s.bound, pos)
		}
		_, end := water(s, pos)
		return end
	}
	return func(s *State, pos int) (T, int) {
		var outer frame
		if explains {
			outer = s.openFrame()
		}
		mark := s.Mark()
		v, end := kid(s, pos)
		if end < 0 && s.dry != pos {
			s.Backtrack(mark)
			fault := Fault{n, pos, s.Capture(), s.bound}
			if end = skip(s, pos); end >= 0 {
				s.log = &Event{Node: n, Start: pos, End: end, Earlier: s.log, Fault: new(fault)}
				if fallback != nil {
					v = fallback(context.Span{Start: s.base + pos, End: s.base + end})
				}
				if explains {
					s.clearFrame()
				}
			}
		}
		if explains {
			s.closeFrame(outer)
		}
		return v, max(end, Fail)
	}
}

// Explain runs the parser that failed once more, to find out why. It changes the properties.
func (f *Fault) Explain(s *State) (Account, *Halt) {
	failed := withLowerer(s.program, Explain, func(l *Lowerer) Match {
		return explainComponent(f.node, l.match(f.node.Kids[0]))
	})
	s.Begin()
	s.Restore(f.properties)
	s.bound = f.bound
	_, _, halt := Run(s, failed, f.Pos)
	return s.Account(f.Pos), halt
}
