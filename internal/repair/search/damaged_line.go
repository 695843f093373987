package search

import (
	"maps"
	"slices"
	"strings"
)

// People damage lines more often than tokens. This file has the readings of a line as unfinished or as junk.

// line is a line of the input, as indexes of tokens.
type line struct {
	first, last int
	next        int // the first token of the next line, or the end of the input
	end         int // the position at which the parser stands when it has read the line
	isJunk      bool
}

// lineBefore returns the line before token next. It reports false if that is too long to find its start.
func (s *search) lineBefore(next int) (l line, ok bool) {
	l = line{last: s.lastBefore(next), next: next}
	l.first, ok = s.firstOfLine(l.last)
	l.end = s.at(l.last + 1).start
	return l, ok && l.last >= 0
}

// damagedLines returns the readings of the lines that may have caused the failure: its own, the one
// before, and the one that it is indented under.
func (s *search) damagedLines(f *failure) (readings []*candidate) {
	if !s.seesLines() && (s.Goal == Find || !s.isAtEnd(f)) {
		return nil
	}
	first, ok := s.firstOfLine(f.index)
	if next, ends := s.nextLine(f.index); ends && !s.isAtEnd(f) {
		own, _ := s.lineBefore(next)
		readings = s.readingsOfLine(f, own)
	}
	if s.isAtEnd(f) {
		first, ok = f.index, true
	}
	if !ok || first == 0 {
		return readings
	}
	before, _ := s.lineBefore(first)
	if s.startsAfresh(f, first) {
		return append(readings, s.brokenHeader(f, first)...)
	}
	readings = append(s.readingsOfLine(f, before), readings...)
	// One unfinished line may have been read as the rest of another, or of its string after a backslash.
	if earlier, ok := s.lineBefore(before.first); ok && s.isIntact(f, earlier.first) && s.at(earlier.first).startsLine {
		if s.at(earlier.last).kind == unclosed {
			readings = append(readings, s.readingsOfLine(f, earlier)...)
		}
		before.first = earlier.first
		readings = append(readings, s.asJunk(f, before)...)
	}
	if !s.isAtEnd(f) && !s.hurries && s.at(first).indent+oneIf(s.innerWords[s.text(first)]) <= s.at(before.last).indent {
		readings = append(readings, s.brokenHeader(f, first)...)
	}
	return readings
}

// junkAmidBlock returns the reading of a line such as a conflict marker, which sticks out to the left of the
// lines around it, or nil. Its own skip as a broken item would take the rest of their block with it.
func (s *search) junkAmidBlock(f *failure, own *candidate) *candidate {
	if !s.seesLines() || !s.at(f.index).startsLine || s.isAtEnd(f) || !s.isIntact(f, f.index) {
		return nil
	}
	next, ok := s.nextLine(f.index)
	l, _ := s.lineBefore(next)
	indent, before := s.at(f.index).indent, s.lastBefore(f.index)
	if !ok || l.last == l.first || before < 0 || !s.isHeader(l) || s.at(before).indent <= indent && s.text(before) != ":" {
		return nil
	}
	if own.repairs[0].At > s.at(f.index).start || endOf(own.repairs) <= s.at(next).start {
		return nil
	}
	isFlawed := func(c *candidate) bool {
		if c.Passed {
			return !s.isFlawless(f, c)
		}
		// The markers of a conflict come in threes, so it may well fail at the next of them.
		failing := s.at(s.failingToken(c.Reach))
		return !c.readsAsOwnLine(next) || !failing.startsLine || failing.kind == endOfInput || failing.indent > indent
	}
	return s.cheapest(f, slices.DeleteFunc(s.asJunk(f, l), isFlawed))
}

// startsAfresh reports whether the failure's line has begun as an item of its own, after a line that is complete.
func (s *search) startsAfresh(f *failure, first int) bool {
	before := s.at(s.lastBefore(first))
	return first < f.index && s.at(first).indent == before.indent && before.kind != unclosed &&
		s.try(f, new(candidate), f.limit).readsAsOwnLine(first)
}

// mostKeywordsCompleted is how many keywords a half-typed word is tried as.
const mostKeywordsCompleted = 3

// readingsOfLine returns the readings of a line as unfinished, as ending in junk, and as junk throughout.
func (s *search) readingsOfLine(f *failure, l line) (readings []*candidate) {
	if l.last < 0 || s.at(l.last).end < s.repairedUpTo && s.at(l.next).start >= f.from {
		return nil
	}
	if l.end <= f.Reach {
		readings = s.completions(f, l, nil, costOfLineEnd)
	}
	if s.isIntact(f, l.last) && !s.hurries {
		last := s.at(l.last)
		for _, keyword := range s.keywordsStartingWith(l.last) {
			respelt := Repair{At: last.start, Assumed: []Assumption{{Text: keyword, Harm: Damaged}}, Skip: &Skip{End: last.end, Resume: last.end}}
			readings = append(readings, s.completions(f, l, []Repair{respelt}, costOfLineEnd)...)
		}
	}
	for _, first := range slices.Compact([]int{l.last, min(f.index, l.last), min(f.index, l.last) - 1}) {
		if (first > l.first || first == l.last && s.at(first).kind == unclosed) && s.isIntact(f, first) && !s.hurries {
			readings = append(readings, s.endingInJunk(f, l, first)...)
		}
	}
	if s.isIntact(f, l.first) && s.at(l.first).startsLine {
		readings = append(readings, s.asJunk(f, l)...)
		if block, ok := s.withDeeperLines(l); ok {
			readings = append(readings, s.asJunk(f, block)...)
		}
	}
	return readings
}

// isIntact reports whether the parse has come to token i, and no repair has been made at or after it.
func (s *search) isIntact(f *failure, i int) bool {
	return i <= f.index && s.at(i).start >= s.repairedUpTo
}

// keywordsStartingWith returns some that could stand in the place of token i, and of which that is the start.
func (s *search) keywordsStartingWith(i int) (keywords []string) {
	typed := s.text(i)
	goesOn := func(keyword string) bool { return len(keyword) > len(typed) && strings.HasPrefix(keyword, typed) }
	if !slices.ContainsFunc(slices.Collect(maps.Keys(s.keywords)), goesOn) {
		return nil
	}
	for _, n := range s.Parser.SurveyAt(nil, s.at(i).start).Wanted {
		if s.keywords[n.Text] && goesOn(n.Text) && len(keywords) < mostKeywordsCompleted && !slices.Contains(keywords, n.Text) {
			keywords = append(keywords, n.Text)
		}
	}
	return keywords
}

// endingInJunk returns the readings that pass over the rest of a line, from token first on.
func (s *search) endingInJunk(f *failure, l line, first int) []*candidate {
	if s.holdsWholeItem(first, l.last) {
		return nil
	}
	// Where most of a line is junk, the start of it is likely to be so too.
	cost := s.costOfLosing(f, first, l.last+1) + l.last + 1 - first
	if last := s.text(l.last); last == ";" || last == "," {
		cost += costOfLostToken * mostCostlyTokens // The line is finished, so it is its item that is wrong.
	}
	skip := Repair{At: s.at(first).start, Skip: &Skip{End: s.at(l.last).end, Resume: l.end}}
	return s.completions(f, l, []Repair{skip}, cost)
}

// holdsWholeItem reports whether a semicolon stands between two tokens, so that they are of different items.
func (s *search) holdsWholeItem(first, last int) bool {
	for i := first; i < last; i++ {
		if s.text(i) == ";" {
			return true
		}
	}
	return false
}

// asJunk returns the readings that pass over all of some lines.
func (s *search) asJunk(f *failure, l line) (readings []*candidate) {
	start, end, cost := s.at(l.first).start, s.at(l.last).end, s.costOfLosing(f, l.first, l.last+1)-1
	if next, _ := s.nextLine(l.first); s.holdsWholeItem(l.first, min(next, l.last)) && s.indentOf(next) <= s.at(l.first).indent {
		return nil
	}
	if s.innerWords[s.text(l.first)] {
		cost += costOfLostBlock // It is a part of the item before, which loses its shape without it.
	}
	if l.next == f.index && s.failsAtIndentation(f.Reach) && s.at(s.lastBefore(l.first)).indent <= s.at(l.first).indent {
		cost += costOfLostToken * mostCostlyTokens // Nothing is wrong with it but that the next line does not fit it.
	}
	if lineBreak := s.at(l.last + 1); s.newlinesMatter {
		// Where the grammar reads the indentation, the parser stands before that.
		whole := Repair{At: max(s.lineStart(start), s.Start), Skip: &Skip{End: end, Resume: lineBreak.end}}
		readings = append(readings, s.tryLine(f, &candidate{repairs: []Repair{whole}, cost: cost}, l.next))
	}
	l.end, l.isJunk = s.at(l.next).start, true
	fromText := s.completions(f, l, []Repair{{At: start, Skip: &Skip{End: end, Resume: l.end}}}, cost)
	if s.indented {
		return append(readings, fromText...)
	}
	// These come first, to win a tie. Indentation that is left over would be read by the item before, and the junk with it.
	return append(fromText, readings...)
}

// withDeeperLines returns a line with the deeper ones after it, and those that go on with it at its own level.
func (s *search) withDeeperLines(l line) (block line, ok bool) {
	indent, isClause := s.at(l.first).indent, s.innerWords[s.text(l.first)]
	if s.indentOf(l.next) <= indent {
		return l, false
	}
	for next := l.next; next < l.next+longestBlock; next++ {
		if s.startsText(next) && (s.indentOf(next) < indent || s.indentOf(next) == indent && (isClause || !s.innerWords[s.text(next)])) {
			block, _ = s.lineBefore(next)
			block.first = l.first
			return block, true
		}
	}
	return l, false
}

// tryLine tries a reading after which the input goes on at token next.
func (s *search) tryLine(f *failure, c *candidate, next int) *candidate {
	s.try(f, c, max(f.limit, s.limitAfter(next)))
	closesSome := s.isAtEnd(f) && c.Reach == f.Reach && c.OpenAtEnd < f.OpenAtEnd && s.at(next).kind != endOfInput
	switch start := s.at(next).start; {
	case c.Passed || closesSome:
		c.evidence = strong
	case c.Reach <= f.Reach || s.stop(c) < start || s.at(next).kind == endOfInput:
		c.evidence = none
	case c.Reach < s.lineStart(start):
		c.evidence = none // It has stopped at a blank line or a comment, where there is no mistake.
	case start <= f.Reach:
		c.evidence = max(s.evidenceOf(f, c, f.index), evidence(oneIf(c.readsAsOwnLine(next))))
	case s.stop(c) > start:
		c.evidence = strong
	case !s.innerWords[s.text(next)] && s.indentOf(next) <= s.at(s.lastBefore(next)).indent:
		c.evidence = weak // The next line may well start with a mistake of its own.
	}
	return c
}
