package combinators

import (
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/peg"
)

// AtBoundary matches, without consuming, where the boundary does.
//
// The boundary is what may come next on the current call path: the following items of the sequence,
// up to the first that is not soft, and so on outwards. It looks that one item ahead and no further:
// while an item is being tried for this purpose, an AtBoundary at its end matches.
func AtBoundary() peg.Parser[struct{}] {
	return graph.As[struct{}](&graph.Node{Kind: graph.AtBoundary})
}

// ToBoundary skips to where the boundary first matches, and fails if it never does. Its value is
// the skipped text. It advances by token, or by one character if token is nil. This is the water
// that the seas package is made of; see [AtBoundary].
func ToBoundary(token peg.Matcher) peg.Parser[string] {
	n := &graph.Node{Kind: graph.Water}
	if token != nil {
		n.Kids = graph.OfEach(token)
	}
	return graph.As[string](n)
}

// Island is p as something that water surrounds. As part of a boundary it is soft, so it does not
// hide the items after it, and nothing inside it skips water at the position where it starts.
func Island[T any](p peg.Parser[T]) peg.Parser[T] {
	return wrap[T](graph.Soft, wrap[T](graph.NoLeadingWater, p))
}

// Fence is p as the end of a region, as DEDENT is that of a block. Where it matches, a sea that has
// it in its boundary takes no island. Anywhere else, an island wins over the boundary.
func Fence[T any](p peg.Parser[T]) peg.Parser[T] { return wrap[T](graph.Fence, p) }
