package peg

import (
	"strings"

	"github.com/atoll-peg/atoll/internal/rope"
)

// Text is the text of a [Document] at one time. It never changes, and is safe for concurrent use.
// Its methods take logarithmic time, besides that for the text which they are given or return.
// The zero value is empty.
type Text struct{ rope *rope.Rope }

// NewText returns a text.
func NewText(text string) Text { return Text{rope.New(text)} }

// Len returns the length in bytes.
func (t Text) Len() int { return t.rope.Len() }

// String returns all of the text.
func (t Text) String() string { return t.rope.Slice(0, t.Len()) }

func (t Text) clamped(span Span) (start, end int) {
	start = min(max(span.Start, 0), t.Len())
	return start, min(max(span.End, start), t.Len())
}

// Slice returns the part of the text that lies in a span.
func (t Text) Slice(span Span) string { return t.rope.Slice(t.clamped(span)) }

// Replace returns a text that has with in the place of what [Text.Slice] would return.
func (t Text) Replace(span Span, with string) Text {
	start, end := t.clamped(span)
	return Text{t.rope.Replace(start, end, with)}
}

// Lines returns the number of the last line. LF, CRLF and CR each end a line.
func (t Text) Lines() int { return t.rope.Lines() }

// Line returns the span of a line without its line break, or that of the nearest line if there is no
// such line. The first is line 1.
func (t Text) Line(number int) Span {
	number = min(max(number, 1), t.Lines())
	line := Span{Start: t.rope.LineStart(number), End: t.Len()}
	if number < t.Lines() {
		line.End = t.rope.LineStart(number+1) - 1
		if strings.HasSuffix(t.Slice(Span{Start: line.End - 1, End: line.End + 1}), "\r\n") {
			line.End--
		}
	}
	return line
}

// Position returns the line and column of an offset, or of the nearest end of the text if it lies outside.
func (t Text) Position(offset int) Position {
	at, _ := t.rope.Position(offset)
	return at
}
