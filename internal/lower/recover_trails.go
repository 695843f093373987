package lower

import (
	"sort"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/graph"
)

// Every trial of a repair parses from the start. It takes time only for the path to the repair,
// because each repetition on the way jumps over the rounds that were read before.

// waymarkStride is the least input between two waymarks.
const waymarkStride = 40

const (
	valuesInTrials = 256
	valuesPerStep  = 16
)

// trail is the waymarks of one repetition that started at one position.
type trail struct {
	context  context.Effect // the properties that it started with
	boundary *boundary
	begunBy  *attempt
	waymarks []waymark
	values   any // a []T: those of the rounds, where a function of the grammar needs them
}

// waymark is the start of a round. It holds as long as no repair is made at or before seen.
type waymark struct {
	pos, count, seen int
	values           int
	properties       context.Properties
}

type trailStart struct {
	callAt
	valued bool
}

type trails struct {
	byStart map[trailStart]*trail
	order   []*trail // one entry for each waymark, by what it has seen
}

// forgetFrom drops the waymarks that a repair at pos makes doubtful.
func (t *trails) forgetFrom(pos int) {
	for n := len(t.order); n > 0 && t.order[n-1].last().seen >= pos; n-- {
		newest := t.order[n-1]
		newest.waymarks, t.order = newest.waymarks[:len(newest.waymarks)-1], t.order[:n-1]
	}
}

func (t *trail) last() waymark { return t.waymarks[len(t.waymarks)-1] }

// doubts reports whether the attempt may not come to a waymark. Water asks for no repairs, and so
// is not seen, but a sounding changes the text itself.
func (a *attempt) doubts(w waymark) bool {
	return w.seen >= a.changed || a.sounding != nil && w.pos >= a.changed
}

// trailWalk is a repetition that is under way.
type trailWalk struct {
	start      trailStart
	properties context.Properties
	trail      *trail
	next       int // the first position that is worth a waymark, or -1 if it leaves none
}

// jump starts a walk, and returns the furthest round that it can go on from.
func jump[T any](s *State, way *trailWalk, n *graph.Node, pos int, values *[]T, valued bool) (next, count int) {
	a := s.recovery.attempt
	*way = trailWalk{start: trailStart{callAt{n, pos}, valued}, properties: s.Properties(), next: -1}
	facts := a.info.Of(n)
	if facts.LeftCycle != nil && n.Kind != graph.Rule || s.noWaterAt == pos && facts.Contains&analysis.Water != 0 {
		return pos, 0
	}
	t := a.trails.byStart[way.start]
	if t == nil || len(t.waymarks) == 0 {
		if a.keeps {
			way.next = pos + waymarkStride
		}
		return pos, 0
	}
	// A waymark does not know what its rounds have examined, so the pieces around a jump cannot be kept.
	d := s.document
	if d != nil && d.records && t.begunBy == a {
		return pos, 0
	}
	valid := sort.Search(len(t.waymarks), func(i int) bool { return a.doubts(t.waymarks[i]) })
	if valid == 0 || facts.UsesBoundary && t.boundary != s.readBoundary() || !s.Replay(t.context) {
		return pos, 0
	}
	furthest := t.waymarks[valid-1]
	if a.keeps {
		way.trail, way.next = t, furthest.pos+waymarkStride
	}
	if earlier, ok := t.values.([]T); ok {
		// A trial only has to show how far it gets, so it need not pay for all of a long list.
		if earlier = earlier[:furthest.values]; a.trial {
			earlier = earlier[:min(len(earlier), valuesInTrials)]
		}
		*values, a.steps = append(*values, earlier...), a.steps+int64(len(earlier)/valuesPerStep)
	}
	if d != nil {
		d.examine(unknown)
		s.skipTo(furthest.pos)
	}
	s.SetProperties(furthest.properties)
	a.seen = max(a.seen, furthest.seen)
	return furthest.pos, furthest.count
}

// pass leaves a waymark if one is due. The repetition has these values so far.
func pass[T any](s *State, way *trailWalk, pos, count int, values []T) {
	if way.next < 0 || pos < way.next {
		return
	}
	a, now := s.recovery.attempt, s.Properties()
	if t := way.trail; t != nil && len(t.waymarks) > 0 && t.last().pos >= pos {
		return
	} else if t == nil {
		s.SetProperties(way.properties)
		way.trail = &trail{context: s.Internal().Snapshot(), boundary: s.boundary, begunBy: a}
		s.SetProperties(now)
		a.trails.byStart[way.start] = way.trail
	}
	seen := a.seen
	if n := len(a.trails.order); n > 0 {
		seen = max(seen, a.trails.order[n-1].last().seen)
	}
	if t := way.trail; way.start.valued {
		earlier, _ := t.values.([]T)
		known := 0
		if len(t.waymarks) > 0 {
			known = min(t.last().values, len(values))
		}
		earlier = append(earlier[:known], values[known:]...)
		t.values = earlier
	}
	way.trail.waymarks = append(way.trail.waymarks, waymark{pos, count, seen, len(values), now})
	a.trails.order, way.next = append(a.trails.order, way.trail), pos+waymarkStride
}
