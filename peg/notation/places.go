package notation

import (
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/values"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

// withPlace gives the span of e to the text or number that p has just made of it, for a generated file that has places.
func withPlace(e *expr, p parser) parser {
	if !e.File.Grammar.HasPlaces {
		return p
	}
	n := graph.Wrap(graph.Map, p)
	if e.Trims || e.Op == pegmodel.TextBlock {
		n.Kind = graph.Span
	}
	return acting(n, graph.NeedsSpan, []values.Type{capturesType.Type}, func(v *values.Stacks) {
		// All that were made further in have their places, so nothing is changed that the memo shares.
		last := top(v)
		if all, isGroup := last.value.(*group); isGroup {
			last = &all.parts[len(all.parts)-1]
		}
		switch last.value.(type) {
		case Text, Int, Float:
			last.value = &Object{Span: v.Span, Fields: []Field{{pegmodel.PlacedLabel, last.value}}}
		}
	})
}
