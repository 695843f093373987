package analysis

import (
	"slices"

	"github.com/atoll-peg/atoll/internal/graph"
)

// Required returns texts that are in the input, at or after its start, wherever n matches.
// It gives at most limit of them, from the end of n backwards.
func Required(n *graph.Node, limit int) (texts []string) {
	seen := map[*graph.Node]bool{}
	var visit func(n *graph.Node)
	visit = func(n *graph.Node) {
		if seen[n] || len(texts) == limit {
			return
		}
		seen[n] = true
		switch {
		case n.Kind == graph.Literal && !n.Fold && n.Text != "" && !slices.Contains(texts, n.Text):
			texts = append(texts, n.Text)
		case n.Kind == graph.Seq:
			for _, kid := range slices.Backward(n.Kids) {
				visit(kid)
			}
		case n.Wraps(), n.Kind == graph.Repeat && n.Min > 0,
			slices.Contains([]graph.Kind{graph.Rule, graph.And, graph.Cut, graph.Then, graph.Scope, graph.Region, graph.Operators, graph.NoLeadingWater}, n.Kind):
			visit(n.Kids[0])
		}
	}
	visit(n)
	return texts
}
