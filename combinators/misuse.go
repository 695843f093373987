package combinators

import "github.com/atoll-peg/atoll/peg"

// Misuse is a parser that [peg.Compile] refuses, with message as the reason.
// A combinator of your own returns it when its arguments make no sense.
func Misuse[T any](message string) peg.Parser[T] { return misuse[T]("%s", message) }
