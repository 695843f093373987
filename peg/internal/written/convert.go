package written

import (
	"cmp"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/report"
)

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
	if n.Origin != nil && n.Origin.Call != "" {
		return g.call(n)
	}
	if n.Field != "" {
		return made(Labelled, n.Field, g.expr(n.Kids[0]))
	}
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
		return choice(g.each(n.Kids))
	case graph.Operators:
		return g.operators(n)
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
		if rule := g.started[IdentityOf(n)]; rule != nil {
			return reference(rule)
		}
		if n.Name != "" || g.info.Of(n).Unguarded {
			return g.apart(n, n.Name+n.Text, nil)
		}
	default:
	}
	return g.expr(n.Kids[0])
}

// call shows a form of the notation as it is written, and not as the combinators that it stands for.
func (g *Grammar) call(n *graph.Node) *Expr {
	parts := g.arguments(n, n.Origin.Arguments)
	switch name := n.Origin.Call; {
	case len(parts) == 0:
		return made(Builtin, name)
	case name == "<>":
		return made(Token, "", parts...)
	case name == "**":
		return made(List, name, parts...)
	case name == "++":
		e := made(List, name, parts...)
		e.Min = 1
		return e
	default:
		return made(Call, name, parts...)
	}
}

func (g *Grammar) arguments(call *graph.Node, arguments []graph.Argument) []*Expr {
	found, seen := map[*graph.Origin]*graph.Node{}, map[*graph.Node]bool{}
	for pending := slices.Clone(call.Kids); len(pending) > 0; pending = pending[1:] {
		switch n := pending[0]; {
		case n.Origin != nil:
			found[n.Origin] = n
		case !seen[n] && n.Kind != graph.Trivia && n.Kind != graph.Nonterminal:
			seen[n], pending = true, append(pending, n.Kids...)
		}
	}
	var convert func(arguments []graph.Argument) []*Expr
	convert = func(arguments []graph.Argument) (parts []*Expr) {
		for _, argument := range arguments {
			switch {
			case argument.Origin != nil:
				parts = append(parts, g.expr(found[argument.Origin]))
			case len(argument.Arguments) > 0:
				parts = append(parts, made(Call, argument.Text, convert(argument.Arguments)...))
			default:
				parts = append(parts, made(Literal, argument.Text))
			}
		}
		return parts
	}
	return convert(arguments)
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

// operators shows all that a table matches, without its precedences.
func (g *Grammar) operators(n *graph.Node) *Expr {
	var infixes, suffixes []*Expr
	for _, i := range n.Suffixes() {
		if op := g.expr(n.Kids[i]); n.RowOf(i).Fixity.IsInfix() {
			infixes = append(infixes, op)
		} else {
			suffixes = append(suffixes, op)
		}
	}
	unary := sequence(anyNumber(g.each(n.KidsAt(n.Prefixes()))), g.expr(n.Kids[0]))
	if len(infixes) > 0 {
		if unary.size > largestRepeated {
			unary = g.apart(n, "", unary)
		}
		suffixes = slices.Insert(suffixes, 0, sequence(choice(infixes), unary))
	}
	return sequence(unary, anyNumber(suffixes))
}

func anyNumber(options []*Expr) *Expr {
	if len(options) == 0 {
		return sequence()
	}
	e := made(Repeat, "", choice(options))
	e.Max = graph.Unbounded
	return e
}

func choice(options []*Expr) *Expr {
	var flat []*Expr
	for _, option := range options {
		// A cut ends only the choice that it is in.
		if option.Form == Choice && !slices.ContainsFunc(option.Parts, hasCut) {
			flat = append(flat, option.Parts...)
		} else {
			flat = append(flat, option)
		}
	}
	if len(flat) == 1 {
		return flat[0]
	}
	return made(Choice, "", flat...)
}

func hasCut(e *Expr) bool {
	return slices.ContainsFunc(e.Parts, func(item *Expr) bool { return item.Form == Cut })
}

func (g *Grammar) repetition(n *graph.Node) *Expr {
	round := g.expr(n.Kids[0])
	if n.Min == 0 && round.Form == Choice && len(round.Parts) == 0 {
		return sequence()
	}
	if n.Min == 1 && n.Max == 1 {
		return round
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
	if n.Name == "" || len(e.Parts) == 0 {
		return e
	}
	key := n.Name + "\x00" + e.String()
	if g.labelled[key] == nil {
		g.labelled[key] = g.apart(n, "<"+n.Name+">", e).Rule
	}
	return reference(g.labelled[key])
}
