package read

import (
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// This file finds Markdown's code outside records, in which tags are only text.

// fenceSize is the fewest marks that make a fence.
const fenceSize = 3

// code takes the first fenced or inline code that comes before any markup. The text up to it is water.
func (s *scanner) code(i int) (island, int) {
	for s.Markdown {
		found := strings.IndexAny(s.Src[i:], "<`~")
		if found < 0 {
			s.Starved = true
			break
		}
		start := i + found
		if s.Src[start] == '<' {
			if s.tokenAt(start) != nil {
				break
			}
			i = start + 1
			continue
		}
		i = s.endOfMarks(start)
		if end, isClosed := s.endOfCode(start, i); end > 0 {
			t := s.scratch.tokens.next()
			t.Kind, t.Start, t.End, t.Text = scan.Code, start, end, s.Verbatim(start, end)
			t.Faults = s.TakeFaults()
			if _, name, _ := s.NextTag(start, end); !isClosed && name != "" {
				t.Faults = append(t.Faults, fault.UnclosedFence.At(s.Base+start))
			}
			return s.islandOf(t), end
		}
	}
	return island{}, -1
}

func (s *scanner) endOfMarks(start int) (end int) {
	for end = start + 1; s.At(end) == s.Src[start]; {
		end++
	}
	return end
}

// endOfCode is for the marks between two positions. The end is 0 if they start no code.
func (s *scanner) endOfCode(start, afterMarks int) (end int, isClosed bool) {
	marks := s.Src[start:afterMarks]
	switch {
	case len(marks) >= fenceSize && s.mayOpenFence(start, afterMarks):
		return s.endOfFence(marks, afterMarks)
	case marks[0] == '`' && !strings.HasSuffix(s.Src[:start], `\`):
		return s.endOfSpan(marks, afterMarks), true
	default:
		return 0, false
	}
}

// mayOpenFence also allows backticks at the end of a sentence, with at most the name of a language after them.
func (s *scanner) mayOpenFence(start, afterMarks int) bool {
	info := afterMarks
	for b := s.At(info); info < len(s.Src) && b != '\n' && info < afterMarks+maxSpan; b = s.At(info) {
		if b == '`' && s.Src[start] == '`' {
			return false
		}
		info++
	}
	return s.startsLine(start) || s.Src[start] == '`' && s.At(info) == '\n' && !strings.ContainsAny(scan.Trim(s.Src[afterMarks:info]), " <")
}

// startsLine allows for the marks of a quotation.
func (s *scanner) startsLine(i int) bool {
	before := strings.TrimRight(s.Src[:i], " \t>")
	return s.Base == 0 && (before == "" || before == scan.ByteOrderMark) || strings.HasSuffix(before, "\n") || strings.HasSuffix(before, "\r")
}

func (s *scanner) endOfFence(marks string, i int) (end int, isClosed bool) {
	for {
		found := strings.Index(s.Src[i:], marks)
		if found < 0 {
			s.Starved = true
			return len(s.Src), false
		}
		start := i + found
		i = s.endOfMarks(start)
		next := i
		for s.At(next) == ' ' || s.At(next) == '\t' {
			next++
		}
		if b := s.At(next); s.startsLine(start) && (b < ' ' || b == '<') {
			return i, true
		}
	}
}

// maxSpan is how long inline code may be.
const maxSpan = 4 << 10

// endOfSpan stops at a blank line, a fence, or a line that starts with a tag, so that a stray backtick hides no record.
func (s *scanner) endOfSpan(marks string, i int) int {
	for limit := i + maxSpan; i < limit && i < len(s.Src); i++ {
		switch s.Src[i] {
		case '`':
			end := s.endOfMarks(i)
			if end-i == len(marks) {
				return end
			}
			i = end - 1
		case '\n':
			next := s.SkipSpace(i + 1)
			if s.At(next) == '<' || s.Has(next, "```") || strings.Contains(s.Src[i+1:next], "\n") {
				return 0
			}
		}
	}
	s.At(i)
	return 0
}
