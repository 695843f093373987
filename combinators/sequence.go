package combinators

import (
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/peg"
)

// Seq matches each item in turn. Its value is all the text that they match.
// To combine their values, see [Seq2] to [Seq9].
func Seq(items ...peg.Matcher) peg.Parser[string] {
	return graph.As[string](sequence(graph.PickText, items...))
}

// Left matches p and then the rest, and keeps the value of p.
func Left[T any](p peg.Parser[T], rest ...peg.Matcher) peg.Parser[T] {
	return graph.As[T](sequence(0, append([]peg.Matcher{p}, rest...)...))
}

// Right matches first and then p, and keeps the value of p.
func Right[T any](first peg.Matcher, p peg.Parser[T]) peg.Parser[T] {
	return graph.As[T](sequence(1, first, p))
}

// Between matches opener, p and closer, and keeps the value of p. As in any sequence,
// the error for a missing closing bracket also points to the opening one.
func Between[T any](opener peg.Matcher, p peg.Parser[T], closer peg.Matcher) peg.Parser[T] {
	return graph.As[T](sequence(1, opener, p, closer))
}

func sequence(pick int, items ...peg.Matcher) *graph.Node {
	return &graph.Node{Kind: graph.Seq, Kids: graph.OfEach(items...), Pick: pick}
}
