// Package events is the mode that gives the nodes of a tree while the input is still arriving.
//
// A closure that is under way holds positions, so the window cannot move beneath it, and it cannot tell
// what its callers would do if it failed. So the outer part of the grammar becomes code for a small
// machine, which keeps its own stack. That machine never backtracks: it enters an option or a round only
// once no other way can lead to a match, and then all that it passes is certain. Whatever it cannot
// enter, such as a lookahead, user code, an operator table or a kind of node that it does not know, is
// matched whole by the closure that builds a tree.
//
//	facts.go       what is known of the grammar beforehand
//	code.go        the instructions
//	compile*.go    makes them
//	machine.go     runs it
//	place.go       what is under way at an instruction, and what would come next
//	decide.go      whether to enter an option, where the next byte does not say
//	undo.go        keeps its short cuts from changing the events before an error
//	sure.go        closures that tell when an option can no longer be given up
//	output.go      the records that have not been given, and the trimming of trivia
//	pause.go       what happens before the machine waits for input
//	checkpoint.go  drops input, and explains a failure without it
//	recover.go     goes on after a failure
//	exits.go       where it may do so
//	opening.go     closures that tell whether it can
//	holds.go       which choices hold events back, for lint
//	samples.go     the texts that it tries them on
package events

import (
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/internal/tree"
)

// Record is the start or the end of a node below the root. The text is what lies between records.
type Record struct {
	Pos    int
	Number uint32 // as in the log
	flags  flags
}

// Closes reports whether it is the end.
func (r Record) Closes() bool { return r.flags&closes != 0 }

// Host has the input, and takes the output. Positions are indexes into the window.
// Its methods end the parse by a panic with a lower.Halt.
type Host interface {
	// Grow is lower.Settings.More.
	Grow(rescanned int) (window string, ok bool)
	// Ended reports whether the window is known to reach the end of the input.
	Ended() bool
	// Drop returns the window without its first so many bytes. An error may yet point to some offsets, which are in order.
	Drop(count int, offsets []int) (window string)
	// Give takes some records, and then the text up to a position.
	Give(records []Record, upTo int)
	// SecondState returns another state with the same limits, which is interrupted when the first is.
	SecondState() *lower.State
	// Reject takes a mistake, which it may ask to have explained.
	Reject(explain func() report.Account)
}

// Run matches all the input, and returns its end or a negative number. It is for State.Run, in a state with an empty window.
// If automatic is set any item may be lost to a mistake, and otherwise only those that are marked.
func Run(s *lower.State, host Host, automatic bool) int {
	type key struct{ recovers bool }
	recovers := automatic || s.Program().Recovers
	m := &machine{State: s, host: host, automatic: automatic}
	s.Program().With([]lower.Mode{tree.Mode{}}, func(l *lower.Lowerer) {
		m.program = graph.Shared(l.Graph, key{recovers}, func() *program { return compile(l, recovers) })
	})
	m.begin()
	defer m.out.borrow()()
	end, halt := s.Run(func(*lower.State, int) int { return m.run() }, 0)
	if halt == nil {
		return end
	}
	if halt.TooDeep {
		m.attempting = false
		m.giveAll(m.pos)
	}
	panic(halt)
}
