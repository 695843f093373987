package scan

import (
	"strings"
	"sync"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/peg"
)

// ByteOrderMark may start the input, and is no part of its first line.
const ByteOrderMark = "\uFEFF"

// Source is a stretch of the input that can find its own lines and columns. It is safe for concurrent use.
type Source struct {
	File   string
	Text   string
	Origin peg.Position

	lock    sync.Mutex
	locator *context.Locator
}

// End returns the offset after the text.
func (s *Source) End() int { return s.Origin.Offset + len(s.Text) }

// From returns the text from an offset on.
func (s *Source) From(offset int) string { return s.Text[offset-s.Origin.Offset:] }

// Locate returns the place of an offset, or of the nearest end of the text.
func (s *Source) Locate(offset int) peg.Position {
	s.lock.Lock()
	defer s.lock.Unlock()
	if s.locator == nil {
		s.locator = context.NewLocator(s.Text)
	}
	at := s.locator.At(min(max(offset-s.Origin.Offset, 0), len(s.Text)))
	if at.Line == 1 {
		at.Column += s.Origin.Column - 1
		// To the locator, what starts its text is a byte-order mark, and has no column.
		if s.Origin.Offset > 0 && strings.HasPrefix(s.Text[:at.Offset], ByteOrderMark) {
			at.Column++
		}
	}
	return peg.Position{Offset: at.Offset + s.Origin.Offset, Line: at.Line + s.Origin.Line - 1, Column: at.Column}
}

// ErrorAt returns an error that quotes its line.
func (s *Source) ErrorAt(offset int, cause error) error {
	const quoted = 512
	i := min(max(offset-s.Origin.Offset, 0), len(s.Text))
	from := max(i-quoted, 0)
	e := peg.NewError(s.File, s.Text[from:], i-from, cause)
	e.Position = s.Locate(offset)
	return e
}
