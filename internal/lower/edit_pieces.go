package lower

import (
	"slices"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/compact"
	"github.com/atoll-peg/atoll/internal/intervals"
	"github.com/atoll-peg/atoll/internal/repair"
)

// piece is what some rounds of a repetition did. Like a memo entry it holds wherever its conditions
// do, but its places count from its start, and so it outlives edits elsewhere.
type piece struct {
	kind           pieceKind
	length, rounds int
	behind, ahead  int // the text that it rests on
	trivia         int // how much of its end is trivia
	conditions
	items []compact.Item
	harm  repair.Harm

	// What an explaining pass has noted.
	reach   int // negative if nothing was missed
	steps   int64
	misfits []repair.Misfit
}

// pieceKind is the closures that a piece can stand in for.
type pieceKind struct {
	repetition int
	mode       Mode
	mends      bool
}

type pieceEntry = intervals.Entry[*piece]

// openPiece is a piece that is being recorded, and what it has set aside.
type openPiece struct {
	start, count int
	mark         Mark
	outer        recording
	frame        frame
	steps        int64
	misfits      []repair.Misfit
}

// attemptNow returns the attempt that is under way, or nil.
func (s *State) attemptNow() *attempt {
	if s.recovery == nil {
		return nil
	}
	return s.recovery.attempt
}

// openPiece goes on as if nothing had been logged, missed or skipped before, so that the result holds for any caller.
func (s *State) openPiece(kind pieceKind, pos, count int) openPiece {
	o := openPiece{start: pos, count: count, mark: s.Mark()}
	s.log, s.lastTrivia = nil, context.Span{}
	if kind.mode == Explain {
		o.frame = s.openFrame()
	}
	if a := s.attemptNow(); a != nil {
		o.steps, o.misfits, a.Misfits = a.steps, a.Misfits, nil
	}
	s.windowAt(pos)
	o.outer = s.startRecording()
	return o
}

// closePiece returns the piece up to end and its log, without adding that or its trivia to those from before it.
func (s *State) closePiece(kind pieceKind, o *openPiece, end, count int) (*piece, *Event) {
	p := &piece{kind: kind, length: end - o.start, rounds: count - o.count, trivia: end - s.Span(o.start, end).End}
	p.conditions = s.stopRecording(o.outer)
	p.behind, p.ahead = max(o.start-int(p.examined.from), 0), int(p.examined.to)-o.start
	if kind.mode == Explain {
		p.reach = s.frame.reach - o.start
		s.closeFrame(o.frame)
	}
	if a := s.attemptNow(); a != nil {
		p.steps, p.misfits, a.Misfits = a.steps-o.steps, a.Misfits, o.misfits
		for i, m := range p.misfits {
			a.noteMisfit(m)
			p.misfits[i].Start, p.misfits[i].Closer = m.Start-o.start, m.Closer-o.start
		}
	}
	log := s.log
	s.log, s.lastTrivia = o.mark.log, o.mark.lastTrivia
	return p, log
}

// stands reports whether a piece is what this pass would find at pos, if its conditions hold.
// It is not where there are repairs, nor where the pass is after more than a piece remembers.
func (s *State) stands(p *piece, pos int) bool {
	to := pos + p.ahead
	switch a := s.attemptNow(); {
	case p.kind.mode == Explain && s.matters(to), a != nil && (!a.mayPass(pos, to) || to > s.document.shown.Len()):
		return false
	default:
		return to < s.document.sameUpTo && (s.recovery == nil || !s.recovery.plan.HasAny(pos, to))
	}
}

// mayPass reports whether an attempt can do without reading some text. After its repairs, a trial can
// once it has noted all the lines that it wants.
func (a *attempt) mayPass(from, to int) bool {
	return to < a.changed || a.trial && from >= a.changed && to < a.limit && !a.Passed && len(a.LineItems) == mostLineItems
}

// keepPiece stores a piece, among those at its position in the order of their lengths.
func (s *State) keepPiece(p *piece, pos int, log *Event) {
	switch p.kind.mode {
	case Tree:
		p.items = s.compacted(log, pos, false)
	case Fast:
		p.harm = harmSince(log, nil)
	default:
	}
	// One that cannot move rests on all before it. Those around it can, if the offsets are their own.
	behind := p.behind
	if s.Internal().RestsOnOffsets(p.effect, s.program.holdOffsets) {
		behind = pos
	}
	s.document.pieces.Update(pos, func(entries []pieceEntry) []pieceEntry {
		entries = slices.DeleteFunc(entries, func(e pieceEntry) bool { return e.Value.kind == p.kind && e.Value.length == p.length })
		at, _ := slices.BinarySearchFunc(entries, p.length, func(e pieceEntry, length int) int { return length - e.Value.length })
		return slices.Insert(entries, at, pieceEntry{Value: p, Behind: behind, Ahead: p.ahead})
	})
}

// candidate returns the longest piece of a kind that stands at pos and is shorter than a limit, or nil.
func (s *State) candidate(kind pieceKind, pos, limit int) *piece {
	for _, e := range s.document.pieces.At(pos) {
		if p := e.Value; p.kind == kind && p.length < limit && s.stands(p, pos) {
			return p
		}
	}
	return nil
}

func (d *Document) dropPiece(p *piece, pos int) {
	d.pieces.Update(pos, func(entries []pieceEntry) []pieceEntry {
		return slices.DeleteFunc(entries, func(e pieceEntry) bool { return e.Value == p })
	})
}

// replay does what a piece did, if its conditions hold, and reports whether they do.
func (s *State) replay(p *piece, pos int) bool {
	if !s.holds(&p.conditions, pos) {
		return false
	}
	s.document.examine(extent{int32(pos - p.behind), int32(pos + p.ahead)})
	if p.kind.mode == Explain && p.reach >= 0 {
		s.reach(pos + p.reach)
	}
	if a := s.attemptNow(); a != nil {
		if a.seen = max(a.seen, pos+p.ahead); a.keeps || pos >= a.changed {
			a.steps += p.steps
			for _, m := range p.misfits {
				a.noteMisfit(repair.Misfit{Bracket: m.Bracket, Start: pos + m.Start, Closer: pos + m.Closer})
			}
		}
	}
	s.logPiece(p, pos)
	return true
}

func (s *State) logPiece(p *piece, pos int) {
	if d := s.document; len(p.items) > 0 {
		s.log = &Event{Node: loggedPiece, Start: pos, End: len(d.logged), Earlier: s.log}
		d.logged = append(d.logged, p)
	} else if p.harm != 0 {
		s.log = &Event{Earlier: s.log, harm: p.harm}
	}
	s.endWithTrivia(p, pos)
}

func (s *State) endWithTrivia(p *piece, pos int) {
	if p.trivia > 0 {
		s.skippedTrivia(pos+p.length-p.trivia, pos+p.length)
	}
}
