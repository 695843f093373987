package lower

import (
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
)

func and[T any](kid Func[T]) Func[T] {
	return func(s *State, pos int) (T, int) {
		mark := s.Mark()
		v, end := kid(s, pos)
		s.Backtrack(mark)
		if end < 0 {
			return v, Fail
		}
		return v, pos
	}
}

func (l *Lowerer) not(n *graph.Node) Match {
	// What the kid expected is what must not be there, so it has no place in a message.
	silent := l
	if l.mode == Explain || l.mode == Tree {
		silent = l.lowerer(Fast)
	}
	kid := silent.match(n.Kids[0])
	worth := l.Of(n.Kids[0]).Start.Any()
	return explainTerminal(l, n, func(s *State, pos int) (None, int) {
		if !worth.Has(s.Symbol(pos)) {
			return None{}, pos
		}
		mark := s.Mark()
		_, end := kid(s, pos)
		s.Backtrack(mark)
		if end >= 0 {
			return None{}, Fail
		}
		return None{}, pos
	})
}

func cut[T any](kid Func[T]) Func[T] {
	return func(s *State, pos int) (T, int) {
		v, end := kid(s, pos)
		if end < 0 {
			return v, Committed
		}
		return v, end
	}
}

func scope[T any](property context.Property, kid Func[T]) Func[T] {
	return func(s *State, pos int) (T, int) {
		outer := s.Save()
		v, end := kid(s, pos)
		property.Revert(&s.Context, outer)
		return v, end
	}
}

func pin[T any](kid Func[T]) Func[T] {
	return func(s *State, pos int) (T, int) {
		outer := s.dry
		s.dry = pos
		v, end := kid(s, pos)
		s.dry = outer
		return v, end
	}
}

func trivia[T any](l *Lowerer, n *graph.Node, kid Func[T]) Func[T] {
	kid = logged(l, n, kid)
	if !l.trimsSpans {
		return kid
	}
	noting := func(s *State, pos int) (T, int) {
		before := s.tail
		v, end := kid(s, pos)
		if end > pos {
			s.tail = before
			s.skippedTrivia(pos, end)
		}
		return v, end
	}
	if isNone[T]() && l.Optimises() && l.mode != Tree {
		return retype[T](l.blanksFirst(l.core(n.Kids[0]), retype[None](noting)))
	}
	return noting
}

// blanksFirst handles in one call the trivia that is only blanks, as nearly all of it is.
func (l *Lowerer) blanksFirst(loop *graph.Node, all Match) Match {
	if loop.Kind != graph.Repeat || loop.Min > 0 || loop.Max != graph.Unbounded || l.sureRound(loop.Kids[0]) == nil {
		return all
	}
	blanks, more := l.runOf(l.sureRound(loop.Kids[0])), l.table(l.worthARound(loop))
	return func(s *State, pos int) (None, int) {
		end := pos
		if end+1 < len(s.in) && blanks.sure[s.in[end]] {
			end++
		}
		if end = blanks.skip(s, end); end > pos {
			s.skippedTrivia(pos, end)
		}
		if end < len(s.in) && !more[s.in[end]] {
			return None{}, end
		}
		return all(s, end)
	}
}
