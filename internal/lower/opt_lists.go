package lower

import "github.com/atoll-peg/atoll/internal/graph"

// separated is a round of a list, taken apart so that its separator mostly costs no call.
type separated[T any] struct {
	separator filler
	item      Func[T]
}

// separatedOf returns nil unless n is any number of rounds, each of which is something dropped and then its value.
func separatedOf[T any](l *Lowerer, n *graph.Node) *separated[T] {
	round := n.Kids[0]
	if !l.Optimises() || n.Min > 0 || n.Max != graph.Unbounded || l.Of(round).UsesBoundary || isNone[T]() ||
		round.Kind != graph.Seq || round.Build != nil || len(round.Kids) != 2 || round.Pick != 1 {
		return nil
	}
	separator, _ := l.fillerOf(l.items(round, 0, 1))
	return &separated[T]{separator, Child[T](l, round, 1)}
}

// runList is run for such a repetition.
func (r *loop[T]) runList(s *State, pos int, values *[]T) int {
	var mark Mark
	for list := r.list; r.worth.Has(s.Symbol(pos)); s.Poll(pos) {
		if r.dirties {
			mark = s.Mark()
		}
		rest, end := list.separator.next(s.in, pos)
		if rest != nil {
			_, end = rest(s, end)
		}
		var v T
		if end >= 0 {
			v, end = list.item(s, end)
		}
		if end == Committed {
			return Fail
		}
		if end <= pos {
			if r.dirties {
				s.Backtrack(mark)
			}
			break
		}
		*values, pos = append(*values, v), end
	}
	return pos
}
