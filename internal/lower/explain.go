package lower

import (
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/report"
)

// The functions here add explaining to a closure. In any other mode they return it as it is.

func explainTerminal(l *Lowerer, n *graph.Node, f Match) Match {
	if l.mode != Explain {
		return f
	}
	miss := report.Miss{Want: report.WantOf(n)}
	return func(s *State, pos int) (None, int) {
		_, end := f(s, pos)
		if end < 0 {
			s.miss(pos, miss)
			s.typo.Consider(miss.Keyword, s.in[pos:], s.base+pos)
		}
		return None{}, end
	}
}

// inFrame runs f in a frame of its own, which edit may change before it is merged.
func inFrame[T any](f Func[T], edit func(s *State, pos, end int)) Func[T] {
	return func(s *State, pos int) (T, int) {
		outer := s.openFrame()
		v, end := f(s, pos)
		edit(s, pos, end)
		s.closeFrame(outer)
		return v, end
	}
}

func explainLabel[T any](l *Lowerer, n *graph.Node, f Func[T]) Func[T] {
	if l.mode != Explain {
		return f
	}
	miss := report.Miss{Want: report.WantOf(n)}
	return inFrame(f, func(s *State, pos, end int) { s.relabel(pos, end, miss) })
}

// relabel replaces the frame's expectations, unless the parser that made them got past its start.
func (s *State) relabel(pos, end int, label report.Miss) {
	if s.frame.reach == pos || s.frame.reach < pos && end < 0 {
		s.keepCauses()
		s.miss(pos, label)
	}
}

func explainLexeme[T any](l *Lowerer, f Func[T]) Func[T] {
	if l.mode != Explain {
		return f
	}
	return inFrame(f, func(s *State, _, end int) {
		if end >= 0 {
			s.keepCauses()
		}
	})
}

func explainComponent[T any](n *graph.Node, f Func[T]) Func[T] {
	if n.Component == "" {
		return f
	}
	return inFrame(f, func(s *State, _, _ int) {
		for i, miss := range s.own() {
			if miss.Component == "" {
				s.own()[i].Component = n.Component
			}
		}
	})
}

func explainCustom[T any](n *graph.Node, f Func[T]) Func[T] {
	miss := report.Miss{Want: report.WantOf(n)}
	return func(s *State, pos int) (T, int) {
		s.reported = false
		s.Explain(s.listener)
		v, end := f(s, pos)
		s.Explain(nil)
		if end < 0 && !s.reported {
			s.miss(pos, miss)
		}
		return v, end
	}
}

func explainThen[T, R any](kid Func[T], accept func(*context.Context, T, int) (R, bool)) Func[R] {
	unexplained := report.Miss{Want: new(report.Want)}
	return func(s *State, pos int) (result R, end int) {
		outer := s.openFrame()
		v, end := kid(s, pos)
		if end >= 0 {
			matched := s.openFrame()
			s.Seek(s.base + end)
			s.Explain(s.listener)
			var ok bool
			result, ok = accept(&s.Context, v, s.base+pos)
			s.Explain(nil)
			if end = s.reached(end, ok); end < 0 {
				// How the kid might have gone on is beside the point once its match is refused.
				matched.reach = -1
				if s.frame.reach < 0 {
					s.miss(pos, unexplained)
				}
			}
			s.closeFrame(matched)
		}
		s.closeFrame(outer)
		return result, end
	}
}

// explainBoundary notes what the items of the boundary expected at pos, where none matches.
func (s *State) explainBoundary(pos int) {
	s.miss(pos, report.Miss{Want: new(report.Want)})
	for level := s.bound; level != nil; level = level.inherited() {
		if level.link == endOfInput {
			s.ExpectEnd(pos)
		}
		for _, st := range level.stops {
			if st.explain != nil {
				s.aside(st.explain, level.parent, pos)
			}
		}
	}
}
