package combinators

import (
	"errors"
	"strconv"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/peg"
)

// roundsLeft is those of the innermost Times.
var roundsLeft = context.NewKey("rounds left", 0)

// isCount reports whether a number that starts at an offset can be a count, and says why not.
func isCount(c *context.Context, count, start int) bool {
	if count < 0 && c.Explaining() {
		c.Report(context.Failure{Offset: start, Cause: errors.New("the count " + strconv.Itoa(count) + " is negative")})
	}
	return count >= 0
}

// Times matches count, and then p as often as its value says. Each round must consume something,
// so that no count can ask for more work than the input is long. A negative count is an error.
func Times[T any](count peg.Parser[int], p peg.Parser[T]) peg.Parser[[]T] {
	return Scope(roundsLeft, Left(Right(startingRounds(count), Many(Right(nextRound(), p))), noRoundLeft()))
}

// noRoundLeft is an option that can fail, because a plain test would stop the water of the last round at once.
func noRoundLeft() peg.Matcher {
	return Maybe(Cut(own(Local(Func("", func(c *context.Context) (struct{}, bool) { return struct{}{}, roundsLeft.Get(c) == 0 }, inPlace)))))
}

func startingRounds(count peg.Parser[int]) peg.Matcher {
	return own(using("TIMES", roundsLeft, count, func(c *context.Context, rounds, start int) (struct{}, bool) {
		roundsLeft.Set(c, rounds)
		return struct{}{}, isCount(c, rounds, start)
	}))
}

func nextRound() peg.Matcher {
	return own(Local(Func("", func(c *context.Context) (struct{}, bool) {
		left := roundsLeft.Get(c)
		if left > 0 {
			roundsLeft.Set(c, left-1)
		}
		return struct{}{}, left > 0
	}, inPlace)))
}

// Bytes matches count, and then as many bytes as its value says. Those are its own value.
// A netstring is Left(Bytes(Left(Int(), Lit(":"))), Lit(",")). A negative count is an error.
func Bytes(count peg.Parser[int]) peg.Parser[string] {
	counted := own(Local(Then(count, func(c *context.Context, size, start int) (string, bool) {
		if !isCount(c, size, start) {
			return "", false
		}
		ahead := c.Ahead(size)
		c.Advance(min(size, len(ahead)))
		if size <= len(ahead) {
			return ahead[:size], true
		}
		if c.Explaining() {
			c.Report(context.Failure{Offset: c.Offset(), Expected: moreBytes(size - len(ahead))})
		}
		return "", false
	})))
	graph.Of(counted).Name = graph.CountedBytes
	return counted
}

func moreBytes(count int) string {
	if count == 1 {
		return "1 more byte"
	}
	return strconv.Itoa(count) + " more bytes"
}
