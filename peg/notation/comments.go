package notation

import (
	"cmp"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/comments"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

// Comments is those that belong to one object.
type Comments struct {
	Before []peg.Span // on the lines above it
	After  []peg.Span // on its last line
}

// AttachComments gives each comment that [peg.Grammar.ParseWithComments] has found to the outermost object
// of the value that can have it, apart from the value itself. One that stands beside no object is left out.
func AttachComments(value Value, input string, found []peg.Span) map[*Object]Comments {
	attached := map[*Object]Comments{}
	spanOf := func(o *Object) peg.Span { return o.Span }
	comments.Attach(input, found, objectsIn(nil, value), spanOf, func(to []*Object, o *Object) []*Object { return objectsIn(to, o) },
		func(to *Object, comment peg.Span, isAfter bool) {
			own := attached[to]
			if isAfter {
				own.After = append(own.After, comment)
			} else {
				own.Before = append(own.Before, comment)
			}
			attached[to] = own
		})
	return attached
}

// objectsIn appends the nearest objects inside a value, in the order of the input.
func objectsIn(found []*Object, value Value) []*Object {
	waiting := List{value}
	if object, isObject := value.(*Object); isObject && object != nil {
		waiting = nil
		for _, field := range object.Fields {
			waiting = append(waiting, field.Value)
		}
	}
	for ; len(waiting) > 0; waiting = waiting[1:] {
		switch next := waiting[0].(type) {
		case List:
			waiting = append(waiting, next...)
		case *Object:
			if next != nil {
				found = append(found, next)
			}
		}
	}
	slices.SortStableFunc(found, func(a, b *Object) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	return slices.Compact(found) // A label inside another has the same object.
}

// findComments marks the rules called comment that trivia leads to.
func findComments(g *pegmodel.Grammar) {
	var waiting []*expr
	for _, f := range g.Files {
		waiting = append(waiting, f.Skipped...)
	}
	for _, rule := range g.Rules {
		if rule.IsTrivia {
			waiting = append(waiting, &expr{Op: pegmodel.Call, Rule: rule})
		}
	}
	for seen := map[*pegmodel.Rule]bool{}; len(waiting) > 0; waiting = waiting[1:] {
		switch e := waiting[0]; {
		case e.Op == pegmodel.And || e.Op == pegmodel.Not:
		case e.Op != pegmodel.Call:
			waiting = append(waiting, e.Kids...)
		case !seen[e.Rule]:
			seen[e.Rule], waiting = true, append(waiting, e.Rule.Body)
			name := e.Rule.Name[strings.LastIndexByte(e.Rule.Name, '.')+1:]
			e.Rule.IsComment = strings.TrimLeft(name, "_") == "comment"
		}
	}
}
