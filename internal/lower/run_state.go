package lower

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/packrat"
	"github.com/atoll-peg/atoll/memo"
)

// State is everything that one parse changes. Positions in it are indexes into the window.
type State struct {
	in         string
	depth      int
	deepest    int          // the greatest depth since the innermost recording began
	ceiling    atomic.Int32 // the depth at which a call takes the slow path; negative once interrupted
	started    []int        // by call slot, the furthest position at which it has started
	lastTrivia context.Span
	log        *Event
	place

	context.Driver
	base int // the offset of the window in the input

	Settings
	program     *Program
	interrupted atomic.Bool
	depthLimit  int // MaxDepth, unless that is lifted
	table       packrat.Table[result]
	stats       memo.Stats
	recovery    *recovery // nil unless the input is being repaired
	document    *Document // nil unless the input is one
	hit         bool      // the last rule to return took its result from the memo or a seed
	noOperator  bool      // the last expression to end has tried every operator after it
	growth
	lowestLevel int // the outermost level of the boundary that was read since the innermost recording began
	assumed     assumption
	boundaries  boundaries
	runs        []context.Span // by run slot, the last long run
	buffers     []buffer       // by buffer slot
	explanation
}

// place is what a parser gets from its call path, besides the properties.
type place struct {
	boundary  *boundary
	level     int // how many links the call path has added to the boundary
	noWaterAt int // the position that has no water, or -1
	tryingAt  int // the position at which an item of a boundary is being tried, or -1
	seedFloor int // seeds below this index belong to a caller that is only trying such an item
}

// Settings is what the caller decides about a parse.
type Settings struct {
	Memo     memo.Mode
	MaxDepth int
	Tracer   func(Call)
	// More is nil unless the window is part of a stream. It returns a longer window with the same
	// start, or false. It is told how many bytes will be scanned again because of the new ones.
	More func(rescanned int) (window string, ok bool)
}

// Acquire returns a state for one parse.
func (p *Program) Acquire(settings Settings) *State {
	s, pooled := p.states.Get().(*State)
	if !pooled {
		s = &State{program: p}
		s.listener, s.causes, s.triviaStarts = s.listen, map[callAt]placedMiss{}, map[int]int{}
	}
	s.Settings, s.stats = settings, memo.Stats{}
	s.MaxDepth = min(s.MaxDepth, math.MaxInt32)
	return s
}

// Release keeps a state's memory for another parse. It must not follow a panic or a halt.
func (s *State) Release() {
	s.Load("", context.Position{})
	s.Forget()
	s.Settings, s.log, s.recovery, s.assumed, s.document = Settings{}, nil, nil, assumption{}, nil
	s.boundaries.trim()
	s.program.states.Put(s)
}

// Load sets the input, or the part of it that is in memory, and unsets all properties.
func (s *State) Load(window string, origin context.Position) {
	s.Reset(window, origin)
	s.moveWindow(window, origin)
}

// LoadNext is Load for the next part of a stream. It keeps the properties.
func (s *State) LoadNext(window string, origin context.Position) {
	s.Slide(window, origin)
	s.moveWindow(window, origin)
}

func (s *State) moveWindow(window string, origin context.Position) {
	s.in, s.base = window, origin.Offset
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
	s.depth, s.depthLimit, s.seeds = 0, s.MaxDepth, s.seeds[:0]
	s.raiseCeiling()
	s.Rewind()
}

// Rewind prepares for another match within a pass.
func (s *State) Rewind() {
	s.log, s.lastTrivia = nil, context.Span{}
	s.place = place{boundary: s.boundaries.root(), noWaterAt: -1, tryingAt: -1}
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

// Stats returns the memo's counts since the state was acquired.
func (s *State) Stats() memo.Stats { return s.stats }

// Mark is what backtracking restores. At four words, it is just small enough to stay in registers.
type Mark struct {
	properties context.Properties
	log        *Event
	lastTrivia context.Span
}

// Mark returns the state to backtrack to.
func (s *State) Mark() Mark { return Mark{s.Properties(), s.log, s.lastTrivia} }

// Backtrack returns to a mark.
func (s *State) Backtrack(m Mark) {
	s.SetProperties(m.properties)
	s.log, s.lastTrivia = m.log, m.lastTrivia
}

// Span returns the offsets of a match, without the trivia at its end.
func (s *State) Span(pos, end int) context.Span {
	if s.lastTrivia.End == end {
		end = max(s.lastTrivia.Start, pos)
	}
	return context.Span{Start: s.base + pos, End: s.base + end}
}

func (s *State) skippedTrivia(from, to int) {
	if s.lastTrivia.End != from {
		s.lastTrivia.Start = from
	}
	s.lastTrivia.End = to
}
