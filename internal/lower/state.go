package lower

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/memo"
)

// State is everything that one parse changes. Positions in it are indexes into the window.
type State struct {
	in      string
	depth   int
	ceiling atomic.Int32 // the depth at which a call takes the slow path; negative once interrupted
	started []int        // by call slot, the furthest position at which it has started
	starved bool
	tail    context.Span // the last run of trivia
	log     *Event
	dry     int // the position that has no water, or -1
	bound   *boundary

	context.Driver
	base int // the offset of the window in the input

	Settings
	program     *Program
	interrupted atomic.Bool
	table       memo.Table[result]
	reviewing   bool // the log also gets each Recover whose parser matched
	hit         bool // the last rule to return took its result from the memo or a seed
	seeds       []seed
	seedFloor   int // seeds below this index belong to a caller that is only probing
	assumed     assumption
	boundaries  boundaries
	runs        []context.Span // by run slot, the last long run
	buffers     []buffer       // by buffer slot
	explanation
}

// Settings is what the caller decides about a parse.
type Settings struct {
	Memo     memo.Mode
	MaxDepth int
	Tracer   func(Call)
}

// Acquire returns a state for one parse.
func (p *Program) Acquire(settings Settings) *State {
	s, pooled := p.states.Get().(*State)
	if !pooled {
		s = &State{program: p}
		s.listener = s.listen
	}
	s.Settings = settings
	s.MaxDepth = min(s.MaxDepth, math.MaxInt32)
	return s
}

// Release keeps a state's memory for another parse. It must not follow a panic or an Interrupt.
func (s *State) Release() {
	s.Load("", context.Position{})
	s.Forget()
	s.Tracer, s.log, s.assumed = nil, nil, assumption{}
	s.boundaries.trim()
	s.program.states.Put(s)
}

// Load sets the input, or the part of it that is in memory, and unsets all properties.
func (s *State) Load(window string, origin context.Position) {
	s.Reset(window, origin)
	s.in, s.base, s.starved = window, origin.Offset, false
	clear(s.runs)
	for _, b := range s.buffers {
		if b != nil {
			b.release()
		}
	}
}

// Begin prepares for a pass with closures that have been lowered by now. It keeps the properties.
func (s *State) Begin() {
	p := s.program
	s.started = resized(s.started, &p.callSlots)
	s.runs = resized(s.runs, &p.runSlots)
	s.buffers = resized(s.buffers, &p.bufferSlots)
	s.boundaries.last = resized(s.boundaries.last, &p.linkSlots)
	never := -1
	if s.Memo == memo.All {
		never = math.MaxInt
	}
	for i := range s.started {
		s.started[i] = never
	}
	s.Forget()
	s.resetExplanation()
	s.depth, s.seeds, s.seedFloor = 0, s.seeds[:0], 0
	s.raiseCeiling()
	s.Rewind()
}

// Rewind prepares for another match within a pass.
func (s *State) Rewind() {
	s.log, s.tail, s.dry, s.bound = nil, context.Span{}, -1, s.boundaries.root()
}

// Forget empties the memo.
func (s *State) Forget() {
	if s.table.Len() == 0 {
		return
	}
	s.table.Clear()
	for _, b := range s.buffers {
		if b != nil {
			b.forget()
		}
	}
}

func resized[T any](slots []T, count *atomic.Int32) []T {
	n := int(count.Load())
	return slices.Grow(slots, n-len(slots))[:n]
}

// Input returns the window.
func (s *State) Input() string { return s.in }

// Base returns the offset of the window in the whole input.
func (s *State) Base() int { return s.base }

// Stats returns the memo's counts over the life of this state.
func (s *State) Stats() memo.Stats { return s.table.Stats() }

// SawEnd reports whether a result may depend on where the window ends.
func (s *State) SawEnd() bool { return s.starved || s.Starved() }

// Symbol returns the byte at pos, or charset.End.
func (s *State) Symbol(pos int) int {
	if uint(pos) < uint(len(s.in)) {
		return int(s.in[pos])
	}
	s.starved = true
	return 256
}

// Mark is what backtracking restores. At four words, it is just small enough to stay in registers.
type Mark struct {
	properties context.Properties
	log        *Event
	tail       context.Span
}

// Mark returns the state to backtrack to.
func (s *State) Mark() Mark { return Mark{s.Properties(), s.log, s.tail} }

// Backtrack returns to a mark.
func (s *State) Backtrack(m Mark) {
	s.SetProperties(m.properties)
	s.log, s.tail = m.log, m.tail
}

// Span returns the offsets of a match, without the trivia at its end.
func (s *State) Span(pos, end int) context.Span {
	if s.tail.End == end {
		end = max(s.tail.Start, pos)
	}
	return context.Span{Start: s.base + pos, End: s.base + end}
}

func (s *State) skippedTrivia(from, to int) {
	if s.tail.End != from {
		s.tail.Start = from
	}
	s.tail.End = to
}
