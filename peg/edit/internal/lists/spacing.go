package lists

import (
	"sort"
	"strings"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/matchlog"
	"github.com/atoll-peg/atoll/peg"
)

// ByteOrderMark is never code.
const ByteOrderMark = "\uFEFF"

// Spans is some spans in order, without overlaps.
type Spans []peg.Span

// add joins the span to the last, if they touch.
func (s *Spans) add(span peg.Span) {
	if last := len(*s) - 1; last >= 0 && (*s)[last].End >= span.Start {
		(*s)[last].End = max((*s)[last].End, span.End)
	} else {
		*s = append(*s, span)
	}
}

// from returns those that end after an offset.
func (s Spans) from(offset int) Spans {
	return s[sort.Search(len(s), func(i int) bool { return s[i].End > offset }):]
}

// At returns the span that has the byte at an offset.
func (s Spans) At(offset int) (peg.Span, bool) {
	if rest := s.from(offset); len(rest) > 0 && rest[0].Start <= offset {
		return rest[0], true
	}
	return peg.Span{}, false
}

// In returns the spans that overlap one.
func (s Spans) In(span peg.Span) Spans {
	rest := s.from(span.Start)
	return rest[:sort.Search(len(rest), func(i int) bool { return rest[i].Start >= span.End })]
}

// Spacing is what lies between the code of a text.
type Spacing struct {
	Text     string
	Trivia   Spans // with the white space that the grammar spells out between tokens
	Comments Spans
	// Indentable is where a line may be indented further after a break, and mean the same. That is not so in a string.
	Indentable Spans
	// White has the characters that count as white space in trivia.
	White string
}

// CodeBefore returns the end of the last code before an offset.
func (s *Spacing) CodeBefore(offset int) int {
	if trivia, ok := s.Trivia.At(offset - 1); ok {
		return trivia.Start
	}
	return offset
}

// CodeAfter returns the start of the first code from an offset on.
func (s *Spacing) CodeAfter(offset int) int {
	if trivia, ok := s.Trivia.At(offset); ok {
		return trivia.End
	}
	return offset
}

// Trim returns a span without the trivia at its ends. If it has no code, that is empty and at its start.
func (s *Spacing) Trim(span peg.Span) peg.Span {
	if start := s.CodeAfter(span.Start); start < span.End {
		return peg.Span{Start: start, End: s.CodeBefore(span.End)}
	}
	return peg.Span{Start: span.Start, End: span.Start}
}

// Slice returns the text of a span.
func (s *Spacing) Slice(span peg.Span) string { return s.Text[span.Start:span.End] }

func (g *grammar) spacingIn(log *matchlog.Log, text string, nodes []*graph.Node) Spacing {
	s := Spacing{Text: text, White: whiteSpace + g.filler}
	if strings.HasPrefix(text, ByteOrderMark) {
		s.Trivia.add(peg.Span{End: len(ByteOrderMark)})
	}
	var inside [aText + 1]int // how many entries of each role are open
	walk(log, func(e *matchlog.Entry, entering bool) {
		if !entering {
			inside[e.Tags]--
			return
		}
		span := peg.Span{Start: e.Start(), End: e.End()}
		switch r := e.Tags; {
		case span.Start == span.End:
		case r == aComment && inside[aTrivia] > 0 && inside[aComment] == 0:
			s.addComment(span)
		case r == aWater && inside[aToken] == 0:
			s.addBlanksOf(span)
		case r == aText:
			s.Indentable.add(span)
		case r == aTrivia, r == aBlank && inside[aToken] == 0:
			s.Trivia.add(span)
			// A lone '\n' may be the end of a line of raw text, unless indentation is measured.
			if r == aTrivia || g.hasLayout || nodes[e.Ref].Kind == graph.Repeat {
				s.Indentable.add(span)
			}
		}
		inside[e.Tags]++
	})
	s.addOtherComments()
	return s
}

func (s *Spacing) addBlanksOf(water peg.Span) {
	for at := water.Start; at < water.End; at++ {
		if strings.IndexByte(whiteSpace, s.Text[at]) >= 0 {
			s.Trivia.add(peg.Span{Start: at, End: at + 1})
			s.Indentable.add(peg.Span{Start: at, End: at + 1})
		}
	}
}

func (s *Spacing) addComment(span peg.Span) {
	text := strings.TrimLeft(s.Slice(span), whiteSpace)
	if start := span.End - len(text); text != "" {
		s.Comments = append(s.Comments, peg.Span{Start: start, End: start + len(strings.TrimRight(text, whiteSpace))})
	}
}

// addOtherComments takes any other text in trivia for a comment up to the end of its line, so that it is never lost as a blank is.
func (s *Spacing) addOtherComments() {
	known, skipped := s.Comments, s.White+",;"+ByteOrderMark
	s.Comments = make(Spans, 0, len(known))
	for _, trivia := range s.Trivia {
		for at := trivia.Start; at < trivia.End; {
			end := trivia.End
			if len(known) > 0 {
				end = min(end, known[0].Start)
			}
			rest := strings.TrimLeft(s.Text[at:end], skipped)
			switch at = end - len(rest); {
			case rest != "":
				if length := strings.IndexAny(rest, "\r\n"); length >= 0 {
					end = at + length
				}
				s.addComment(peg.Span{Start: at, End: end})
				at = end
			case at < trivia.End:
				s.Comments, at, known = append(s.Comments, known[0]), known[0].End, known[1:]
			}
		}
	}
}
