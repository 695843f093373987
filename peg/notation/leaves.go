package notation

import (
	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/literal"
	"github.com/atoll-peg/atoll/internal/values"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

// This file builds INT, FLOAT, UNQUOTE and FLAG. Each is one item, which takes the place of the items of its kid.

var intType, floatType = values.TypeOf[Int](), values.TypeOf[Float]()

func intValue(v *values.Stacks, number int64) Value {
	return values.Box[Value](v, intType, Int(0), Int(number))
}

func floatValue(v *values.Stacks, number float64) Value {
	return values.Box[Value](v, floatType, Float(0), Float(number))
}

// leaf builds e, whose kid p matches.
func leaf(e *expr, p parser) parser {
	switch e.Op {
	case pegmodel.Int:
		return converted(e, p, c.Int64, literal.Int, intValue)
	case pegmodel.Float:
		return converted(e, p, c.Float64, literal.Float, floatValue)
	case pegmodel.Unquote:
		return converted(e, p, c.Unquote, func(text string) (string, error) {
			value, _, err := literal.Unquote(text)
			return value, err
		}, textValue)
	default:
		return flag(e, p)
	}
}

// converted takes a combinator, and the function with which that reads a text.
func converted[T any](
	e *expr, p parser, combinator func(peg.Parser[string]) peg.Parser[T], read func(string) (T, error), box func(*values.Stacks, T) Value,
) parser {
	typed, t := combinator(textOf(e, p)), values.TypeOf[T]()
	if !e.HasLabels() {
		return acting(graph.Wrap(graph.Map, typed), graph.NeedsNothing, []values.Type{t.Type}, func(v *values.Stacks) {
			push(v, captures{value: box(v, values.Pop(v, t)), kind: isItem})
		})
	}
	// The combinator has no room for the labels, so they come from another match, and the text is read again.
	n := graph.Wrap(graph.Map, keepingCaptures(e, p, typed))
	if e.Trims {
		n.Kind = graph.Span
	}
	return acting(n, graph.NeedsText, []values.Type{capturesType.Type}, func(v *values.Stacks) {
		value, _ := read(v.PopText()) // The combinator has accepted it.
		replaceItems(v, box(v, value))
	})
}

func flag(e *expr, p parser) parser {
	present := c.Value(p, captures{value: Bool(true), kind: isItem})
	if e.HasLabels() {
		present = acting(graph.Wrap(graph.Map, p), graph.NeedsNothing, []values.Type{capturesType.Type}, func(v *values.Stacks) {
			replaceItems(v, Bool(true))
		})
	}
	either := c.MaybeOr(present, captures{value: Bool(false), kind: isItem})
	graph.Of(either).Action.IsOwn = true
	return either
}

// replaceItems leaves the captures on top their labels, and one item.
func replaceItems(v *values.Stacks, item Value) {
	var kept []captures
	for _, one := range flattened(v, values.Peek(v, capturesType, 1)) {
		if one.label != 0 {
			kept = append(kept, captures{one.value, one.label, one.kind &^ isItem})
		}
	}
	*top(v) = joined(v, append(kept, captures{value: item, kind: isItem})...)
}
