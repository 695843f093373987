package combinators

import (
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/values"
	"github.com/atoll-peg/atoll/peg"
)

// Or matches the first option that matches. For options of different types, see [As] and [Alt].
func Or[T any](options ...peg.Parser[T]) peg.Parser[T] {
	return graph.As[T](&graph.Node{Kind: graph.Choice, Kids: graph.OfEach(options...)})
}

// Alt is [Or] for options of any types. Its value is the text that it matches.
func Alt(options ...peg.Matcher) peg.Parser[string] {
	return Text(graph.As[struct{}](&graph.Node{Kind: graph.Choice, Kids: graph.OfEach(options...)}))
}

// Maybe matches p, or else nothing, with the zero value.
func Maybe[T any](p peg.Parser[T]) peg.Parser[T] { return graph.As[T](repetition(p, 0, 1)) }

// MaybeOr matches p, or else nothing, with the value absent.
func MaybeOr[T any](p peg.Parser[T], absent T) peg.Parser[T] {
	t := values.TypeOf[T]()
	return graph.As[T](acting(repetition(p, 0, 1), false, graph.NeedsNothing, func(v *values.Stacks) { values.Push(v, t, absent) }, t.Type, t.Type))
}

// Cut is p in a place where it must match. If it does not, the nearest choice around it tries no
// other option, and the nearest [Maybe] or repetition fails where it would have stopped.
func Cut[T any](p peg.Parser[T]) peg.Parser[T] { return wrap[T](graph.Cut, p) }

// And matches where p does, with its value, but consumes nothing and changes no property.
func And[T any](p peg.Parser[T]) peg.Parser[T] { return wrap[T](graph.And, p) }

// Not matches where p does not, and consumes nothing.
func Not(p peg.Matcher) peg.Parser[struct{}] { return wrap[struct{}](graph.Not, p) }
