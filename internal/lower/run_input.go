package lower

import "github.com/atoll-peg/atoll/internal/charset"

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
	if end := len(s.in); s.more(0) {
		return int(s.in[end])
	}
	return charset.End
}

// more lengthens the window, and reports whether it could. Whatever reaches the end of the window
// asks here before it takes that for the end of the input.
func (s *State) more(rescanned int) bool {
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
