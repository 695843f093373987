package gotypes

import (
	"slices"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

// An interface that no rule gives its name to is named after the first place that needs it. This file
// says which is first: rules are taken breadth first from the start, and each from left to right.
// Any change to that order renames the types of some grammar.

// target is where some values are bound for: a field, or the value of a label or a rule around them.
type target struct {
	of   Type
	hint string
}

func (f *Field) target() target { return target{f.Of, f.hint} }

// wanted says which of an expression's values are wanted.
type wanted struct {
	owner *Variant // the struct that labels are fields of, if any
	items []target // each gets all the items
}

func (w wanted) and(to target) wanted { return wanted{w.owner, append(slices.Clip(w.items), to)} }

func (w wanted) concerns(e *expr) bool {
	return w.owner != nil && e.HasLabels() || len(w.items) > 0 && e.Items != pegmodel.None
}

// ruleUse is a rule with what is wanted of it. Only a hidden rule has several.
type ruleUse struct {
	rule     *rule
	owner    *Variant
	hasItems bool
	itemType string
}

type namer struct {
	*Types
	seen          map[ruleUse]bool
	waiting       []func()
	leftRecursive map[*rule]bool
}

func (t *Types) nameTheRest() {
	n := &namer{Types: t, seen: map[ruleUse]bool{}, leftRecursive: map[*rule]bool{}}
	n.visibleRule(t.Start)
	for ; len(n.waiting) > 0; n.waiting = n.waiting[1:] {
		n.waiting[0]()
	}
	for _, s := range t.Variants {
		for _, f := range s.Fields {
			n.need(f.target())
		}
	}
}

func (n *namer) need(targets ...target) {
	for _, to := range targets {
		n.name(to.of, to.hint)
	}
}

func (n *namer) visibleRule(r *rule) {
	if n.seen[ruleUse{rule: r}] {
		return
	}
	n.seen[ruleUse{rule: r}] = true
	own := target{n.ofRule[r], Exported(r.Name)}
	n.need(own)
	n.waiting = append(n.waiting, func() {
		if HasStruct(r) {
			n.visit(r.Body, wanted{owner: n.Struct(r, false)})
		} else {
			n.value(r.Body, wanted{}, own)
		}
	})
}

func (n *namer) hiddenRule(r *rule, outer wanted) {
	if _, known := n.leftRecursive[r]; !known && r.Body.Items != pegmodel.None {
		n.leftRecursive[r] = r.IsLeftRecursive()
	}
	use, items := ruleUse{rule: r}, target{n.ofRule[r], Exported(r.Name) + "Item"}
	if r.Body.HasLabels() {
		use.owner = outer.owner
	}
	use.hasItems = r.Body.Items != pegmodel.None && (len(outer.items) > 0 || !r.Body.HasLabels() || n.leftRecursive[r])
	if use.hasItems && len(outer.items) == 1 && !n.leftRecursive[r] {
		items.of = outer.items[0].of
		n.need(outer.items[0])
	}
	use.itemType = items.of.Key()
	if n.seen[use] {
		return
	}
	n.seen[use] = true
	inner := wanted{owner: use.owner}
	for _, label := range r.Body.Labels {
		if use.owner != nil && label.Count != pegmodel.None {
			n.need(use.owner.Field(label.Name).target())
		}
	}
	if use.hasItems {
		n.need(items)
		inner = inner.and(items)
	}
	n.waiting = append(n.waiting, func() { n.visit(r.Body, inner) })
}

// value visits e, whose own value is bound for a target.
func (n *namer) value(e *expr, w wanted, to target) {
	n.need(to)
	switch e.Items {
	case pegmodel.One:
		w = w.and(to)
	case pegmodel.Several:
		w = w.and(target{n.OfItems(e), n.ofValue(e, to.hint+"List").Variants[0].hint + "Item"})
	}
	n.visit(e, w)
}

func (n *namer) visit(e *expr, w wanted) {
	if !w.concerns(e) {
		w = wanted{}
	}
	switch {
	case e.Op == pegmodel.Call:
		n.call(e, w)
	case e.Op == pegmodel.Label && w.owner != nil:
		if f := w.owner.Field(e.Text); f.IsList && e.Kids[0].Items == pegmodel.Several {
			n.visit(e.Kids[0], w.and(f.target()))
		} else {
			n.value(e.Kids[0], w, f.target())
		}
	case e.Op == pegmodel.Item && len(w.items) > 0:
		n.value(e.Kids[0], wanted{}, w.items[0])
	case e.IsLeaf():
		n.visit(e.Kids[0], wanted{owner: w.owner})
		n.need(w.items...)
	case e.Op == pegmodel.TextBlock:
		n.need(w.items...)
	case e.Op == pegmodel.Operators && e.Rule != nil && len(w.items) > 0:
		n.table(e)
		n.need(w.items...)
	case e.Op == pegmodel.Sea && len(e.Kids) == 2:
		n.visit(e.Kids[0], w)
		n.visit(e.Kids[1], wanted{})
	case e.Op == pegmodel.Brackets && !w.concerns(e.Kids[0]) && !w.concerns(e.Kids[2]):
		for _, i := range []int{0, 2, 1} {
			n.visit(e.Kids[i], w)
		}
	default:
		for _, kid := range e.Kids {
			n.visit(kid, w)
		}
	}
}

func (n *namer) call(e *expr, w wanted) {
	switch {
	case e.Rule.Lexical:
	case e.Rule.Hidden():
		n.hiddenRule(e.Rule, w)
	default:
		n.visibleRule(e.Rule)
	}
	if e.Items != pegmodel.None {
		n.need(w.items...)
	}
}

func (n *namer) table(e *expr) {
	s := n.Struct(e.Rule, true)
	n.value(e.Kids[0], wanted{}, target{n.OfItems(e), "Any" + s.Name})
	for i, operator := range e.Kids[1:] {
		n.visit(operator, wanted{owner: s})
		side := pegmodel.LeftLabel
		if e.Rows[i].Fixity == graph.Prefix {
			side = pegmodel.RightLabel
		}
		n.need(s.Field(side).target())
	}
}
