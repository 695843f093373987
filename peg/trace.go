package peg

import (
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/trace"
)

// Call is the start of a rule call, or its return.
type Call struct {
	Rule     string
	Span     Span   // empty, unless the call has returned with a match
	Ahead    string // the input from the start of Span on, as far as it is in memory
	Returned bool
	Matched  bool
	Reused   bool // the result came from the memo, or from the seed of a left recursion

	// Context has the properties as they are now. It is only to be printed or asked for places,
	// and only until the tracer returns.
	Context *context.Context
}

// WithTracer calls tracer as each rule starts and returns, other than while a sea looks ahead for
// its boundary. It runs closures of its own, so it costs nothing when it is not used.
// It has no effect on [Grammar.Tree]. The trace package has tracers that print and that total the calls.
func WithTracer(tracer func(Call)) Option {
	report := func(call trace.Call) {
		base := call.State.Base()
		span := Span{Start: base + call.Pos, End: base + max(call.End, call.Pos)}
		tracer(Call{
			Rule: call.Rule.Name, Span: span, Ahead: call.State.Input()[call.Pos:], Context: &call.State.Context,
			Returned: call.Returned, Matched: call.Returned && call.End >= 0, Reused: call.Reused,
		})
	}
	return func(c *config) {
		c.tracer = func(s *lower.State) lower.Mode {
			trace.Start(s, report)
			return trace.Mode{}
		}
	}
}
