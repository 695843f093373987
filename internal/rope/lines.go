package rope

import (
	"strings"

	"github.com/atoll-peg/atoll/context"
)

const byteOrderMark = "\uFEFF"

// Lines returns one more than the number of line breaks.
func (r *Rope) Lines() int {
	if r == nil {
		return 1
	}
	return r.breaks + 1
}

// LineStart returns the offset of a line that exists. The first is line 1.
func (r *Rope) LineStart(line int) int {
	leaf, before := r.descend(func(c counts) bool { return c.breaks < line-1 })
	at := 0
	for range line - 1 - before.breaks {
		if at += strings.IndexAny(leaf[at:], "\r\n") + 1; strings.HasPrefix(leaf[at-1:], "\r\n") {
			at++
		}
	}
	return before.bytes + at
}

func (r *Rope) countsBefore(offset int) counts {
	leaf, before := r.descend(func(c counts) bool { return c.bytes <= offset })
	return before.plus(count(leaf, offset-before.bytes))
}

// Position returns what a [context.Locator] would, and the offset at which that line starts.
func (r *Rope) Position(offset int) (at context.Position, lineStart int) {
	offset = min(max(offset, 0), r.Len())
	before := r.countsBefore(offset)
	lineStart = r.LineStart(before.breaks + 1)
	column := before.characters - r.countsBefore(lineStart).characters + 1
	if first, _ := r.Leaf(0); lineStart == 0 && offset >= len(byteOrderMark) && strings.HasPrefix(first, byteOrderMark) {
		column--
	}
	return context.Position{Offset: offset, Line: before.breaks + 1, Column: column}, lineStart
}
