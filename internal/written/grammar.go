package written

import (
	"cmp"
	"fmt"
	"slices"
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
)

// Grammar is the written form of one graph.
type Grammar struct {
	info     *analysis.Info
	scaffold map[*graph.Node]bool
	uses     []int
	exprs    []*Expr
	rules    []*Rule
	defined  int // how many of the rules have their bodies
	labelled map[string]*Rule
	names    map[string]int
}

// New returns the written form of a graph.
func New(info *analysis.Info) *Grammar {
	g := &Grammar{
		info: info, scaffold: map[*graph.Node]bool{}, labelled: map[string]*Rule{}, names: map[string]int{},
		uses: make([]int, len(info.Nodes)), exprs: make([]*Expr, len(info.Nodes)),
	}
	for _, n := range info.Nodes {
		for _, kid := range n.Kids {
			g.uses[kid.ID]++
		}
		if n.Kind == graph.Native {
			g.markScaffold(n.Kids[0])
		}
	}
	return g
}

// IsScaffold reports whether an operator table made n, to stand for what it does. The order of
// such a choice means nothing.
func (g *Grammar) IsScaffold(n *graph.Node) bool { return g.scaffold[n] }

// markScaffold takes a sequence of prefixes, an operand and perhaps suffixes.
func (g *Grammar) markScaffold(seq *graph.Node) {
	if seq.Kind != graph.Seq || g.scaffold[seq] {
		return
	}
	g.scaffold[seq] = true
	for i, loop := range seq.Kids {
		if i == 1 || loop.Kind != graph.Repeat {
			continue
		}
		for n := loop; !g.scaffold[n]; n = n.Kids[0] {
			if g.scaffold[n] = true; n.Kind == graph.Choice {
				for _, row := range n.Kids {
					if g.scaffold[row] = true; len(row.Kids) == 2 {
						g.markScaffold(row.Kids[1])
					}
				}
				break
			}
		}
	}
}

// Rules returns a rule for each root, and then those that they lead to.
func (g *Grammar) Rules(roots ...*graph.Node) []*Rule {
	var rules []*Rule
	listed := map[*Rule]bool{}
	list := func(rule *Rule) {
		if !listed[rule] {
			listed[rule], rules = true, append(rules, rule)
		}
	}
	for _, root := range roots {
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
	p := printer{room: briefLength, inlines: true}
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
			for body.Wraps() && body.Kind != graph.Nonterminal && g.uses[body.ID] == 1 {
				body = body.Kids[0]
			}
			rule.Body = g.expr(body)
		}
	}
}

// apart returns a reference to a new rule.
func (g *Grammar) apart(n *graph.Node, name string, body *Expr) *Expr {
	rule := &Rule{Name: report.Escape(cmp.Or(name, "part")), Node: n, Body: body, unnamed: name == ""}
	for base := rule.Name; g.names[rule.Name] > 0; {
		g.names[base]++
		rule.Name = fmt.Sprint(base, "#", g.names[base])
	}
	g.names[rule.Name]++
	g.rules = append(g.rules, rule)
	return &Expr{Form: Reference, Rule: rule, size: 1}
}

func (g *Grammar) expr(n *graph.Node) *Expr {
	if g.exprs[n.ID] == nil {
		e := g.convert(n)
		if g.uses[n.ID] > 1 && e.size > largestRepeated {
			e = g.apart(n, "", e)
		}
		g.exprs[n.ID] = e
	}
	return g.exprs[n.ID]
}

func (g *Grammar) each(nodes []*graph.Node) []*Expr {
	parts := make([]*Expr, len(nodes))
	for i, n := range nodes {
		parts[i] = g.expr(n)
	}
	return parts
}

func (g *Grammar) convert(n *graph.Node) *Expr {
	switch n.Kind {
	case graph.Literal:
		return literal(n)
	case graph.Char:
		if n.Class.Not().IsEmpty() {
			return made(Class, ".")
		}
		return made(Class, n.Text)
	case graph.End:
		return made(Builtin, "EOF")
	case graph.Func, graph.Nonterminal:
		return made(Builtin, cmp.Or(n.Name, "FUNC"))
	case graph.AtBoundary:
		return made(Builtin, "BOUNDARY")
	case graph.Water:
		return made(Sea, "SEA", slices.Insert(g.each(n.Kids), 0, sequence())...)
	case graph.Seq:
		return g.sequence(n)
	case graph.Choice:
		return g.choice(n)
	case graph.Repeat:
		return g.repetition(n)
	case graph.And:
		return made(Lookahead, "&", g.expr(n.Kids[0]))
	case graph.Not:
		return made(Lookahead, "!", g.expr(n.Kids[0]))
	case graph.Cut:
		return sequence(made(Cut, "^"), g.expr(n.Kids[0]))
	case graph.Recover:
		return made(Call, "RECOVER", g.each(n.Kids)...)
	case graph.Scope, graph.Then:
		return g.action(n)
	case graph.Label:
		return g.label(n)
	case graph.Rule:
		if n.Name != "" || g.info.Of(n).Unguarded {
			return g.apart(n, n.Name, nil)
		}
	default:
	}
	return g.expr(n.Kids[0])
}

func made(form Form, text string, parts ...*Expr) *Expr {
	e := &Expr{Form: form, Text: report.Escape(text), Parts: parts, size: 1}
	for _, part := range parts {
		e.size += part.size
	}
	return e
}

var quoting = strings.NewReplacer(`\`, `\\`, `'`, `\'`)

func literal(n *graph.Node) *Expr {
	if n.Text == "" {
		return sequence()
	}
	text := "'" + quoting.Replace(n.Text) + "'"
	if n.Fold {
		text += "i"
	}
	return made(Literal, text)
}

// sequence flattens its parts, and keeps one cut for a run of items that each have one.
func sequence(parts ...*Expr) *Expr {
	var flat []*Expr
	cut := false
	for _, part := range parts {
		if part.Form != Sequence {
			flat, cut = append(flat, part), false
			continue
		}
		items, cutBefore := part.Parts, cut
		if cut = len(items) > 0 && items[0].Form == Cut; cut && cutBefore {
			items = items[1:]
		}
		flat = append(flat, items...)
	}
	if len(flat) == 1 {
		return flat[0]
	}
	return made(Sequence, "", flat...)
}

func (g *Grammar) sequence(n *graph.Node) *Expr {
	if k := n.Kids; len(k) == 3 && k[0].Kind == graph.Water && k[1].Kind == graph.Soft && k[2].Kind == graph.Water {
		return made(Sea, "SEA", slices.Insert(g.each(k[0].Kids), 0, g.expr(k[1]))...)
	}
	// The trivia after every token would bury the tokens.
	shown := slices.DeleteFunc(slices.Clone(n.Kids), func(kid *graph.Node) bool { return kid.Kind == graph.Trivia })
	return sequence(g.each(shown)...)
}

func (g *Grammar) choice(n *graph.Node) *Expr {
	var options, infixes []*Expr
	var operand *graph.Node
	for _, kid := range n.Kids {
		if g.scaffold[n] && len(kid.Kids) == 2 {
			infixes, operand = append(infixes, g.expr(kid.Kids[0])), kid.Kids[1]
		} else {
			options = append(options, g.expr(kid))
		}
	}
	if operand != nil {
		options = slices.Insert(options, 0, sequence(choice(infixes), g.expr(operand)))
	}
	return choice(options)
}

func choice(options []*Expr) *Expr {
	if len(options) == 1 {
		return options[0]
	}
	return made(Choice, "", options...)
}

func (g *Grammar) repetition(n *graph.Node) *Expr {
	round := g.expr(n.Kids[0])
	if n.Min == 0 && round.Form == Choice && len(round.Parts) == 0 {
		return sequence()
	}
	e := made(Repeat, "", round)
	e.Min, e.Max = n.Min, n.Max
	return e
}

func (g *Grammar) action(n *graph.Node) *Expr {
	kid, name := n.Kids[0], n.Name
	switch {
	case n.Kind == graph.Scope:
		name = "SCOPE"
	case name == "" && n.Hints.Pure && kid.Kind == graph.Label && kid.Name == "" && kid.Kids[0].Kind == graph.Map:
		name = "REJECT" // it must not pass for something that the grammar takes
	case name == "":
		return g.expr(kid)
	}
	e := made(Call, name, g.expr(kid))
	if n.Property != nil && name != "PUSH" {
		e.Table = report.Escape(n.Property.Name())
	}
	return e
}

// label sets a labelled expression apart under its label, once for all that are alike.
func (g *Grammar) label(n *graph.Node) *Expr {
	e := g.expr(n.Kids[0])
	if n.Name == "" || len(e.Parts) == 0 || g.scaffold[n] {
		return e
	}
	key := n.Name + "\x00" + e.String()
	if g.labelled[key] == nil {
		g.labelled[key] = g.apart(n, "<"+n.Name+">", e).Rule
	}
	return &Expr{Form: Reference, Rule: g.labelled[key], size: 1}
}
