package lower

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/matchlog"
	"github.com/atoll-peg/atoll/internal/packrat"
	"github.com/atoll-peg/atoll/internal/values"
	"github.com/atoll-peg/atoll/memo"
)

// State is everything that one parse changes. Positions in it are indexes into the window.
type State struct {
	in         string
	depth      int
	deepest    int          // the greatest depth since the innermost recording began
	ceiling    atomic.Int32 // the depth at which a call takes the slow path; negative once interrupted
	started    []int        // by rule, the furthest position at which it has started
	lastTrivia context.Span
	Log        matchlog.Log
	Values     values.Stacks
	place

	context.Driver
	base int // the offset of the window in the input

	Settings
	Source Source // nil unless a mode supplies the input
	// Examined is the input that the innermost recording rests on, for a Source to keep up.
	Examined Extent
	// WaterEnd is where the last water that found no stop gave out.
	WaterEnd int

	program     *Program
	interrupted atomic.Bool
	depthLimit  int // MaxDepth, unless that is lifted
	table       packrat.Table[result]
	stats       memo.Stats
	lastReused  int  // the last rule to take its result from the memo or a seed, or -1
	noOperator  bool // the last expression to end has tried every operator after it
	growth
	lowestLevel int // the outermost level of the boundary that was read since the innermost recording began
	openSearch  stopSearch
	skippedTo   int // where the last water has ended, or -1 if it was empty
	searchedTo  int // where a search for matches is inside a word, or -1
	boundaries  boundaries
	runs        []context.Span // by run, the last long one
	firstGap    placedGap
	scanned     scannedGap
	slots       [mostSlots]any
}

// place is what a parser gets from its call path, besides the properties.
type place struct {
	boundary  *Boundary
	level     int // how many links the call path has added to the boundary
	noWaterAt int // the position that has no water, or -1
	tryingAt  int // the position at which an item of a boundary is being tried, or -1
	inWordAt  int // the position to which skipping has come, if that may be inside a word; or -1
	seedFloor int // seeds below this index belong to a caller that is only trying such an item
}

// Settings is what the caller decides about a parse.
type Settings struct {
	Memo     memo.Mode
	MaxDepth int
	// More is nil unless the window is part of a stream. It returns a longer window with the same
	// start, or false. It is told how many bytes will be scanned again because of the new ones.
	More func(rescanned int) (window string, ok bool)
	// ReadLine, if set, lengthens the window to the end of the line that a position is in, as far as it can.
	ReadLine func(pos int)
}

// Acquire returns a state for one parse.
func (p *Program) Acquire(settings Settings) *State {
	s, pooled := p.states.Get().(*State)
	if !pooled {
		s = &State{program: p}
		s.Values.Init(&s.Context, p.types)
		s.Log.Init(p.logNodes)
	}
	s.Settings, s.stats, s.searchedTo, s.lastReused = settings, memo.Stats{}, -1, -1
	s.MaxDepth = min(s.MaxDepth, math.MaxInt32)
	return s
}

// Program returns the program that the state is for.
func (s *State) Program() *Program { return s.program }

// Release keeps a state's memory for another parse. It must not follow a panic or a halt.
func (s *State) Release() {
	s.Load("", context.Position{})
	s.Forget()
	s.Log.Reset()
	s.Settings, s.Source, s.Log.Unpack, s.openSearch, s.slots = Settings{}, nil, nil, stopSearch{}, [mostSlots]any{}
	s.boundaries.trim()
	s.program.states.Put(s)
}

// Load sets the input, or the part of it that is in memory, and unsets all properties.
func (s *State) Load(window string, origin context.Position) {
	s.Reset(window, origin)
	s.firstGap = placedGap{}
	s.moveWindow(window, origin)
}

// LoadNext is Load for the next part of a stream. It keeps the properties.
func (s *State) LoadNext(window string, origin context.Position) {
	s.Slide(window, origin)
	s.moveWindow(window, origin)
}

func (s *State) moveWindow(window string, origin context.Position) {
	if s.in != "" {
		s.Values.InputSize = len(s.in)
		s.Values.Wipe()
	}
	s.in, s.base, s.Values.InputSize = window, origin.Offset, len(window)
	clear(s.runs)
}

// Begin prepares for a pass with closures that have been lowered by now. It keeps the properties.
func (s *State) Begin() {
	p := s.program
	s.started = resized(s.started, &p.callSlots)
	s.runs = resized(s.runs, &p.runSlots)
	s.boundaries.last = resized(s.boundaries.last, &p.linkSlots)
	never := -1
	if s.Memo == memo.All {
		never = math.MaxInt
	}
	for i := range s.started {
		s.started[i] = never
	}
	s.Forget()
	s.Log.Reset()
	s.depth, s.depthLimit, s.seeds = 0, s.MaxDepth, s.seeds[:0]
	s.raiseCeiling()
	s.Rewind()
}

// Rewind prepares for another match within a pass.
func (s *State) Rewind() {
	s.Log.Truncate(0)
	s.scanned = scannedGap{}
	s.SetGap(s.firstGap.pos, s.firstGap.gap)
	s.place = place{boundary: s.boundaries.root(), noWaterAt: -1, tryingAt: -1, inWordAt: s.searchedTo}
}

// Forget empties the memo.
func (s *State) Forget() {
	if s.table.Len() > 0 {
		s.table.Clear()
		s.Values.Forget()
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
	Logged     int // the length of the log
	lastTrivia context.Span
}

// Mark returns the state to backtrack to.
func (s *State) Mark() Mark { return Mark{s.Properties(), s.Log.Len(), s.lastTrivia} }

// Backtrack returns to a mark.
func (s *State) Backtrack(m Mark) {
	s.SetProperties(m.properties)
	s.BacktrackInput(m)
}

// BacktrackInput is Backtrack for all but the properties.
func (s *State) BacktrackInput(m Mark) {
	s.Log.Truncate(m.Logged)
	s.lastTrivia = m.lastTrivia
}

// CallPath is all that a call gets from its callers.
type CallPath struct {
	properties context.Properties
	place      place
	lastTrivia context.Span
	Depth      int
}

// CallPath returns that of a call that is made now. It leaves out the seeds.
func (s *State) CallPath() CallPath {
	path := CallPath{s.Properties(), s.place, s.lastTrivia, s.depth}
	path.place.seedFloor = 0
	return path
}

// Resume prepares for a call that is made again without its callers.
func (s *State) Resume(path CallPath) {
	s.SetProperties(path.properties)
	s.place, s.lastTrivia, s.depth = path.place, path.lastTrivia, path.Depth
	s.raiseCeiling()
}

// IsSpecial reports whether the callers have arranged something for a position that no recording sees.
func (s *State) IsSpecial(pos int) bool {
	return s.noWaterAt == pos || s.tryingAt == pos || s.inWordAt == pos || s.HasSeedAt(pos) || s.openSearch != stopSearch{}
}

// Span returns the offsets of a match, without the trivia at its end.
func (s *State) Span(pos, end int) context.Span {
	if s.lastTrivia.End == end {
		end = max(s.lastTrivia.Start, ^s.lastTrivia.Start, pos) // See SetGap.
	}
	return context.Span{Start: s.base + pos, End: s.base + end}
}

// SkippedTrivia notes that some text is trivia, for Span.
func (s *State) SkippedTrivia(from, to int) {
	if s.lastTrivia.End != from {
		s.lastTrivia.Start = from
	}
	s.lastTrivia.End = to
}
