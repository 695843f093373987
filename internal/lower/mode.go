package lower

import (
	"slices"

	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/values"
)

// Mode is something that closures do besides matching, such as building a tree or explaining a failure.
// Each list of modes is lowered apart, when it is first needed, so a parse pays only for its own.
//
// A mode is a comparable value, mostly an empty struct that embeds NoChange.
type Mode interface {
	Role() Role
	// Prepare says what the mode needs of the core.
	Prepare(l *Lowerer, needs *Needs)
	// Keeps reports whether the mode wraps a node that a recogniser could do without, such as a label.
	Keeps(l *Lowerer, n *graph.Node) bool
	// Wrap returns f with what the mode adds at a seam.
	Wrap(l *Lowerer, at Seam, f Match) Match
	// Insists returns where n is to make the calls that the next byte has ruled out, or nil for nowhere.
	// It is asked about choices, repetitions, operator tables and negative lookaheads.
	Insists(l *Lowerer, n *graph.Node) func(s *State, pos int) bool
	// Watch lets the mode follow the rounds of a repetition or of a left-recursive rule.
	Watch(l *Lowerer, loop *Loop)
}

// Role says in which parts of a parse a mode is on.
type Role uint8

// The roles. A list of modes has them in this order.
const (
	// Supplies is for a mode that provides the input. It is on throughout.
	Supplies Role = iota
	// Alters is for one that changes how the input is read. It is off while a sea looks for its boundary.
	// With such a mode the graph has its Recover nodes.
	Alters
	// Observes is for one that changes no result. It is also off inside a negative lookahead.
	Observes
)

// Needs is what modes ask of the core.
type Needs struct {
	EveryCall  bool             // take no short cuts
	Logs       analysis.Feature // a node that contains any of these may add to the log
	AlwaysUndo bool             // any node may change the state
	Trivia     bool             // note where trivia starts, even if the grammar never asks
	OpenStops  bool             // lower each stop for State.TryStopsOpenly too
	InsideNot  bool             // stay on inside a negative lookahead

	// Memoize runs a rule whose result is going to be stored, and returns a note to store with it.
	Memoize func(s *State, run Match, pos int) (end int, note Note)
	// Applied returns what to call after each application of an operator of a table, or nil.
	Applied func(table *graph.Node) func(s *State, a Application)
}

// Note is what a mode stores with a memo entry. It is replayed each time that the entry is used.
type Note interface{ Replay(s *State) }

// Seam is a place at which modes may wrap a closure.
//
// A closure that matches has pushed one value of the type Value. A wrapper that turns its match into
// a failure must drop that, and one that turns a failure into a match must push one.
type Seam struct {
	Kind  SeamKind
	Node  *graph.Node
	Kid   int // the index of the kid that is wrapped, where the kind says so; for a Call, its number
	Value values.Type
}

// SeamKind is a kind of seam.
type SeamKind uint8

// The kinds of seam. At those that read the input, up to Code, the first mode of a list is innermost.
// At the others it is outermost. Either way, a later mode sees the input as the earlier ones present it.
const (
	Terminal SeamKind = iota // a literal, a character, the end, a Func or a negative lookahead
	Code                     // a call of the function of a Func or a Then, which a wrapper may repeat
	Node                     // any node. In a recogniser it may be a wrapper that adds nothing; see Lowerer.Core
	Child                    // a kid of a sequence, a repetition or an operator table
	Call                     // a rule, outside its memo
	Body                     // a rule, inside its memo

	Text      // the text of a node, as its value
	Lookahead // the kid of an And, before it is undone
	Operand   // the operand after a kid that is an operator
	Refused   // a kid that is an operator, matched only to see that it is there and does not fit
	Unchained // the same, if the reason is that the operator before it does not chain
	Fenced    // an island at a fence, where it may only match nothing
	Stop      // a kid, tried as an item of a boundary; see Lowerer.OpenStop
)

// NoChange is the methods of a mode that does nothing.
type NoChange struct{}

// Role returns Observes.
func (NoChange) Role() Role { return Observes }

// Prepare needs nothing.
func (NoChange) Prepare(*Lowerer, *Needs) {}

// Keeps keeps nothing.
func (NoChange) Keeps(*Lowerer, *graph.Node) bool { return false }

// Wrap returns f.
func (NoChange) Wrap(_ *Lowerer, _ Seam, f Match) Match { return f }

// Insists returns nil.
func (NoChange) Insists(*Lowerer, *graph.Node) func(*State, int) bool { return nil }

// Watch watches nothing.
func (NoChange) Watch(*Lowerer, *Loop) {}

func (l *Lowerer) wrap(at Seam, f Match) Match {
	for i := range l.modes {
		if at.Kind > Code {
			i = len(l.modes) - 1 - i
		}
		f = l.modes[i].Wrap(l, at, f)
	}
	return f
}

// watch asks the mode that supplies the input last, since it may jump over rounds that the others have let pass.
func (l *Lowerer) watch(loop *Loop) {
	for _, mode := range slices.Backward(l.modes) {
		mode.Watch(l, loop)
	}
}

func (l *Lowerer) keeps(n *graph.Node) bool {
	for _, mode := range l.modes {
		if mode.Keeps(l, n) {
			return true
		}
	}
	return false
}

// insistence returns where some mode insists on the calls that n leaves out, or nil if none ever does.
func (l *Lowerer) insistence(n *graph.Node) (insists func(*State, int) bool) {
	for _, mode := range l.modes {
		earlier, own := insists, mode.Insists(l, n)
		switch {
		case own == nil:
		case earlier == nil:
			insists = own
		default:
			insists = func(s *State, pos int) bool { return earlier(s, pos) || own(s, pos) }
		}
	}
	return insists
}

// ruledOut makes a call that a plain parse leaves out, if a mode insists. It does not count
// towards the depth limit, or the modes would disagree about that.
func (s *State) ruledOut(insists func(*State, int) bool, f Match, pos int) int {
	if insists == nil || !insists(s, pos) {
		return Fail
	}
	limit, deepest := s.depthLimit, s.deepest
	s.LiftDepthLimit()
	end := f(s, pos)
	s.depthLimit, s.deepest = limit, deepest
	return end
}

// Slot is the place of a mode's own state in every State.
type Slot[T any] struct{ index int }

const mostSlots = 8

var slotsTaken int

// NewSlot returns a new slot. It is for the initialisation of a package.
func NewSlot[T any]() Slot[T] {
	slotsTaken++
	return Slot[T]{slotsTaken - 1}
}

// Get returns what has been set since the state was acquired, or nil.
func (slot Slot[T]) Get(s *State) *T {
	own, _ := s.slots[slot.index].(*T)
	return own
}

// Set replaces that.
func (slot Slot[T]) Set(s *State, own *T) { s.slots[slot.index] = own }
