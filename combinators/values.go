package combinators

import (
	"reflect"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/values"
	"github.com/atoll-peg/atoll/peg"
)

// Map matches p and converts its value.
func Map[T, R any](p peg.Parser[T], convert func(T) R) peg.Parser[R] {
	n, t, r := graph.Wrap(graph.Map, p), values.TypeOf[T](), values.TypeOf[R]()
	n.Converts = true
	return graph.As[R](acting(n, convert == nil, graph.NeedsNothing, func(v *values.Stacks) {
		values.Push(v, r, convert(values.Pop(v, t)))
	}, t.Type, r.Type))
}

// MapErr is [Map] with a conversion that can fail. Then it does not match, and if no other option
// gets further, the conversion's error is the cause of the parse's, at the start of p.
func MapErr[T, R any](p peg.Parser[T], convert func(T) (R, error)) peg.Parser[R] {
	t, r := values.TypeOf[T](), values.TypeOf[R]()
	return graph.As[R](deciding(judgingValue(p), convert == nil, func(v *values.Stacks) bool {
		result, err := convert(values.Pop(v, t))
		if err == nil {
			values.Push(v, r, result)
		}
		return isAccepted(v, err)
	}, t.Type, r.Type))
}

// isAccepted reports whether the error of a conversion is nil. If not, it becomes the cause of the failure.
func isAccepted(v *values.Stacks, err error) bool {
	if err != nil {
		v.Context.Report(context.Failure{Offset: v.Span.Start, Cause: err})
	}
	return err == nil
}

// Filter matches p if keep accepts its value. Errors call what it accepts label.
func Filter[T any](p peg.Parser[T], label string, keep func(T) bool) peg.Parser[T] {
	return Label(then(judgingValue(p), keep == nil, func(_ *context.Context, v T, _ int) (T, bool) { return v, keep(v) }), label)
}

// Value matches p, and has a fixed value.
func Value[T any](p peg.Matcher, value T) peg.Parser[T] {
	t := values.TypeOf[T]()
	n := acting(graph.Wrap(graph.Map, p), false, graph.NeedsNothing, func(v *values.Stacks) { values.Push(v, t, value) }, values.None, t.Type)
	n.Action.IsOwn = true
	return graph.As[T](n)
}

// As is p with its value as an interface that it implements: Or(As[Expr](number), As[Expr](call)).
func As[I, T any](p peg.Parser[T]) peg.Parser[I] {
	var sample I
	t, i := values.TypeOf[T](), values.TypeOf[I]()
	inSlabs := t.Type.FitsBoxes()
	if inSlabs {
		sample, _ = any(*new(T)).(I)
	}
	return graph.As[I](acting(implementing(p, t.Type.Reflect(), i.Type.Reflect()), false, graph.NeedsNothing, func(v *values.Stacks) {
		var boxed I
		if value := values.Pop(v, t); inSlabs {
			boxed = values.Box(v, t, sample, value)
		} else {
			boxed, _ = any(value).(I)
		}
		values.Push(v, i, boxed)
	}, t.Type, i.Type))
}

func implementing(p peg.Matcher, from, to reflect.Type) *graph.Node {
	if to.Kind() != reflect.Interface || !from.Implements(to) {
		return graph.Misuse("%v is not an interface that %v implements", to, from)
	}
	return graph.Wrap(graph.Map, p)
}

// Skip matches p and has no value.
func Skip(p peg.Matcher) peg.Parser[struct{}] { return wrap[struct{}](graph.Map, p) }

// Text matches p. Its value is the text that p matches.
func Text(p peg.Matcher) peg.Parser[string] { return wrap[string](graph.Text, p) }

// MapText is [Map] with a conversion that also gets the text that p matches.
func MapText[T, R any](p peg.Parser[T], convert func(value T, text string) R) peg.Parser[R] {
	return then(judging(p), convert == nil, func(c *context.Context, v T, start int) (R, bool) {
		return convert(v, c.Since(start)), true
	})
}

// TrimmedText is [Text] without trailing [Trivia]. It is the text of several tokens.
func TrimmedText(p peg.Matcher) peg.Parser[string] {
	return MapTrimmedText(graph.As[struct{}](graph.Of(p)), func(_ struct{}, text string) string { return text })
}

// MapTrimmedText is [MapText] with a text that leaves out trailing [Trivia].
func MapTrimmedText[T, R any](p peg.Parser[T], convert func(value T, text string) R) peg.Parser[R] {
	t, r := values.TypeOf[T](), values.TypeOf[R]()
	return graph.As[R](acting(graph.Wrap(graph.Span, p), convert == nil, graph.NeedsText, func(v *values.Stacks) {
		text := v.PopText()
		values.Push(v, r, convert(values.Pop(v, t), text))
	}, t.Type, r.Type))
}

// Spanned matches p, and combines its value with its span, which leaves out trailing [Trivia].
// For lines and columns, see [Here] and [context.Locator].
func Spanned[T, R any](p peg.Parser[T], combine func(T, peg.Span) R) peg.Parser[R] {
	t, r := values.TypeOf[T](), values.TypeOf[R]()
	return graph.As[R](acting(graph.Wrap(graph.Span, p), combine == nil, graph.NeedsSpan, func(v *values.Stacks) {
		values.Push(v, r, combine(values.Pop(v, t), v.Span))
	}, t.Type, r.Type))
}

// Here matches nothing. Its value is the position, with its line and column.
func Here() peg.Parser[peg.Position] {
	t := values.TypeOf[peg.Position]()
	return graph.As[peg.Position](acting(graph.Wrap(graph.Map, Lit("")), false, graph.NeedsSpan, func(v *values.Stacks) {
		values.Push(v, t, v.Context.Locate(v.Span.Start))
	}, values.None, t.Type))
}
