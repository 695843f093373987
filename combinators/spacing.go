package combinators

import (
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/internal/values"
	"github.com/atoll-peg/atoll/peg"
)

// Tight matches p, in which the tokens of every lexer skip no trivia, and then the trivia of lex.
// The rules that p calls still skip trivia where they are called from elsewhere.
func Tight[T any](lex *Lexer, p peg.Parser[T]) peg.Parser[T] {
	return Padded(lex, graph.As[T](spaced(graph.Tight, p)))
}

// Loose matches the trivia of lex and then p, in which tokens skip trivia again. It is for the inside of
// a [Tight], such as an expression in a string.
func Loose[T any](lex *Lexer, p peg.Parser[T]) peg.Parser[T] {
	if lex == nil {
		return misuse[T]("a lexer is nil")
	}
	return graph.As[T](spaced(graph.Loose, Right(lex.trivia, p)))
}

func spaced(spacing graph.Spacing, p peg.Matcher) *graph.Node {
	n := graph.Wrap(graph.Map, p)
	n.Spacing = spacing
	return n
}

// Touching matches nothing, if no [Trivia] has been skipped just before. It tells f(x) from f (x).
func Touching() peg.Parser[struct{}] { return gapUpTo("TOUCHING", values.NoGap, report.NotTouching) }

// SameLine matches nothing, unless the [Trivia] just before has an LF or a CR, be that in a comment.
func SameLine() peg.Parser[struct{}] {
	return gapUpTo("SAME_LINE", values.GapInLine, report.NotSameLine)
}

func gapUpTo(name string, widest values.Gap, cause error) peg.Parser[struct{}] {
	n := &graph.Node{Kind: graph.Func, Name: name, Hints: graph.Hints{Pure: true, InPlace: true, Local: true, SeesGap: true}}
	return own(graph.As[struct{}](deciding(n, false, func(v *values.Stacks) bool {
		if v.Gap > widest {
			v.Context.Report(context.Failure{Offset: v.Context.Offset(), Cause: cause})
		}
		return v.Gap <= widest
	}, values.None)))
}
