package lower

import (
	"math"

	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/values"
)

// Source is an input of which the window holds only the parts that the parse has come to.
type Source interface {
	// Len returns the length of all the input.
	Len() int
	// Pass calls f, and may note what that finds out for later passes. IsNoting reports whether it is doing so.
	Pass(f Match, pos int) int
	IsNoting() bool
	// Read is Pass for an f whose findings are not to be kept.
	Read(f Match, pos int) int
	// Reveal returns a string as long as the input, of which only a part need be right. It must not be kept.
	Reveal(start, end int) string
	// SkipTo prepares the window for a move over text that is not read.
	SkipTo(pos int)
	// Excerpt returns a part of the window as a string that can be kept.
	Excerpt(start, end int) string
	// Ask calls the function of a Func or a Then until that has seen all the input that it wants.
	// If the call matches, it has pushed a value of the type gives.
	Ask(n *graph.Node, call Match, gives values.Type, pos int) int
}

// Extent is the input that a result rests on. It may end one byte after the input, if it has seen the end.
type Extent struct{ From, To int32 }

// Everything is the extent of a result that must not outlive its parse.
var Everything = Extent{0, math.MaxInt32}

// Examine notes that a result rests on some more of the input.
func (s *State) Examine(e Extent) {
	s.Examined = Extent{min(s.Examined.From, e.From), max(s.Examined.To, e.To)}
}

// Pass calls f, through the Source if there is one.
func (s *State) Pass(f Match, pos int) int {
	if s.Source != nil {
		return s.Source.Pass(f, pos)
	}
	return f(s, pos)
}

// Read calls f, through the Source if there is one, which keeps nothing of it.
func (s *State) Read(f Match, pos int) int {
	if s.Source != nil {
		return s.Source.Read(f, pos)
	}
	return f(s, pos)
}

// Len returns the length of what is known of the input, without waiting for a stream.
func (s *State) Len() int {
	if s.Source != nil {
		return s.Source.Len()
	}
	return len(s.in)
}

// Reveal returns what is known of the input, for a look at the part from start to end, which may be outside the window.
func (s *State) Reveal(start, end int) string {
	if s.Source != nil {
		return s.Source.Reveal(start, end)
	}
	return s.in
}

// SkipTo comes before a move over text that is not read.
func (s *State) SkipTo(pos int) {
	if pos > len(s.in) {
		s.ReturnTo(pos)
	}
}

// ReturnTo comes before a move that may be back over such text.
func (s *State) ReturnTo(pos int) {
	if s.Source != nil {
		s.Source.SkipTo(pos)
	}
}

// Excerpt returns a part of the window as a string that can be kept.
func (s *State) Excerpt(start, end int) string {
	if s.Source != nil {
		return s.Source.Excerpt(start, end)
	}
	return s.in[start:end]
}

// Input returns the window.
func (s *State) Input() string { return s.in }

// Base returns the offset of the window in the whole input.
func (s *State) Base() int { return s.base }

// Symbol returns the byte at pos, or charset.End.
func (s *State) Symbol(pos int) int {
	if pos < len(s.in) {
		return int(s.in[pos])
	}
	return s.symbolAfterWindow()
}

//go:noinline
func (s *State) symbolAfterWindow() int {
	if end := len(s.in); s.ReadMore(0) {
		return int(s.in[end])
	}
	return charset.End
}

// isAt reports whether the byte at pos may be in a set. Outside the window it may.
func (s *State) isAt(set *charset.Table, pos int) bool {
	return uint(pos) >= uint(len(s.in)) || set[s.in[pos]]
}

// ReadMore lengthens the window, and reports whether it could. Whatever reaches the end of the window
// asks here before it takes that for the end of the input.
func (s *State) ReadMore(rescanned int) bool {
	if s.More == nil {
		return false
	}
	window, ok := s.More(rescanned)
	if ok {
		s.Lengthen(window)
	}
	return ok
}

// Lengthen replaces the window by a longer one with the same start.
func (s *State) Lengthen(window string) {
	s.in = window
	s.Extend(window)
}

// SetWindow is for a Source. It replaces the window of the closures, and not that of user code.
func (s *State) SetWindow(window string) {
	if len(window) < len(s.in) {
		clear(s.runs)
	}
	s.in = window
}
