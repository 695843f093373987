package combinators

import (
	"reflect"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/peg"
)

// Map matches p and converts its value.
func Map[T, R any](p peg.Parser[T], convert func(T) R) peg.Parser[R] {
	return calling(graph.Wrap(graph.Map, p), convert == nil, func(l *lower.Lowerer, n *graph.Node) lower.Func[R] {
		parse := lower.Lower[T](l, n.Kids[0])
		return func(s *lower.State, pos int) (result R, end int) {
			v, end := parse(s, pos)
			if end < 0 {
				return result, end
			}
			return convert(v), end
		}
	})
}

// MapErr is [Map] with a conversion that can fail. Then it does not match, and if no other option
// gets further, the conversion's error is the cause of the parse's, at the start of p.
func MapErr[T, R any](p peg.Parser[T], convert func(T) (R, error)) peg.Parser[R] {
	return then(judging(p), convert == nil, func(c *context.Context, v T, start int) (R, bool) {
		result, err := convert(v)
		if err != nil {
			c.Report(context.Failure{Offset: start, Cause: err})
		}
		return result, err == nil
	})
}

// Filter matches p if keep accepts its value. Errors call what it accepts label.
func Filter[T any](p peg.Parser[T], label string, keep func(T) bool) peg.Parser[T] {
	return Label(then(judging(p), keep == nil, func(_ *context.Context, v T, _ int) (T, bool) { return v, keep(v) }), label)
}

// Value matches p, and has a fixed value.
func Value[T any](p peg.Matcher, value T) peg.Parser[T] {
	return built(graph.Wrap(graph.Map, p), func(l *lower.Lowerer, n *graph.Node) lower.Func[T] {
		match := lower.Lower[lower.None](l, n.Kids[0])
		return func(s *lower.State, pos int) (T, int) {
			_, end := match(s, pos)
			return value, end
		}
	})
}

// As is p with its value as an interface that it implements: Or(As[Expr](number), As[Expr](call)).
func As[I, T any](p peg.Parser[T]) peg.Parser[I] {
	if from, to := reflect.TypeFor[T](), reflect.TypeFor[I](); to.Kind() != reflect.Interface || !from.Implements(to) {
		return misuse[I]("%v is not an interface that %v implements", to, from)
	}
	return Map(p, func(v T) I {
		converted, _ := any(v).(I)
		return converted
	})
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
	return calling(graph.Wrap(graph.Span, p), convert == nil, func(l *lower.Lowerer, n *graph.Node) lower.Func[R] {
		parse := lower.Lower[T](l, n.Kids[0])
		return func(s *lower.State, pos int) (result R, end int) {
			v, end := parse(s, pos)
			if end < 0 {
				return result, end
			}
			return convert(v, s.Excerpt(pos, s.Span(pos, end).End-s.Base())), end
		}
	})
}

// Spanned matches p, and combines its value with its span, which leaves out trailing [Trivia].
// For lines and columns, see [Here] and [context.Locator].
func Spanned[T, R any](p peg.Parser[T], combine func(T, peg.Span) R) peg.Parser[R] {
	return calling(graph.Wrap(graph.Span, p), combine == nil, func(l *lower.Lowerer, n *graph.Node) lower.Func[R] {
		parse := lower.Lower[T](l, n.Kids[0])
		return func(s *lower.State, pos int) (result R, end int) {
			v, end := parse(s, pos)
			if end < 0 {
				return result, end
			}
			return combine(v, s.Span(pos, end)), end
		}
	})
}

// Here matches nothing. Its value is the position, with its line and column.
func Here() peg.Parser[peg.Position] {
	return built(graph.Wrap(graph.Map, Lit("")), func(*lower.Lowerer, *graph.Node) lower.Func[peg.Position] {
		return func(s *lower.State, pos int) (peg.Position, int) { return s.Locate(s.Base() + pos), pos }
	})
}
