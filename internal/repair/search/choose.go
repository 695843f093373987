package search

import (
	"cmp"
	"math"
	"slices"
)

// candidate is one reading of a mistake: repairs that go together, and how they did.
type candidate struct {
	repairs []Repair
	fix     *Fix
	parts   []*candidate // if it stands for several mistakes

	cost     int  // of the repairs themselves
	reshapes bool // it opens or closes a block, which may prove wrong only far ahead

	Outcome
	limit    int // of its trial
	lines    []readLine
	evidence evidence
}

// Readings are weighed by what they have to suppose. One mistake costs about 100, so a reading
// that leaves a second mistake for later is better than one that gives up a good line, or misplaces it.
const (
	costOfToken     = 100 // one token is added, removed or replaced
	costOfLineEnd   = 101 // a line is unfinished, or a block
	costOfLoss      = 120 // some text is passed over
	costOfLostToken = 2   // for each token of that, up to mostCostlyTokens
	costOfLostBlock = 100 // the deeper lines go with it
	costOfInnerLine = 8   // for each of those, up to mostCostlyLines
	costOfLostLine  = 130 // for each other line or statement that goes with it
	costOfInvention = 12  // for each name, operator or keyword that is assumed
	costOfMisfit    = 130 // for each line that is not read as its indentation says
	costOfImbalance = 250 // it fails at a closer or at the end, where another reading gets on

	costOfNextMistake  = 90 // it fails again within two lines
	costOfLaterMistake = 60

	mostCostlyTokens = 20
	mostCostlyLines  = 16
)

// choose returns the repair to keep, or nil.
func (s *search) choose(f *failure) *candidate {
	own := s.ownSkip(f)
	edit, best := s.bestReading(f, own)
	if best == nil && s.isAtEnd(f) && s.Goal != Find {
		best = s.finish(f)
	}
	switch {
	case best != nil:
	case own != nil || s.Goal == Find:
		best = own
	case s.isAtEnd(f):
		best = s.finishEarlier(f)
	default:
		s.blindSkips++
		return s.skipBlindly(f, edit)
	}
	s.blindSkips = 0
	return best
}

// bestReading weighs the ways to read a mistake. It also returns the best edit of one token, however doubtful.
func (s *search) bestReading(f *failure, own *candidate) (edit, best *candidate) {
	if own != nil && own.evidence != none {
		return nil, cmp.Or(s.junkAmidBlock(f, own), own)
	}
	if f.undeclared != nil {
		return nil, f.undeclared
	}
	readings := s.lostClosers(f)
	if c := s.cheapest(f, readings); c != nil && c.reshapes && c.fix != nil && s.isFlawless(f, c) {
		return nil, s.confirmed(f, readings)
	}
	edit = s.editToken(f)
	if edit != nil && s.isFlawless(f, edit) && !edit.reshapes && len(readings) == 0 {
		if s.hurries || !s.isNearHeader(f) || s.holdsFarAhead(f, edit) {
			return edit, edit
		}
	}
	readings = append(readings, edit, s.dropItem(f, edit))
	return edit, s.confirmed(f, append(readings, s.damagedLines(f)...))
}

// cheapest returns the best of the readings that have some evidence, or nil. The earlier one wins a tie.
func (s *search) cheapest(f *failure, readings []*candidate) (best *candidate) {
	for _, c := range readings {
		if c != nil && c.evidence != none && (best == nil || s.costBeside(f, c, best) < s.costBeside(f, best, c)) {
			best = c
		}
	}
	return best
}

// costBeside returns the cost of a reading, as far as both have read.
func (s *search) costBeside(f *failure, c, other *candidate) int {
	both := min(s.stop(c), s.stop(other), c.limit, other.limit)
	cost := c.cost + costOfMisfit*(s.newMisfits(c, both)+s.ownMisfitLines(f, c, other))
	for _, m := range c.Misfits {
		cost -= costOfMisfit * oneIf(m.Closer <= both && other.skips(m.Closer))
	}
	if s.stop(c) < s.stop(other) && s.isUnbalanced(f, c) || s.stop(c) == s.stop(other) && !c.Passed && c.OpenAtEnd > other.OpenAtEnd {
		return cost + costOfImbalance
	}
	// Of two that cost the same, the one that gets further is better.
	return cost + s.costOfFailing(f, c) + oneIf(s.stop(c) < s.stop(other))
}

// costOfFailing is for the next mistake, which is the more likely to be a reading's own the sooner it comes.
func (s *search) costOfFailing(f *failure, c *candidate) int {
	if c.Passed {
		return 0
	}
	linesRead := 0
	for _, line := range c.lines {
		linesRead += oneIf(s.at(line.first).start >= max(endOf(c.repairs), f.Reach))
	}
	switch {
	case linesRead > 2 || c.Reach >= f.limit:
		return costOfLaterMistake
	case c.evidence == strong:
		return costOfNextMistake
	default:
		return costOfNextMistake + costOfInvention
	}
}

// stop returns the start of the token at which a reading fails, or the greatest int.
func (s *search) stop(c *candidate) int {
	if c.Passed {
		return math.MaxInt
	}
	return s.at(s.failingToken(c.Reach)).start
}

// isUnbalanced reports whether a reading fails as it would if it had opened or closed too much.
func (s *search) isUnbalanced(f *failure, c *candidate) bool {
	isMisfit := func(line readLine) bool { return line.isMisfit && s.lastBefore(line.first) <= f.index }
	if c.Passed || !c.reshapes && !slices.ContainsFunc(c.lines, isMisfit) {
		return false
	}
	i := s.failingToken(c.Reach)
	return s.at(i).kind == endOfInput || s.at(i).startsLine && (s.innerWords[s.text(i)] || s.keywords[s.text(i)] && s.at(i).indent < s.at(i-1).indent)
}

const (
	// farAhead is how many bytes a reading has to get on, if it may have changed what the closers ahead close.
	farAhead = 8192
	// mostConfirmed is how many readings are followed as far as that.
	mostConfirmed = 12
)

// confirmed is cheapest, but follows the best readings far ahead while the blocks are in doubt.
func (s *search) confirmed(f *failure, readings []*candidate) *candidate {
	best := s.cheapest(f, readings)
	if best == nil || s.hurries || !s.seesLines() || !best.reshapes && !s.isNearHeader(f) {
		return best
	}
	isOpen := func(c *candidate) bool { return c != nil && c.Passed && c.limit < f.Reach+farAhead }
	for range mostConfirmed {
		if !isOpen(best) || s.holdsFarAhead(f, best) {
			return s.sparingBlock(f, best, readings)
		}
		// It has to give way to one that may yet do better.
		best = s.cheapest(f, slices.DeleteFunc(slices.Clone(readings), func(c *candidate) bool { return !isOpen(c) }))
		if best == nil {
			break
		}
	}
	return s.cheapest(f, slices.DeleteFunc(readings, isOpen))
}

// sparingBlock returns best, unless that loses a whole block, and all that is against a smaller repair
// inside is the indentation of the block's own closer. That is as it is with any reading.
func (s *search) sparingBlock(f *failure, best *candidate, readings []*candidate) *candidate {
	rivals := slices.DeleteFunc(slices.Clone(readings), func(c *candidate) bool {
		if c == nil || !c.Passed || c.reshapes || c.limit < f.Reach+farAhead || len(c.Misfits) != 1 {
			return true
		}
		closer := c.Misfits[0].Closer
		return !best.skips(c.Misfits[0].Start) || !best.skips(closer) || best.skips(s.at(s.indexAt(closer)+1).start)
	})
	return cmp.Or(s.cheapest(f, append([]*candidate{best}, rivals...)), best)
}

// holdsFarAhead tries a reading again, and reports whether the closers ahead still fit.
func (s *search) holdsFarAhead(f *failure, c *candidate) bool {
	if c.limit < f.Reach+farAhead {
		s.try(f, c, f.Reach+farAhead)
	}
	return c.Passed && s.newMisfits(c, c.limit) <= 0
}

// seesLines reports whether the search may judge by the lines after a mistake.
func (s *search) seesLines() bool { return s.Goal == Whole || s.Goal == Prefix }

// try runs a reading up to limit, and returns it.
func (s *search) try(f *failure, c *candidate, limit int) *candidate {
	c.Outcome, c.limit = s.Parser.Try(c.repairs, f.from, limit), limit
	if c.Reach > f.Reach || len(c.repairs) == 0 {
		c.lines = s.judgeLines(c)
	}
	if s.joinsLines(f, c) || s.failsAtSameIndentation(f, c) {
		c.Outcome = Outcome{}
	}
	return c
}

// costOfLosing is for the tokens from first up to next.
func (s *search) costOfLosing(f *failure, first, next int) int {
	cost, indent := costOfLoss+costOfLostToken*min(next-first, mostCostlyTokens), s.at(first).indent
	if first == f.index && s.failsAtIndentation(f.Reach) {
		indent-- // The lines that are level with it are as wrong as it is.
	}
	inner := 0
	for i := first + 1; i < min(next, first+longestBlock); i++ {
		switch tok := s.at(i); {
		case !tok.startsLine && i > f.index && s.startsAlike(first, i):
			cost += costOfLostLine
		case !tok.startsLine && (s.text(i-1) != ";" || tok.kind == newline):
		case tok.startsLine && (tok.indent > indent || tok.indent == indent && s.innerWords[s.text(i)]),
			!tok.startsLine && tok.depth > s.at(first).depth:
			inner++
		default:
			cost += costOfLostLine
		}
	}
	if inner > 0 {
		cost += costOfLostBlock + costOfInnerLine*min(inner, mostCostlyLines)
	}
	return cost
}
