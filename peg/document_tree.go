package peg

import (
	"iter"
	"strings"

	"github.com/atoll-peg/atoll/internal/compact"
)

// DocumentTree is the tree of a [Document] at one time. It has the nodes that [Grammar.Tree] would
// give, and shares with the trees before and after it all that the edits have only moved.
type DocumentTree struct {
	text Text
	root compact.Item
	name string
}

// DocumentNode is a [Node] of a [DocumentTree].
type DocumentNode struct {
	Kind   NodeKind
	Island bool
	Name   string
	Span   Span

	tree *DocumentTree
	item compact.Item
}

// Text returns the text that was parsed.
func (t *DocumentTree) Text() Text { return t.text }

// Root returns the node that covers all the text.
func (t *DocumentTree) Root() DocumentNode {
	return DocumentNode{Name: t.name, Span: spanOf(t.root), tree: t, item: t.root}
}

func spanOf(it compact.Item) Span { return Span{Start: int(it.Start), End: int(it.End)} }

func (t *DocumentTree) node(it compact.Item) DocumentNode {
	kind, name := kindAndName(it.Node)
	return DocumentNode{kind, it.Island, name, spanOf(it), t, it}
}

// PathTo returns the root, and the nodes that hold the byte at an offset, from the outermost on.
func (t *DocumentTree) PathTo(offset int) []DocumentNode {
	var path []DocumentNode
	for n, entering := range t.Root().Walk(Span{Start: offset, End: offset}) {
		if entering && (path == nil || n.Span.End > offset) {
			path = append(path, n)
		}
	}
	return path
}

// Text returns all that n covers.
func (n DocumentNode) Text() string {
	if n.tree == nil {
		return ""
	}
	return n.tree.text.Slice(n.Span)
}

// Children yields the nodes directly below n.
func (n DocumentNode) Children() iter.Seq[DocumentNode] {
	return func(yield func(DocumentNode) bool) {
		for child := range n.item.Children(0, MaxDocumentSize) {
			if !yield(n.tree.node(child)) {
				return
			}
		}
	}
}

func always(compact.Item) bool { return true }

// Walk is [Node.Walk] for n and the nodes below it that overlap a span, or touch one of its ends.
// It passes over the others in logarithmic time.
func (n DocumentNode) Walk(within Span) iter.Seq2[DocumentNode, bool] {
	return func(yield func(DocumentNode, bool) bool) {
		if !yield(n, true) {
			return
		}
		for it, entering := range n.item.Walk(within.Start, within.End, always) {
			if !it.IsMark() && !yield(n.tree.node(it), entering) {
				return
			}
		}
		yield(n, false)
	}
}

// TrimmedSpan is [Node.TrimmedSpan].
func (n DocumentNode) TrimmedSpan() Span {
	span := n.Span
	trimError := func(e DocumentNode) { span.End = e.Span.Start + len(strings.TrimRight(e.Text(), whiteSpace)) }
	switch n.Kind {
	case TriviaNode:
		return span
	case ErrorNode:
		trimError(n)
		return span
	default:
	}
	for it := range n.item.Backward(func(it compact.Item) bool { return !it.IsTrivia() }) {
		switch last := n.tree.node(it); {
		case last.Span.End < span.End:
			return span
		case last.Kind == TriviaNode:
			span.End = last.Span.Start
		case last.Kind == ErrorNode:
			trimError(last)
		}
	}
	return span
}

// Node returns a copy of n and all below it as ordinary nodes, in time proportional to their number.
func (n DocumentNode) Node() *Node {
	text, path := n.Text(), []*Node{{}}
	for each, entering := range n.Walk(n.Span) {
		if !entering {
			path = path[:len(path)-1]
			continue
		}
		node := &Node{Kind: each.Kind, Island: each.Island, Name: each.Name, Span: each.Span}
		node.Text = text[each.Span.Start-n.Span.Start : each.Span.End-n.Span.Start]
		parent := path[len(path)-1]
		parent.Children, path = append(parent.Children, node), append(path, node)
	}
	return path[0].Children[0]
}
