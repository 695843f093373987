package lower

import (
	"slices"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/repair"
)

// In a deep nesting, or a list that is written as a recursion, the path to a mistake is long itself.
// There an attempt starts at a rule call on that path, well above the mistake.

const (
	anchorGap      = 32  // in nested calls
	anchorDistance = 256 // the least input between an anchor and the first repair below it
)

// anchor is a rule call, with all that it got from its callers.
type anchor struct {
	call            Match
	pos, depth      int
	seen, seenAfter int // by the attempt, when the call began and when it ended
	properties      context.Properties
	place           place
	path            *repair.Frame
}

// anchoring makes some calls of a recursive rule anchors.
func anchoring(call Match) Match {
	return func(s *State, pos int) (None, int) {
		a := s.recovery.attempt
		if a == nil || !a.keeps || s.depth == 0 || s.depth%anchorGap != 0 || len(s.seeds) > 0 && s.seeds[len(s.seeds)-1].pos == pos {
			return call(s, pos)
		}
		made := anchor{call: call, pos: pos, depth: s.depth, seen: a.seen, properties: s.Properties(), place: s.place, path: a.path}
		_, end := call(s, pos)
		made.seenAfter, made.place.seedFloor = a.seen, 0
		a.anchors = append(a.anchors, made)
		return None{}, end
	}
}

// anchorBefore returns the innermost anchor that no repair from pos on can affect, or nil.
func (r *searcher) anchorBefore(pos int) *anchor {
	for i := len(r.anchors) - 2; i >= 0; i-- {
		if r.anchors[i+1].seen < pos && r.anchors[i].pos+anchorDistance < pos {
			return &r.anchors[i]
		}
	}
	return nil
}

// runFrom makes an attempt from an anchor, and reports whether that decides it. It does not if the
// call ends where nothing has failed, and so leaves the rest to its callers.
func (r *searcher) runFrom(from *anchor, a *attempt) bool {
	r.SetProperties(from.properties)
	r.place, r.depth, a.path, a.seen = from.place, from.depth, from.path, from.seen
	r.raiseCeiling()
	_, end := r.runExplaining(from.call, from.pos)
	return a.Passed || end < r.frame.reach || a.trial && end <= r.failedAt
}

// keepAnchors replaces those below where an attempt started by the ones on its way to the next failure.
func (r *searcher) keepAnchors(from *anchor, a *attempt) {
	depth := 0
	if from != nil {
		depth = from.depth
	}
	r.anchors = slices.DeleteFunc(r.anchors, func(old anchor) bool { return old.depth > depth })
	made := slices.DeleteFunc(a.anchors, func(made anchor) bool { return made.seenAfter < a.Reach || made.depth <= depth })
	slices.SortStableFunc(made, func(a, b anchor) int { return a.depth - b.depth })
	r.anchors = append(r.anchors, slices.CompactFunc(made, func(a, b anchor) bool { return a.depth == b.depth })...)
}
