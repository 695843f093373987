package written

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/report"
)

const (
	// largestRepeated is the size up to which an expression that is used in many places is shown in each.
	largestRepeated = 10
	// briefLength is the characters that an expression gets in a message.
	briefLength = 48
	// partSuffix names a part that has no name after the first rule that uses it.
	partSuffix = "·part"
)

// Grammar is the written form of one graph.
type Grammar struct {
	info     *analysis.Info
	uses     []int
	exprs    []*Expr
	rules    []*Rule
	defined  int // how many of the rules have their bodies
	labelled map[string]*Rule
	names    map[string]int
	started  map[Identity]*Rule // the rules that the first root leads to
}

// New returns the written form of a graph.
func New(info *analysis.Info) *Grammar {
	g := &Grammar{
		info: info, labelled: map[string]*Rule{}, names: map[string]int{},
		uses: make([]int, len(info.Nodes)), exprs: make([]*Expr, len(info.Nodes)),
	}
	for _, n := range info.Nodes {
		for _, kid := range n.Kids {
			g.uses[kid.ID]++
		}
	}
	return g
}

// Identity tells a rule from others, and is the same in its copies. A compiled grammar has copies.
type Identity struct {
	name   string
	origin *graph.Origin
}

// IdentityOf returns the identity of a rule.
func IdentityOf(n *graph.Node) Identity { return Identity{n.Name, n.Origin} }

// Index files the values that stand for named rules under the identities that those have,
// and had before they were linked into a component.
func Index[V any](values []V, nodeOf func(V) *graph.Node) map[Identity]V {
	index := map[Identity]V{}
	for _, v := range values {
		if n := nodeOf(v); n.Kind == graph.Rule && n.Name != "" {
			index[IdentityOf(n)], index[Identity{strings.TrimPrefix(n.Name, n.Component+"."), n.Origin}] = v, v
		}
	}
	return index
}

// Rules returns a rule for each root, and then those that they lead to.
// A copy of a rule that the first root leads to counts as that rule.
func (g *Grammar) Rules(roots ...*graph.Node) []*Rule {
	var rules []*Rule
	listed := map[*Rule]bool{}
	list := func(rule *Rule) {
		if !listed[rule] {
			listed[rule], rules = true, append(rules, rule)
		}
	}
	for i, root := range roots {
		if i == 1 {
			g.defineRules()
			g.started = Index(g.rules, func(rule *Rule) *graph.Node { return rule.Node })
		}
		e := g.expr(root)
		if e.Form != Reference {
			e = g.apart(root, "start", e)
		}
		list(e.Rule)
	}
	g.defineRules()
	var visit func(user *Rule, e *Expr)
	visit = func(user *Rule, e *Expr) {
		if used := e.Rule; used != nil && (len(used.UsedBy) == 0 || used.UsedBy[len(used.UsedBy)-1] != user) {
			if used.given == "" && !listed[used] {
				owner, _, _ := strings.Cut(user.Name, partSuffix)
				used.Name = g.unique(owner + partSuffix)
			}
			used.UsedBy = append(used.UsedBy, user)
			list(used)
		}
		for _, part := range e.Parts {
			visit(user, part)
		}
	}
	for i := 0; i < len(rules); i++ {
		visit(rules[i], rules[i].Body)
	}
	return rules
}

// Brief returns n for a message: as its author wrote it if that is known, and clipped.
func (g *Grammar) Brief(n *graph.Node) string {
	if origin := OriginOf(n); origin != nil {
		if text := origin.Source[origin.Span.Start:origin.Span.End]; !strings.ContainsAny(text, "\r\n") {
			return Clip(text, briefLength)
		}
	}
	e := g.expr(n)
	g.defineRules()
	p := printer{room: briefLength, alone: true}
	p.print(e, loosest)
	return Clip(p.String(), briefLength)
}

// OriginOf returns where n, or what it merely wraps, is written. It is nil for a node made in Go.
func OriginOf(n *graph.Node) *graph.Origin {
	for n.Origin == nil && (n.Wraps() || n.Kind == graph.Cut) {
		n = n.Kids[0]
	}
	return n.Origin
}

// defineRules makes the bodies that were put off because they may lead back to their rules.
func (g *Grammar) defineRules() {
	for ; g.defined < len(g.rules); g.defined++ {
		if rule := g.rules[g.defined]; rule.Body == nil {
			body := rule.Node.Kids[0]
			// A label on all of a rule would only be a second name for it.
			for body.Wraps() && body.Kind != graph.Nonterminal && !isWrittenForm(body) && g.uses[body.ID] == 1 {
				body = body.Kids[0]
			}
			rule.Body = g.expr(body)
		}
	}
}

func isWrittenForm(n *graph.Node) bool {
	return n.Field != "" || n.Origin != nil && n.Origin.Call != ""
}

// apart returns a reference to a new rule.
func (g *Grammar) apart(n *graph.Node, name string, body *Expr) *Expr {
	rule := &Rule{Name: g.unique(report.Escape(cmp.Or(name, "part"))), Node: n, Body: body, given: name}
	g.rules = append(g.rules, rule)
	return reference(rule)
}

func (g *Grammar) unique(base string) string {
	name := base
	for g.names[name] > 0 {
		g.names[base]++
		name = fmt.Sprint(base, "#", g.names[base])
	}
	g.names[name]++
	return name
}

func reference(rule *Rule) *Expr { return &Expr{Form: Reference, Rule: rule, size: 1} }
