package search

import (
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/graph"
)

// ownSkip loses the innermost marked item whose end the grammar knows, as it does that of a line.
// That is the author's wish, unless a smaller marked item holds the mistake.
func (s *search) ownSkip(f *failure) (own *candidate) {
	hasSmaller := false
	for _, item := range f.Items {
		if item.Role != Marked {
			continue
		}
		if item.OwnSkip == nil {
			hasSmaller = hasSmaller || item.Start < f.Reach || item.Start == f.Reach && item.Parent != nil && item.Parent.Start < f.Reach
			continue
		}
		end := item.OwnSkip()
		if end < 0 || s.splitsText(end) || s.timesSkipped[item.Start] > mostItems {
			continue
		}
		c := &candidate{repairs: []Repair{{At: item.Start, Skip: &Skip{End: end, Resume: end, Owner: item.Node}}}}
		c.Outcome = s.Parser.Try(c.repairs, f.from, s.limitAfter(s.indexAt(max(end-1, f.Reach))))
		if c.Reach > f.Reach || c.Reach == f.Reach && end > item.Start && s.endsBeforeLineOf(f, item, end) {
			c.evidence = strong
			if hasSmaller || f.AfterMarked > item.Start && f.AfterMarked >= s.at(f.index-1).start {
				c.evidence = none
			}
			return c
		}
		if own == nil && end > item.Start {
			own = c
		}
	}
	if own != nil {
		s.timesSkipped[own.repairs[0].At]++
	}
	return own
}

// splitsText reports whether pos is inside a string.
func (s *search) splitsText(pos int) bool {
	tok := s.at(s.indexAt(pos - 1))
	return tok.kind == quoted && tok.start < pos && pos < tok.end
}

// endsBeforeLineOf reports whether an item lacks only what would have been on the line of the failure.
func (s *search) endsBeforeLineOf(f *failure, item *Frame, end int) bool {
	open := f.openBrackets(1)
	return end == f.Reach || end >= s.lineStart(f.Reach) && (len(open) == 0 || open[0].Start < item.Start)
}

const (
	// mostEnds is how many places are tried as the end of one item.
	mostEnds = 16
	// endsAfterDoubt is how many more are tried, once one has been found that leaves a doubt.
	endsAfterDoubt = 3
)

// brokenItem is an item that may be lost, and the search for its end.
type brokenItem struct {
	*Frame
	first      token
	depth      int // of brackets, from its start
	endsTried  int
	startsLine bool
}

// dropItem returns the repair that loses least of an item, from its start to some place after the failure.
// Beside an edit that reads on, it does not look for an end beyond the next few lines.
func (s *search) dropItem(f *failure, edit *candidate) *candidate {
	farthest := f.index + longestBlock
	if s.hurries || edit != nil && edit.evidence == strong {
		farthest = f.index + longestLine
	}
	var items []*brokenItem
	for _, item := range f.losableItems() {
		first := s.at(s.indexAt(item.Start))
		items = append(items, &brokenItem{Frame: item, first: first, startsLine: first.startsLine && first.start >= item.Start})
	}
	if !s.Automatic {
		// The author's marks say what an item is.
		slices.SortStableFunc(items, func(a, b *brokenItem) int { return markedFirst(a.Frame, b.Frame) })
	}
	var doubtful *candidate
	for next := f.index; len(items) > 0 && next <= farthest && (doubtful == nil || !s.isPast(next, doubtful)); next++ {
		for _, item := range items {
			item.depth = s.depthBefore(next) - item.first.depth
			if !s.mayEndBefore(item, next, next-f.index) {
				continue
			}
			// The places before and after a line break count as one, or an item could not get past a second broken line.
			item.endsTried += oneIf(s.indented || !s.seesLines() || s.at(next).kind != newline || s.at(next-1).kind == newline)
			switch c := s.tryDrop(f, item, next); {
			case c.evidence == none:
			case c.evidence == strong && len(c.Misfits) == 0:
				return c
			case doubtful == nil:
				doubtful = c
				for _, item := range items {
					item.endsTried = max(item.endsTried, mostEnds-endsAfterDoubt)
				}
			}
		}
		if s.at(next).kind == endOfInput {
			break
		}
		items = slices.DeleteFunc(items, func(item *brokenItem) bool {
			return item.endsTried >= mostEnds || item.depth < -1
		})
	}
	return doubtful
}

// isPast reports whether a loss up to token next would take text that a smaller one has read without fault.
func (s *search) isPast(next int, smaller *candidate) bool {
	start := s.at(next).start
	return len(smaller.Misfits) == 0 && (start > smaller.Reach || start == smaller.Reach && s.at(next-1).end > endOf(smaller.repairs))
}

// depthBefore does not look beyond a line break, where a stream may have to wait.
func (s *search) depthBefore(i int) int {
	if i > 0 && s.at(i-1).kind == newline {
		i--
	}
	return s.at(i).depth
}

// mayEndBefore reports whether an item could end before token next, which is so many after the failure.
func (s *search) mayEndBefore(item *brokenItem, next, distance int) bool {
	if next > 0 && s.at(next-1).kind == newline && !s.indented {
		return s.at(next-1).end > item.Start
	}
	tok := s.at(next)
	switch {
	case tok.start <= item.Start:
		return item.Role == Marked && tok.start == item.Start
	case tok.kind == endOfInput:
		return true
	case item.startsLine && tok.indent > item.first.indent:
		return false // Its deeper lines go with it.
	case s.indented && !tok.startsLine && (item.startsLine || item.depth <= 0 && s.lineStart(tok.start) > item.first.start && tok.depth == 0):
		return false // In a layout an item ends with its line, or within the one that it starts on.
	case tok.startsLine:
		return item.depth <= 0 || tok.indent <= item.first.indent
	case item.depth > 0:
		return strings.HasSuffix(s.text(next-1), ";") || tok.kind == newline
	case s.startsAlike(s.indexAt(item.Start), next):
		return true
	default:
		return s.endsItem(next-1) || s.endsItem(next) || s.closingWords[s.text(next)] || distance <= 2 && !item.startsLine
	}
}

// tryDrop loses an item up to token next.
func (s *search) tryDrop(f *failure, item *brokenItem, next int) *candidate {
	if item.Role == Head {
		return s.tryDropBy(nil, f, item, next)
	}
	c := s.tryDropBy(item.Node, f, item, next)
	// Where several repetitions could have the item, whichever comes to it first may be the right one.
	if c.evidence != strong && item.Role == Round && item.Start >= s.at(f.index-1).end {
		if other := s.tryDropBy(nil, f, item, next); other.evidence > c.evidence {
			return other
		}
	}
	return c
}

func (s *search) tryDropBy(owner *graph.Node, f *failure, item *brokenItem, next int) *candidate {
	c := &candidate{repairs: []Repair{{At: item.Start, Skip: &Skip{item.Start, item.Start, owner}}}}
	if next > 0 && s.at(next-1).end > item.Start {
		c = s.skipping(item.Start, next-1, owner)
	}
	resume := c.repairs[0].Skip.Resume
	if owner == nil && s.joinsWords(item.Start, resume) {
		return c
	}
	s.try(f, c, s.limitAfter(next-oneIf(s.Goal == Item && next > 0)))
	c.evidence = s.evidenceOf(f, c, next)
	if c.evidence == none && c.Reach >= resume && c.Reach > f.Reach && s.isWholeLine(f, c, item, next) {
		c.evidence = weak
	}
	if c.Reach > resume && c.Reach > f.Reach && s.seesLines() && s.startsAlike(s.indexAt(item.Start), next) {
		c.evidence = strong // The next item has begun.
	}
	if c.evidence != none {
		first := s.indexAt(item.Start)
		if s.seesLines() && s.endsItem(first) {
			first = s.pastSeparator(first)
		}
		c.cost = s.costOfLosing(f, first, max(s.lastBefore(next)+1, first))
		if !s.Automatic && item.Role == Marked {
			c.cost -= costOfLostToken // The author has a value for a broken item.
		}
	}
	return c
}

// startsAlike reports whether token i is the mark or keyword that an item has started with, and so may start another.
func (s *search) startsAlike(first, i int) bool {
	text := s.text(first)
	return i > first && (s.at(first).kind == mark || s.keywords[text]) && s.text(i) == text &&
		s.at(i).depth == s.at(first).depth && s.text(i-1) != text && s.at(i).kind != endOfInput && s.leadsItem[text]
}

// isWholeLine reports whether an item up to token next is a line between its like, or the last thing in
// the input. Then it is no fault of its loss if the next line starts with a mistake of its own.
func (s *search) isWholeLine(f *failure, c *candidate, item *brokenItem, next int) bool {
	tok := s.at(next)
	return tok.kind == endOfInput || item.startsLine && item.depth <= 0 && tok.startsLine && tok.indent == item.first.indent &&
		!s.closingWords[s.text(next)] && (!s.indented || f.Reach >= item.first.start && c.Reach >= tok.start)
}

// skipping returns the repair that passes over the text from start to the end of token last.
func (s *search) skipping(start, last int, owner *graph.Node) *candidate {
	skip := &Skip{End: max(s.at(last).end, start), Resume: max(s.resumeAfter(last), start), Owner: owner}
	if owner != nil && s.seesLines() && !s.indented && s.at(last).kind == newline && s.followsIndentation(start) {
		skip.Resume = max(s.at(last+1).start, start) // The next item starts after its indentation, as this one did.
	}
	return &candidate{repairs: []Repair{{At: start, Skip: skip}}}
}

// followsIndentation reports whether a position is at the first token of a line that is indented.
func (s *search) followsIndentation(pos int) bool {
	tok := s.at(s.indexAt(pos))
	return tok.start == pos && tok.startsLine && tok.indent > 0
}
