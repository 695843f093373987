package lower

import (
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/values"
)

// stopsAt reports whether an item of the boundary matches at pos. It leaves no trace.
func (s *State) stopsAt(pos int, closedOnly bool) bool {
	symbol := s.Symbol(pos)
	for b, level := s.ReadBoundary(), s.level; b != nil; b, level = b.inherited(), level-1 {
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

// TryStopsOpenly tries every stop at pos with all the modes on. It calls atEnd where the end of the input is one.
func (s *State) TryStopsOpenly(pos int, atEnd func()) {
	for b, level := s.boundary, s.level; b != nil; b, level = b.inherited(), level-1 {
		if b.link == endOfInput {
			atEnd()
		}
		for _, st := range b.stops {
			if st.open != nil {
				s.aside(st.open, b.parent, level-1, pos)
			}
		}
	}
}

// Aside runs f as a call of its own, with no water at pos and no seeds, and undoes what it does.
func (s *State) Aside(f Match, pos int) int { return s.aside(f, s.boundary, s.level, pos) }

// aside is Aside under a boundary further out.
func (s *State) aside(f Match, b *Boundary, level, pos int) int {
	mark, outer := s.Mark(), s.place
	s.place = place{boundary: b, level: level, noWaterAt: pos, tryingAt: pos, inWordAt: s.inWordAt, seedFloor: len(s.seeds)}
	end := s.nested(f, pos)
	s.place = outer
	s.Backtrack(mark)
	return end
}

func atBoundary(s *State, pos int) int {
	if s.tryingAt == pos || s.ReadBoundary().endsProbe || s.stopsAt(pos, false) {
		return pos
	}
	return Fail
}

// HasNoWaterAt reports whether an island or a stop starts at pos, so that nothing may be skipped there.
func (s *State) HasNoWaterAt(pos int) bool { return s.noWaterAt == pos }

// island lowers a NoLeadingWater. It refuses to consume anything at a place where a fence of its boundary matches.
func (l *Lowerer) island(n *graph.Node, kid Match, want values.Type) Match {
	island := func(s *State, pos int) int {
		outer := s.noWaterAt
		s.noWaterAt = pos
		end := kid(s, pos)
		s.noWaterAt = outer
		return end
	}
	if !l.MindsFences(n) {
		return l.afterWater(n, island)
	}
	fenced := l.wrap(Seam{Kind: Fenced, Node: n, Value: want}, island)
	return l.afterWater(n, func(s *State, pos int) int {
		if s.tryingAt == pos || !s.atFence(pos) {
			return island(s, pos)
		}
		end := fenced(s, pos)
		if end == pos {
			return end
		}
		if end >= 0 {
			s.Values.Drop(want, 1)
		}
		return Fail
	})
}

func (s *State) atFence(pos int) bool {
	for b := s.ReadBoundary(); b != nil && b.hasFences; b = b.inherited() {
		for _, fence := range b.fences {
			// A fence is tried on its own, up to the end of the input; what it reads of that is no read of this boundary.
			if s.aside(fence, s.boundaries.root(), s.level+1, pos) >= 0 {
				return true
			}
		}
	}
	return false
}
