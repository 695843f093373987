package notation

import (
	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/values"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

// This file gives parsers the actions that make their captures.

func push(v *values.Stacks, cs captures) { values.Push(v, capturesType, cs) }
func top(v *values.Stacks) *captures     { return &values.Peek(v, capturesType, 1)[0] }

func acting(n *graph.Node, needs graph.Need, takes []values.Type, run func(*values.Stacks)) parser {
	n.Action = &graph.Action{Takes: takes, Gives: capturesType.Type, Needs: needs, Run: run, IsOwn: true, Uses: madeTypes}
	return graph.As[captures](n)
}

// typeOf returns None for an expression that has no captures, so that it is only recognised.
func typeOf(e *expr) values.Type {
	if e.Captures() {
		return capturesType.Type
	}
	return values.None
}

// withValue gives p, which matches e, an action that also gets its text, if that can be the value of e.
func withValue(e *expr, p parser, run func(v *values.Stacks, text string)) parser {
	if e.Items == pegmodel.Several || e.Items == pegmodel.One && !e.BareText {
		return acting(graph.Wrap(graph.Map, p), graph.NeedsNothing, []values.Type{typeOf(e)}, func(v *values.Stacks) { run(v, "") })
	}
	return withPlace(e, takingText(e, p, func(v *values.Stacks) { run(v, v.PopText()) }))
}

// takingText gives p, which matches e, an action that has to pop its text.
func takingText(e *expr, p parser, run func(*values.Stacks)) parser {
	n := graph.Wrap(graph.Map, p)
	if e.Trims {
		n.Kind = graph.Span
	}
	return acting(n, graph.NeedsText, []values.Type{typeOf(e)}, run)
}

// asText gives p, which matches e and has no captures, its text as a capture like this one.
func asText(e *expr, p parser, like captures) parser {
	return withPlace(e, takingText(e, p, func(v *values.Stacks) { push(v, captures{textValue(v, v.PopText()), like.label, like.kind}) }))
}

// asItem replaces the captures of p by the value of e.
func asItem(e *expr, p parser) parser {
	switch {
	case !e.Captures():
		return asText(e, p, captures{kind: isItem})
	case e.Items == pegmodel.One && !e.Bare && !e.HasLabels():
		return graph.As[captures](graph.Wrap(graph.Map, p)) // They are that already.
	}
	return withValue(e, p, func(v *values.Stacks, text string) {
		if cs := top(v); e.Items == pegmodel.None {
			*cs = captures{value: textValue(v, text), kind: isItem}
		} else {
			*cs = captures{value: valueOf(v, e, text), kind: isItem}
		}
	})
}

// asLabel adds the value of e to the captures of p.
func asLabel(label int32, e *expr, p parser) parser {
	if !e.Captures() {
		return asText(e, p, captures{label: label})
	}
	kind := captureKind(0)
	if e.Items == pegmodel.Several {
		kind = isSeveral
	}
	hasLabels := e.HasLabels()
	return withValue(e, p, func(v *values.Stacks, text string) {
		switch cs := top(v); {
		case cs.label == 0 && cs.kind == isItem|kind:
			cs.label = label
		case e.Items == pegmodel.None:
			*cs = joined(v, *cs, captures{textValue(v, text), label, 0})
		case kind == isSeveral && !hasLabels:
			*cs = captures{valueOf(v, e, text), label, isItem | isSeveral}
		default:
			*cs = joined(v, *cs, captures{valueOf(v, e, text), label, kind})
		}
	})
}

// fixed returns the captures of a text that the grammar spells out. Without a label it is an item.
func fixed(label int32, text string) captures {
	if label == 0 {
		return captures{value: Text(text), kind: isItem}
	}
	return captures{value: Text(text), label: label}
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
	form, n := formOf(rule, rule.Body.Labels), graph.Wrap(graph.Span, body)
	return acting(n, graph.NeedsSpan, []values.Type{capturesType.Type}, func(v *values.Stacks) {
		own := values.Peek(v, capturesType, 1)
		object := form.object(v, own)
		object.Span = v.Span
		own[0] = captures{value: object, kind: isItem}
	})
}

// ofSequence is asRule for a body that is a sequence with several captures, and is used nowhere else.
// The object is then made of those directly, and not of a group.
func ofSequence(rule *pegmodel.Rule, body parser) parser {
	seq := graph.Of(body)
	for seq.Kind == graph.Map && seq.Action == nil && seq.Field == "" && seq.ValueDepth == 0 {
		seq = seq.Kids[0]
	}
	if rule.Body.Op != pegmodel.Sequence || len(rule.Body.Labels) == 0 || seq.Kind != graph.Seq || seq.Action == nil {
		return asRule(rule, body)
	}
	form, count := formOf(rule, rule.Body.Labels), countCapturing(rule.Body.Kids)
	seq.Action.Run = func(v *values.Stacks) {
		push(v, captures{value: form.object(v, values.Borrow(v, capturesType, count)), kind: isItem})
	}
	return acting(graph.Wrap(graph.Span, body), graph.NeedsSpan, []values.Type{capturesType.Type}, placing)
}

// ofEveryRound gives a block the captures of all its items.
func ofEveryRound(p peg.Parser[[]captures]) parser {
	rounds := values.TypeOf[[]captures]()
	return acting(graph.Wrap(graph.Map, p), graph.NeedsNothing, []values.Type{rounds.Type}, func(v *values.Stacks) {
		push(v, ofRounds(v, values.Pop(v, rounds)))
	})
}

// inPlaceOfSlice gives a repetition or a list the captures of all its rounds, where it would make a slice of them.
func inPlaceOfSlice(p peg.Parser[[]captures]) parser {
	return acting(graph.Of(p), graph.NeedsRounds, []values.Type{capturesType.Type, capturesType.Type}, func(v *values.Stacks) {
		if v.Rounds != 1 {
			push(v, ofRounds(v, values.Borrow(v, capturesType, v.Rounds)))
		}
	})
}

func countCapturing(items []*expr) (count int) {
	for _, item := range items {
		if item.Captures() {
			count++
		}
	}
	return count
}

// ofEveryItem gives a sequence the captures of all its kids, which match these expressions.
func ofEveryItem(seq *graph.Node, items ...*expr) parser {
	takes, count := make([]values.Type, len(items)), countCapturing(items)
	for i, item := range items {
		takes[i] = typeOf(item)
		if item.Captures() {
			seq.Pick = i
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
	some := inPlaceOfSlice(c.SepBy1(item, separator))
	if rounds := graph.Of(some).Kids[1]; e.Kids[1].Captures() {
		ofEveryItem(rounds.Kids[0], e.Kids[1], e.Kids[0])
	}
	if e.Min == 0 {
		some = c.Maybe(some)
	}
	return graph.As[captures](graph.Wrap(graph.Map, some))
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
func application(g *pegmodel.Grammar, fixity graph.Fixity, form *objectForm) *graph.Action {
	count := 2
	if fixity.IsInfix() {
		count = 3
	}
	left, right := labelNumber(g, pegmodel.LeftLabel), labelNumber(g, pegmodel.RightLabel)
	return &graph.Action{Takes: []values.Type{capturesType.Type}, Gives: capturesType.Type, Uses: madeTypes, Run: func(v *values.Stacks) {
		parts := values.Borrow(v, capturesType, count)
		if form == nil {
			push(v, joined(v, parts...))
			return
		}
		if fixity != graph.Prefix {
			parts[0].label = left
		}
		if fixity != graph.Postfix {
			parts[count-1].label = right
		}
		push(v, captures{value: form.object(v, parts), kind: isItem})
	}}
}

// placing gives the object that has just been made its span.
func placing(v *values.Stacks) {
	if object, ok := top(v).value.(*Object); ok {
		object.Span = v.Span
	}
}
