package peg

import (
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/values"
)

// Parser describes how to match some input and make a T of it. It runs only as part of a
// [Grammar]. One parser may be used in many places, and in many grammars.
//
// A parser that has no value to give is a Parser[struct{}].
type Parser[T any] interface{ graph.Typed[T] }

// Matcher is a parser of any type, in a place where its value is not used.
type Matcher interface{ graph.Untyped }

// Position is a place in the input: a byte offset, a line and a column.
type Position = context.Position

// Span is a range of byte offsets.
type Span = context.Span

type expr[T any] = graph.Expr[T]

// Rule is a named parser that may be used before it is defined, and so may be recursive.
// Rules are what the memo stores, what traces show, and what makes the nodes of a tree,
// except that one whose name starts with an underscore makes no node.
type Rule[T any] struct{ expr[T] }

// NewRule declares a rule.
func NewRule[T any](name string) *Rule[T] {
	n := &graph.Node{Kind: graph.Rule, Name: name, Yields: values.TypeOf[T]().Type}
	return &Rule[T]{graph.As[T](n)}
}

// Define gives the rule its body. It must be called once, before [Compile].
func (r *Rule[T]) Define(body Parser[T]) { define(graph.Of(r), body) }

func define(n *graph.Node, body Matcher) {
	if len(n.Kids) > 0 {
		n.Kids = []*graph.Node{graph.Misuse("it is defined twice")}
		return
	}
	n.Kids = []*graph.Node{graph.Of(body)}
}

// Named declares a rule and defines it, in one step.
func Named[T any](name string, body Parser[T]) Parser[T] {
	rule := NewRule[T](name)
	rule.Define(body)
	return rule
}
