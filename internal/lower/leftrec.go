package lower

import (
	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/graph"
)

// seed is the best result so far of a left-recursive rule that is under way.
type seed struct {
	rule  *graph.Node
	cycle *analysis.Cycle
	pos   int
	used  bool // this round has asked for it
	end   int
	value int  // an index into the stack of the rule's type
	after Mark // its log holds the rule's own events alone
}

// seeded answers a left-recursive call from the seed. Results that may rest on a seed are not
// final, so it keeps them out of the memo.
func (r *rule[T]) seeded(call Func[T]) Func[T] {
	wantsValue := !isNone[T]()
	return func(s *State, pos int) (v T, end int) {
		growing := false
		for i := len(s.seeds) - 1; i >= s.seedFloor && s.seeds[i].pos == pos; i-- {
			sown := &s.seeds[i]
			if sown.rule != r.node {
				growing = growing || sown.cycle == r.facts.LeftCycle
				continue
			}
			sown.used, s.hit = true, r.traces
			if sown.end >= 0 {
				s.resume(sown.after, s.log)
				if wantsValue {
					v = bufferOf[T](s, r.buffer).stack[sown.value]
				}
			}
			return v, sown.end
		}
		if growing {
			return Nested(s, r.body, pos)
		}
		return call(s, pos)
	}
}

// resume goes on from a seed, with its events after those of log.
func (s *State) resume(after Mark, log *Event) {
	s.Backtrack(after)
	if log != nil {
		s.log = log
		if after.log != nil {
			s.log = &Event{Inside: after.log, Earlier: log}
		}
	}
}

// growing runs body again and again, for as long as that makes the match longer.
func (r *rule[T]) growing(body Func[T]) Func[T] {
	return func(s *State, pos int) (best T, end int) {
		buffer := bufferOf[T](s, r.buffer)
		at, slot := len(s.seeds), len(buffer.stack)
		buffer.stack = append(buffer.stack, best)
		s.seeds = append(s.seeds, seed{rule: r.node, cycle: r.facts.LeftCycle, pos: pos, end: Fail, value: slot})
		before := s.Mark()
		for {
			s.log = nil
			v, reached := body(s, pos)
			sown := &s.seeds[at]
			if reached <= sown.end {
				end = reached
				break
			}
			buffer.stack[slot], sown.end, sown.after = v, reached, s.Mark()
			if !sown.used {
				break
			}
			sown.used = false
			s.Backtrack(before)
			s.poll(reached)
		}
		// Callers restore the log only around what can add to it, and this has emptied it in any case.
		s.log = before.log
		if sown := &s.seeds[at]; sown.end >= 0 {
			best, end = buffer.stack[slot], sown.end
			s.resume(sown.after, before.log)
		}
		s.seeds[at] = seed{}
		s.seeds = s.seeds[:at]
		buffer.drop(slot)
		return best, end
	}
}
