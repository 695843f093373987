package lower

import (
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/values"
)

// wrapper lowers the kinds of node that call one kid.
func (l *Lowerer) wrapper(n *graph.Node, want values.Type) Match {
	switch {
	case want == values.None:
	case n.Kind == graph.Text:
		return l.textOf(n.Kids[0])
	case n.ValueDepth > 0:
		return l.twice(n, want)
	case l.isConversion(n):
		return l.converting(n, want)
	}
	kid := l.Lower(n.Kids[0], want)
	switch n.Kind {
	case graph.And:
		return and(l.wrap(Seam{Kind: Lookahead, Node: n, Value: want}, kid))
	case graph.Cut:
		return cut(kid)
	case graph.Scope:
		return scope(n.Property, nil, kid)
	case graph.Region:
		// It leaves nothing to undo and starts where its kid does, so choices still dispatch on that.
		return scope(n.Property, n.Enter(l.Graph), kid)
	case graph.NoLeadingWater:
		return l.island(n, kid, want)
	case graph.Trivia:
		if l.trimsSpans {
			return trivia(kid)
		}
	default:
	}
	return kid
}

func and(kid Match) Match {
	return func(s *State, pos int) int {
		mark := s.Mark()
		end := kid(s, pos)
		s.Backtrack(mark)
		if end < 0 {
			return Fail
		}
		return pos
	}
}

func (l *Lowerer) not(n *graph.Node) Match {
	// What the kid expected is what must not be there, so it has no place in a message or a tree.
	inside := l
	if !l.needs.InsideNot {
		inside = l.upTo(Alters, l.isPlain)
	}
	kid, worth, insists := inside.Recognise(n.Kids[0]), l.Of(n.Kids[0]).Start.Any(), l.insistence(n)
	return func(s *State, pos int) int {
		if !worth.Has(s.Symbol(pos)) && (insists == nil || !insists(s, pos)) {
			return pos
		}
		mark := s.Mark()
		end := kid(s, pos)
		s.Backtrack(mark)
		if end >= 0 {
			return Fail
		}
		return pos
	}
}

func cut(kid Match) Match {
	return func(s *State, pos int) int {
		end := kid(s, pos)
		if end < 0 {
			return Committed
		}
		return end
	}
}

// scope calls enter, unless that is nil, and then kid. Afterwards a property is as it was before.
func scope(property context.Property, enter func(*context.Context), kid Match) Match {
	return func(s *State, pos int) int {
		outer := s.Properties()
		if enter != nil {
			enter(&s.Context)
		}
		end := kid(s, pos)
		s.SetProperty(property, outer)
		return end
	}
}

func trivia(kid Match) Match {
	return func(s *State, pos int) int {
		before := s.lastTrivia
		end := kid(s, pos)
		if end > pos {
			s.lastTrivia = before
			s.SkippedTrivia(pos, end)
		}
		return end
	}
}
