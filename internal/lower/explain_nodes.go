package lower

import (
	"cmp"
	"math"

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
			if s.miss(pos, miss); miss.Keyword != "" && s.matters(pos) {
				s.typo.Consider(miss.Keyword, s.wordFrom(pos), s.base+pos)
			}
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
	return labelled(f, report.Miss{Want: report.WantOf(n)}, l.Of(n).Optional)
}

// labelled replaces the expectations of f, unless it got past its start. A parser that matches
// there is still wanted only if it is optional.
func labelled[T any](f Func[T], label report.Miss, optional bool) Func[T] {
	return inFrame(f, func(s *State, pos, end int) {
		if s.frame.reach == pos || s.frame.reach < pos && end < 0 {
			if s.keepCauses(); end != pos || optional {
				s.miss(pos, label)
			}
		}
	})
}

// wordFrom returns the input from pos on, with all of the word that starts there.
func (s *State) wordFrom(pos int) string {
	for report.EndsInWord(s.in[pos:]) && s.more(0) {
		continue
	}
	return s.in[pos:]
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

// explainTrivia also notes where the token before ends.
func explainTrivia[T any](l *Lowerer, f Func[T]) Func[T] {
	if l.mode != Explain {
		return f
	}
	return inFrame(f, func(s *State, pos, end int) {
		if end < 0 {
			return
		}
		if s.keepCauses(); end > pos && s.matters(end) {
			s.triviaStarts[end] = min(cmp.Or(s.triviaStarts[end], math.MaxInt), pos+1)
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

// callAt is user code at a position.
type callAt struct {
	node *graph.Node
	pos  int
}

// listenTo runs user code that starts at pos, and collects its reports if they can matter.
// It returns whether there were any.
func listenTo[T any](s *State, n *graph.Node, f Func[T], pos int) (v T, end int, reported bool) {
	// Only the first cause at a place is shown, and every level of a deep nesting may have one.
	cause, said := s.causes[callAt{n, pos}]
	if mark := s.Mark(); said || !s.matters(pos) {
		s.Seek(s.base + pos)
		if v, end = f(s, pos); said && end < 0 {
			s.miss(cause.reach, cause.Miss)
			return v, end, true
		}
		if said || !s.matters(s.Offset()-s.base) {
			return v, end, false
		}
		s.Backtrack(mark)
	}
	s.Explain(s.listener)
	v, end = f(s, pos)
	s.Explain(nil)
	for _, heard := range s.heard {
		if s.miss(heard.reach, heard.Miss); heard.Cause != nil && end < 0 && !said {
			s.causes[callAt{n, pos}], said = heard, true
		}
	}
	reported, s.heard = len(s.heard) > 0, s.heard[:0]
	return v, end, reported
}

func explainCustom[T any](n *graph.Node, f Func[T]) Func[T] {
	miss := report.Miss{Want: report.WantOf(n)}
	return func(s *State, pos int) (T, int) {
		v, end, reported := listenTo(s, n, f, pos)
		if end < 0 && !reported {
			s.miss(pos, miss)
		}
		return v, end
	}
}

var unexplained = report.Miss{Want: new(report.Want)}

func explainThen[T, R any](n *graph.Node, kid Func[T], decide decision[T, R]) Func[R] {
	return func(s *State, pos int) (result R, end int) {
		outer := s.openFrame()
		v, end := kid(s, pos)
		if end >= 0 {
			matched := s.openFrame()
			result, end, _ = listenTo(s, n, func(s *State, end int) (R, int) { return decide(s, v, pos, end) }, end)
			if end < 0 {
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
	s.miss(pos, unexplained)
	for b, level := s.boundary, s.level; b != nil && s.matters(pos); b, level = b.inherited(), level-1 {
		if b.link == endOfInput {
			s.expectEnd(pos)
		}
		for _, st := range b.stops {
			if st.explain != nil {
				s.aside(st.explain, b.parent, level-1, pos)
			}
		}
	}
}
