package lower

import (
	"slices"

	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
)

// loop is a repetition. It ends at a round that consumes nothing, and drops that round unless it
// is needed to reach the minimum.
type loop[T any] struct {
	needed   Func[T] // a round up to the minimum
	round    Func[T] // one beyond it
	min, max int
	worth    charset.Symbols // where a round beyond the minimum is worth trying
	dirties  bool
	mending  *mendingLoop
	pieces   *pieceKind // nil unless it uses those of a document
	skip     *run       // takes many rounds at once, if they have no values and are not counted
}

func newLoop[T any](l *Lowerer, n *graph.Node) *loop[T] {
	r := &loop[T]{min: n.Min, max: n.Max, dirties: l.Dirties(n)}
	if l.mends {
		r.mending = l.mendingLoop(n)
	}
	if l.mends && r.mending.hasItems {
		r.needed = mendingRound[T](l, n)
	} else {
		r.needed = Child[T](l, n, 0)
	}
	r.round, r.worth = optionalRound(l, n, r.needed)
	return r
}

// run matches the rounds, and pushes their values on values unless that is nil.
func (r *loop[T]) run(s *State, pos int, values *[]T) int {
	if r.mending != nil {
		return r.runMending(s, pos, values)
	}
	var mark Mark
	for count := 0; count < r.max; count++ {
		needed, round := count < r.min, r.needed
		if !needed {
			round = r.round
			if r.skip != nil {
				pos = r.skip.skip(s, pos)
			}
			if !r.worth.Has(s.Symbol(pos)) {
				break
			}
			if r.dirties {
				mark = s.Mark()
			}
		}
		v, end := round(s, pos)
		if end == Committed || end == Fail && needed {
			return Fail
		}
		if end <= pos && !needed && (end < 0 || r.max > 1) {
			if r.dirties {
				s.Backtrack(mark)
			}
			break
		}
		if values != nil {
			*values = append(*values, v)
		}
		if end == pos && count+1 >= r.min {
			break
		}
		pos = end
		s.Poll(pos)
	}
	return pos
}

func (l *Lowerer) repetition(n *graph.Node) Match {
	if n.Min == 0 && n.Max == 1 {
		return Option(l, n, None{})
	}
	if n.Max != graph.Unbounded {
		return looping(newLoop[None](l, n))
	}
	class := l.classOf(n.Kids[0])
	if class != nil && n.Min <= 1 && l.Optimises() {
		return following(l.stepsOf(n))
	}
	r := newLoop[None](l, n)
	r.pieces = l.pieceKindOf(n)
	if r.skip = l.runOfRounds(n); class != nil {
		// That a word could have gone on is true, but never the news.
		return explainLexeme(l, looping(r))
	}
	return looping(r)
}

func looping(r *loop[None]) Match {
	if r.pieces != nil && r.mending == nil {
		return func(s *State, pos int) (None, int) { return None{}, r.runInDocument(s, pos) }
	}
	return func(s *State, pos int) (None, int) { return None{}, r.run(s, pos, nil) }
}

// Option lowers a repetition of at most one round, whose value is absent if there is none.
func Option[T any](l *Lowerer, n *graph.Node, absent T) Func[T] {
	if l.mends {
		return mendingOption(l, n, absent)
	}
	round, worth := optionalRound(l, n, Lower[T](l, n.Kids[0]))
	dirties := l.Dirties(n)
	return func(s *State, pos int) (T, int) {
		if !worth.Has(s.Symbol(pos)) {
			return absent, pos
		}
		mark := s.Mark()
		v, end := round(s, pos)
		if end != Fail {
			return v, max(end, Fail)
		}
		if dirties {
			s.Backtrack(mark)
		}
		return absent, pos
	}
}

// Collect lowers a repetition to a slice of its values, after that of first unless first is nil.
// The slice has no spare capacity, so appending to it cannot change what the memo holds.
func Collect[T any](l *Lowerer, first Func[T], n *graph.Node) Func[[]T] {
	r, slot := newLoop[T](l, n), bufferSlot[T](l)
	return func(s *State, pos int) (values []T, end int) {
		var head T
		lost := 0
		if first != nil {
			if head, pos = first(s, pos); pos < 0 {
				return nil, pos
			}
			lost = r.lostHeads(s)
		} else if r.min == 0 && !r.worth.Has(s.Symbol(pos)) {
			return nil, pos
		}
		buffer := bufferOf[T](s, slot)
		base := len(buffer.stack)
		if first != nil {
			buffer.stack = append(buffer.stack, head)
		}
		if end = r.run(s, pos, &buffer.stack); end >= 0 {
			values = buffer.keep(buffer.stack[base+lost:])
		}
		buffer.drop(base)
		return values, end
	}
}

// Lend lowers first and a repetition to what use makes of their values, which it must not keep.
func Lend[T, R any](l *Lowerer, first Func[T], n *graph.Node, use func([]T) R) Func[R] {
	r, slot := newLoop[T](l, n), bufferSlot[T](l)
	return func(s *State, pos int) (result R, end int) {
		head, end := first(s, pos)
		if end < 0 {
			return result, end
		}
		buffer, lost := bufferOf[T](s, slot), r.lostHeads(s)
		base := len(buffer.stack)
		buffer.stack = append(buffer.stack, head)
		if end = r.run(s, end, &buffer.stack); end >= 0 {
			result = use(slices.Clip(buffer.stack[base+lost:]))
		}
		buffer.drop(base)
		return result, end
	}
}

// Fold lowers first, followed by a repetition whose values are combined with it from the left.
func Fold[A, T any](l *Lowerer, first Func[A], n *graph.Node, combine func(A, T) A) Func[A] {
	r, slot := newLoop[T](l, n), bufferSlot[T](l)
	if r.max == 1 && !l.mends {
		return suffixed(first, r, combine)
	}
	return func(s *State, pos int) (A, int) {
		result, end := first(s, pos)
		if end < 0 || !r.worth.Has(s.Symbol(end)) {
			return result, end
		}
		buffer := bufferOf[T](s, slot)
		base := len(buffer.stack)
		if end = r.run(s, end, &buffer.stack); end >= 0 {
			for _, v := range buffer.stack[base:] {
				result = combine(result, v)
			}
		}
		buffer.drop(base)
		return result, end
	}
}

// suffixed is Fold for at most one round, which needs no buffer.
func suffixed[A, T any](first Func[A], r *loop[T], combine func(A, T) A) Func[A] {
	return func(s *State, pos int) (A, int) {
		result, end := first(s, pos)
		if end < 0 || !r.worth.Has(s.Symbol(end)) {
			return result, end
		}
		mark := s.Mark()
		switch v, further := r.round(s, end); further {
		case Committed:
			return result, Fail
		case Fail:
			s.Backtrack(mark)
			return result, end
		default:
			return combine(result, v), further
		}
	}
}
