package lower

import (
	"slices"
	"unsafe"

	"github.com/atoll-peg/atoll/internal/charset"
)

// An operand in a grammar of expressions passes through a dozen rules, choices and operator tables,
// nearly all of which only hand on its value. So a rule calls the innermost parser that the first byte
// leads to, and on the way back calls only those around it that the next byte concerns.

// relay describes a closure that calls one other at its own position, and mostly returns what that does.
type relay struct {
	branches []branch
	rule     *rule // if it is the call of one

	// After a match, resume does the rest of the closure's work. It has none unless a symbol of goesOn is next.
	goesOn charset.Symbols
	resume func(s *State, start, logStart, end int) int
}

// branch is the closure that a relay calls at some symbols. A rule's is not lowered yet, hence the pointer.
type branch struct {
	on    charset.Symbols
	inner *Match
}

// identity tells closures apart, which Go has no other way to do. A relay that a mode has wrapped is
// thus no relay, and is never bypassed.
func identity(f Match) unsafe.Pointer { return *(*unsafe.Pointer)(unsafe.Pointer(&f)) }

func (l *Lowerer) bypasses() bool { return l.Optimises() && !l.isPlain }

// relaying notes that f is a relay, and returns it.
func (l *Lowerer) relaying(f Match, as relay) Match {
	if l.bypasses() {
		l.relays[identity(f)] = &as
	}
	return f
}

// bypass is the relays between a rule and the parser that does the work at some first byte.
type bypass struct {
	innermost Match
	slots     []int // of the rules, outermost first
	depth     int   // that they add
	goesOn    *charset.Table
	returns   []bypassed // innermost first
}

type bypassed struct {
	goesOn *charset.Table
	resume func(s *State, start, logStart, end int) int
	depth  int
}

// mostRelays bounds the work of finding bypasses. Beyond it, the next rule starts one of its own.
const mostRelays = 64

// bypassing returns a closure that does what call does, which is the plain call of r.
func (l *Lowerer) bypassing(r *rule, call Match) Match {
	if !l.bypasses() {
		return call
	}
	byFirstByte, own := new(bySymbol[bypass]), r.slot
	direct := l.relaying(func(s *State, pos int) int {
		started := s.started
		if uint(pos) >= uint(len(s.in)) || pos <= started[own] {
			return call(s, pos)
		}
		p, outer := byFirstByte.at(int(s.in[pos])), s.depth
		depth := outer + p.depth
		if depth > int(s.ceiling.Load()) {
			return call(s, pos)
		}
		if len(p.slots) > 1 {
			for _, slot := range p.slots[1:] {
				if pos <= started[slot] {
					return call(s, pos)
				}
			}
			for _, slot := range p.slots[1:] {
				started[slot] = pos
			}
		}
		started[own] = pos
		s.depth, s.deepest = depth, max(s.deepest, depth)
		logStart := s.Log.Len()
		end := p.innermost(s, pos)
		for returns := p.returns; end >= 0 && s.isAt(p.goesOn, end); returns = returns[1:] {
			if end < len(s.in) {
				for next := s.in[end]; len(returns) > 0 && !returns[0].goesOn[next]; {
					returns = returns[1:]
				}
			}
			if len(returns) == 0 {
				break
			}
			s.depth = outer + returns[0].depth
			end = returns[0].resume(s, pos, logStart, end)
		}
		s.depth = outer
		return end
	}, relay{branches: []branch{{charset.AllSymbols, &r.body}}, rule: r})
	l.finishing = append(l.finishing, func() {
		l.findBypasses(byFirstByte, bypass{innermost: direct}, charset.AllSymbols, charset.Symbols{}, mostRelays)
	})
	return direct
}

// findBypasses fills in those that go on from p at some symbols. Its relays so far concern goesOn.
func (l *Lowerer) findBypasses(byFirstByte *bySymbol[bypass], p bypass, on, goesOn charset.Symbols, relaysLeft int) {
	if next := l.relays[identity(p.innermost)]; next != nil && relaysLeft > 0 {
		deeper := p
		if next.rule != nil {
			deeper.slots = append(slices.Clip(p.slots), next.rule.slot)
			if next.rule.counts {
				deeper.depth++
			}
		}
		if next.resume != nil {
			deeper.returns = slices.Concat([]bypassed{{l.table(next.goesOn), next.resume, p.depth}}, p.returns)
		}
		for _, b := range next.branches {
			if taken := on.And(b.on); !taken.IsEmpty() {
				deeper.innermost, on = *b.inner, on.And(taken.Not())
				l.findBypasses(byFirstByte, deeper, taken, goesOn.Or(next.goesOn), relaysLeft-1)
			}
		}
	}
	if !on.IsEmpty() {
		p.goesOn = l.table(goesOn)
		byFirstByte.add(on, p)
	}
}
