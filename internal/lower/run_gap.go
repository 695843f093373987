package lower

import (
	"strings"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/values"
)

// A parser such as TOUCHING looks at the trivia that ends at its position, which its caller has skipped.
// All that it learns is a values.Gap, so that is what the memo and a document's saved rounds are keyed on.

// placedGap is the gap before a position.
type placedGap struct {
	pos int
	gap values.Gap
}

// scannedGap is the last trivia that was searched for a line break. Every level of a deep nesting may ask about it.
type scannedGap struct {
	trivia context.Span
	gap    values.Gap
}

// GapBefore returns what kind of trivia ends at pos. If the grammar never asks, that is none.
func (s *State) GapBefore(pos int) values.Gap {
	if !s.program.seesGaps || s.lastTrivia.End != pos || pos == 0 {
		return values.NoGap
	}
	return s.lastGap()
}

func (s *State) lastGap() values.Gap {
	last := s.lastTrivia
	if last != s.scanned.trivia {
		s.scanned = scannedGap{last, values.GapInLine}
		if last.Start < 0 || strings.ContainsAny(s.Reveal(last.Start, last.End)[last.Start:last.End], "\r\n") {
			s.scanned.gap = values.GapOverLines
		}
	}
	return s.scanned.gap
}

// SetGap forgets the last trivia, but for the gap that it leaves before pos. That is kept as trivia of
// no length, whose start is inverted if it has a line break.
func (s *State) SetGap(pos int, gap values.Gap) {
	switch gap {
	case values.NoGap:
		s.lastTrivia = context.Span{}
	case values.GapInLine:
		s.lastTrivia = context.Span{Start: pos, End: pos}
	default:
		s.lastTrivia = context.Span{Start: ^pos, End: pos}
	}
}

// StartAfter has every match from now on start with a gap before pos, which an earlier match has left.
func (s *State) StartAfter(pos int, gap values.Gap) {
	s.firstGap = placedGap{pos, gap}
	s.SetGap(pos, gap)
}

// showingGap tells the code of a Func the gap before it.
func showingGap(f Match) Match {
	return func(s *State, pos int) int {
		s.Values.Gap = s.GapBefore(pos)
		return f(s, pos)
	}
}
