package lower

import (
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
)

// Custom lowers a hand-written parser.
func Custom[T any](l *Lowerer, n *graph.Node, parse func(*context.Context) (T, bool)) Func[T] {
	worth := l.Of(n).Start.Any()
	hinted := worth != charset.AllSymbols
	f := func(s *State, pos int) (v T, end int) {
		// The hints hold in every mode, so that wrong ones cannot make the passes disagree.
		if hinted && !worth.Has(s.Symbol(pos)) {
			return v, Fail
		}
		for before := s.Properties(); ; {
			s.Seek(s.base + pos)
			if v, ok := parse(&s.Context); !s.Starved() || !s.callAgain(pos, before) {
				return v, s.reached(pos, ok)
			}
		}
	}
	if l.incremental {
		f = func(s *State, pos int) (v T, end int) {
			if hinted && !worth.Has(s.Symbol(pos)) {
				return v, Fail
			}
			return askInDocument(s, n, pos, pos, func() (T, bool) { return parse(&s.Context) })
		}
	}
	if f = soundUserCode(l, n, f); l.mode != Explain {
		return mendTerminal(l, n, f)
	}
	return explainCustom(n, mendTerminal(l, n, f))
}

// Then lowers a node that passes its kid's value, and the offset of its start, to accept.
func Then[T, R any](l *Lowerer, n *graph.Node, accept func(c *context.Context, value T, start int) (R, bool)) Func[R] {
	return soundUserCode(l, n, then(l, n, accept))
}

func then[T, R any](l *Lowerer, n *graph.Node, accept func(*context.Context, T, int) (R, bool)) Func[R] {
	kid := Lower[T](l, n.Kids[0])
	if l.mode == Explain {
		return explainThen(n, kid, deciding(l, n, accept))
	}
	if l.incremental {
		decide := deciding(l, n, accept)
		return func(s *State, pos int) (result R, end int) {
			v, end := kid(s, pos)
			if end < 0 {
				return result, end
			}
			return decide(s, v, pos, end)
		}
	}
	return func(s *State, pos int) (result R, end int) {
		v, end := kid(s, pos)
		if end < 0 {
			return result, end
		}
		for before := s.Properties(); ; {
			s.Seek(s.base + end)
			if result, ok := accept(&s.Context, v, s.base+pos); !s.Starved() || !s.callAgain(end, before) {
				return result, s.reached(end, ok)
			}
		}
	}
}

// decision is the user code of a Then node, for a kid that has matched from pos to end.
type decision[T, R any] func(s *State, value T, pos, end int) (R, int)

func deciding[T, R any](l *Lowerer, n *graph.Node, accept func(*context.Context, T, int) (R, bool)) decision[T, R] {
	if !l.incremental {
		return func(s *State, v T, pos, end int) (R, int) {
			for before := s.Properties(); ; {
				s.Seek(s.base + end)
				if result, ok := accept(&s.Context, v, s.base+pos); !s.Starved() || !s.callAgain(end, before) {
					return result, s.reached(end, ok)
				}
			}
		}
	}
	marks := l.mode == Tree && hasNames(n)
	return func(s *State, v T, pos, end int) (R, int) {
		result, end := askInDocument(s, n, pos, end, func() (R, bool) { return accept(&s.Context, v, pos) })
		if marks && end >= 0 {
			name, _ := any(v).(string)
			s.markName(n, name, pos, end)
		}
		return result, end
	}
}

// callAgain prepares for another call of user code that has asked for more than the window holds.
// It reports false if there is no more.
func (s *State) callAgain(pos int, before context.Properties) bool {
	if !s.more(len(s.in) - pos) {
		return false
	}
	s.SetProperties(before)
	s.heard = s.heard[:0]
	return true
}

// reached returns where user code that started at pos has got to. It cannot go back.
func (s *State) reached(pos int, ok bool) int {
	if !ok {
		return Fail
	}
	return max(s.Offset()-s.base, pos)
}
