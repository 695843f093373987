package search

import (
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/graph"
)

// knownSkip loses the innermost item whose end is known, as that of a line is. That fits if it reads on,
// and no smaller marked item holds the mistake.
func (s *search) knownSkip(f *failure) (own *candidate, fits bool) {
	smaller := false
	for _, item := range f.Items {
		if item.Role != Marked {
			continue
		}
		if item.OwnSkip == nil {
			smaller = smaller || item.Start < f.Reach || item.Start == f.Reach && item.Parent != nil && item.Parent.Start < f.Reach
			continue
		}
		end := item.OwnSkip()
		if end < 0 || s.splitsText(end) || s.skipped[item.Start] > mostItems {
			continue
		}
		c := &candidate{repairs: []Repair{{At: item.Start, Skip: &Skip{End: end, Resume: end, Owner: item.Node}}}}
		s.try(c, s.limitAfter(s.indexAt(max(end-1, f.Reach))))
		inside := f.AfterMarked > item.Start && f.AfterMarked >= s.at(f.index-1).start
		if c.Passed || c.Reach > f.Reach || c.Reach == f.Reach && end > item.Start && s.endsBeforeLineOf(f, item, end) {
			return c, !smaller && !inside
		}
		if own == nil && end > item.Start {
			own = c
		}
	}
	if own != nil {
		s.skipped[own.repairs[0].At]++
	}
	return own, false
}

// splitsText reports whether pos is inside a string.
func (s *search) splitsText(pos int) bool {
	tok := s.at(s.indexAt(pos - 1))
	return tok.kind == quoted && tok.start < pos && pos < tok.end
}

// endsBeforeLineOf reports whether an item lacks only what would have been on the line of the failure.
func (s *search) endsBeforeLineOf(f *failure, item *Frame, end int) bool {
	open := openBrackets(f, false)
	return end == f.Reach || end >= LineStart(s.Parser.Input(), f.Reach) && (len(open) == 0 || open[len(open)-1].Start < item.Start)
}

// mostEnds is how many places are tried as the end of one item.
const mostEnds = 16

// extent is an item that may be lost, and the search for its end.
type extent struct {
	*Frame
	first      token
	depth      int // of brackets, from its start
	ends       int
	startsLine bool
}

// dropItem returns the repair that loses least of an item, from its start to some place after the failure.
func (s *search) dropItem(f *failure) *candidate {
	var extents []*extent
	for _, item := range outermostAndInnermost(f.Items) {
		first := s.indexAt(item.Start)
		e := &extent{Frame: item, first: s.at(first), startsLine: s.at(first).startsLine && s.at(first).start >= item.Start}
		extents = append(extents, e)
	}
	if !s.Automatic {
		// The author's marks say what an item is.
		slices.SortStableFunc(extents, func(a, b *extent) int { return rank(b.Role == Marked) - rank(a.Role == Marked) })
	}
	// One that leaves a doubt is kept in case none of the next few does better.
	var doubtful *candidate
	for next := f.index; len(extents) > 0; next++ {
		if doubtful != nil && len(doubtful.Misfits) == 0 && (s.at(next).start > doubtful.Reach || s.at(next).start == doubtful.Reach && s.at(next-1).end > endOf(doubtful.repairs)) {
			break
		}
		for _, e := range extents {
			if e.depth = s.depthBefore(next) - e.first.depth; !s.mayEndBefore(e, next, next-f.index) {
				continue
			}
			e.ends++
			switch c, support := s.tryDrop(f, e, next); {
			case support == none:
			case len(c.Misfits) == 0 && support == strong:
				return c
			case doubtful == nil:
				doubtful = c
				for _, e := range extents {
					e.ends = max(e.ends, mostEnds-3)
				}
			}
		}
		if s.at(next).kind == endOfInput {
			break
		}
		extents = slices.DeleteFunc(extents, func(e *extent) bool {
			return e.ends >= mostEnds || e.depth < -1 || next-f.index > longestInner && !e.startsLine && e.Parent != nil
		})
	}
	return doubtful
}

// longestInner is how many tokens after a failure an item in the middle of a line may go on.
const longestInner = 2000

func rank(first bool) int {
	if first {
		return 1
	}
	return 0
}

// depthBefore does not look beyond a line break, where a stream may have to wait.
func (s *search) depthBefore(i int) int {
	if i > 0 && s.at(i-1).kind == newline {
		i--
	}
	return s.at(i).depth
}

// mayEndBefore reports whether an item could end before token next, which is so many after the failure.
func (s *search) mayEndBefore(e *extent, next, distance int) bool {
	if next > 0 && s.at(next-1).kind == newline && !s.indented {
		return s.at(next-1).end > e.Start
	}
	tok := s.at(next)
	switch {
	case tok.start <= e.Start:
		return e.Role == Marked && tok.start == e.Start
	case tok.kind == endOfInput:
		return true
	case e.startsLine && tok.indent > e.first.indent:
		return false // Its deeper lines go with it.
	case s.indented && !tok.startsLine && (e.startsLine || e.depth <= 0 && LineStart(s.Parser.Input(), tok.start) > e.first.start && tok.depth == 0):
		return false // In a layout an item ends with its line, or within the one that it starts on.
	case tok.startsLine:
		return e.depth <= 0 || tok.indent <= e.first.indent
	case e.depth > 0:
		return strings.HasSuffix(s.text(next-1), ";") || tok.kind == newline
	default:
		return s.endsItem(next-1) || s.endsItem(next) || s.closingWords[s.text(next)] || distance <= 2 && !e.startsLine
	}
}

// tryDrop says how well the input reads on after the item.
func (s *search) tryDrop(f *failure, e *extent, next int) (*candidate, evidence) {
	if e.Role == Head {
		return s.tryDropBy(nil, f, e, next)
	}
	c, support := s.tryDropBy(e.Node, f, e, next)
	// Where several repetitions could have the item, whichever comes to it first may be the right one.
	if support != strong && e.Role == Round && e.Start >= s.at(f.index-1).end {
		if other, itsSupport := s.tryDropBy(nil, f, e, next); itsSupport > support {
			return other, itsSupport
		}
	}
	return c, support
}

func (s *search) tryDropBy(owner *graph.Node, f *failure, e *extent, next int) (*candidate, evidence) {
	c := &candidate{repairs: []Repair{{At: e.Start, Skip: &Skip{e.Start, e.Start, owner}}}}
	if next > 0 && s.at(next-1).end > e.Start {
		c = s.skipping(e.Start, next-1, owner)
	}
	resume := c.repairs[0].Skip.Resume
	if owner == nil && s.joinsWords(e.Start, resume) {
		return nil, none
	}
	s.try(c, s.limitAfter(next-rank(s.Goal == Item && next > 0)))
	if support := s.evidenceOf(f, c, next); support != none {
		return c, support
	}
	// A whole line, between its like. The next may well start with a mistake of its own.
	tok := s.at(next)
	if c.Reach >= resume && c.Reach > f.Reach && e.startsLine && e.depth <= 0 && tok.startsLine && tok.indent == e.first.indent &&
		!s.closingWords[s.text(next)] && (!s.indented || f.Reach >= e.first.start && c.Reach >= tok.start) {
		return c, weak
	}
	if c.Reach >= resume && c.Reach > f.Reach && tok.kind == endOfInput {
		return c, weak
	}
	return nil, none
}
