package notation

import (
	"slices"

	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

// placeValues moves the taking of a value inwards, where the whole of an expression would give a wrong one:
// into a RECOVER, so that what it skips is no value, and to the sign of an operator, without its arguments.
// What matches, and the nodes in trees, stay the same.
func placeValues(g *pegmodel.Grammar) {
	p := &placer{grammar: g, copies: map[placement]*pegmodel.Rule{}, recovering: map[*pegmodel.Rule]bool{}, placed: map[*pegmodel.Rule]bool{}}
	for _, rule := range g.Rules {
		p.placeInRule(rule)
	}
	g.Analyse()
}

type placer struct {
	grammar            *pegmodel.Grammar
	copies             map[placement]*pegmodel.Rule
	recovering, placed map[*pegmodel.Rule]bool
}

func (p *placer) placeInRule(rule *pegmodel.Rule) {
	if p.placed[rule] {
		return
	}
	p.placed[rule] = true
	p.place(rule.Body)
	if !rule.Hidden() && len(rule.Body.Labels) == 0 {
		rule.Body = p.asOwnValue(rule.Body)
	}
}

// place does the inner expressions first, so that an outer label copies them in their final form.
func (p *placer) place(e *expr) {
	for _, kid := range e.Kids {
		p.place(kid)
	}
	switch {
	case e.Op == pegmodel.Operators && e.Rule != nil:
		p.placeInTable(e)
	case e.Op == pegmodel.Label && e.Kids[0].Items != pegmodel.Several && p.recovers(e.Kids[0]):
		e.Op, e.Kids = pegmodel.Field, []*expr{p.insideRecover(e.Kids[0], e.Text)}
	}
}

// placement is a hidden rule that takes a value for its caller.
type placement struct {
	rule   *pegmodel.Rule
	label  string // "" for an item
	isSign bool
}

// around returns an expression that is only implied, with e as its kid.
func around(op pegmodel.Op, e *expr) *expr {
	return &expr{Op: op, Kids: []*expr{e}, File: e.File, Trims: e.Trims, Yield: e.Yield}
}

// taking gives the value of e to a label, or makes it an item if that is "".
func taking(e *expr, label string) *expr {
	if label == "" {
		return around(pegmodel.Item, e)
	}
	taken := around(pegmodel.Label, e)
	taken.Text, taken.Nodeless = label, true
	return taken
}

// withKids returns a copy of e with other kids.
func withKids(e *expr, kids ...*expr) *expr {
	changed := *e
	changed.Kids = kids
	return &changed
}

// withEachKid returns a copy of e with what change makes of its kids.
func withEachKid(e *expr, change func(*expr) *expr) *expr {
	kids := make([]*expr, len(e.Kids))
	for i, kid := range e.Kids {
		kids[i] = change(kid)
	}
	return withKids(e, kids...)
}

// callingCopy returns the call e for a copy of its rule, with what change makes of the body.
func (p *placer) callingCopy(e *expr, key placement, change func(*expr) *expr) *expr {
	p.placeInRule(e.Rule)
	if p.copies[key] == nil {
		rule := *e.Rule
		p.copies[key], p.grammar.Rules = &rule, append(p.grammar.Rules, &rule)
		rule.Body = change(rule.Body)
	}
	call := *e
	call.Rule = p.copies[key]
	return &call
}

func callsHidden(e *expr) bool { return e.Op == pegmodel.Call && e.Rule.Hidden() && !e.Rule.Lexical }

// passesOn reports whether each match of e is that of one of its kids, with the value that the kid has by itself.
func passesOn(e *expr) bool {
	switch e.Op {
	case pegmodel.Choice:
		// Beside a visible rule, empty text is null.
		return !slices.ContainsFunc(e.Kids, func(option *expr) bool { return option.Items != e.Items && option.Opens.Empty })
	case pegmodel.Recover, pegmodel.Label, pegmodel.Field, pegmodel.Scope, pegmodel.Reserving, pegmodel.Freeing, pegmodel.Folded, pegmodel.Tight, pegmodel.Loose:
		return true
	default:
		return false
	}
}

// recovers reports whether a whole match of e can be lost to a mistake.
func (p *placer) recovers(e *expr) bool {
	if !callsHidden(e) {
		return e.Op == pegmodel.Recover || passesOn(e) && slices.ContainsFunc(e.Kids, p.recovers)
	}
	if _, known := p.recovering[e.Rule]; !known {
		p.recovering[e.Rule] = false
		// A left-recursive rule has to call itself, and not the rule that it is a copy of.
		p.recovering[e.Rule] = p.recovers(e.Rule.Body) && !e.Rule.IsLeftRecursive()
	}
	return p.recovering[e.Rule]
}

func (p *placer) insideRecover(e *expr, label string) *expr {
	inside := func(e *expr) *expr { return p.insideRecover(e, label) }
	switch {
	case !p.recovers(e):
		return taking(e, label)
	case e.Op == pegmodel.Call:
		return p.callingCopy(e, placement{rule: e.Rule, label: label}, inside)
	default:
		return withEachKid(e, inside)
	}
}

// asOwnValue is for the body of a rule without labels, and for an operand.
func (p *placer) asOwnValue(e *expr) *expr {
	switch {
	case e.Items == pegmodel.Several || !e.BareText:
		return e
	case p.recovers(e):
		return p.insideRecover(e, "")
	case e.Op == pegmodel.Loose: // The text does not start with trivia.
		return withKids(e, taking(e.Kids[0], ""))
	default:
		return e
	}
}

func (p *placer) placeInTable(table *expr) {
	table.Kids[0] = p.asOwnValue(table.Kids[0])
	for i, operator := range table.Kids[1:] {
		field := around(pegmodel.Field, p.onSign(operator))
		field.Text, field.Trims, table.Kids[i+1] = pegmodel.OperatorLabel, table.Trims, field
	}
}

// onSign labels what an operator has before its first label, or else all of it.
func (p *placer) onSign(e *expr) *expr {
	first := slices.IndexFunc(e.Kids, func(kid *expr) bool { return kid.HasLabels() })
	switch {
	case !e.HasLabels():
	case e.Op == pegmodel.Choice:
		return withEachKid(e, p.onSign)
	case callsHidden(e) && !e.Rule.IsLeftRecursive():
		return p.callingCopy(e, placement{e.Rule, pegmodel.OperatorLabel, true}, p.onSign)
	case e.Op == pegmodel.Brackets, e.Op == pegmodel.Sequence && e.Kids[0].Op != pegmodel.Cut:
		length := 1
		for e.Op == pegmodel.Sequence && length < first && e.Kids[length].Op != pegmodel.Cut {
			length++
		}
		sign := p.onSign(e.Kids[0])
		if length > 1 {
			sign = taking(&expr{Op: pegmodel.Sequence, Kids: e.Kids[:length], File: e.File, Trims: e.Trims}, pegmodel.OperatorLabel)
		}
		return withKids(e, slices.Concat([]*expr{sign}, e.Kids[length:])...)
	}
	return taking(e, pegmodel.OperatorLabel)
}
