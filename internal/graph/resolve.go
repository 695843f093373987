package graph

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// Graph is a private copy of all that a start node reaches, with nothing left to bind.
// Later changes to rules, operator tables or open choices do not affect it.
type Graph struct {
	Root  *Node
	Nodes []*Node // kids come before their parents, except along cycles
}

// Resolver copies a graph. A Late node's Expand may ask it about the place of use.
type Resolver struct {
	nodes     []*Node
	problems  []error
	said      map[string]bool
	copies    map[nodeUse]*Node
	bindings  map[string]*Node
	rule      string
	component string
}

// nodeUse is what gets one copy: a rule that two components share is a rule of each.
type nodeUse struct {
	node      *Node
	component string
}

// Bindings is the Tag of a Late node under which imports have these meanings.
type Bindings map[string]*Node

// Resolve copies the graph below root, and reports every misuse in it with the rule that it is in.
func Resolve(root *Node) (*Graph, error) {
	r := &Resolver{copies: map[nodeUse]*Node{}, said: map[string]bool{}}
	copied := r.resolve(root)
	if len(r.problems) > 0 {
		return nil, errors.Join(r.problems...)
	}
	return &Graph{copied, r.nodes}, nil
}

// Bound returns what an import's name means here, or nil.
func (r *Resolver) Bound(name string) *Node { return r.bindings[name] }

func (r *Resolver) resolve(n *Node) *Node {
	use := nodeUse{n, cmp.Or(n.Component, r.component)}
	if copied := r.copies[use]; copied != nil {
		return copied
	}
	copied := new(Node)
	*copied = *n
	r.copies[use] = copied

	outer := *r
	r.component, copied.Component = use.component, use.component
	switch n.Kind {
	case Invalid:
		r.complain(n.Text)
	case Late:
		// It becomes a rule, because the expansion may lead back here.
		copied.Kind, copied.Kids, copied.Tag = Rule, []*Node{n.Expand(r)}, nil
		if bindings, ok := n.Tag.(Bindings); ok {
			r.bindings, r.copies = bindings, map[nodeUse]*Node{}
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
		if *copied = *n; n.Kind == Recover {
			copied.Kind, copied.Kids, copied.Build = Map, n.Kids[:1], nil
		}
		copied.Kids = slices.Clone(copied.Kids)
		for j, kid := range copied.Kids {
			copied.Kids[j] = &copies[kid.ID]
		}
		plain.Nodes = append(plain.Nodes, copied)
	}
	return plain
}
