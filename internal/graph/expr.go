package graph

import (
	"fmt"
	"reflect"
)

// Untyped is a parser of any type.
type Untyped interface{ node() *Node }

// Typed is a parser whose value is a T.
type Typed[T any] interface {
	Untyped
	yields(T)
}

// Expr gives a node the type of its value. Every parser is an Expr or embeds one.
type Expr[T any] struct{ n *Node }

func (e Expr[T]) node() *Node { return e.n }
func (Expr[T]) yields(T)      {}

// As declares that n's value is a T.
func As[T any](n *Node) Expr[T] { return Expr[T]{n} }

// Of returns a parser's node. For a nil parser it returns one that Resolve reports.
func Of(p Untyped) *Node {
	if v := reflect.ValueOf(p); !v.IsValid() || v.Kind() == reflect.Pointer && v.IsNil() || p.node() == nil {
		return Misuse("a parser is nil")
	}
	return p.node()
}

// OfEach returns the parsers' nodes.
func OfEach[P Untyped](parsers ...P) []*Node {
	nodes := make([]*Node, len(parsers))
	for i, p := range parsers {
		nodes[i] = Of(p)
	}
	return nodes
}

// Wrap returns a node with p as its one kid.
func Wrap(kind Kind, p Untyped) *Node { return &Node{Kind: kind, Kids: []*Node{Of(p)}} }

// Misuse returns a node that makes Resolve fail with a message.
func Misuse(format string, args ...any) *Node {
	return &Node{Kind: Invalid, Text: fmt.Sprintf(format, args...)}
}
