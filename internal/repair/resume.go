package repair

import (
	"sort"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/values"
)

// Every attempt parses from the start. It takes time only for the path to its repairs, because each
// repetition on the way resumes at a round that an earlier attempt has come to.

const (
	resumeStride   = 40 // the least input between two resume points
	valuesInTrials = 256
	valuesPerStep  = 16
)

// resumePoint is the start of a round. It holds as long as no repair is made at or before seen.
type resumePoint struct {
	lower.Progress // whose values leave out that of an item before the repetition
	seen           int
	properties     context.Properties
	gap            values.Gap
}

// earlierRun is the resume points of one repetition that started at one position.
type earlierRun struct {
	context  context.Effect // the properties that it started with
	boundary *lower.Boundary
	begunBy  *attempt
	points   []resumePoint
	values   *values.Stack // those of the rounds, where a function of the grammar needs them
}

func (run *earlierRun) last() resumePoint { return run.points[len(run.points)-1] }

type runStart struct {
	node    *graph.Node
	pos     int
	counted bool
}

type earlierRuns struct {
	byStart map[runStart]*earlierRun
	order   []*earlierRun // one entry for each resume point, by what it has seen
}

// forgetFrom drops the resume points that a repair at pos makes doubtful.
func (runs *earlierRuns) forgetFrom(pos int) {
	for n := len(runs.order); n > 0 && runs.order[n-1].last().seen >= pos; n-- {
		newest := runs.order[n-1]
		newest.points, runs.order = newest.points[:len(newest.points)-1], runs.order[:n-1]
	}
}

// doubts reports whether the attempt may not come to a point. Water asks for no repairs, and so is
// not seen, which matters if the text itself is another.
func (a *attempt) doubts(point resumePoint) bool {
	return point.seen >= a.changed || a.hasOtherText && point.Pos >= a.changed
}

// resumer uses and leaves the resume points of a repetition that is under way.
type resumer struct {
	start      runStart
	value      values.Type
	before     int // how many values it was started with
	properties context.Properties
	run        *earlierRun
	next       int // the first position that is worth a resume point, or -1 if it leaves none
}

// begin returns the furthest round that the loop can go on from.
func (w *resumer) begin(r *state, loop *lower.Loop, at lower.Progress) lower.Progress {
	a, n := r.attempt, loop.Node
	*w = resumer{start: runStart{n, at.Pos, loop.Counted}, value: loop.Value, before: at.Values, properties: r.Properties(), next: -1}
	facts := a.info.Of(n)
	if facts.LeftCycle != nil && n.Kind != graph.Rule || r.HasNoWaterAt(at.Pos) && facts.Contains&analysis.Water != 0 {
		return at
	}
	run := a.runs.byStart[w.start]
	if run == nil || len(run.points) == 0 {
		if a.keeps {
			w.next = at.Pos + resumeStride
		}
		return at
	}
	// A resume point does not know what its rounds have examined, so a source could keep nothing around the jump.
	if r.Source != nil && r.Source.IsNoting() && run.begunBy == a {
		return at
	}
	valid := sort.Search(len(run.points), func(i int) bool { return a.doubts(run.points[i]) })
	if valid == 0 || facts.UsesBoundary && run.boundary != r.ReadBoundary() || !r.Replay(run.context) {
		return at
	}
	furthest := run.points[valid-1]
	if a.keeps {
		w.run, w.next = run, furthest.Pos+resumeStride
	}
	if run.values != nil {
		// A trial only has to show how far it gets, so it need not pay for all of a long list.
		if a.isTrial {
			furthest.Values = min(furthest.Values, valuesInTrials)
		}
		for i := range furthest.Values {
			r.Values.Of(w.value).PushFrom(run.values, i)
		}
		a.steps += int64(furthest.Values / valuesPerStep)
	}
	r.Examine(lower.Everything)
	r.SkipTo(furthest.Pos)
	r.SetProperties(furthest.properties)
	r.SetGap(furthest.Pos, furthest.gap)
	a.seen = max(a.seen, furthest.seen)
	furthest.Values += at.Values
	return furthest.Progress
}

// pass leaves a resume point if one is due.
func (w *resumer) pass(r *state, at lower.Progress) {
	if w.next < 0 || at.Pos < w.next || w.run != nil && len(w.run.points) > 0 && w.run.last().Pos >= at.Pos {
		return
	}
	a, now := r.attempt, r.Properties()
	if w.run == nil {
		r.SetProperties(w.properties)
		w.run = &earlierRun{context: r.Internal().Snapshot(), boundary: r.Boundary(), begunBy: a}
		r.SetProperties(now)
		a.runs.byStart[w.start] = w.run
	}
	seen := a.seen
	if n := len(a.runs.order); n > 0 {
		seen = max(seen, a.runs.order[n-1].last().seen)
	}
	at.Values -= w.before
	if w.value != values.None {
		w.run.keepValues(r.Values.Of(w.value), at.Values)
	}
	w.run.points = append(w.run.points, resumePoint{at, seen, now, r.GapBefore(at.Pos)})
	a.runs.order, w.next = append(a.runs.order, w.run), at.Pos+resumeStride
}

// keepValues copies those of the top so many values of a stack that the run does not have yet.
func (run *earlierRun) keepValues(stack *values.Stack, count int) {
	if run.values == nil {
		run.values = stack.Another()
	}
	known := 0
	if len(run.points) > 0 {
		known = min(run.last().Values, count)
	}
	run.values.Truncate(known)
	for i := stack.Len() - count + known; i < stack.Len(); i++ {
		run.values.PushFrom(stack, i)
	}
}
