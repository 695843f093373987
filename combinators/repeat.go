package combinators

import (
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/values"
	"github.com/atoll-peg/atoll/peg"
)

// Unbounded is the upper count of a [Repeat] that has none.
const Unbounded = graph.Unbounded

// Many matches p as often as it can, perhaps never. A round that consumes nothing ends it, and is
// dropped. With no rounds its value is nil.
func Many[T any](p peg.Parser[T]) peg.Parser[[]T] { return Repeat(p, 0, Unbounded) }

// Many1 is [Many] with at least one round.
func Many1[T any](p peg.Parser[T]) peg.Parser[[]T] { return Repeat(p, 1, Unbounded) }

// Repeat is [Many] with at least atLeast rounds, and at most atMost.
func Repeat[T any](p peg.Parser[T], atLeast, atMost int) peg.Parser[[]T] {
	return collecting[T](repetition(p, atLeast, atMost))
}

// collecting gives a repetition or a list the slice of its values. That has no spare capacity, so
// appending to it cannot change what the memo holds.
func collecting[T any](n *graph.Node) peg.Parser[[]T] {
	t, slice := values.TypeOf[T](), values.TypeOf[[]T]()
	return graph.As[[]T](acting(n, false, graph.NeedsRounds, func(v *values.Stacks) {
		var kept []T
		if last := v.Rounds - 1; last >= 0 {
			kept = values.Make(v, t, v.Rounds)
			if rounds := values.Borrow(v, t, v.Rounds); last < 2 {
				kept[0], kept[last] = rounds[0], rounds[last] // Most lists are this short, and copy is two calls.
			} else {
				copy(kept, rounds)
			}
		}
		values.Push(v, slice, kept)
	}, t.Type, t.Type, slice.Type))
}

// Run matches any number of characters of a [Class], perhaps none. Its value is their text.
func Run(class string) peg.Parser[string] { return Text(Many(Class(class))) }

// Run1 is [Run] with at least one character.
func Run1(class string) peg.Parser[string] { return Text(Many1(Class(class))) }

// Until matches up to where stop would match, or else to the end of the input. Its value is that text.
func Until(stop peg.Matcher) peg.Parser[string] { return Text(Many(Seq(Not(stop), Any()))) }

// SepBy matches any number of p, with separator between them. It leaves a trailing separator.
func SepBy[T any](p peg.Parser[T], separator peg.Matcher) peg.Parser[[]T] {
	return Maybe(SepBy1(p, separator))
}

// SepBy1 is [SepBy] with at least one p.
func SepBy1[T any](p peg.Parser[T], separator peg.Matcher) peg.Parser[[]T] {
	return collecting[T](list(p, separator, 1))
}

// SepEndBy is [SepBy], but also takes a separator after the last p.
func SepEndBy[T any](p peg.Parser[T], separator peg.Matcher) peg.Parser[[]T] {
	return Maybe(SepEndBy1(p, separator))
}

// SepEndBy1 is [SepEndBy] with at least one p.
func SepEndBy1[T any](p peg.Parser[T], separator peg.Matcher) peg.Parser[[]T] {
	return Left(SepBy1(p, separator), Maybe(Skip(separator)))
}

// Gather is [SepBy] for items that go into something other than a slice, such as a map.
// It allocates no slice: convert only borrows one, and must not keep it.
func Gather[T, R any](p peg.Parser[T], separator peg.Matcher, convert func(borrowed []T) R) peg.Parser[R] {
	t, r := values.TypeOf[T](), values.TypeOf[R]()
	some := acting(list(p, separator, 0), convert == nil, graph.NeedsRounds, func(v *values.Stacks) {
		values.Push(v, r, convert(values.Borrow(v, t, v.Rounds)))
	}, t.Type, t.Type, r.Type)
	none := acting(graph.Wrap(graph.Map, Lit("")), false, graph.NeedsNothing, func(v *values.Stacks) { values.Push(v, r, convert(nil)) }, values.None, r.Type)
	return graph.As[R](&graph.Node{Kind: graph.Choice, Kids: []*graph.Node{some, none}})
}

// Fold matches first and then any number of next, and combines their values from the left.
func Fold[A, T any](first peg.Parser[A], next peg.Parser[T], combine func(A, T) A) peg.Parser[A] {
	return folding(first, repetition(next, 0, Unbounded), combine)
}

// Suffixed matches p and perhaps suffix. If suffix is there it combines their values, and if not
// it has the value of p. It says "p suffix, or else p" without matching p twice, as in a conditional
// expression. With [Many1] as the suffix it makes one node of a whole chain, such as a < b < c.
func Suffixed[T, S any](p peg.Parser[T], suffix peg.Parser[S], combine func(T, S) T) peg.Parser[T] {
	return folding(p, repetition(suffix, 0, 1), combine)
}

// folding combines the value of first with that of each round of a repetition.
func folding[A, T any](first peg.Parser[A], rounds *graph.Node, combine func(A, T) A) peg.Parser[A] {
	a, t := values.TypeOf[A](), values.TypeOf[T]()
	return graph.As[A](acting(beforeRounds(first, rounds), combine == nil, graph.FoldsRounds, func(v *values.Stacks) {
		rest := values.Borrow(v, t, v.Rounds)
		result := values.Pop(v, a)
		for _, next := range rest {
			result = combine(result, next)
		}
		values.Push(v, a, result)
	}, a.Type, t.Type, a.Type))
}

// list returns one or more p, of which recovery has to leave atLeast.
func list(p, separator peg.Matcher, atLeast int) *graph.Node {
	n := beforeRounds(p, repetition(graph.As[struct{}](sequence(1, separator, p)), 0, Unbounded))
	n.List, n.Min = true, atLeast
	return n
}

func beforeRounds(first peg.Matcher, rounds *graph.Node) *graph.Node {
	return &graph.Node{Kind: graph.Seq, Kids: []*graph.Node{graph.Of(first), rounds}}
}

func repetition(p peg.Matcher, atLeast, atMost int) *graph.Node {
	if atLeast < 0 || atMost < max(atLeast, 1) {
		return graph.Misuse("cannot repeat from %d to %d times", atLeast, atMost)
	}
	return &graph.Node{Kind: graph.Repeat, Kids: []*graph.Node{graph.Of(p)}, Min: atLeast, Max: atMost}
}
