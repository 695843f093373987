package lower

import (
	"slices"

	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/packrat"
	"github.com/atoll-peg/atoll/memo"
)

// growth is the left-recursive rules that are under way.
type growth struct {
	seeds      []seed
	versions   uint32  // how many seeds have matched
	lastCalled ruleSet // of the seed that ended last
}

// seed is the best result so far of a left-recursive rule that is under way.
type seed struct {
	seedVersion
	cycle *analysis.Cycle
	pos   int
	used  bool // this round has asked for it
	end   int
	value int  // an index into the stack of the rule's type
	after Mark // its log holds the rule's own events alone

	called  ruleSet // the rules of the cycle that have been called at pos below this one
	started ruleSet // of the outermost seed at pos: those that have run in this round
}

// seedVersion tells one value of a rule's seed from all others. Version 0 is the failure that it starts with.
type seedVersion struct {
	rule    int // its number in the cycle
	version uint32
}

// seedsRead is what a result rests on: of the rules that it called at its own position, these had
// these seeds, innermost first, and the others had none.
type seedsRead struct {
	cycle    *analysis.Cycle
	called   ruleSet
	versions []seedVersion
}

// seedsAt returns the seeds that a rule of cycle sees at pos, outermost first.
func (s *State) seedsAt(cycle *analysis.Cycle, pos int) []seed {
	from := len(s.seeds)
	for from > s.seedFloor && s.seeds[from-1].pos == pos && s.seeds[from-1].cycle == cycle {
		from--
	}
	return s.seeds[from:]
}

// seeded answers a left-recursive call from the seed.
func (r *rule[T]) seeded(call Func[T]) Func[T] {
	wantsValue, self := !isNone[T](), r.facts.InCycle
	return func(s *State, pos int) (v T, end int) {
		seeds := s.seedsAt(r.facts.LeftCycle, pos)
		if len(seeds) == 0 {
			return call(s, pos)
		}
		seeds[len(seeds)-1].called.add(self)
		for i := range seeds {
			if sown := &seeds[i]; sown.rule == self {
				sown.used, s.hit = true, r.traces
				if sown.end >= 0 {
					s.resume(sown.after, s.log)
					if wantsValue {
						v = bufferOf[T](s, r.buffer).stack[sown.value]
					}
				}
				return v, sown.end
			}
		}
		// Most rules are called once in a round, and then an entry would be of no use.
		if s.Memo == memo.Auto && !seeds[0].started.has(self) {
			seeds[0].started.add(self)
			return r.run(s, pos)
		}
		return r.reenter(s, pos)
	}
}

// resume goes on from a seed, with its events after those of log.
func (s *State) resume(after Mark, log *Event) {
	s.Backtrack(after)
	if log != nil || s.Tape != nil { // A tape uses again the events that are in no group.
		s.log = log
		if after.log != nil {
			s.log = &Event{Inside: after.log, Earlier: log}
		}
	}
}

// growing runs body again and again, for as long as that makes the match longer.
// If it mends, a search for repairs may start from a seed that it has grown before.
func (r *rule[T]) growing(body Func[T], mends bool) Func[T] {
	cycle := r.facts.LeftCycle
	return func(s *State, pos int) (best T, end int) {
		buffer := bufferOf[T](s, r.buffer)
		at, slot := len(s.seeds), len(buffer.stack)
		buffer.stack = append(buffer.stack, best)
		s.seeds = append(s.seeds, seed{})
		sown := &s.seeds[at]
		sown.rule, sown.cycle, sown.pos, sown.end, sown.value = r.facts.InCycle, cycle, pos, Fail, slot
		before := s.Mark()
		var way *trailWalk
		if mends && s.recovery.attempt != nil && len(s.seedsAt(cycle, pos)) == 1 {
			way = new(trailWalk)
			if grown, _ := jump[T](s, way, r.node, pos, nil, false); grown > pos {
				s.versions++
				sown.end, sown.after, sown.version = grown, s.Mark(), s.versions
				s.Backtrack(before)
			}
		}
		for {
			s.log = nil
			v, reached := body(s, pos)
			if sown = &s.seeds[at]; reached <= sown.end {
				end = reached
				break
			}
			buffer.stack[slot], sown.end, sown.after = v, reached, s.Mark()
			if !sown.used {
				break
			}
			if way != nil {
				pass[T](s, way, reached, 0, nil)
			}
			s.versions++
			sown.used, sown.version, sown.started = false, s.versions, ruleSet{}
			s.Backtrack(before)
			s.Poll(reached)
		}
		// Callers restore the log only around what can add to it, and this has emptied it in any case.
		s.log = before.log
		if sown.end >= 0 {
			best, end = buffer.stack[slot], sown.end
			s.resume(sown.after, before.log)
		}
		s.lastCalled, sown.after = sown.called, Mark{}
		s.seeds = s.seeds[:at]
		if at > s.seedFloor && s.seeds[at-1].pos == pos && s.seeds[at-1].cycle == cycle {
			s.seeds[at-1].called.addAll(s.lastCalled)
		}
		buffer.drop(slot)
		return best, end
	}
}

// seedsReadBy returns what the rule that has just returned rests on.
func (s *State) seedsReadBy(cycle *analysis.Cycle, pos int) *seedsRead {
	read := &seedsRead{cycle: cycle, called: s.lastCalled}
	for _, sown := range slices.Backward(s.seedsAt(cycle, pos)) {
		if read.called.has(sown.rule) {
			read.versions = append(read.versions, sown.seedVersion)
		}
	}
	return read
}

// innermostMatch returns the version of the innermost seed that was read and had matched, or 0.
// It is part of the key, so that the entries of earlier rounds are not in the way.
func (read *seedsRead) innermostMatch() uint32 {
	for _, v := range read.versions {
		if v.version > 0 {
			return v.version
		}
	}
	return 0
}

// findOnSeeds is find for the entries that rest on a seed which has matched.
func (s *State) findOnSeeds(key packrat.Key) (found *result) {
	for i := len(s.seeds) - 1; found == nil && i >= s.seedFloor && s.seeds[i].pos == key.Offset; i-- {
		if version := s.seeds[i].version; version > 0 {
			found = s.find(packrat.Key{Rule: key.Rule, Variant: key.Variant + version*perSeedVersion, Offset: key.Offset})
		}
	}
	return found
}

func (s *State) seedsAgree(read *seedsRead, pos int) bool {
	seeds, wanted := s.seedsAt(read.cycle, pos), read.versions
	for i := len(seeds) - 1; i >= 0; i-- {
		if read.called.has(seeds[i].rule) {
			if len(wanted) == 0 || wanted[0] != seeds[i].seedVersion {
				return false
			}
			wanted = wanted[1:]
		}
	}
	return len(wanted) == 0
}

func (s *State) rereadSeeds(read *seedsRead, pos int) {
	seeds := s.seedsAt(read.cycle, pos)
	for i := range seeds {
		seeds[i].used = seeds[i].used || read.called.has(seeds[i].rule)
	}
	if len(seeds) > 0 {
		seeds[len(seeds)-1].called.addAll(read.called)
	}
}

// ruleSet is a set of the rules of one cycle. The first 64 need no allocation.
type ruleSet struct {
	first uint64
	rest  *ruleSet // never changed, so that sets can be copied
}

func (set *ruleSet) has(rule int) bool {
	for ; set != nil && rule >= 64; rule -= 64 {
		set = set.rest
	}
	return set != nil && set.first&(1<<rule) != 0
}

func (set *ruleSet) add(rule int) {
	for ; rule >= 64; rule -= 64 {
		set = set.ownRest()
	}
	set.first |= 1 << rule
}

func (set *ruleSet) addAll(other ruleSet) {
	for set.first |= other.first; other.rest != nil; set.first |= other.first {
		set, other = set.ownRest(), *other.rest
	}
}

func (set *ruleSet) ownRest() *ruleSet {
	rest := new(ruleSet)
	if set.rest != nil {
		*rest = *set.rest
	}
	set.rest = rest
	return rest
}
