package lower

import (
	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/values"
)

// rule is a rule lowered for one list of modes, with or without its value.
type rule struct {
	body    Match
	node    *graph.Node
	facts   *analysis.Facts
	slot    int
	value   values.Type
	counts  bool // towards the depth limit
	memoize func(s *State, run Match, pos int) (int, Note)
}

func (l *Lowerer) rule(n *graph.Node, want values.Type) Match {
	if l.inlinesWithValue(n) {
		return l.Lower(n.Kids[0], want)
	}
	slot := nextSlot(&l.callSlots)
	r := &rule{node: n, facts: l.Of(n), slot: slot, value: want, counts: l.AddsDepth(n), memoize: l.needs.Memoize}
	l.later(func() {
		r.body = l.wrap(Seam{Kind: Body, Node: n, Value: want}, l.Lower(n.Kids[0], want))
		if r.facts.LeftCycle != nil {
			r.body = l.growing(r, r.body)
		}
	})

	call := func(s *State, pos int) int {
		if pos <= s.started[slot] {
			return r.reenter(s, pos)
		}
		s.started[slot] = pos
		if s.depth >= int(s.ceiling.Load()) {
			return s.onNewStack(r.body, pos)
		}
		s.depth++
		s.deepest = max(s.deepest, s.depth)
		end := r.body(s, pos)
		s.depth--
		return end
	}
	if !r.counts {
		call = func(s *State, pos int) int {
			if pos <= s.started[slot] {
				return r.reenter(s, pos)
			}
			s.started[slot] = pos
			return r.body(s, pos)
		}
	}
	if r.facts.LeftCycle != nil {
		call = r.seeded(call)
	} else {
		call = l.bypassing(r, call)
	}
	return l.wrap(Seam{Kind: Call, Node: n, Kid: slot, Value: want}, call)
}

// WasReused reports whether the call at a seam, which has just returned, took its result from the
// memo or a seed. It has to be asked after each.
func (s *State) WasReused(call Seam) bool {
	reused := s.lastReused == call.Kid
	s.lastReused = -1
	return reused
}

// run calls the body without the memo.
func (r *rule) run(s *State, pos int) int {
	if r.counts {
		return s.nested(r.body, pos)
	}
	s.Poll(pos)
	return r.body(s, pos)
}
