package notation

import (
	"unique"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/values"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

// This file gives parsers the actions that make their captures.

func push(v *values.Stacks, cs captures) { values.Push(v, capturesType, cs) }
func pop(v *values.Stacks) captures      { return values.Pop(v, capturesType) }

func acting(n *graph.Node, needs graph.Need, takes []values.Type, run func(*values.Stacks)) parser {
	n.Action = &graph.Action{Takes: takes, Gives: capturesType.Type, Needs: needs, Run: run, Uses: madeTypes}
	return graph.As[captures](n)
}

// typeOf returns None for an expression that has no captures, so that it is only recognised.
func typeOf(e *expr) values.Type {
	if e.Captures() {
		return capturesType.Type
	}
	return values.None
}

// withValue passes the captures of p, which matches e, to use, together with the value of e.
func withValue(e *expr, p parser, use func(*values.Stacks, captures, Value) captures) parser {
	n, needs, takes := graph.Wrap(graph.Map, p), graph.NeedsText, typeOf(e)
	switch {
	case e.Items == pegmodel.Several || e.Items == pegmodel.One && !e.BareText:
		needs = graph.NeedsNothing
	case e.Trims:
		n.Kind = graph.Span
	}
	return acting(n, needs, []values.Type{takes}, func(v *values.Stacks) {
		var text string
		var cs captures
		if needs == graph.NeedsText {
			text = v.PopText()
		}
		if takes != values.None {
			cs = pop(v)
		}
		push(v, use(v, cs, valueOf(v, e, cs, text)))
	})
}

// asItem replaces the captures of p by the value of e.
func asItem(e *expr, p parser) parser {
	if e.Items == pegmodel.One && !e.Bare && !e.HasLabels() {
		return graph.As[captures](graph.Wrap(graph.Map, p)) // They are that already.
	}
	return withValue(e, p, func(_ *values.Stacks, _ captures, value Value) captures { return captures{value: value, isItem: true} })
}

// asLabel adds the value of e to the captures of p.
func asLabel(name string, e *expr, p parser) parser {
	label, isSeveral := unique.Make(name), e.Items == pegmodel.Several
	return withValue(e, p, func(v *values.Stacks, cs captures, value Value) captures {
		if cs.isItem && !isSeveral && cs.label == (unique.Handle[string]{}) {
			cs.label = label
			return cs
		}
		return joined(v, cs, captures{value: value, label: label, isSeveral: isSeveral})
	})
}

// fixed returns the captures of a text that the grammar spells out. Without a label it is an item.
func fixed(label, text string) captures {
	if label == "" {
		return captures{value: Text(text), isItem: true}
	}
	return captures{value: Text(text), label: unique.Make(label)}
}

// asField gives p a node in trees.
func asField(label string, trims bool, p parser) parser {
	n := graph.Wrap(graph.Map, p)
	n.Field, n.Trims = label, trims
	return graph.As[captures](n)
}

// asRule replaces the captures of a rule's body by the rule's value.
func asRule(rule *pegmodel.Rule, body parser) parser {
	if len(rule.Body.Labels) == 0 {
		return asItem(rule.Body, body)
	}
	form := formOf(rule.Name, rule.Body.Labels)
	return acting(graph.Wrap(graph.Span, body), graph.NeedsSpan, []values.Type{capturesType.Type}, func(v *values.Stacks) {
		object := form.object(v, pop(v))
		object.Span = v.Span
		push(v, captures{value: object, isItem: true})
	})
}

// ofEveryRound gives a repetition the captures of all its rounds.
func ofEveryRound(p peg.Parser[[]captures]) parser {
	rounds := values.TypeOf[[]captures]()
	return acting(graph.Wrap(graph.Map, p), graph.NeedsNothing, []values.Type{rounds.Type}, func(v *values.Stacks) {
		push(v, grouped(v, values.Pop(v, rounds)))
	})
}

// ofEveryItem gives a sequence the captures of all its kids, which match these expressions.
func ofEveryItem(seq *graph.Node, items ...*expr) parser {
	takes, count := make([]values.Type, len(items)), 0
	for i, item := range items {
		takes[i] = typeOf(item)
		if item.Captures() {
			seq.Pick, count = i, count+1
		}
	}
	if count == 1 {
		return graph.As[captures](seq)
	}
	return acting(seq, graph.NeedsNothing, takes, func(v *values.Stacks) {
		push(v, joined(v, values.Borrow(v, capturesType, count)...))
	})
}

func list(e *expr, item, separator parser) parser {
	some := c.SepBy1(item, separator)
	if rounds := graph.Of(some).Kids[1]; e.Kids[1].Captures() {
		ofEveryItem(rounds.Kids[0], e.Kids[1], e.Kids[0])
	}
	if e.Min == 0 {
		some = c.Maybe(some)
	}
	return ofEveryRound(some)
}

// keepingCaptures returns a parser that matches as user does, which takes only the text of p, and has the captures of p.
func keepingCaptures(e *expr, p parser, user peg.Matcher) peg.Matcher {
	if !e.Captures() {
		return user
	}
	n := graph.Wrap(graph.Map, user)
	for inner := n; inner != graph.Of(p); inner = inner.Kids[0] {
		n.ValueDepth++
	}
	return graph.As[captures](n)
}

// application returns the action of an operator. If the table makes objects, they have a form.
func application(fixity graph.Fixity, form *objectForm) *graph.Action {
	leftLabel, rightLabel := unique.Make(pegmodel.LeftLabel), unique.Make(pegmodel.RightLabel)
	return &graph.Action{Takes: []values.Type{capturesType.Type}, Gives: capturesType.Type, Uses: madeTypes, Run: func(v *values.Stacks) {
		var left, right captures
		if fixity != graph.Postfix {
			right = pop(v)
		}
		op := pop(v)
		if fixity != graph.Prefix {
			left = pop(v)
		}
		if form == nil {
			push(v, joined(v, left, op, right))
			return
		}
		object := form.object(v, captures{value: left.value, label: leftLabel}, op, captures{value: right.value, label: rightLabel})
		push(v, captures{value: object, isItem: true})
	}}
}

// placing gives the object that an application has just made its span.
func placing(v *values.Stacks) {
	made := pop(v)
	if object, ok := made.value.(*Object); ok {
		object.Span = v.Span
	}
	push(v, made)
}
