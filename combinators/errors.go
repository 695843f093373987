package combinators

import (
	"errors"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/values"
	"github.com/atoll-peg/atoll/peg"
)

// Label gives p a name in errors, in place of all that it could have started with.
// What goes wrong further inside it is still reported as it is. An empty label hides p.
func Label[T any](p peg.Parser[T], label string) peg.Parser[T] {
	n := graph.Wrap(graph.Label, p)
	n.Name = label
	return graph.As[T](n)
}

// Reject never matches. Where mistake does, it gives the message for the error at that place.
// It is for mistakes that people often make: Or(list, Reject[[]int](Lit("("), "use [ for a list")).
func Reject[T any](mistake peg.Matcher, message string) peg.Parser[T] {
	err := errors.New(message)
	return MapErr(Label(Skip(mistake), ""), func(struct{}) (none T, _ error) { return none, err })
}

// Recover marks p as an item that may be lost to a mistake, so that the parse goes on after it. A lost
// item has the value that fallback makes of its span, or the zero value if fallback is nil. Input that
// matches without recovery is read just as if the mark were not there. As the item of an indented block,
// it is lost with its deeper lines; for a good item that is badly indented, see indent.WithRecovery.
//
// A parse that has recovered returns its value together with a [peg.ErrorList].
// For recovery with no marks, see [peg.WithRecovery].
func Recover[T any](p peg.Parser[T], fallback func(skipped peg.Span) T) peg.Parser[T] {
	return recovering(fallback, p)
}

// RecoverBy is [Recover] for an author who decides how far to skip. In input that has a mistake, it skips
// as soon as p fails, a token at a time, up to the boundary: whatever may come next. It fails if that
// is nowhere ahead. A token that takes whole strings, comments or bracketed groups keeps it from stopping
// inside them. A [Recover] inside p then skips at once too.
func RecoverBy[T any](p peg.Parser[T], token peg.Matcher, fallback func(skipped peg.Span) T) peg.Parser[T] {
	return recovering(fallback, p, token)
}

// Resync is p, for a p that stands in front of items whose extent is known, as ALIGN does. Where
// the rest of its sequence is one item, a [Recover] in that item skips what skip matches as soon as
// its parser fails, and no repair is searched for. Inside a [Nonterminal], it only proposes that skip.
func Resync[T any](p peg.Parser[T], skip peg.Matcher) peg.Parser[T] {
	return graph.As[T](&graph.Node{Kind: graph.Resync, Kids: graph.OfEach[peg.Matcher](p, skip)})
}

func recovering[T any](fallback func(peg.Span) T, kids ...peg.Matcher) peg.Parser[T] {
	n, t := &graph.Node{Kind: graph.Recover, Kids: graph.OfEach(kids...)}, values.TypeOf[T]()
	if fallback != nil {
		acting(n, false, graph.NeedsSpan, func(v *values.Stacks) { values.Push(v, t, fallback(v.Span)) }, t.Type, t.Type)
	}
	return graph.As[T](n)
}
