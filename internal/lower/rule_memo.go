package lower

import (
	"math"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/matchlog"
	"github.com/atoll-peg/atoll/internal/packrat"
	"github.com/atoll-peg/atoll/memo"
)

// result is a memo entry.
type result struct {
	end    int
	value  int            // its number among the memoized values of the rule's type
	trivia int            // where the trivia at the end starts
	log    matchlog.Entry // a link to what it has logged
	note   Note
	Conditions
}

// Conditions is all that a run consulted of its caller's. Its result holds wherever they do.
type Conditions struct {
	Effect   context.Effect // the properties that it read, and wrote
	Examined Extent         // only with a Source
	boundary *Boundary
	levels   int32 // how many links of the boundary it read
	height   int32 // how much deeper than its caller it went
	seeds    *seedsRead
}

// Recording is what StartRecording sets aside for the recording around it.
type Recording struct {
	lowestLevel, deepest int
	examined             Extent
}

// StartRecording starts to note what a run consults. Recordings nest.
func (s *State) StartRecording() Recording {
	outer := Recording{s.lowestLevel, s.deepest, s.Examined}
	s.lowestLevel, s.deepest, s.Examined = math.MaxInt, s.depth, Extent{math.MaxInt32, int32(len(s.in) + 1)}
	s.Watch()
	return outer
}

// StopRecording ends the innermost recording.
func (s *State) StopRecording(outer Recording) Conditions {
	found := Conditions{Effect: s.Unwatch(), Examined: s.Examined, height: int32(s.deepest - s.depth)}
	if s.lowestLevel <= s.level {
		found.boundary, found.levels = s.boundary, int32(s.level-s.lowestLevel+1)
	}
	s.lowestLevel, s.deepest = min(s.lowestLevel, outer.lowestLevel), max(s.deepest, outer.deepest)
	s.Examine(outer.examined)
	return found
}

// Isolate goes on as if no trivia came before pos, so that what is recorded holds for any caller that
// leaves the same gap. It returns the state as it was.
func (s *State) Isolate(pos int) Mark {
	mark := s.Mark()
	s.SetGap(pos, s.GapBefore(pos))
	return mark
}

// Holds reports whether conditions do at pos. If so, it repeats their reads and writes.
func (s *State) Holds(needs *Conditions, pos int) bool {
	if int(needs.height) > s.depthLimit-s.depth || !sameLinks(needs.boundary, s.boundary, int(needs.levels)) ||
		needs.seeds != nil && !s.seedsAgree(needs.seeds, pos) || !s.Replay(needs.Effect) {
		return false
	}
	s.deepest = max(s.deepest, s.depth+int(needs.height))
	if needs.levels > 0 {
		s.readLinks(int(needs.levels))
	}
	if needs.seeds != nil {
		s.rereadSeeds(needs.seeds, pos)
	}
	return true
}

// find returns the entry whose conditions hold, or nil. It repeats that entry's reads and writes.
func (s *State) find(key packrat.Key) *result {
	for e := s.table.Newest(key); e != nil; e = e.Older {
		if s.Holds(&e.Value.Conditions, key.Offset) {
			s.Examine(e.Value.Examined)
			s.SkipTo(e.Value.end)
			return &e.Value
		}
	}
	return nil
}

func (s *State) count(found *result) {
	if found != nil {
		s.stats.Hits++
	} else {
		s.stats.Misses++
	}
}

func (s *State) store(key packrat.Key, found *result) *result {
	s.stats.Stores++
	return s.table.Add(key, found)
}

// The variant of a key has these bits, and above them the version of the innermost seed that was read.
const (
	withoutWater = 1 << iota
	beingTried
	inWord
	perGap
	_ // A gap takes two bits.
	perSeedVersion
)

func (r *rule) key(s *State, pos int) packrat.Key {
	key := packrat.Key{Rule: uint32(r.slot), Offset: pos}
	if s.noWaterAt == pos && r.facts.Contains&analysis.Water != 0 {
		key.Variant |= withoutWater
	}
	if s.tryingAt == pos && r.facts.Contains&analysis.BoundaryTest != 0 {
		key.Variant |= beingTried
	}
	if s.inWordAt == pos && r.facts.Contains&(analysis.Keywords|analysis.Water|analysis.BoundaryTest) != 0 {
		key.Variant |= inWord
	}
	if r.facts.Contains&analysis.Gaps != 0 || r.facts.UsesBoundary {
		key.Variant |= uint32(s.GapBefore(pos)) * perGap
	}
	return key
}

// reenter calls a rule at a position where it may have run before.
func (r *rule) reenter(s *State, pos int) int {
	if s.Memo == memo.Off {
		return r.run(s, pos)
	}
	key := r.key(s, pos)
	found := s.find(key)
	if found == nil && r.facts.LeftCycle != nil {
		found = s.findOnSeeds(key)
	}
	s.count(found)
	if found != nil {
		s.lastReused = r.slot
	} else {
		found = r.evaluate(s, key)
	}
	if found.note != nil {
		found.note.Replay(s)
	}
	if found.end < 0 {
		return found.end
	}
	s.Log.AddLink(found.log)
	if found.trivia < found.end {
		s.SkippedTrivia(found.trivia, found.end)
	}
	s.Values.Recall(r.value, found.value)
	return found.end
}

// evaluate runs the rule and stores the result. Of what the run did, it leaves only the writes to properties.
func (r *rule) evaluate(s *State, key packrat.Key) *result {
	var found result
	mark, outer, pos := s.Isolate(key.Offset), s.StartRecording(), key.Offset
	if r.memoize != nil {
		found.end, found.note = r.memoize(s, r.run, pos)
	} else {
		found.end = r.run(s, pos)
	}
	if found.end < 0 {
		s.Backtrack(mark)
	} else {
		found.value, found.log = s.Values.Memoize(r.value), s.Log.Seal(mark.Logged)
		found.trivia = s.Span(pos, found.end).End - s.base
		s.BacktrackInput(mark)
	}
	var seeds *seedsRead
	if r.facts.LeftCycle != nil {
		seeds = s.seedsReadBy(r.facts.LeftCycle, pos)
		version := seeds.innermostMatch()
		key.Variant += version * perSeedVersion
		if version > 0 && r.facts.Contains&analysis.Writes != 0 {
			s.Save() // A seed brings all its properties with it, so the result is for these alone.
		}
	}
	found.Conditions = s.StopRecording(outer)
	found.seeds = seeds
	return s.store(key, &found)
}
