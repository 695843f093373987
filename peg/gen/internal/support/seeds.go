//nolint:unused // Generated code is the caller.
package support

import "slices"

// seed is the longest match so far of a left-recursive rule that is under way. The rule is run
// again and again, and takes the seed for its call of itself, for as long as that makes it longer.
type seed struct {
	best      outcome
	rule      int
	owner     int // the struct that the labels of a hidden rule go into
	pos       int
	version   uint32
	used      bool // this round has asked for it
	triedBase bool // a round has come to the options that do not recurse
	before    state
	around    place
	forOthers map[int]outcome // the same match, or a shorter one, by owner
}

// seedOf returns the seed of a rule at a position, or nil.
func (p *parser) seedOf(rule, pos int) *seed {
	for i := len(p.seeds) - 1; i >= p.seedFloor && p.seeds[i].pos == pos; i-- {
		if p.seeds[i].rule == rule {
			return &p.seeds[i]
		}
	}
	return nil
}

// seedContext tells the memo which seeds a rule could read: the innermost that it leads to, whose version stands
// for those around it too. If the others counted, each rule of a long cycle would double the work.
func (p *parser) seedContext(rule, pos int) uint64 {
	first := len(p.seeds)
	var isSeeded, isReached [len(leftCalls)]bool
	for ; first > p.seedFloor && p.seeds[first-1].pos == pos; first-- {
		isSeeded[p.seeds[first-1].rule] = true
	}
	for pending := append(make([]int, 0, 16), rule); len(pending) > 0 && first < len(p.seeds); pending = pending[1:] {
		for _, called := range leftCalls[pending[0]] {
			if !isReached[called] && !isSeeded[called] {
				pending = append(pending, called)
			}
			isReached[called] = true
		}
	}
	for i := len(p.seeds) - 1; i >= first; i-- {
		if isReached[p.seeds[i].rule] {
			return uint64(p.seeds[i].version) << 32
		}
	}
	return 0
}

func (p *parser) sow(rule, owner, pos int) {
	if len(p.seeds) == cap(p.seeds) {
		p.seeds = slices.Grow(p.seeds, 8)
	}
	p.seeds = p.seeds[:len(p.seeds)+1]
	p.versions++
	s := &p.seeds[len(p.seeds)-1]
	s.rule, s.owner, s.pos, s.version = rule, owner, pos, p.versions
	s.best.end, s.used, s.triedBase, s.before, s.around, s.forOthers = failed, false, false, p.state, p.place, nil
}

// grow takes the result of a round, and reports whether another is worth trying.
func (p *parser) grow(end int, values ...any) bool {
	s := &p.seeds[len(p.seeds)-1]
	if end <= s.best.end {
		if s.best.end < 0 {
			s.best.end = end
		}
		return false
	}
	s.best.end, s.best.after, s.best.values = end, p.state, s.best.values[:0]
	for _, value := range values { //nolint:staticcheck // For so few, a loop beats a call.
		s.best.values = append(s.best.values, value)
	}
	if !s.used {
		return false
	}
	p.versions++
	s.used, s.version, p.state = false, p.versions, s.before
	return true
}

// resume goes on from a seed.
func (p *parser) resume(s *seed) *outcome {
	s.used = true
	if s.best.end >= 0 {
		p.state = s.best.after
	}
	return &s.best
}

// reap ends the innermost growth.
func (p *parser) reap() *outcome {
	s := &p.seeds[len(p.seeds)-1]
	p.seeds = p.seeds[:len(p.seeds)-1]
	return p.resume(s)
}

// repeatsBase reports whether an earlier round has tried the options that do not recurse. They would match no further now.
func (p *parser) repeatsBase(rule, pos int) bool {
	s := p.seedOf(rule, pos)
	if s == nil {
		return false
	}
	tried := s.triedBase
	s.triedBase = true
	return tried
}

// resumeFor is resume for a hidden rule with labels, whose seed may have been grown for another struct.
// Then it grows the same match for this one, by as many rounds as that lacks.
func (p *parser) resumeFor(s *seed, owner int, round func() bool) *outcome {
	if s.owner == owner || s.best.end < 0 {
		return p.resume(s)
	}
	if s.forOthers == nil {
		s.forOthers = map[int]outcome{}
	}
	s.used = true
	original, all, here := *s, p.seeds, p.place
	p.seeds = slices.Clip(all[:indexOfSeed(all, s)])
	p.state, p.place = original.before, original.around
	p.sow(original.rule, owner, original.pos)
	grown := func() *seed { return &p.seeds[len(p.seeds)-1] }
	grown().forOthers = original.forOthers
	if shorter, known := original.forOthers[owner]; known && shorter.end <= original.best.end {
		grown().best = outcome{shorter.end, shorter.after, slices.Clone(shorter.values)}
	}
	for grown().best.end < original.best.end && round() {
		continue
	}
	result := *p.reap()
	original.forOthers[owner], p.seeds, p.place = result, all, here
	return &result
}

func indexOfSeed(seeds []seed, s *seed) int {
	i := len(seeds) - 1
	for &seeds[i] != s {
		i--
	}
	return i
}
