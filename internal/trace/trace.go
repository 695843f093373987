// Package trace is the mode that reports each call of a named rule.
package trace

import (
	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
)

// Call is the start or the end of a rule call.
type Call struct {
	Rule     *graph.Node
	Pos      int
	Returned bool
	End      int  // negative if it failed
	Reused   bool // the result came from the memo, or from the seed of a left recursion
	State    *lower.State
}

var tracers = lower.NewSlot[func(Call)]()

// Start has a parse report its calls to tracer.
func Start(s *lower.State, tracer func(Call)) { tracers.Set(s, &tracer) }

// Mode is the mode. Its closures need Start to have been called.
type Mode struct{ lower.NoChange }

// Prepare asks for the calls that the grammar spells out, since those are what its author expects to see.
func (Mode) Prepare(_ *lower.Lowerer, needs *lower.Needs) {
	needs.EveryCall, needs.InsideNot = true, true
}

// Insists has every option and round tried.
func (Mode) Insists(_ *lower.Lowerer, n *graph.Node) func(*lower.State, int) bool {
	if n.Kind != graph.Choice && n.Kind != graph.Repeat {
		return nil
	}
	return func(*lower.State, int) bool { return true }
}

// Watch keeps a run of characters from hiding calls.
func (Mode) Watch(l *lower.Lowerer, loop *lower.Loop) {
	if l.Of(loop.Node).Contains&analysis.Rules != 0 {
		loop.WithoutRuns()
	}
}

// Wrap reports calls.
func (Mode) Wrap(_ *lower.Lowerer, at lower.Seam, call lower.Match) lower.Match {
	if at.Kind != lower.Call || at.Node.Name == "" {
		return call
	}
	return func(s *lower.State, pos int) int {
		report := *tracers.Get(s)
		report(Call{Rule: at.Node, Pos: pos, State: s})
		mark := s.Mark()
		end := call(s, pos)
		if end < 0 {
			s.Backtrack(mark) // so that the tracer sees the properties as the caller will
		}
		report(Call{Rule: at.Node, Pos: pos, Returned: true, End: end, Reused: s.WasReused(at), State: s})
		return end
	}
}
