package lower

import "github.com/atoll-peg/atoll/internal/graph"

// Judging is [Then] for code that needs nothing but the value, and so is spared the context.
// It is only for a lowerer that optimises, as no other has a use for the error.
func Judging[T, R any](l *Lowerer, n *graph.Node, convert func(T) (R, error)) Func[R] {
	kid := Lower[T](l, n.Kids[0])
	return func(s *State, pos int) (result R, end int) {
		v, end := kid(s, pos)
		if end < 0 {
			return result, end
		}
		result, err := convert(v)
		if err != nil {
			return result, Fail
		}
		return result, end
	}
}
