package peg

import (
	"slices"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
)

const errorName = "ERROR"

// packedGroup makes a node that is not printed, to hold children that are on a tape.
var packedGroup = &graph.Node{Kind: graph.Map}

// treeBuilder turns the log of a parse into nodes. It keeps its own stacks, because left recursion
// nests without limit.
type treeBuilder struct {
	input    string
	unfilled []unfilled
	groups   []placedEvent
	found    []placedEvent
	trimming map[*Node]bool   // the nodes that end before their trailing trivia
	packed   map[*Node]uint32 // the nodes whose children are on a tape, and where
}

// unfilled is a node whose children are still to be made.
type unfilled struct {
	node   *Node
	inside *lower.Event
}

type placedEvent struct {
	*lower.Event
	island bool
}

// buildTree notes in packed the nodes of events whose inside is on a tape. Without a tape it may be nil.
func buildTree(log *lower.Event, input string, start *graph.Node, packed map[*Node]uint32) *Node {
	root := &Node{Span: Span{End: len(input)}, Text: input}
	b := treeBuilder{input: input, trimming: map[*Node]bool{}, packed: packed}
	if start = start.Start(); start.Kind == graph.Rule {
		root.Name = start.Name
		if !start.Hidden() || b.isOneApplication(log, start) {
			log = b.unwrapped(log)
		}
	}
	for b.fill(root, log); len(b.unfilled) > 0; {
		next := b.unfilled[len(b.unfilled)-1]
		b.unfilled = b.unfilled[:len(b.unfilled)-1]
		b.fill(next.node, next.inside)
	}
	if len(b.trimming) > 0 {
		b.trim(root)
	}
	return root
}

// isOneApplication reports whether a log is a node that the operators of the start rule made, with only trivia and errors beside it.
func (b *treeBuilder) isOneApplication(log *lower.Event, start *graph.Node) bool {
	nodes := slices.DeleteFunc(b.children(log), func(e placedEvent) bool { return e.Node.Kind == graph.Trivia || e.Node.Kind == graph.Recover })
	return len(nodes) == 1 && nodes[0].Node.MakesNode && nodes[0].Node.Name == start.Name
}

// trim moves the trivia at the end of each trimming node out to its parent.
func (b *treeBuilder) trim(root *Node) {
	for parent, entering := range root.Walk() {
		if entering || !slices.ContainsFunc(parent.Children, func(child *Node) bool { return b.trimming[child] }) {
			continue
		}
		children := make([]*Node, 0, len(parent.Children)+1)
		for _, child := range parent.Children {
			if children = append(children, child); b.trimming[child] {
				children = append(children, child.shedTrivia()...)
			}
		}
		parent.Children = children
	}
}

// shedTrivia makes n end before its trailing trivia, and returns that.
func (n *Node) shedTrivia() []*Node {
	end, from := n.Span.End, len(n.Children)
	for ; from > 0; from-- {
		last := n.Children[from-1]
		if last.Span.End != end || last.Kind != TriviaNode && last.Text != "" {
			break
		}
		end = last.Span.Start
	}
	var trivia []*Node
	kept := n.Children[:from]
	for _, child := range n.Children[from:] {
		if child.Kind == TriviaNode {
			trivia = append(trivia, child)
			continue
		}
		if kept = append(kept, child); child.Span.Start > end {
			for empty := range child.All() {
				empty.Span = Span{Start: end, End: end}
			}
		}
	}
	n.Children, n.Span.End, n.Text = kept, end, n.Text[:end-n.Span.Start]
	return trivia
}

// unwrapped returns a log with the children of the start rule in its place. Recovery may have logged more around it.
func (b *treeBuilder) unwrapped(log *lower.Event) (flat *lower.Event) {
	for _, e := range slices.Backward(b.children(log)) {
		next := *e.Event
		if next.Earlier = flat; next.Node.Kind == graph.Rule || next.Node.MakesNode {
			if next.Node = nil; next.Packed != 0 {
				next.Node = packedGroup
			}
		}
		flat = &next
	}
	return flat
}

// children returns the events in a log that make nodes, last first, until it is called again.
func (b *treeBuilder) children(log *lower.Event) []placedEvent {
	b.found = b.found[:0]
	for e := (placedEvent{log, false}); e.Event != nil || len(b.groups) > 0; {
		switch {
		case e.Event == nil:
			e, b.groups = b.groups[len(b.groups)-1], b.groups[:len(b.groups)-1]
		case e.Node == nil || e.Node.Kind == graph.NoLeadingWater:
			if e.Earlier != nil {
				b.groups = append(b.groups, placedEvent{e.Earlier, e.island})
			}
			e = placedEvent{e.Inside, e.island || e.Node != nil}
		default:
			b.found = append(b.found, e)
			e.Event = e.Earlier
		}
	}
	return b.found
}

func (b *treeBuilder) fill(parent *Node, inside *lower.Event) {
	events := b.children(inside)
	if len(events) == 0 {
		return
	}
	nodes := make([]Node, len(events))
	parent.Children = make([]*Node, len(events))
	for i := range nodes {
		e, n := events[len(events)-1-i], &nodes[i]
		*n = Node{Island: e.island, Span: Span{Start: e.Start, End: e.End}, Text: b.input[e.Start:e.End]}
		n.Kind, n.Name = kindAndName(e.Node)
		parent.Children[i] = n
		if e.Packed != 0 {
			b.packed[n] = e.Packed
		}
		if e.Node.Trims && e.Inside != nil {
			b.trimming[n] = true
		}
		if e.Inside != nil {
			b.unfilled = append(b.unfilled, unfilled{n, e.Inside})
		}
	}
}

func kindAndName(n *graph.Node) (NodeKind, string) {
	switch n.Kind {
	case graph.Recover:
		return ErrorNode, errorName
	case graph.Trivia:
		return TriviaNode, n.Name
	case graph.Water:
		return WaterNode, ""
	case graph.Map:
		return LabelNode, n.Field
	default:
		return RuleNode, n.Name
	}
}
