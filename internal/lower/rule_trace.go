package lower

import "github.com/atoll-peg/atoll/internal/graph"

// Call is the start or the end of a rule call.
type Call struct {
	Rule     *graph.Node
	Pos      int
	Returned bool
	End      int  // negative if it failed
	Hit      bool // the result came from the memo, or from the seed of a left recursion
	State    *State
}

func traced[T any](n *graph.Node, call Func[T]) Func[T] {
	return func(s *State, pos int) (T, int) {
		s.Tracer(Call{Rule: n, Pos: pos, State: s})
		mark := s.Mark()
		s.hit = false
		v, end := call(s, pos)
		if end < 0 {
			s.Backtrack(mark)
		}
		s.Tracer(Call{Rule: n, Pos: pos, Returned: true, End: end, Hit: s.hit, State: s})
		s.hit = false
		return v, end
	}
}
