package lower

import "github.com/atoll-peg/atoll/internal/graph"

// stopsAt reports whether an item of the boundary matches at pos. It leaves no trace.
func (s *State) stopsAt(pos int, closedOnly bool) bool {
	symbol := s.Symbol(pos)
	for b, level := s.readBoundary(), s.level; b != nil; b, level = b.inherited(), level-1 {
		for i := range b.stops {
			if st := &b.stops[i]; st.start.Has(symbol) && (!closedOnly || !st.usesBoundary) {
				if end := s.aside(st.try, b.parent, level-1, pos); end > pos || end == pos && !st.optional {
					return true
				}
			}
		}
	}
	return false
}

// aside runs f as a call of its own: under a boundary further out, with no water at pos and no seeds.
func (s *State) aside(f Match, b *boundary, level, pos int) int {
	mark, outer := s.Mark(), s.place
	s.place = place{boundary: b, level: level, noWaterAt: pos, tryingAt: pos, seedFloor: len(s.seeds)}
	_, end := Nested(s, f, pos)
	s.place = outer
	s.Backtrack(mark)
	return end
}

func (l *Lowerer) atBoundary() Match {
	explains := l.mode == Explain
	return func(s *State, pos int) (None, int) {
		if s.tryingAt == pos || s.readBoundary().endsProbe || s.stopsAt(pos, false) {
			return None{}, pos
		}
		if explains {
			s.explainBoundary(pos)
		}
		return None{}, Fail
	}
}

// fenced refuses an island that consumes something at a place where a fence of its boundary matches.
func fenced[T any](l *Lowerer, n *graph.Node, island Func[T]) Func[T] {
	if !l.MindsFences(n) {
		return island
	}
	explains := l.mode == Explain
	return func(s *State, pos int) (T, int) {
		outside := s.tryingAt != pos && s.atFence(pos)
		if !outside {
			return island(s, pos)
		}
		// How the island would have gone is beside the point.
		var outer frame
		if explains {
			outer = s.openFrame()
		}
		v, end := island(s, pos)
		if explains {
			s.clearFrame()
			s.miss(pos, unexplained)
			s.closeFrame(outer)
		}
		if end != pos {
			end = Fail
		}
		return v, end
	}
}

func (s *State) atFence(pos int) bool {
	for b := s.readBoundary(); b != nil && b.hasFences; b = b.inherited() {
		for _, fence := range b.fences {
			// A fence is tried on its own, up to the end of the input; what it reads of that is no read of this boundary.
			if s.aside(fence, s.boundaries.root(), s.level+1, pos) >= 0 {
				return true
			}
		}
	}
	return false
}
