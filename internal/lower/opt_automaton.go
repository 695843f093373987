package lower

// automaton recognises a stretch of terminals with one table look-up for each byte.
//
// It follows the path on which nothing has to be taken back, which for a token is nearly always
// the right one. Wherever the input leaves that path, it hands the whole stretch to exact closures.
type automaton struct {
	next        [][256]uint8 // by state and byte, the low byte of a target
	loops       []*run       // by state, the bytes that lead back to it, if there are any
	exact       []step
	hasKeywords bool
}

// stride is how far the automaton goes byte by byte before it treats a loop as a long run. Most names and numbers end sooner.
const stride = 24

func (a *automaton) match(s *State, start int) int {
	if start == s.inWordAt && a.hasKeywords {
		return s.follow(a.exact, start)
	}
	in, states, pos := s.in, a.next, start
	current, state := uint8(0), &states[0]
	for pos < len(in) {
		near := in[:min(len(in), pos+stride)]
		for ; uint(pos) < uint(len(near)); pos++ {
			next := state[near[pos]]
			// As a branch, this lets the processor run ahead through a loop.
			if next == current {
				continue
			}
			if verdict := target(next) | accepted&^0xFF; verdict >= accepted {
				switch verdict {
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
		if loop := a.loops[current]; loop != nil && s.isAt(&loop.may, pos) {
			pos = loop.scanFar(s, pos)
		}
	}
	return s.follow(a.exact, start)
}
