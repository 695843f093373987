// Package trace shows what a parse does: a [Log] prints each rule call, and a [Profile] totals them.
//
// Both are tracers for [peg.WithTracer], so they work on any grammar, change no result, and cost
// nothing when they are not used. Nothing that they print can act on a terminal.
// Each is for one parse at a time, and for no more after one that a limit or a panic has stopped.
package trace

import "github.com/atoll-peg/atoll/peg"

// calls is the rule calls that have not returned, outermost first, each with a tracer's own data.
type calls[T any] []frame[T]

type frame[T any] struct {
	rule   string
	offset int
	data   T
}

func (open *calls[T]) push(call peg.Call, data T) {
	*open = append(*open, frame[T]{call.Rule, call.Span.Start, data})
}

func (open *calls[T]) pop() T {
	top := (*open)[len(*open)-1]
	*open = (*open)[:len(*open)-1]
	return top.data
}

// isSeed reports whether a call that has just been popped was a left-recursive one.
func (open calls[T]) isSeed(call peg.Call) bool {
	for i := len(open) - 1; call.Reused && i >= 0 && open[i].offset == call.Span.Start; i-- {
		if open[i].rule == call.Rule {
			return true
		}
	}
	return false
}
