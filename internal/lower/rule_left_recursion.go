package lower

import (
	"slices"

	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/matchlog"
	"github.com/atoll-peg/atoll/internal/packrat"
	"github.com/atoll-peg/atoll/internal/values"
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
	value int // an index into the stack of the rule's type, or -1 if it has none
	after Mark
	log   matchlog.Entry // a link to what it has logged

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

// HasSeedAt reports whether a left-recursive rule that started at pos is the innermost one under way.
func (s *State) HasSeedAt(pos int) bool {
	return len(s.seeds) > 0 && s.seeds[len(s.seeds)-1].pos == pos
}

// seeded answers a left-recursive call from the seed.
func (r *rule) seeded(call Match) Match {
	self := r.facts.InCycle
	return func(s *State, pos int) int {
		seeds := s.seedsAt(r.facts.LeftCycle, pos)
		if len(seeds) == 0 {
			return call(s, pos)
		}
		seeds[len(seeds)-1].called.add(self)
		for i := range seeds {
			if own := &seeds[i]; own.rule == self {
				own.used, s.lastReused = true, r.slot
				if own.end >= 0 {
					s.goOnFrom(own)
					if r.value != values.None {
						stack := s.Values.Of(r.value)
						stack.PushFrom(stack, own.value)
					}
				}
				return own.end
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

// goOnFrom leaves the state as the match of a seed did.
func (s *State) goOnFrom(from *seed) {
	s.SetProperties(from.after.properties)
	s.lastTrivia = from.after.lastTrivia
	s.Log.AddLink(from.log)
}

// growing runs body again and again, for as long as that makes the match longer.
// A watcher is told of each round that is followed by another, and may start from a seed that it has seen before.
func (l *Lowerer) growing(r *rule, body Match) Match {
	cycle, rounds := r.facts.LeftCycle, &Loop{Node: r.node, Value: r.value}
	l.watch(rounds)
	return func(s *State, pos int) (end int) {
		at, before := len(s.seeds), s.Mark()
		s.seeds = append(s.seeds, seed{})
		own := &s.seeds[at]
		own.rule, own.cycle, own.pos, own.end, own.value = r.facts.InCycle, cycle, pos, Fail, -1
		if r.value != values.None {
			own.value = s.Values.Of(r.value).Len()
		}
		var watcher Watcher
		if rounds.watch != nil && len(s.seedsAt(cycle, pos)) == 1 {
			var grown Progress
			if watcher, grown = rounds.watch(s, Progress{Pos: pos}); grown.Pos > pos {
				s.versions++
				own.end, own.after, own.version = grown.Pos, s.Mark(), s.versions
				s.Backtrack(before)
			}
		}
		for {
			end = body(s, pos)
			own = &s.seeds[at]
			if end <= own.end {
				if end >= 0 {
					s.Values.Drop(r.value, 1)
				}
				break
			}
			if own.end >= 0 {
				s.Values.DropSecond(r.value)
			}
			own.end, own.after, own.log = end, s.Mark(), s.Log.Seal(before.Logged)
			if !own.used {
				break
			}
			if watcher != nil {
				watcher.Before(s, Progress{Pos: end})
			}
			s.versions++
			own.used, own.version, own.started = false, s.versions, ruleSet{}
			s.Backtrack(before)
			s.Poll(end)
		}
		s.Log.Truncate(before.Logged)
		if own.end >= 0 {
			end = own.end
			s.goOnFrom(own)
		}
		s.lastCalled, own.after = own.called, Mark{}
		s.seeds = s.seeds[:at]
		if at > s.seedFloor && s.seeds[at-1].pos == pos && s.seeds[at-1].cycle == cycle {
			s.seeds[at-1].called.addAll(s.lastCalled)
		}
		return end
	}
}

// seedsReadBy returns what the rule that has just returned rests on.
func (s *State) seedsReadBy(cycle *analysis.Cycle, pos int) *seedsRead {
	read := &seedsRead{cycle: cycle, called: s.lastCalled}
	for _, each := range slices.Backward(s.seedsAt(cycle, pos)) {
		if read.called.has(each.rule) {
			read.versions = append(read.versions, each.seedVersion)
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
