package peg

import (
	"slices"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/matchlog"
	"github.com/atoll-peg/atoll/internal/repair/search"
	"github.com/atoll-peg/atoll/internal/tree"
	"github.com/atoll-peg/atoll/internal/values"
)

const errorName = "ERROR"

// forTree parses an input of some size to a tree in the log, and returns the children of the root, last first.
// If there is no tree, the end is negative.
func (p *parse) forTree(size int) (top []matchlog.Found, end int, err error) {
	start := p.grammar.entry(p.with(tree.Mode{}), values.None, false)
	if end, err = p.once(pass{start: asPass(start), mode: tree.Mode{}}, search.Whole); end < 0 {
		return nil, end, err
	}
	top = tree.Top(&p.state.Log, p.grammar.program.Start)
	if end < size {
		top = slices.Insert(top, 0, matchlog.Found{Entry: matchlog.Spanning(matchlog.Mistake, 0, end, size)})
	}
	return top, end, err
}

// asPass lets a document keep what f finds.
func asPass(f lower.Match) lower.Match {
	return func(s *lower.State, pos int) int { return s.Pass(f, pos) }
}

func (g *grammar) rootName() string {
	if start := g.program.Start.Start(); start.Kind == graph.Rule {
		return start.Name
	}
	return ""
}

// nodesPerSlab keeps an allocation within the sizes that Go serves quickest.
const nodesPerSlab = 400

// nodesOf copies a tree out of the log.
func nodesOf(log *matchlog.Log, top []matchlog.Found, rootName, input string) *Node {
	// Left recursion nests without limit, so this keeps its own stack.
	type unfilled struct {
		node *Node
		from matchlog.Found
	}
	var waiting []unfilled
	var nodes []Node
	var pointers []*Node
	root := &Node{Name: rootName, Span: Span{End: len(input)}, Text: input}
	atMost := log.Len() + log.Sealed.Len()
	for parent, children := root, top; ; {
		if count := len(children); count > 0 {
			if count > len(nodes) {
				size := max(count, min(atMost, nodesPerSlab))
				nodes, pointers = make([]Node, size), make([]*Node, size)
			}
			parent.Children = pointers[:count:count]
			for i := range count {
				e, n := &children[count-1-i], &nodes[i]
				n.Kind, n.Name = kindAndName(log.Node(e.Ref))
				n.Island, n.Span, n.Text = e.Is(matchlog.Island), Span{Start: e.Start(), End: e.End()}, input[e.Start():e.End()]
				pointers[i] = n
				if e.Inside > 0 {
					waiting = append(waiting, unfilled{n, *e})
				}
			}
			nodes, pointers, atMost = nodes[count:], pointers[count:], atMost-count
		}
		if len(waiting) == 0 {
			return root
		}
		next := &waiting[len(waiting)-1]
		parent, children = next.node, tree.Children(log, children[:0], &next.from)
		waiting = waiting[:len(waiting)-1]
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
