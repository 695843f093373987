package repair

import (
	"slices"

	"github.com/atoll-peg/atoll/internal/explain"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/repair/search"
)

// In a deep nesting, or a list that is written as a recursion, the path to a mistake is long itself.
// There an attempt starts at a rule call on that path, well above the mistake.

const (
	restartGap      = 32  // in nested calls
	restartDistance = 256 // the least input between such a call and the first repair below it
)

// restart is a rule call, with all that it got from its callers.
type restart struct {
	lower.CallPath
	call            lower.Match
	pos             int
	seen, seenAfter int // by the attempt, when the call began and when it ended
	path            *search.Frame
}

// restartable notes some calls of a recursive rule.
func restartable(call lower.Match) lower.Match {
	return func(s *lower.State, pos int) int {
		a := stateOf(s).attempt
		if a == nil || !a.keeps || s.Depth() == 0 || s.Depth()%restartGap != 0 || s.HasSeedAt(pos) {
			return call(s, pos)
		}
		made := restart{CallPath: s.CallPath(), call: call, pos: pos, seen: a.seen, path: a.path}
		end := call(s, pos)
		made.seenAfter = a.seen
		a.restarts = append(a.restarts, made)
		return end
	}
}

// restartBefore returns the innermost call that no repair from pos on can affect, or nil.
func (r *Searcher) restartBefore(pos int) *restart {
	for i := len(r.restarts) - 2; i >= 0; i-- {
		if r.restarts[i+1].seen < pos && r.restarts[i].pos+restartDistance < pos {
			return &r.restarts[i]
		}
	}
	return nil
}

// runFrom makes an attempt from a call, and reports whether that decides it. It does not if the
// call ends where nothing has failed, and so leaves the rest to its callers.
func (r *Searcher) runFrom(from *restart, a *attempt) bool {
	r.Resume(from.CallPath)
	a.path, a.seen = from.path, from.seen
	end := r.call(from.call, from.pos)
	return a.Passed || end < explain.Of(r.State).Furthest() || a.isTrial && end <= r.FailedAt
}

// keepRestarts replaces those below where an attempt started by the ones on its way to the next failure.
func (r *Searcher) keepRestarts(from *restart, a *attempt) {
	depth := 0
	if from != nil {
		depth = from.Depth
	}
	r.restarts = slices.DeleteFunc(r.restarts, func(old restart) bool { return old.Depth > depth })
	made := slices.DeleteFunc(a.restarts, func(made restart) bool { return made.seenAfter < a.Reach || made.Depth <= depth })
	slices.SortStableFunc(made, func(a, b restart) int { return a.Depth - b.Depth })
	r.restarts = append(r.restarts, slices.CompactFunc(made, func(a, b restart) bool { return a.Depth == b.Depth })...)
}
