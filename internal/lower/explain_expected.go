package lower

import (
	"math"
	"slices"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/report"
)

// explanation is what an explaining pass collects: the misses at the furthest position so far.
//
// A frame collects apart from those around it, so that a label can replace its misses and the
// memo can store them. Frames share one stack, and the innermost one's misses are on top.
type explanation struct {
	misses       []report.Miss
	frame        frame
	horizon      int // before it, a miss counts only for its position
	opener       int // where the opening bracket of the innermost bracketed sequence is
	tidyAt       int // how many misses a frame may have before its repeats are dropped
	typo         report.Typo
	listener     func(context.Failure)
	heard        []placedMiss // the reports of the user code that is running
	triviaStarts map[int]int  // by the end of some trivia, one more than its start
	causes       map[callAt]placedMiss
}

type placedMiss struct {
	report.Miss
	reach int
}

type frame struct {
	reach int // -1 if nothing has been missed
	base  int
}

// frontier is the misses of a frame that has ended.
type frontier struct {
	reach  int
	misses []report.Miss
}

const (
	// horizonMargin is how long before the furthest failure misses are collected. It covers the
	// word before that, which may be a mistyped keyword.
	horizonMargin = 160
	fewMisses     = 64
)

func (e *explanation) resetExplanation(horizon int) {
	e.misses, e.frame, e.typo = e.misses[:0], frame{reach: -1}, report.Typo{}
	e.horizon, e.tidyAt = horizon, fewMisses
	clear(e.causes)
	clear(e.triviaStarts)
}

// matters reports whether what is missed at pos may be part of the message.
func (e *explanation) matters(pos int) bool { return pos >= e.horizon }

// reach notes a miss without saying of what.
func (e *explanation) reach(pos int) {
	if pos > e.frame.reach {
		e.frame.reach, e.misses = pos, e.misses[:e.frame.base]
	}
}

func (e *explanation) miss(pos int, miss report.Miss) {
	if e.reach(pos); pos == e.frame.reach && e.matters(pos) {
		if e.misses = append(e.misses, miss); len(e.own()) > e.tidyAt {
			e.dropRepeats()
		}
	}
}

func (e *explanation) dropRepeats() {
	kept := len(report.WithoutRepeats(e.own()))
	e.misses, e.tidyAt = e.misses[:e.frame.base+kept], max(e.tidyAt, 2*kept)
}

func (s *State) listen(f context.Failure) {
	s.heard = append(s.heard, placedMiss{report.Miss{Want: &report.Want{Failure: f, Placed: true}}, s.Offset() - s.base})
}

func (e *explanation) own() []report.Miss { return e.misses[e.frame.base:] }

func (e *explanation) openFrame() (outer frame) {
	outer, e.frame = e.frame, frame{-1, len(e.misses)}
	return outer
}

// closeFrame merges the innermost frame into the one around it.
func (e *explanation) closeFrame(outer frame) {
	switch {
	case e.frame.reach > outer.reach:
		outer.reach = e.frame.reach
		e.misses = append(e.misses[:outer.base], e.own()...)
	case e.frame.reach < outer.reach:
		e.misses = e.misses[:e.frame.base]
	}
	if e.frame = outer; len(e.own()) > e.tidyAt {
		e.dropRepeats()
	}
}

func (e *explanation) clearFrame() { e.frame.reach, e.misses = -1, e.misses[:e.frame.base] }

// keepCauses drops the innermost frame's plain expectations.
func (e *explanation) keepCauses() {
	kept := slices.DeleteFunc(e.own(), func(m report.Miss) bool { return m.Cause == nil })
	e.misses = e.misses[:e.frame.base+len(kept)]
	if len(kept) == 0 {
		e.frame.reach = -1
	}
}

// takeFrame ends the innermost frame and returns its misses, without merging them.
func (e *explanation) takeFrame(outer frame) *frontier {
	taken := &frontier{e.frame.reach, slices.Clone(report.WithoutRepeats(e.own()))}
	e.clearFrame()
	e.frame = outer
	return taken
}

func (e *explanation) replayMisses(f *frontier) {
	e.reach(f.reach)
	for _, miss := range f.misses {
		e.miss(f.reach, miss)
	}
}

// Account is why a pass failed.
type Account = report.Account

func (s *State) expectEnd(pos int) { s.miss(pos, report.Miss{Want: report.WantEnd}) }

func (s *State) account(reach int) Account {
	tokenEnd := reach
	for s.triviaStarts[tokenEnd] > 0 {
		tokenEnd = s.triviaStarts[tokenEnd] - 1
	}
	return Account{Offset: s.base + reach, TokenEnd: s.base + tokenEnd, Misses: slices.Clone(s.own()), Typo: s.typo}
}

// Why runs an explaining closure from pos, with the properties as they are, and returns why it does
// not match the rest of the input. A first pass finds how far it gets, and a second collects there.
func Why(s *State, start Match, pos int) (Account, *Halt) {
	account, _, halt := Run(s, func(s *State, pos int) (Account, int) { return s.why(pos, start), pos }, pos)
	return account, halt
}

// runExplaining lets a document record the passes that collect nothing.
func (s *State) runExplaining(f Match, pos int) (None, int) {
	if a := s.attemptNow(); s.horizon == math.MaxInt && (a == nil || a.keeps) {
		return runRecording(s, f, pos)
	}
	return f(s, pos)
}

func (s *State) why(pos int, start Match) Account {
	properties := s.Properties()
	for horizon := math.MaxInt; ; {
		s.Begin()
		s.SetProperties(properties)
		s.liftDepthLimit()
		s.resetExplanation(horizon)
		if _, end := s.runExplaining(start, pos); end >= 0 {
			s.expectEnd(end)
		}
		switch reach := max(s.frame.reach, pos); {
		case s.matters(reach):
			return s.account(reach)
		case horizon == math.MaxInt:
			horizon = reach - horizonMargin
		default:
			horizon = pos // What was left out would not have failed after all.
		}
	}
}
