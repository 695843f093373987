package repair

import (
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/repair/search"
)

// This file is for a mode that jumps over text which it has read in an earlier parse.
// Its functions may be called whether or not the parse is being repaired.

// Notes is what an attempt has noted on some text. Its positions count from the start of that.
type Notes struct {
	steps   int64
	misfits []search.Misfit
}

func attemptOf(s *lower.State) *attempt {
	if r := stateOf(s); r != nil {
		return r.attempt
	}
	return nil
}

// StartNotes returns what StopNotes needs.
func StartNotes(s *lower.State) (outer Notes) {
	if a := attemptOf(s); a != nil {
		outer, a.Misfits = Notes{a.steps, a.Misfits}, nil
	}
	return outer
}

// StopNotes returns what has been noted since StartNotes, which was at start.
func StopNotes(s *lower.State, outer Notes, start int) (own Notes) {
	if a := attemptOf(s); a != nil {
		own, a.Misfits = Notes{a.steps - outer.steps, a.Misfits}, outer.misfits
		for i, m := range own.misfits {
			a.noteMisfit(m)
			own.misfits[i].Start, own.misfits[i].Closer = m.Start-start, m.Closer-start
		}
	}
	return own
}

// Replay notes the same again, for text that starts at from and has looked as far as to.
func (n *Notes) Replay(s *lower.State, from, to int) {
	r := stateOf(s)
	if r == nil {
		return
	}
	r.lastLost = false
	a := r.attempt
	if a == nil {
		return
	}
	a.seen = max(a.seen, to)
	if a.keeps || from >= a.changed {
		a.steps += n.steps
		for _, m := range n.misfits {
			a.noteMisfit(search.Misfit{Bracket: m.Bracket, Start: from + m.Start, Closer: from + m.Closer})
		}
	}
}

// FreeOfCharge calls f, and does not count its steps against the budget of the search.
func FreeOfCharge(s *lower.State, f func()) {
	if a := attemptOf(s); a != nil {
		defer func(steps int64) { a.steps = steps }(a.steps)
	}
	f()
}

// MayJump reports whether the pass can do without reading some text. It cannot where there are
// repairs. After those, a trial can where it notes no lines.
func MayJump(s *lower.State, from, to int) bool {
	r := stateOf(s)
	if r == nil {
		return true
	}
	if a := r.attempt; a != nil {
		notesNoLines := a.isTrial && from >= a.changed && to < a.limit && !a.Passed && (a.lines.isFull || to < a.lines.from)
		if to >= a.changed && !notesNoLines || to > s.Source.Len() {
			return false
		}
	}
	return r.plan.Next(from) > to
}

// IsFindingLosses reports whether this is the pass that finds the items which have no value.
func IsFindingLosses(s *lower.State) bool { return stateOf(s).finding }
