package lower

import (
	"slices"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/report"
)

// explanation is what an explaining pass collects: the misses at the furthest position so far.
//
// A frame collects apart from those around it, so that a label can replace its misses and the
// memo can store them. Frames share one stack, and the innermost one's misses are on top.
type explanation struct {
	misses   []report.Miss
	frame    frame
	opener   int // where the opening bracket of the innermost bracketed sequence is
	reported bool
	typo     report.Typo
	listener func(context.Failure)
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

func (e *explanation) resetExplanation() {
	e.misses, e.frame, e.typo = e.misses[:0], frame{reach: -1}, report.Typo{}
}

func (e *explanation) miss(pos int, miss report.Miss) {
	if pos > e.frame.reach {
		e.frame.reach, e.misses = pos, e.misses[:e.frame.base]
	}
	if pos == e.frame.reach {
		e.misses = append(e.misses, miss)
	}
}

func (s *State) listen(f context.Failure) {
	s.reported = true
	s.miss(s.Offset()-s.base, report.Miss{Want: &report.Want{Failure: f, Placed: true}})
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
	e.frame = outer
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
	taken := &frontier{reach: e.frame.reach}
	for _, miss := range e.own() {
		if !slices.ContainsFunc(taken.misses, miss.Repeats) {
			taken.misses = append(taken.misses, miss)
		}
	}
	e.clearFrame()
	e.frame = outer
	return taken
}

func (e *explanation) replayMisses(f *frontier) {
	for _, miss := range f.misses {
		e.miss(f.reach, miss)
	}
}

// Account is why a pass failed.
type Account = report.Account

// Account returns what an explaining pass that started at pos has collected.
func (s *State) Account(pos int) Account {
	return Account{Offset: s.base + max(s.frame.reach, pos), Misses: slices.Clone(s.own()), Typo: s.typo}
}

// ExpectEnd notes that the input should have ended at pos.
func (s *State) ExpectEnd(pos int) { s.miss(pos, report.Miss{Want: report.WantEnd}) }
