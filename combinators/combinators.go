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
	"github.com/atoll-peg/atoll/internal/values"
	"github.com/atoll-peg/atoll/peg"
)

//go:generate go run seq_gen.go

// A generic function is compiled again for each type that it is used with, in its user's package.
// So those here do no more than touch values, and leave the rest to plain functions such as acting.

// acting gives n an action that calls a user's function. The last of the types is that of its result.
func acting(n *graph.Node, isNil bool, needs graph.Need, run func(*values.Stacks), types ...values.Type) *graph.Node {
	if isNil {
		return graph.Misuse("a function is nil")
	}
	last := len(types) - 1
	n.Action = &graph.Action{Takes: types[:last], Gives: types[last], Needs: needs, Run: run}
	return n
}

// deciding is acting for a node whose function has a say in whether it matches.
func deciding(n *graph.Node, isNil bool, decide func(*values.Stacks) bool, types ...values.Type) *graph.Node {
	if n.Kind == graph.Invalid {
		return n
	}
	n = acting(n, isNil, graph.NeedsNothing, nil, types...)
	if !isNil {
		n.Action.Decide = decide
	}
	return n
}

func misuse[T any](format string, args ...any) peg.Parser[T] {
	return graph.As[T](graph.Misuse(format, args...))
}

func wrap[T any](kind graph.Kind, p peg.Matcher) peg.Parser[T] {
	return graph.As[T](graph.Wrap(kind, p))
}

// late stands for the node that expand returns when a grammar is compiled.
func late(yields values.Type, expand func() *graph.Node) *graph.Node {
	return &graph.Node{Kind: graph.Late, Yields: yields, Expand: func(*graph.Resolver) *graph.Node { return expand() }}
}
