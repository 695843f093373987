package lower

import (
	"github.com/atoll-peg/atoll/internal/charset"
)

// automaton recognises a stretch of terminals with one table look-up for each byte.
//
// It follows the path on which nothing has to be taken back, which for a token is nearly always
// the right one. Wherever the input leaves that path, it hands the whole stretch to exact closures.
type automaton struct {
	states []automatonState
	exact  []step
}

type automatonState struct {
	next [256]uint8 // a state, or one of the verdicts
	loop *run       // the bytes that lead back to this state, if there are any
}

// The verdicts. None of them consumes the byte that led to it.
const (
	accepted uint8 = 253 + iota
	rejected
	undecided
)

// stride is how far the automaton goes byte by byte before it treats a loop as a long run.
const stride = 64

func (a *automaton) match(s *State, start int) int {
	in, states, pos := s.in, a.states, start
	current, state := uint8(0), &states[0]
	for pos < len(in) {
		near := in[:min(len(in), pos+stride)]
		for ; uint(pos) < uint(len(near)); pos++ {
			next := state.next[near[pos]]
			// As a branch, this lets the processor run ahead through a loop.
			if next == current {
				continue
			}
			if next >= accepted {
				switch next {
				case accepted:
					return pos
				case rejected:
					return Fail
				default:
					return s.follow(a.exact, start)
				}
			}
			current, state = next, &states[next]
		}
		if state.loop != nil {
			pos = state.loop.skip(s, pos)
		}
	}
	return s.follow(a.exact, start)
}

// loopClass returns the characters whose bytes all lead from a state back to it, or nil.
func (st *automatonState) loopClass(self uint8) *charset.Class {
	var others charset.Symbols
	for b, next := range st.next {
		if next != self {
			others.Add(b)
		}
	}
	if class := charset.Any.Avoiding(others); !class.IsEmpty() {
		return class
	}
	return nil
}
