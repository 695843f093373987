package edit

import (
	"sort"
	"strings"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/edit/internal/lists"
)

// This file is about lines: their ends, and their indentation.

const (
	lineEnds = "\r\n"
	blanks   = " \t"
)

// cutLine splits a text at its first line end, which may be LF, CRLF or CR.
func cutLine(text string) (line, end, rest string) {
	at := strings.IndexAny(text, lineEnds)
	switch {
	case at < 0:
		return text, "", ""
	case strings.HasPrefix(text[at:], "\r\n"):
		return text[:at], "\r\n", text[at+2:]
	default:
		return text[:at], text[at : at+1], text[at+1:]
	}
}

// breaksIn counts the line ends in a span, but not those of continued lines.
func (s *source) breaksIn(within peg.Span) (count int) {
	for line, end, rest := cutLine(s.Slice(within)); end != ""; line, end, rest = cutLine(rest) {
		if !strings.HasSuffix(line, `\`) || !strings.Contains(s.White, `\`) {
			count++
		}
	}
	return count
}

// start returns where the text starts, after any byte-order mark.
func (s *source) start() int {
	return len(s.Text) - len(strings.TrimPrefix(s.Text, lists.ByteOrderMark))
}

// lineOf returns the index in lineStarts of the line that has an offset.
func (s *source) lineOf(offset int) int {
	if s.lineStarts == nil {
		s.lineStarts = []int{s.start()}
		for _, end, rest := cutLine(s.Text); end != ""; _, end, rest = cutLine(rest) {
			s.lineStarts = append(s.lineStarts, len(s.Text)-len(rest))
		}
	}
	return max(sort.SearchInts(s.lineStarts, offset+1)-1, 0)
}

func (s *source) lineStart(offset int) int {
	line := s.lineOf(offset)
	return min(s.lineStarts[line], offset)
}

func (s *source) column(offset int) int { return offset - s.lineStart(offset) }

// startsLine reports whether only white space comes before an offset on its line.
func (s *source) startsLine(offset int) bool {
	return strings.TrimRight(s.Text[s.lineStart(offset):offset], s.White) == ""
}

// lineEndAt returns what ends the line of an offset, or else the line before it.
func (s *source) lineEndAt(offset int) string {
	line := s.lineOf(offset)
	switch before := s.Text[:s.lineStarts[min(line+1, len(s.lineStarts)-1)]]; {
	case strings.HasSuffix(before, "\r\n"):
		return "\r\n"
	case strings.HasSuffix(before, "\r"):
		return "\r"
	default:
		return "\n"
	}
}

// indentation returns the white space at the start of the line of an offset.
func (s *source) indentation(offset int) string {
	line := s.Text[s.lineStart(offset):offset]
	return line[:len(line)-len(strings.TrimLeft(line, s.White))]
}

// marginTo returns the white space that reaches the column of an offset.
func (s *source) marginTo(offset int) string {
	indentation := s.indentation(offset)
	return indentation + strings.Map(func(r rune) rune {
		if r == '\t' {
			return r
		}
		return ' '
	}, s.Text[s.lineStart(offset)+len(indentation):offset])
}

// marginOf returns the indentation of the later lines of what starts at an offset. That is the indentation
// of its line, unless a block has begun in the middle of that, as after the dash in YAML's "- a: 1".
func (s *source) marginOf(offset int) string {
	if item := s.itemAround(point(offset)); item != nil && item.InBlock != nil && item.InBlock.Start >= s.lineStart(offset) {
		return s.marginTo(item.InBlock.Start)
	}
	return s.indentation(offset)
}

// unit returns one level of indentation, as the first line that is deeper than the one before it shows.
func (s *source) unit() string {
	if s.indentUnit != "" {
		return s.indentUnit
	}
	s.indentUnit = "  "
	outer := ""
	for _, trivia := range s.Trivia {
		if s.breaksIn(trivia) == 0 || trivia.End == len(s.Text) {
			continue
		}
		indentation := s.indentation(trivia.End)
		if step, isDeeper := strings.CutPrefix(indentation, outer); isDeeper && step != "" && strings.Trim(step, blanks) == "" {
			s.indentUnit = step
			break
		}
		outer = indentation
	}
	return s.indentUnit
}

// unindented returns the text of a span with its margin taken off the lines that an edit would indent.
func (s *source) unindented(within peg.Span) string {
	line, end, rest := cutLine(s.Slice(within))
	if end == "" {
		return line
	}
	var text strings.Builder
	for margin := s.marginOf(within.Start); end != ""; line, end, rest = cutLine(rest) {
		text.WriteString(line + end)
		if _, isIndented := s.Indentable.At(within.End - len(rest) - 1); isIndented {
			for i := 0; i < len(margin) && strings.HasPrefix(rest, margin[i:i+1]); i++ {
				rest = rest[1:]
			}
		}
	}
	return text.String() + line
}

func endsWithOpener(text string) bool {
	return text != "" && strings.ContainsAny(text[len(text)-1:], "([{<")
}

func startsWithCloser(text string) bool { return text != "" && strings.ContainsAny(text[:1], ")]}>") }
