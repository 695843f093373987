package incremental

import (
	"slices"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/compact"
	"github.com/atoll-peg/atoll/internal/explain"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/intervals"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/matchlog"
	"github.com/atoll-peg/atoll/internal/repair"
	"github.com/atoll-peg/atoll/internal/values"
)

// savedRounds is what some rounds of a repetition did. Like a memo entry it holds wherever its
// conditions do, but its places count from its start, and so it outlives edits elsewhere.
type savedRounds struct {
	kind           kindOfRounds
	length, rounds int
	behind, ahead  int        // the text that it rests on
	trivia         int        // how much of its end is trivia
	gap            values.Gap // before it
	lower.Conditions

	items    []compact.Item // of a tree
	tags     uint8          // of what else it has logged
	furthest int            // where it has missed something, if it explains; negative for nowhere
	notes    repair.Notes
}

// kindOfRounds is the closures that saved rounds can stand in for.
type kindOfRounds struct {
	repetition int
	purpose    purpose
	repaired   bool
}

type savedEntry = intervals.Entry[*savedRounds]

// recording is rounds that are being recorded, and what has been set aside for that.
type recording struct {
	start, count int
	gap          values.Gap
	mark         lower.Mark
	outer        lower.Recording
	misses       explain.Part
	notes        repair.Notes
}

func (d *Document) startRecording(kind kindOfRounds, pos, count int) recording {
	r := recording{start: pos, count: count, mark: d.s.Isolate(pos), gap: d.s.GapBefore(pos), notes: repair.StartNotes(d.s)}
	if kind.purpose == explains {
		r.misses = explain.Of(d.s).Open()
	}
	d.windowAt(pos)
	r.outer = d.s.StartRecording()
	return r
}

// stopRecording returns the rounds up to end and a link to their log. It takes that and their trivia out of the state.
func (d *Document) stopRecording(kind kindOfRounds, r *recording, end, count int) (*savedRounds, matchlog.Entry) {
	s := d.s
	p := &savedRounds{kind: kind, gap: r.gap, length: end - r.start, rounds: count - r.count, trivia: end - s.Span(r.start, end).End}
	p.Conditions = s.StopRecording(r.outer)
	p.behind, p.ahead = max(r.start-int(p.Examined.From), 0), int(p.Examined.To)-r.start
	if kind.purpose == explains {
		p.furthest = explain.Of(s).Furthest() - r.start
		explain.Of(s).Close(r.misses)
	}
	p.notes = repair.StopNotes(s, r.notes, r.start)
	log := s.Log.Seal(r.mark.Logged)
	s.BacktrackInput(r.mark)
	return p, log
}

// stands reports whether some rounds are what this pass would find at pos, if their conditions hold.
// They are not where the pass is after more than they remember.
func (d *Document) stands(p *savedRounds, pos int) bool {
	to := pos + p.ahead
	return to < d.sameUpTo && (p.kind.purpose != explains || !explain.Of(d.s).Matters(to)) && repair.MayJump(d.s, pos, to)
}

// save stores rounds, among those at their position in the order of their lengths.
func (d *Document) save(p *savedRounds, pos int, log matchlog.Entry) {
	switch p.kind.purpose {
	case buildsTree:
		p.items = d.itemsOf(log, pos)
	case findsLosses:
		p.tags = log.Tags
	default:
	}
	// Rounds that cannot move rest on all before them. Those around them can, if the offsets are their own.
	behind := p.behind
	if d.s.Internal().RestsOnOffsets(p.Effect, d.holdOffsets) {
		behind = pos
	}
	d.saved.Update(pos, func(entries []savedEntry) []savedEntry {
		entries = slices.DeleteFunc(entries, func(e savedEntry) bool { return e.Value.kind == p.kind && e.Value.length == p.length })
		at, _ := slices.BinarySearchFunc(entries, p.length, func(e savedEntry, length int) int { return length - e.Value.length })
		return slices.Insert(entries, at, savedEntry{Value: p, Behind: behind, Ahead: p.ahead})
	})
}

func holdersOfOffsets(l *lower.Lowerer) []context.Property {
	return graph.Shared(l.Graph, Mode{}, func() (properties []context.Property) {
		for _, n := range l.Nodes {
			properties = append(properties, n.Hints.HoldOffsets...)
		}
		return properties
	})
}

// longest returns the longest rounds of a kind that stand at pos and are shorter than a limit, or nil.
func (d *Document) longest(kind kindOfRounds, pos, limit int) *savedRounds {
	for _, e := range d.saved.At(pos) {
		if p := e.Value; p.kind == kind && p.length < limit && d.stands(p, pos) {
			return p
		}
	}
	return nil
}

func (d *Document) drop(p *savedRounds, pos int) {
	d.saved.Update(pos, func(entries []savedEntry) []savedEntry {
		return slices.DeleteFunc(entries, func(e savedEntry) bool { return e.Value == p })
	})
}

// replay does what some rounds did, if their conditions hold, and reports whether they do.
func (d *Document) replay(p *savedRounds, pos int) bool {
	s := d.s
	if p.gap != s.GapBefore(pos) || !s.Holds(&p.Conditions, pos) {
		return false
	}
	s.Examine(lower.Extent{From: int32(pos - p.behind), To: int32(pos + p.ahead)})
	if p.kind.purpose == explains && p.furthest >= 0 {
		explain.Of(s).FailedAt(pos + p.furthest)
	}
	p.notes.Replay(s, pos, pos+p.ahead)
	d.log(p, pos)
	return true
}

func (d *Document) log(p *savedRounds, pos int) {
	if len(p.items) > 0 {
		d.s.Log.Add(d.linkTo(p.items, pos, pos+p.length))
	} else if p.tags != 0 {
		d.s.Log.Add(matchlog.Entry{Flags: matchlog.Note, Tags: p.tags})
	}
	d.endWithTrivia(p, pos)
}

func (d *Document) endWithTrivia(p *savedRounds, pos int) {
	if p.trivia > 0 {
		d.s.SkippedTrivia(pos+p.length-p.trivia, pos+p.length)
	}
}
