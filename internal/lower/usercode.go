package lower

import (
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
)

// Custom lowers a hand-written parser.
func Custom[T any](l *Lowerer, n *graph.Node, parse func(*context.Context) (T, bool)) Func[T] {
	worth := l.Of(n).Start.Any()
	f := func(s *State, pos int) (v T, end int) {
		// The hints hold in every mode, so that wrong ones cannot make the passes disagree.
		if !worth.Has(s.Symbol(pos)) {
			return v, Fail
		}
		s.Seek(s.base + pos)
		v, ok := parse(&s.Context)
		return v, s.reached(pos, ok)
	}
	if l.mode != Explain {
		return f
	}
	return explainCustom(n, f)
}

// Then lowers a node that passes its kid's value, and the offset of its start, to accept.
func Then[T, R any](l *Lowerer, n *graph.Node, accept func(c *context.Context, value T, start int) (R, bool)) Func[R] {
	kid := Lower[T](l, n.Kids[0])
	if l.mode == Explain {
		return explainThen(kid, accept)
	}
	return func(s *State, pos int) (result R, end int) {
		v, end := kid(s, pos)
		if end < 0 {
			return result, end
		}
		s.Seek(s.base + end)
		result, ok := accept(&s.Context, v, s.base+pos)
		return result, s.reached(end, ok)
	}
}

// reached returns where user code that started at pos has got to. It cannot go back.
func (s *State) reached(pos int, ok bool) int {
	if !ok {
		return Fail
	}
	return max(s.Offset()-s.base, pos)
}
