package context

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

const byteOrderMark = "\uFEFF"

// Position is a place in the input. LF, CRLF and CR each end a line.
type Position struct {
	Offset int // in bytes, from 0
	Line   int // from 1
	Column int // in characters, from 1
}

// String returns "line:column".
func (p Position) String() string { return strconv.Itoa(p.Line) + ":" + strconv.Itoa(p.Column) }

// Span is a range of byte offsets. End is exclusive.
type Span struct{ Start, End int }

// milestoneGap bounds the text that one look-up reads, however long the lines are.
const milestoneGap = 512

// Locator finds the lines and columns of offsets in one text, in amortised constant time each.
// It is not safe for concurrent use.
type Locator struct {
	text       string
	origin     Position
	last       Position
	milestones []Position                // the first character at or after each multiple of milestoneGap
	elsewhere  func(offset int) Position // answers in place of all the above, if it is set
}

// NewLocator returns a locator for text.
func NewLocator(text string) *Locator {
	l := new(Locator)
	l.reset(text, Position{Line: 1, Column: 1})
	return l
}

func (l *Locator) reset(text string, origin Position) {
	l.text, l.origin, l.last, l.milestones, l.elsewhere = text, origin, origin, l.milestones[:0], nil
}

func (l *Locator) extend(text string) {
	// A CR at the old end has been counted as a line break, and may now have an LF after it.
	if end := l.origin.Offset + len(l.text); strings.HasSuffix(l.text, "\r") {
		if l.last.Offset == end {
			l.last = l.origin
		}
		if n := len(l.milestones); n > 1 && l.milestones[n-1].Offset == end {
			l.milestones = l.milestones[:n-1]
		}
	}
	l.text = text
}

// At returns the position of an offset, or of the nearest end of the text if it lies outside.
func (l *Locator) At(offset int) Position {
	if l.elsewhere != nil {
		return l.elsewhere(offset)
	}
	index := min(max(offset-l.origin.Offset, 0), len(l.text))
	offset = l.origin.Offset + index
	from := l.last
	// Milestones are made only once there has been a look back, so that a stream needs none.
	if offset < from.Offset || offset-from.Offset > milestoneGap && len(l.milestones) > 0 {
		from = l.milestoneBefore(index)
	}
	found := l.walk(from, offset)
	if index == len(l.text) || utf8.RuneStart(l.text[index]) {
		l.last = found
	} else if len(l.milestones) == 0 {
		l.milestones = append(l.milestones, l.origin) // or else this walk could be made again and again
	}
	return found
}

func (l *Locator) milestoneBefore(index int) Position {
	if len(l.milestones) == 0 {
		l.milestones = append(l.milestones, l.origin)
	}
	wanted := index / milestoneGap
	for n := len(l.milestones); n <= wanted; n++ {
		next := n * milestoneGap
		for limit := min(next+utf8.UTFMax-1, len(l.text)); next < limit && !utf8.RuneStart(l.text[next]); {
			next++
		}
		l.milestones = append(l.milestones, l.walk(l.milestones[n-1], l.origin.Offset+next))
	}
	if l.milestones[wanted].Offset > l.origin.Offset+index {
		wanted--
	}
	return l.milestones[wanted]
}

func (l *Locator) walk(from Position, offset int) Position {
	start, end := from.Offset-l.origin.Offset, offset-l.origin.Offset
	passed := l.text[start:end]
	if from.Offset == 0 {
		passed = strings.TrimPrefix(passed, byteOrderMark)
	}
	breaks, lastBreak := strings.Count(passed, "\n"), -1
	if breaks > 0 {
		lastBreak = strings.LastIndexByte(passed, '\n')
	}
	if strings.IndexByte(passed, '\r') >= 0 {
		following := l.text[end-len(passed):]
		for i := range len(passed) {
			if passed[i] == '\r' && !strings.HasPrefix(following[i+1:], "\n") {
				breaks, lastBreak = breaks+1, max(lastBreak, i)
			}
		}
	}
	if breaks > 0 {
		from.Column = 1
	}
	return Position{offset, from.Line + breaks, from.Column + characters(passed[lastBreak+1:])}
}

// characters is quick on ASCII, because a whole file may be one line.
func characters(text string) (count int) {
	for ; len(text) >= 8; text, count = text[8:], count+8 {
		word := uint64(text[0]) | uint64(text[1])<<8 | uint64(text[2])<<16 | uint64(text[3])<<24 |
			uint64(text[4])<<32 | uint64(text[5])<<40 | uint64(text[6])<<48 | uint64(text[7])<<56
		if word&0x8080808080808080 != 0 {
			break
		}
	}
	return count + utf8.RuneCountInString(text)
}
