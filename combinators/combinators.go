// Package combinators is the vocabulary for writing a grammar. Import it as c.
//
// Combinators only describe: nothing runs, and no misuse is reported, until [peg.Compile]. A parser
// that fails, and a lookahead, leave no trace. A repetition always ends. A parser whose value is
// not used is a [peg.Matcher], and may be of any type. Functions passed to combinators must be
// pure: they may run twice for one piece of input, or not at all.
//
// Where to start, by task:
//
//   - Text: [Lit], [Class], [Run], [Until], [Ident], [Int], [Float], [FloatOf], [Quoted], [EOF].
//   - Sequences: [Seq2] to [Seq9] combine values; [Left], [Right] and [Between] keep one.
//   - Choice, option and repetition: [Or], [Maybe], [Many], [SepBy], [Fold].
//   - Values and places: [Map], [MapErr], [Value], [As], [Spanned].
//   - White space and keywords: [NewLexer], [Token], [Lexer.Symbol], [Lexer.Keyword], [Lexer.Name].
//   - Expressions: [Operators].
//   - Errors: [Label], [Cut], [Recover].
//   - State, and nonterminals of your own: [Push], [Declare], [Set], [Then], [Func].
//   - Recursion: [peg.NewRule].
package combinators

import (
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/peg"
)

//go:generate go run seq_gen.go

// built gives n the function that lowers it with its value.
func built[T any](n *graph.Node, build lower.Builder[T]) peg.Parser[T] {
	n.Build = build
	return graph.As[T](n)
}

// calling is built for a node that calls a user's function.
func calling[T any](n *graph.Node, isNil bool, build lower.Builder[T]) peg.Parser[T] {
	if isNil {
		return misuse[T]("a function is nil")
	}
	return built(n, build)
}

// deciding is calling for a node whose function has a say in whether it matches.
func deciding[T any](n *graph.Node, isNil bool, build lower.Builder[T]) peg.Parser[T] {
	n.Recognise = lower.Dropping(build)
	return calling(n, isNil, build)
}

func misuse[T any](format string, args ...any) peg.Parser[T] {
	return graph.As[T](graph.Misuse(format, args...))
}

func wrap[T any](kind graph.Kind, p peg.Matcher) peg.Parser[T] {
	return graph.As[T](graph.Wrap(kind, p))
}

// late stands for the parser that expand returns when a grammar is compiled.
func late[T any](expand func() peg.Parser[T]) graph.Expr[T] {
	return graph.As[T](&graph.Node{
		Kind:      graph.Late,
		Expand:    func(*graph.Resolver) *graph.Node { return graph.Of(expand()) },
		Recognise: lower.RecogniseRule[T](),
	})
}
