package lower

import (
	"math"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/packrat"
	"github.com/atoll-peg/atoll/memo"
)

// result is a memo entry.
type result struct {
	end    int
	value  int // an index into the memoized values of the rule's type
	trivia int // where the trivia at the end starts
	log    *Event
	missed *frontier
	conditions
}

// conditions is all that a run consulted of its caller's. Its result holds wherever they do.
type conditions struct {
	effect   context.Effect // the properties that it read, and wrote
	boundary *boundary
	levels   int32 // how many links of the boundary it read
	height   int32 // how much deeper than its caller it went
	seeds    *seedsRead
	examined extent // only in a document
}

// recording is what startRecording sets aside for the recording around it.
type recording struct {
	lowestLevel, deepest int
	examined             extent
}

func (s *State) startRecording() recording {
	outer := recording{lowestLevel: s.lowestLevel, deepest: s.deepest}
	if d := s.document; d != nil {
		outer.examined, d.examined = d.examined, extent{math.MaxInt32, int32(len(s.in) + 1)}
	}
	s.lowestLevel, s.deepest = math.MaxInt, s.depth
	s.Watch()
	return outer
}

func (s *State) stopRecording(outer recording) conditions {
	found := conditions{effect: s.Unwatch(), height: int32(s.deepest - s.depth)}
	if s.lowestLevel <= s.level {
		found.boundary, found.levels = s.boundary, int32(s.level-s.lowestLevel+1)
	}
	s.lowestLevel, s.deepest = min(s.lowestLevel, outer.lowestLevel), max(s.deepest, outer.deepest)
	if d := s.document; d != nil {
		found.examined = d.examined
		d.examine(outer.examined)
	}
	return found
}

// holds reports whether conditions do at pos. If so, it repeats their reads and writes.
func (s *State) holds(needs *conditions, pos int) bool {
	if int(needs.height) > s.depthLimit-s.depth || !sameLinks(needs.boundary, s.boundary, int(needs.levels)) ||
		needs.seeds != nil && !s.seedsAgree(needs.seeds, pos) || !s.Replay(needs.effect) {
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
		if !s.holds(&e.Value.conditions, key.Offset) {
			continue
		}
		if d := s.document; d != nil {
			d.examine(e.Value.examined)
			s.skipTo(e.Value.end)
		}
		return &e.Value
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
	perSeedVersion
)

func (r *rule[T]) key(s *State, pos int) packrat.Key {
	key := packrat.Key{Rule: uint32(r.slot), Offset: pos}
	if s.noWaterAt == pos && r.facts.Contains&analysis.Water != 0 {
		key.Variant |= withoutWater
	}
	if s.tryingAt == pos && r.facts.Contains&analysis.BoundaryTest != 0 {
		key.Variant |= beingTried
	}
	return key
}

// reenter calls a rule at a position where it may have run before.
func (r *rule[T]) reenter(s *State, pos int) (v T, end int) {
	if s.Memo == memo.Off {
		return r.run(s, pos)
	}
	key := r.key(s, pos)
	found := s.find(key)
	if found == nil && r.facts.LeftCycle != nil {
		found = s.findOnSeeds(key)
	}
	s.count(found)
	hit := found != nil
	if !hit {
		found = r.evaluate(s, key)
	}
	s.hit = hit && r.traces
	if found.missed != nil {
		s.replayMisses(found.missed)
	}
	if found.end < 0 {
		return v, found.end
	}
	if found.log != nil {
		s.log = &Event{Inside: found.log, Earlier: s.log}
	}
	if found.trivia < found.end {
		s.skippedTrivia(found.trivia, found.end)
	}
	return bufferOf[T](s, r.buffer).memoized[found.value], found.end
}

// evaluate runs the rule as if nothing had been logged, missed or skipped before it, so that the
// result holds for any caller, and stores it.
func (r *rule[T]) evaluate(s *State, key packrat.Key) *result {
	mark, pos := s.Mark(), key.Offset
	s.log, s.lastTrivia = nil, context.Span{}
	var outerFrame frame
	if r.explains {
		outerFrame = s.openFrame()
	}
	outer := s.startRecording()
	v, end := r.run(s, pos)
	found := result{end: end}
	if end < 0 {
		s.Backtrack(mark)
	} else {
		buffer := bufferOf[T](s, r.buffer)
		found.value, found.log, found.trivia = len(buffer.memoized), s.log, s.Span(pos, end).End-s.base
		buffer.memoized = append(buffer.memoized, v)
		clipSlices(&buffer.memoized[found.value], r.slices)
		s.log, s.lastTrivia = mark.log, mark.lastTrivia
	}
	if r.explains {
		found.missed = s.takeFrame(outerFrame)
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
	found.conditions = s.stopRecording(outer)
	found.seeds = seeds
	return s.store(key, &found)
}
