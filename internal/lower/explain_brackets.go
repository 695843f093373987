package lower

import (
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/report"
)

var closerOf = map[byte]byte{'(': ')', '[': ']', '{': '}', '<': '>', '"': '"', '\'': '\'', '`': '`'}

// brackets finds the first two items of a sequence that are literals, or start with one, and that
// open and close a pair of brackets or quotes.
func brackets(n *graph.Node) (opener, closer int, found bool) {
	if n.Kind != graph.Seq {
		return 0, 0, false
	}
	for opener, first := range n.Kids {
		opening := first.Leading()
		if opening.Kind != graph.Literal || opening.Text == "" {
			continue
		}
		wanted, opens := closerOf[opening.Text[len(opening.Text)-1]]
		for closer := opener + 1; opens && closer < len(n.Kids); closer++ {
			if closing := n.Kids[closer].Leading(); closing.Kind == graph.Literal && closing.Text != "" && closing.Text[0] == wanted {
				return opener, closer, true
			}
		}
	}
	return 0, 0, false
}

// explainSequence keeps a bracketed sequence from disturbing the one around it.
func explainSequence[T any](l *Lowerer, n *graph.Node, f Func[T]) Func[T] {
	if l.mode != Explain {
		return f
	}
	if _, _, found := brackets(n); !found {
		return f
	}
	return func(s *State, pos int) (T, int) {
		outer := s.opener
		v, end := f(s, pos)
		s.opener = outer
		return v, end
	}
}

// explainBracket makes the miss of a closing bracket say where its partner is.
func explainBracket[T any](e edge, f Func[T]) Func[T] {
	opener, closer, found := brackets(e.parent)
	switch {
	case found && e.index == opener:
		return func(s *State, pos int) (T, int) {
			v, end := f(s, pos)
			s.opener = pos
			return v, end
		}
	case found && e.index == closer:
		note := report.Quote(e.parent.Kids[opener].Leading().Text) + " opened here"
		return inFrame(f, func(s *State, pos, end int) {
			if end < 0 && s.frame.reach == pos && len(s.own()) > 0 {
				noted := *s.own()[0].Want
				noted.Note, noted.NoteOffset = note, s.base+s.opener
				s.own()[0] = report.Miss{Want: &noted}
			}
		})
	default:
		return f
	}
}
