package lower

import (
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/charset"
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
	test := func(worth charset.Symbols) Match {
		return func(s *State, pos int) (None, int) {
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
		}
	}
	return explainTerminal(l, n, l.mendNot(n, test(l.Of(n.Kids[0]).Start.Any()), test(charset.AllSymbols)))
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
		outer := s.Properties()
		v, end := kid(s, pos)
		s.SetProperty(property, outer)
		return v, end
	}
}

// Entrance is the type of a Region node's Enter. What it returns sets the node's property.
type Entrance func(l *Lowerer) func(*context.Context)

// region leaves nothing to undo and starts where its kid does, so choices still dispatch on that.
func region[T any](l *Lowerer, n *graph.Node, kid Func[T]) Func[T] {
	enter := n.Enter.(Entrance)(l) //nolint:forcetypeassert // this kind always has one
	return scope(n.Property, func(s *State, pos int) (T, int) {
		enter(&s.Context)
		return kid(s, pos)
	})
}

func noLeadingWater[T any](kid Func[T]) Func[T] {
	return func(s *State, pos int) (T, int) {
		outer := s.noWaterAt
		s.noWaterAt = pos
		v, end := kid(s, pos)
		s.noWaterAt = outer
		return v, end
	}
}

func trivia[T any](l *Lowerer, n *graph.Node, kid Func[T]) Func[T] {
	kid = logged(l, n, kid)
	if !l.trimsSpans {
		return kid
	}
	if isNone[T]() {
		if loop := l.triviaLoop(n); loop != nil {
			return retype[T](loop)
		}
	}
	return func(s *State, pos int) (T, int) {
		before := s.lastTrivia
		v, end := kid(s, pos)
		if end > pos {
			s.lastTrivia = before
			s.skippedTrivia(pos, end)
		}
		return v, end
	}
}
