package guard

import (
	"github.com/atoll-peg/atoll/peg"
)

// side is the old text or the new, in measures that the changes do not alter. Text is "kept" if it is in no change.
type side struct {
	Reading
	changes []Change
	places  []peg.Span // of the changes
	keptAt  []int      // by change, how many kept bytes come before it

	code  []piece
	parts []part
	// holders has, for each stretch of code in a change, the innermost of the parts that it is in.
	holders []holding
	// partOf has the same for the nodes that the changes name.
	partOf map[*peg.Node]int
}

// piece is code that is all kept, or all in one change.
type piece struct {
	peg.Span
	change int // or kept
}

const kept = -1

// part is a node that the changes must leave as it is.
type part struct {
	node       *peg.Node
	parent     int
	start, end int  // in bytes of kept code, so that trivia and changes do not count
	changed    bool // it has code of a change in it
}

type holding struct{ change, offset, part int }

func newSide(reading Reading, changes []Change, places []peg.Span) *side {
	s := &side{Reading: reading, changes: changes, places: places, keptAt: make([]int, len(places))}
	changed := 0
	for i, place := range places {
		s.keptAt[i] = place.Start - changed
		changed += place.End - place.Start
	}
	s.findCode()
	s.findParts()
	s.dropChangedParts()
	return s
}

// keptBefore returns how many kept bytes come before an offset.
func (s *side) keptBefore(offset int) int {
	i := lastFrom(s.places, offset)
	if i < 0 {
		return offset
	}
	return s.keptAt[i] + max(offset-s.places[i].End, 0)
}

// offsetOfKept returns where the kept byte with a number is.
func (s *side) offsetOfKept(number int) int {
	offset := number
	for i := 0; i < len(s.places) && s.keptAt[i] <= number; i++ {
		offset = s.places[i].End + number - s.keptAt[i]
	}
	return offset
}

func (s *side) findCode() {
	at, next := 0, 0
	addUpTo := func(end int) {
		for at < end {
			for next < len(s.places) && s.places[next].End <= at {
				next++
			}
			p := piece{peg.Span{Start: at, End: end}, kept}
			switch {
			case next == len(s.places):
			case s.places[next].Start <= at:
				p.End, p.change = min(end, s.places[next].End), next
			default:
				p.End = min(end, s.places[next].Start)
			}
			s.code, at = append(s.code, p), p.End
		}
	}
	for _, trivia := range s.Trivia {
		addUpTo(trivia.Start)
		at = trivia.End
	}
	addUpTo(s.Root.Span.End)
}

// findParts makes a part of every node outside trivia, parents first.
func (s *side) findParts() {
	code, at, keptCode, open := s.code, 0, 0, -1
	passTo := func(offset int) {
		for ; len(code) > 0 && max(at, code[0].Start) < offset; code = code[1:] {
			from := max(at, code[0].Start)
			at = min(offset, code[0].End)
			if code[0].change == kept {
				keptCode += at - from
			} else {
				s.parts[open].changed, s.holders = true, append(s.holders, holding{code[0].change, from, open})
			}
			if at < code[0].End {
				return
			}
		}
	}
	inTrivia := 0
	for n, entering := range s.Root.Walk() {
		switch {
		case n.Kind == peg.TriviaNode && entering:
			inTrivia++
		case n.Kind == peg.TriviaNode:
			inTrivia--
		case inTrivia > 0:
		case entering:
			passTo(n.Span.Start)
			s.parts = append(s.parts, part{node: n, parent: open, start: keptCode})
			open = len(s.parts) - 1
		default:
			passTo(n.Span.End)
			closed := &s.parts[open]
			closed.end, open = keptCode, closed.parent
			if closed.changed && open >= 0 {
				s.parts[open].changed = true
			}
		}
	}
}

// dropChangedParts leaves out the nodes that are a change's own affair: those with no kept code that are
// in one or next to one. So a list may become empty, and a name may become a call.
func (s *side) dropChangedParts() {
	nextToChange, keptCode, code := map[int]bool{}, 0, s.code
	s.partOf = map[*peg.Node]int{}
	for i, change := range s.changes {
		for ; len(code) > 0 && code[0].End <= s.places[i].Start; code = code[1:] {
			if code[0].change == kept {
				keptCode += code[0].End - code[0].Start
			}
		}
		if change.Code {
			nextToChange[keptCode], s.partOf[change.In] = true, 0
		}
	}
	nearest, count := make([]int, len(s.parts)), 0 // by old index, the new one of the part or of its nearest ancestor that stays
	for i, p := range s.parts {
		if i > 0 {
			p.parent = nearest[p.parent]
		}
		if i > 0 && (p.start == p.end && nextToChange[p.start] || s.Ignores != nil && s.Ignores(p.node)) {
			nearest[i] = p.parent
		} else {
			nearest[i], s.parts[count] = count, p
			count++
		}
		if _, named := s.partOf[p.node]; named {
			s.partOf[p.node] = nearest[i]
		}
	}
	s.parts = s.parts[:count]
	for i := range s.holders {
		s.holders[i].part = nearest[s.holders[i].part]
	}
}

// keptCode returns the stretches of kept code, counted in kept bytes.
func (s *side) keptCode() (stretches []peg.Span) {
	for _, p := range s.code {
		if p.change != kept {
			continue
		}
		start := s.keptBefore(p.Start)
		if last := len(stretches) - 1; last < 0 || stretches[last].End < start {
			stretches = append(stretches, peg.Span{Start: start})
		}
		stretches[len(stretches)-1].End = start + p.End - p.Start
	}
	return stretches
}

// mark is a token or a comment.
type mark struct {
	peg.Span
	kept    peg.Span // the same, counted in kept bytes
	changed bool     // a change of code has a part of it
}

// marks leaves out those that are wholly in a change of code.
func (s *side) marks(spans []peg.Span) (marks []mark) {
	for _, span := range spans {
		m := mark{Span: span, kept: peg.Span{Start: s.keptBefore(span.Start), End: s.keptBefore(span.End)}}
		for i := lastFrom(s.places, span.End-1); i >= 0 && s.places[i].End > span.Start; i-- {
			m.changed = m.changed || s.changes[i].Code
		}
		if !m.changed || m.kept.Start < m.kept.End {
			marks = append(marks, m)
		}
	}
	return marks
}
