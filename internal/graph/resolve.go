package graph

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/atoll-peg/atoll/internal/values"
)

// Graph is a private copy of all that a start node reaches, with nothing left to bind.
// Later changes to rules, operator tables or open choices do not affect it.
type Graph struct {
	Root  *Node
	Nodes []*Node // kids come before their parents, except along cycles

	shared map[any]any
}

// Shared returns what compute returned the first time that g was asked for key.
// It is for lowering, which holds a lock.
func Shared[K comparable, V any](g *Graph, key K, compute func() V) V {
	v, done := g.shared[key].(V)
	if !done {
		v = compute()
		if g.shared == nil {
			g.shared = map[any]any{}
		}
		g.shared[key] = v
	}
	return v
}

// Resolver copies a graph. A Late node's Expand may ask it about the place of use.
type Resolver struct {
	nodes     []*Node
	problems  []error
	said      map[string]bool
	copies    map[nodeUse]*Node
	bindings  []*Bindings // of the linked grammars around this place, outermost first
	rule      string
	component string
	isTight   bool
}

// nodeUse is what gets one copy: a rule that two components share is a rule of each.
type nodeUse struct {
	node      *Node
	component string
	isTight   bool
}

// Bindings is what one linked grammar gives its imports.
type Bindings struct{ Exports map[string]*Export }

// Export is an entry point of a component.
type Export struct {
	Yields values.Type
	// From returns the call from a component whose tokens skip this trivia, which may be nil.
	From func(trivia *Node) *Node
}

// Resolve copies the graph below root, and reports every misuse in it with the rule that it is in.
func Resolve(root *Node) (*Graph, error) {
	r := &Resolver{copies: map[nodeUse]*Node{}, said: map[string]bool{}}
	copied := r.resolve(root)
	if len(r.problems) > 0 {
		return nil, errors.Join(r.problems...)
	}
	return &Graph{Root: copied, Nodes: r.nodes}, nil
}

// Bound returns what an import's name means here, or nil.
func (r *Resolver) Bound(name string) *Export {
	if len(r.bindings) == 0 {
		return nil
	}
	return r.bindings[len(r.bindings)-1].Exports[name]
}

// IsWithin reports whether this place is already under some bindings.
func (r *Resolver) IsWithin(b *Bindings) bool { return slices.Contains(r.bindings, b) }

func (r *Resolver) resolve(n *Node) *Node {
	use := nodeUse{n, cmp.Or(n.Component, r.component), n.Spacing == Tight || r.isTight && n.Spacing != Loose}
	if copied := r.copies[use]; copied != nil {
		return copied
	}
	copied := new(Node)
	*copied = *n
	r.copies[use] = copied

	outer := *r
	r.component, copied.Component, r.isTight = use.component, use.component, use.isTight
	switch n.Kind {
	case Invalid:
		r.complain(n.Text)
	case Late:
		// It becomes a rule, because the expansion may lead back here.
		copied.Kind, copied.Kids = Rule, []*Node{n.Expand(r)}
		if n.Bindings != nil {
			r.bindings, r.copies = append(slices.Clip(r.bindings), n.Bindings), map[nodeUse]*Node{}
		}
	case Trivia:
		if n.IsSkipped && r.isTight {
			copied.Kind, copied.Kids = Map, []*Node{{Kind: Literal}}
		}
	case Operators:
		if n.MakesNode {
			copied.Name = r.rule
		}
	default:
	}
	if copied.Kind == Rule && n.Name != "" {
		if n.Component == "" && r.component != "" {
			copied.Name = r.component + "." + n.Name
		}
		if len(copied.Kids) == 0 {
			r.complain(fmt.Sprintf("rule %q is never defined", copied.Name))
		}
		r.rule = copied.Name
	} else if copied.Kind == Rule && len(copied.Kids) == 0 {
		r.complain("a rule with no name is never defined")
	}
	copied.Kids = slices.Clone(copied.Kids)
	for i, kid := range copied.Kids {
		copied.Kids[i] = r.resolve(kid)
	}
	r.copies, r.bindings, r.rule, r.component = outer.copies, outer.bindings, outer.rule, outer.component
	r.isTight = outer.isTight

	copied.ID = len(r.nodes)
	r.nodes = append(r.nodes, copied)
	return copied
}

func (r *Resolver) complain(problem string) {
	if r.rule != "" {
		problem = fmt.Sprintf("in rule %q: %s", r.rule, problem)
	}
	if !r.said[problem] {
		r.said[problem], r.problems = true, append(r.problems, errors.New(problem))
	}
}

// WithoutRecovery returns a copy of g in which each Recover is only its kid, or g itself if it has none.
// Each node keeps its ID.
func (g *Graph) WithoutRecovery() *Graph {
	if !slices.ContainsFunc(g.Nodes, func(n *Node) bool { return n.Kind == Recover }) {
		return g
	}
	copies := make([]Node, len(g.Nodes))
	plain := &Graph{Root: &copies[g.Root.ID]}
	for i, n := range g.Nodes {
		copied := &copies[i]
		*copied = *n
		if n.Kind == Recover {
			copied.Kind, copied.Kids, copied.Action = Map, n.Kids[:1], nil
		}
		copied.Kids = slices.Clone(copied.Kids)
		for j, kid := range copied.Kids {
			copied.Kids[j] = &copies[kid.ID]
		}
		plain.Nodes = append(plain.Nodes, copied)
	}
	return plain
}
