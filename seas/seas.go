// Package seas parses islands in input that the grammar does not describe.
//
// A sea skips water, parses its island, and skips more water, without ever crossing its boundary:
// whatever may come next on the current call path. So an island is never taken from the next
// record, and one rule can be used under callers that end differently. Skipping takes linear time.
//
// The idea is from Kurš, Lungu and Nierstrasz, "Bounded Seas" (SLE 2014).
package seas

import (
	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
)

// Option changes how a sea skips water.
type Option func(*water)

type water struct{ token peg.Matcher }

// WithToken makes water advance by token, and not by one character. A token that takes whole strings and
// comments hides false islands in them. Where it fails or is empty, the sea fails.
func WithToken(token peg.Matcher) Option { return func(w *water) { w.token = c.Skip(token) } }

// Water skips to the boundary, and fails if there is none ahead. Its value is the skipped text.
func Water(options ...Option) peg.Parser[string] {
	var w water
	for _, option := range options {
		option(&w)
	}
	return c.ToBoundary(w.token)
}

// Sea skips water up to island, parses it, and skips water up to the boundary.
// It fails if the boundary comes before the island.
func Sea[T any](island peg.Parser[T], options ...Option) peg.Parser[T] {
	return c.Between(Water(options...), c.Island(island), Water(options...))
}

// Shores is [Sea], and also gives combine the water on each side of the island.
func Shores[T, R any](island peg.Parser[T], combine func(before string, island T, after string) R, options ...Option) peg.Parser[R] {
	return c.Seq3(Water(options...), c.Island(island), Water(options...), combine)
}

// All finds every island up to the boundary. There may be none.
func All[T any](island peg.Parser[T], options ...Option) peg.Parser[[]T] {
	return c.Left(c.Many(Sea(island, options...)), Water(options...))
}
