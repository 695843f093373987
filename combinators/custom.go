package combinators

import (
	"slices"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/values"
	"github.com/atoll-peg/atoll/peg"
)

// Func makes a parser of a function, which advances the context past what it matches.
//
// It need not undo anything when it fails, and it is memoized correctly, as long as its only state
// is in the context's properties. If it fails without a [context.Context.Report], errors say that
// name was expected.
func Func[T any](name string, parse func(*context.Context) (T, bool), hints ...Hint) peg.Parser[T] {
	t := values.TypeOf[T]()
	return graph.As[T](deciding(funcNode(name, hints), parse == nil, func(v *values.Stacks) bool {
		value, ok := parse(v.Context)
		if ok {
			values.Push(v, t, value)
		}
		return ok
	}, t.Type))
}

func funcNode(name string, hints []Hint) *graph.Node {
	n := &graph.Node{Kind: graph.Func, Name: name}
	for _, hint := range hints {
		hint(&n.Hints)
	}
	if n.Hints.Problem != nil {
		return graph.Misuse("a hint for %s: %v", name, n.Hints.Problem)
	}
	return n
}

// Hint tells the engine something about a [Func] that it cannot see for itself.
type Hint func(*graph.Hints)

// StartsWith says that every match consumes input, and begins with a character of a [Class].
// The function is not called elsewhere, so choices and seas can pass it by at the speed of a table.
func StartsWith(class string) Hint {
	parsed, err := charset.Parse(class)
	return func(h *graph.Hints) {
		if err != nil {
			h.Problem = err
			return
		}
		h.Consumes, h.First = true, parsed.First()
	}
}

// inPlace is the hint for a function that never advances.
func inPlace(h *graph.Hints) { h.InPlace = true }

// Nonterminal is p under a name by which lint and diagrams know it, in place of what it is made of.
// It is for a reusable part such as INDENT. Unlike a rule it makes no node and costs nothing.
func Nonterminal[T any](name string, p peg.Parser[T]) peg.Parser[T] {
	n := graph.Wrap(graph.Nonterminal, p)
	n.Name = name
	return graph.As[T](n)
}

// Then matches p, and then calls accept with its value and the offset at which it started.
// Like a [Func], accept may use properties, advance further, report, and refuse the match.
func Then[T, R any](p peg.Parser[T], accept func(c *context.Context, value T, start int) (R, bool)) peg.Parser[R] {
	return then(graph.Wrap(graph.Then, p), accept == nil, accept)
}

// Local is p, a [Func] or a [Then], with a promise that lets a [peg.Document] keep its results
// across edits elsewhere. Without it, whatever holds p is parsed again after every edit.
//
//   - If the function reaches the end of what [context.Context.Ahead] has returned, it asks for more.
//   - It uses offsets and line numbers only to move, to report, and to compare them with each other.
//   - If it compares an offset with one that it finds in a property, that property is among holdOffsets.
//
// The document then sees for itself how far the function looks, ahead and behind.
func Local[T any](p peg.Parser[T], holdOffsets ...context.Property) peg.Parser[T] {
	return graph.As[T](local(*graph.Of(p), holdOffsets))
}

func local(n graph.Node, holdOffsets []context.Property) *graph.Node {
	switch {
	case n.Kind == graph.Invalid:
	case n.Kind != graph.Func && n.Kind != graph.Then:
		return graph.Misuse("Local is for a Func or a Then")
	case slices.ContainsFunc(holdOffsets, isNil):
		return graph.Misuse(nilProperty)
	}
	n.Hints.Local, n.Hints.HoldOffsets = true, slices.Concat(n.Hints.HoldOffsets, holdOffsets)
	return &n
}

// judging returns a Then node whose code neither writes nor advances, so that backtracking over it is free.
func judging(p peg.Matcher) *graph.Node {
	n := graph.Wrap(graph.Then, p)
	n.Hints.Pure, n.Hints.InPlace, n.Hints.Local = true, true, true
	return n
}

// judgingValue is judging for code that needs nothing but the value, and so is spared the position.
func judgingValue(p peg.Matcher) *graph.Node {
	n := judging(p)
	n.Hints.Blind = true
	return n
}

func then[T, R any](n *graph.Node, isNil bool, accept func(*context.Context, T, int) (R, bool)) peg.Parser[R] {
	t, r := values.TypeOf[T](), values.TypeOf[R]()
	return graph.As[R](deciding(n, isNil, func(v *values.Stacks) bool {
		result, ok := accept(v.Context, values.Pop(v, t), v.Span.Start)
		if ok {
			values.Push(v, r, result)
		}
		return ok
	}, t.Type, r.Type))
}
