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
	end        int
	passed     bool   // the parser matched; see Review
	before     *Fault // the one that passed just before it, if that is known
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
		if s.readLinks(1); s.boundary.resync != nil && !ownToken {
			return s.aside(s.boundary.resync, s.boundary, s.level, pos)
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
		var passed *Fault
		if s.reviewing && s.noWaterAt != pos {
			passed = &Fault{node: n, Pos: pos, properties: s.Capture(), bound: s.boundary, passed: true}
		}
		v, end := kid(s, pos)
		if end >= 0 && passed != nil {
			s.log = &Event{Earlier: s.log, Fault: passed}
		}
		if end < 0 && s.noWaterAt != pos {
			s.Backtrack(mark)
			fault := Fault{node: n, Pos: pos, properties: s.Capture(), bound: s.boundary}
			if end = skip(s, pos); end >= 0 {
				fault.end = end
				s.log = &Event{Node: n, Start: pos, End: end, Earlier: s.log, Fault: new(fault)}
				var none T
				if v = none; fallback != nil {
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

// Review runs a parse that has recovered once more, and returns its faults, each with the item before it.
// What that item tried and gave up, such as an else without its colon, is often the real mistake.
func Review(s *State, start Match, initial context.Memento) ([]*Fault, *Halt) {
	s.Begin()
	s.Restore(initial)
	s.reviewing = true
	_, _, halt := Run(s, start, 0)
	s.reviewing = false
	var faults []*Fault
	var last *Fault
	for _, f := range s.Faults() {
		if !f.passed {
			fault := *f // the memo can put one fault in two places
			if last != nil && last.passed {
				fault.before = last
			}
			faults = append(faults, &fault)
		}
		last = f
	}
	return faults, halt
}

// Explain runs the parser that failed once more, to find out why. It changes the properties.
func (f *Fault) Explain(s *State) (Account, *Halt) {
	failed := withLowerer(s.program, Explain, func(l *Lowerer) Match {
		return explainComponent(f.node, l.match(f.node.Kids[0]))
	})
	s.Restore(f.properties)
	own, halt := s.account(f.Pos, func(s *State, pos int) (None, int) {
		s.boundary = f.bound
		return failed(s, pos)
	})
	if f.before == nil || halt != nil {
		return own, halt
	}
	earlier, halt := f.before.Explain(s)
	if own.Offset < earlier.Offset && earlier.Offset < s.base+f.end {
		return earlier, halt
	}
	if own.Typo.Keyword == "" && earlier.Typo.Start >= s.base+f.Pos {
		own.Typo = earlier.Typo
	}
	return own, halt
}
