package csharp

import (
	"slices"
	"strings"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
)

// Node is a piece of syntax. One type serves for all, so that an extension needs none of its own.
type Node struct {
	Kind     string // such as "class", "if" or, for an operator, "+"
	Text     string // of a name, a literal or a keyword that is a node
	Span     peg.Span
	Children []Node
	Comments []Comment
}

// String writes a node as (kind child child), or as its text. It leaves out comments.
func (n Node) String() string {
	var b strings.Builder
	n.write(&b)
	return b.String()
}

func (n Node) write(b *strings.Builder) {
	if n.Text != "" {
		b.WriteString(n.Text)
		return
	}
	b.WriteString("(" + n.Kind)
	for _, child := range n.Children {
		b.WriteByte(' ')
		child.write(b)
	}
	b.WriteByte(')')
}

// Make matches the parts in turn, and makes a node. Its children are the values of those parts that
// give a Node or a []Node, apart from the zero Node of an absent option. Other parts are only matched.
func Make(kind string, parts ...peg.Matcher) peg.Parser[Node] {
	children := c.Value(c.Lit(""), []Node(nil))
	for i, part := range parts {
		if i == 0 {
			children = nodesOf(part) // an operator table looks for a literal at the very start
		} else {
			children = c.Seq2(children, nodesOf(part), concat)
		}
	}
	return c.Spanned(children, func(children []Node, span peg.Span) Node { return Node{Kind: kind, Span: span, Children: children} })
}

func nodesOf(part peg.Matcher) peg.Parser[[]Node] {
	switch part := part.(type) {
	case peg.Parser[[]Node]:
		return part
	case peg.Parser[Node]:
		return c.Map(part, func(n Node) []Node {
			if n.Kind == "" {
				return nil
			}
			return []Node{n}
		})
	default:
		return c.Value(part, []Node(nil))
	}
}

func concat(first, second []Node) []Node {
	if second == nil {
		return first
	}
	return slices.Concat(first, second)
}

func leaf(kind string, token peg.Parser[string]) peg.Parser[Node] {
	return c.Spanned(token, func(text string, span peg.Span) Node { return Node{Kind: kind, Text: text, Span: span} })
}

func spanned(p peg.Parser[Node]) peg.Parser[Node] {
	return c.Spanned(p, func(n Node, span peg.Span) Node {
		n.Span = span
		return n
	})
}

// Infix is the function for an infix operator whose parser is a [Make]:
// it gives the operator's node its operands. Postfix and Prefix are its counterparts.
func Infix(left, operator, right Node) Node { return Prefix(Postfix(left, operator), right) }

// Postfix makes operand the first child of operator.
func Postfix(operand, operator Node) Node {
	operator.Children, operator.Span.Start = slices.Concat([]Node{operand}, operator.Children), operand.Span.Start
	return operator
}

// Prefix makes operand the last child of operator.
func Prefix(operator, operand Node) Node {
	operator.Children, operator.Span.End = append(slices.Clip(operator.Children), operand), operand.Span.End
	return operator
}
