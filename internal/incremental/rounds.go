package incremental

import (
	"math"
	"sort"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/repair"
)

// loop is a repetition that is under way.
type loop struct {
	*Document
	kind        kindOfRounds
	min         int
	from        int // rounds before it are not recorded, so that the many short repetitions cost little
	isRecording bool
	recording   recording
	row         []placedRounds // those that have followed each other up to here
	rowStart    lower.Mark
}

type placedRounds struct {
	*savedRounds
	start int
	after context.Properties
}

func watch(kind kindOfRounds, minRounds int) lower.Watch {
	return func(s *lower.State, at lower.Progress) (lower.Watcher, lower.Progress) {
		d := documentOf(s)
		if d.afresh || kind.purpose == findsLosses && !repair.IsFindingLosses(s) {
			return nil, at
		}
		if len(d.idle) == 0 {
			d.idle = append(d.idle, &loop{Document: d})
		}
		w := d.idle[len(d.idle)-1]
		d.idle = d.idle[:len(d.idle)-1]
		w.kind, w.min, w.from = kind, minRounds, at.Pos+d.minSaved/4
		return w, at
	}
}

// Before jumps over saved rounds, or else sees to it that the next is recorded.
func (w *loop) Before(s *lower.State, at lower.Progress) (lower.Progress, lower.Step) {
	if at.Rounds < w.min {
		return at, lower.GoOn
	}
	pos := at.Pos
	found := w.longest(w.kind, pos, math.MaxInt)
	if found == nil && (!w.noting || pos < w.from) || s.IsSpecial(pos) {
		return at, lower.GoOn
	}
	if found != nil {
		s.Internal().ShareNames(found.Effect)
	}
	w.endRecording(at, true)
	for ; found != nil; found = w.longest(w.kind, pos, found.length) {
		before := s.Mark()
		if w.replay(found, pos) {
			if w.noting {
				w.addToRow(found, pos, before)
			}
			if w.windowed {
				w.windowAt(pos + found.length)
			}
			w.from, at.Pos, at.Rounds = pos, pos+found.length, at.Rounds+found.rounds
			return at, lower.Jumped
		}
		if w.noting {
			w.drop(found, pos)
		}
	}
	if w.noting {
		w.recording, w.isRecording, w.from = w.startRecording(w.kind, pos, at.Rounds), true, pos+w.minSaved
	}
	return at, lower.GoOn
}

// KeepsValue is true.
func (*loop) KeepsValue(*lower.State) bool { return true }

// End joins the rounds, so that the next parse has few to jump over.
func (w *loop) End(_ *lower.State, at lower.Progress, matched bool) {
	if w.isRecording || len(w.row) > 0 {
		w.endRecording(at, matched)
		w.joinRow()
		w.windowAt(at.Pos)
		*w = loop{Document: w.Document}
	}
	if len(w.idle) < mostIdle {
		w.idle = append(w.idle, w)
	}
}

const mostIdle = 256

// endRecording saves the rounds that are being recorded, if there are any and they are worth it.
func (w *loop) endRecording(at lower.Progress, matched bool) {
	if !w.isRecording {
		return
	}
	w.isRecording = false
	start := w.recording.start
	p, log := w.stopRecording(w.kind, &w.recording, at.Pos, at.Rounds)
	if matched && at.Pos > start && (len(w.row) > 0 || p.length >= w.minSaved/4) && w.stands(p, start) {
		w.save(p, start, log)
		w.log(p, start)
		w.addToRow(p, start, w.recording.mark)
		return
	}
	after := w.s.Properties()
	w.joinRow()
	w.s.SetProperties(after)
	w.endWithTrivia(p, start)
	w.s.Log.AddLink(log)
}

func (w *loop) addToRow(p *savedRounds, start int, before lower.Mark) {
	if len(w.row) == 0 {
		w.rowStart = before
	}
	w.row = append(w.row, placedRounds{p, start, w.s.Properties()})
}

// joinRow saves a row as one, by going over it again while recording.
func (w *loop) joinRow() {
	if len(w.row) > 1 {
		w.s.Backtrack(w.rowStart)
		repair.FreeOfCharge(w.s, func() { w.join(w.row) })
	}
	w.row = w.row[:0]
}

// join halves a row by its text, so that an edit leaves a logarithmic number of parts to jump over.
func (w *loop) join(row []placedRounds) (rounds int) {
	first, last := row[0], row[len(row)-1]
	if len(row) == 1 {
		if !w.replay(first.savedRounds, first.start) {
			panic("saved rounds fail where they have just held")
		}
		w.s.SetProperties(first.after)
		return first.rounds
	}
	end := last.start + last.length
	half := 1 + sort.Search(len(row)-2, func(i int) bool { return row[i+1].start+row[i+1].length/2 >= first.start+(end-first.start)/2 })
	both := w.startRecording(w.kind, first.start, 0)
	rounds = w.join(row[:half]) + w.join(row[half:])
	joined, log := w.stopRecording(w.kind, &both, end, rounds)
	w.save(joined, first.start, log)
	w.log(joined, first.start)
	return rounds
}
