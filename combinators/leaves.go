package combinators

import (
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/literal"
	"github.com/atoll-peg/atoll/peg"
)

// Int64 matches p, and reads its value as an integer. That may have a sign, then 0x, 0o or 0b, and
// underscores after its first digit or that prefix; 010 is ten. Any other text, and a number that
// does not fit, is an error as in [MapErr]. The [Text] of tokens ends with their trivia, so put a
// [Token] around this and not inside it, or use [TrimmedText]. That holds for [Float64] and [Unquote] too.
func Int64(p peg.Parser[string]) peg.Parser[int64] { return own(MapErr(p, literal.Int)) }

// Float64 is [Int64] for a number that may also be decimal with a fraction or an exponent, as 1., .5 and 2e-3 are.
// Its value is always finite. For inf, nan and hexadecimal fractions, see [FloatOf].
func Float64(p peg.Parser[string]) peg.Parser[float64] {
	return own(MapErr(p, func(text string) (float64, error) {
		if d, ok := readDecimal(text); ok {
			return d.float(), nil
		}
		return literal.Float(text)
	}))
}

// Unquote matches p, whose value must be the text at its start. It removes the quotation marks or
// backquotes around that, single or tripled, if it has any, and reads the escapes of Go and of JSON.
// A bad escape is an error at its backslash. Half a surrogate pair stands for U+FFFD.
// It is for a string in a syntax of your own: the value of [Quoted] has had its escapes read already.
func Unquote(p peg.Parser[string]) peg.Parser[string] {
	return own(then(judgingValue(p), false, func(c *context.Context, text string, start int) (string, bool) {
		value, badAt, err := literal.Unquote(text)
		if err != nil {
			c.Report(context.Failure{Offset: start + badAt, Cause: err})
		}
		return value, err == nil
	}))
}

// Flag matches p, or else nothing. Its value is whether p has matched.
func Flag(p peg.Matcher) peg.Parser[bool] { return Maybe(Value(p, true)) }

// own says that the action of p calls no function of the user's.
func own[T any](p peg.Parser[T]) peg.Parser[T] {
	if action := graph.Of(p).Action; action != nil {
		action.IsOwn = true
	}
	return p
}
