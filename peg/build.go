package peg

import (
	"slices"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
)

const errorName = "ERROR"

// treeBuilder turns the log of a parse into nodes. It keeps its own stacks, because left recursion
// nests without limit.
type treeBuilder struct {
	input    string
	unfilled []unfilled
	groups   []placedEvent
	found    []placedEvent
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

func buildTree(log *lower.Event, input string, start *graph.Node) *Node {
	root := &Node{Span: Span{End: len(input)}, Text: input}
	b := treeBuilder{input: input}
	for start.Kind == graph.Rule && start.Name == "" {
		start = start.Kids[0]
	}
	if start.Kind == graph.Rule {
		root.Name = start.Name
		if !start.Hidden() {
			log = b.unwrapped(log)
		}
	}
	for b.fill(root, log); len(b.unfilled) > 0; {
		next := b.unfilled[len(b.unfilled)-1]
		b.unfilled = b.unfilled[:len(b.unfilled)-1]
		b.fill(next.node, next.inside)
	}
	return root
}

// unwrapped returns a log with the children of the start rule in its place. Recovery may have logged more around it.
func (b *treeBuilder) unwrapped(log *lower.Event) (flat *lower.Event) {
	for _, e := range slices.Backward(b.children(log)) {
		next := *e.Event
		if next.Earlier = flat; next.Node.Kind == graph.Rule {
			next.Node = nil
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
	default:
		return RuleNode, n.Name
	}
}
