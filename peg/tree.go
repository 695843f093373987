package peg

import (
	"iter"
	"slices"
	"strings"
)

// NodeKind says what made a [Node].
type NodeKind uint8

// The kinds of node.
const (
	RuleNode   NodeKind = iota // a rule whose name does not start with an underscore, or the root
	ErrorNode                  // what recovery skipped; it is named "ERROR"
	TriviaNode                 // white space and comments; a comment is named "comment"
	WaterNode                  // what a sea skipped
	TextNode                   // what lies between a node's children; only Leaves yields these
	LabelNode                  // what a label of the notation matched; it has the label's name
)

// Node is part of a lossless tree: the texts of the root's [Node.Leaves] add up to the input.
type Node struct {
	Kind     NodeKind
	Island   bool // it is, or is directly part of, the island of a sea
	Name     string
	Span     Span
	Text     string // all that it covers
	Children []*Node
}

// Tree matches the whole input and returns its tree, whatever the grammar's values are.
// Errors are as for [Grammar.Parse]: an [ErrorList] comes with a tree that has [ErrorNode]s.
func (g *Grammar[T]) Tree(input string, options ...Option) (root *Node, err error) {
	return g.untyped.tree(input, options)
}

func (g *grammar) tree(input string, options []Option) (root *Node, err error) {
	p := g.open(input, options)
	top, end, err := p.forTree(len(input))
	if end >= 0 {
		root = nodesOf(&p.state.Log, top, g.rootName(), input)
	}
	p.finishAndClose(end)
	return root, err
}

const whiteSpace = " \t\r\n\f\v"

// TrimmedSpan returns n's span without the trivia at its end, such as the line break, blank lines and
// comments after a statement. Of what recovery skipped, it leaves out only the white space at the end.
func (n *Node) TrimmedSpan() Span {
	end := n.Span.End
	// A stack, with the last node on top, because trees can be too deep for recursion.
	for pending := [][]*Node{{n}}; len(pending) > 0; {
		siblings := &pending[len(pending)-1]
		if len(*siblings) == 0 {
			pending = pending[:len(pending)-1]
			continue
		}
		last := (*siblings)[len(*siblings)-1]
		*siblings = (*siblings)[:len(*siblings)-1]
		switch {
		case last.Span.End < end:
			return Span{Start: n.Span.Start, End: end}
		case last.Kind == TriviaNode && last != n:
			end = last.Span.Start
		case last.Kind == ErrorNode:
			end = last.Span.Start + len(strings.TrimRight(last.Text, whiteSpace))
		case last.Kind != TriviaNode:
			pending = append(pending, last.Children)
		}
	}
	return Span{Start: n.Span.Start, End: end}
}

// All yields n and all the nodes below it, parents first.
func (n *Node) All() iter.Seq[*Node] {
	return func(yield func(*Node) bool) {
		for node, entering := range n.Walk() {
			if entering && !yield(node) {
				return
			}
		}
	}
}

// Walk yields n and each node below it twice: with true before its children, and with false after.
// Unlike a recursive function, it is safe on the deep trees that left recursion makes.
func (n *Node) Walk() iter.Seq2[*Node, bool] {
	return func(yield func(*Node, bool) bool) {
		type level struct {
			node *Node
			next int
		}
		if !yield(n, true) {
			return
		}
		for path := []level{{node: n}}; len(path) > 0; {
			top := &path[len(path)-1]
			node, entering := top.node, top.next < len(top.node.Children)
			if entering {
				node = node.Children[top.next]
				top.next++
				path = append(path, level{node: node})
			} else {
				path = path[:len(path)-1]
			}
			if !yield(node, entering) {
				return
			}
		}
	}
}

// Rules yields n's children without trivia, water and labels: the nearest rule and error nodes below it.
func (n *Node) Rules() iter.Seq[*Node] {
	return func(yield func(*Node) bool) { n.yieldRules(yield) }
}

func (n *Node) yieldRules(yield func(*Node) bool) bool {
	for _, child := range n.Children {
		if named := child.named(); named && !yield(child) || !named && !child.yieldRules(yield) {
			return false
		}
	}
	return true
}

// Labelled yields n's children under a label of the notation, in order: the rule and error nodes
// that the label matched or, where it matched none, the [LabelNode] with its text, unless that is empty.
func (n *Node) Labelled(label string) iter.Seq[*Node] {
	return func(yield func(*Node) bool) { n.yieldLabelled(label, yield) }
}

func (n *Node) yieldLabelled(label string, yield func(*Node) bool) bool {
	for _, child := range n.Children {
		more := true
		switch {
		case child.named():
		case child.Kind != LabelNode || child.Name != label:
			more = child.yieldLabelled(label, yield)
		case child.hasRules():
			more = child.yieldRules(yield)
		case child.Text != "":
			more = yield(child)
		}
		if !more {
			return false
		}
	}
	return true
}

// Child returns the first node of [Node.Labelled], or nil.
func (n *Node) Child(label string) *Node {
	for child := range n.Labelled(label) {
		return child
	}
	return nil
}

func isContent(n *Node) bool { return n.Kind != TriviaNode }

// Leaves yields all of n's text in order: the nodes without children, and what lies between them
// as [TextNode]s. Inside trivia, what lies between is trivia too. A node with only trivia below it
// is yielded as it would be without: each stretch of its own text has its kind and its name.
func (n *Node) Leaves() iter.Seq[*Node] {
	return func(yield func(*Node) bool) {
		at, inTrivia := n.Span.Start, 0
		var token *Node // the node with only trivia below it that the walk is in
		gapUpTo := func(end int) bool {
			if at >= end {
				return true
			}
			gap := &Node{Kind: TextNode, Span: Span{Start: at, End: end}, Text: n.Text[at-n.Span.Start : end-n.Span.Start]}
			if inTrivia > 0 {
				gap.Kind = TriviaNode
			} else if token != nil {
				gap.Kind, gap.Name, gap.Island = token.Kind, token.Name, token.Island
			}
			at = end
			return yield(gap)
		}
		for node, entering := range n.Walk() {
			edge, step := node.Span.End, -1
			if entering {
				edge, step = node.Span.Start, 1
			}
			if !gapUpTo(edge) {
				return
			}
			switch {
			case node.Kind == TriviaNode:
				inTrivia += step
			case node == token:
				token = nil
			case entering && inTrivia == 0 && !slices.ContainsFunc(node.Children, isContent):
				token = node
			}
			if entering && len(node.Children) == 0 {
				at = node.Span.End
				if !yield(node) {
					return
				}
			}
		}
	}
}
