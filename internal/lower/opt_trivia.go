package lower

import (
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
)

// triviaLoop is trivia that is any number of blanks and other things, such as comments, in one closure
// that also notes where it starts. It returns nil for trivia of another shape.
func (l *Lowerer) triviaLoop(n *graph.Node) Match {
	loop := l.core(n.Kids[0])
	if !l.Optimises() || l.mode == Tree || loop.Kind != graph.Repeat || loop.Min > 0 || loop.Max != graph.Unbounded ||
		l.sureRound(loop.Kids[0]) == nil {
		return nil
	}
	blanks, round := l.runOf(l.sureRound(loop.Kids[0])), Child[None](l, loop, 0)
	worth := l.worthARound(loop)
	more, atEnd := l.table(worth), worth.Has(charset.End)
	return func(s *State, pos int) (None, int) {
		end, before := pos, s.lastTrivia
		if end+1 < len(s.in) && blanks.sure[s.in[end]] {
			end++
		}
		for {
			// A run stops at the end of the window only if that is the end of the input.
			if end = blanks.skip(s, end); end < len(s.in) && !more[s.in[end]] || end == len(s.in) && !atEnd {
				break
			}
			mark := s.Mark()
			_, further := round(s, end)
			if further == Committed {
				return None{}, Fail
			}
			if further <= end {
				s.Backtrack(mark)
				break
			}
			end = further
			s.Poll(end)
		}
		if end > pos {
			s.lastTrivia = before
			s.skippedTrivia(pos, end)
		}
		return None{}, end
	}
}
