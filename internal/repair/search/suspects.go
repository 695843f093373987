package search

import (
	"cmp"
	"math"
	"slices"
)

// A parse may fail long after the line that is wrong. This file finds such lines by their indentation.

const (
	// mostSuspects is how many places are tried as the one where a block should have ended.
	mostSuspects = 8
	// mostTimesSuspected is for how many failures a bracket is tried, before it counts as only oddly indented.
	mostTimesSuspected = 2
)

// suspect is a bracket, and the token before which its indentation says that it ends.
type suspect struct {
	*Frame
	before int
}

// lostClosers returns the readings that end a block where indentation wants that, or drop a closer where it does not.
func (s *search) lostClosers(f *failure) (readings []*candidate) {
	if !s.seesLines() {
		return nil
	}
	most := 4 * mostSuspects
	if s.isAtEnd(f) {
		most = math.MaxInt
	}
	suspects := s.outdented(f.openBrackets(most), f.index)
	if all := s.closeAll(f, suspects); all != nil {
		return []*candidate{all}
	}
	var tooDeep []int
	misfits := s.misfits[max(len(s.misfits)-4*mostSuspects, 0):]
	if s.indented {
		misfits = nil // Brackets hold no blocks there, so their closers stand wherever the author likes.
	}
	for _, m := range misfits {
		closer := s.indexAt(m.Closer)
		if s.at(closer).indent < s.at(s.indexAt(m.Start)).indent {
			suspects = append(suspects, s.outdented([]*Frame{{Node: m.Bracket, Start: m.Start}}, closer)...)
		} else if m.Closer < f.Reach && s.suspect(f, m.Start) {
			tooDeep = append(tooDeep, closer)
		}
	}
	// When a closer is lost, each one after it closes the wrong thing. So the first suspect is the likeliest.
	slices.SortStableFunc(suspects, func(a, b suspect) int { return cmp.Compare(a.before, b.before) })
	suspects = slices.CompactFunc(suspects, func(a, b suspect) bool { return a.before == b.before })
	for _, one := range firstAndLast(suspects, mostSuspects) {
		if s.suspect(f, one.Start) {
			readings = append(readings, s.endingBefore(f, one.before)...)
		}
	}
	for _, closer := range firstAndLast(tooDeep, mostSuspects/2) {
		readings = append(readings, s.withoutCloser(f, closer))
		readings = append(readings, s.brokenHeader(f, closer)...)
	}
	// Elsewhere than at the failure, only the indentation speaks for a reading.
	return slices.DeleteFunc(readings, func(c *candidate) bool { return c.evidence == none || s.newMisfits(c, f.Reach-1) > 0 })
}

// suspect counts a suspicion of the bracket that starts at a position, and reports whether it is worth a trial.
func (s *search) suspect(f *failure, start int) bool {
	s.timesSuspected[start]++
	return s.isAtEnd(f) || s.timesSuspected[start] <= mostTimesSuspected
}

func firstAndLast[T any](all []T, most int) []T {
	if len(all) <= most {
		return all
	}
	return slices.Concat(all[:most/2], all[len(all)-most/2:])
}

// endingBefore returns the readings in which the line before token next is the last of its block.
func (s *search) endingBefore(f *failure, next int) []*candidate {
	line, _ := s.lineBefore(next)
	readings := s.completions(f, line, nil, costOfLineEnd)
	for _, c := range readings {
		// The other readings leave this line a misfit, too far back for their trials to have noted it.
		c.cost -= costOfMisfit * oneIf(s.at(next).start < f.from && s.closesBlock(c))
	}
	return readings
}

func (s *search) closesBlock(c *candidate) bool {
	return slices.ContainsFunc(c.repairs, func(r Repair) bool {
		return slices.ContainsFunc(r.Assumed, func(a Assumption) bool { return s.closingWords[a.Text] })
	})
}

// closeAll places very many closers at once. One by one, each would take a pass over the rest of the input.
func (s *search) closeAll(f *failure, suspects []suspect) *candidate {
	if !s.isAtEnd(f) || len(suspects) <= mostSuspects || s.indented {
		return nil
	}
	all := &candidate{evidence: strong}
	for len(suspects) > 0 {
		next := suspects[0].before
		var closers []supplied
		for ; len(suspects) > 0 && suspects[0].before == next; suspects = suspects[1:] {
			closers = append(closers, supplied{Assumption{Text: s.closerText(suspects[0].Node)}, suspects[0].Frame, true})
		}
		line, _ := s.lineBefore(next)
		part := &candidate{repairs: []Repair{{At: s.at(next).start, Assumed: assumptionsOf(closers)}}, fix: s.fixOfLineEnd(line, closers)}
		all.parts, all.repairs = append(all.parts, part), append(all.repairs, part.repairs...)
	}
	if s.try(f, all, math.MaxInt).Reach < f.Reach {
		return nil
	}
	return all
}

func (s *search) withoutCloser(f *failure, closer int) *candidate {
	tok := s.at(closer)
	c := s.skipping(tok.start, closer, nil)
	c.cost, c.reshapes = costOfToken, true
	c.fix = &Fix{tok.start, tok.end, "", "this " + named(s.text(closer)) + " closes nothing that is indented as it is", tok.start}
	return s.tryLine(f, c, closer+1)
}

// brokenHeader returns the readings of the line that token i is indented under, or level with if it
// is a closer, as one that has lost its opener.
func (s *search) brokenHeader(f *failure, i int) []*candidate {
	indent := s.at(i).indent + oneIf(s.innerWords[s.text(i)])
	for first := i - 1; first >= max(i-longestBlock, 0); first-- {
		tok := s.at(first)
		if !tok.startsLine || tok.indent >= indent || s.innerWords[s.text(first)] && tok.indent == s.at(i).indent {
			continue
		}
		next, _ := s.nextLine(first)
		line, ok := s.lineBefore(next)
		if !ok || s.indentOf(next) <= tok.indent || s.opensSomething(f, line) || !s.suspect(f, tok.start) {
			return nil
		}
		return s.readingsOfLine(f, line)
	}
	return nil
}

// opensSomething reports whether a bracket that starts on a line is still open at the failure.
func (s *search) opensSomething(f *failure, l line) bool {
	return slices.ContainsFunc(f.openBrackets(mostSuspects), func(open *Frame) bool {
		first := s.indexAt(open.Start)
		return l.first <= first && first <= l.last
	})
}

// outdented returns those of some nested brackets that indentation ends at or before token last, innermost first.
func (s *search) outdented(brackets []*Frame, last int) (found []suspect) {
	var inside []*Frame
	for i := 0; i <= last && len(brackets)+len(inside) > 0; i++ {
		if len(inside) == 0 {
			i = s.indexAt(brackets[0].Start)
			if i > last {
				break
			}
		}
		i = max(i, min(s.resumesAt[i], last))
		tok := s.at(i)
		for tok.startsLine && tok.kind != endOfInput && len(inside) > 0 && s.endsBefore(inside[len(inside)-1], i) {
			found, inside = append(found, suspect{inside[len(inside)-1], i}), inside[:len(inside)-1]
		}
		for ; len(brackets) > 0 && brackets[0].Start < tok.end; brackets = brackets[1:] {
			if s.timesSuspected[brackets[0].Start] < mostTimesSuspected || s.at(last).kind == endOfInput {
				inside = append(inside, brackets[0])
			}
		}
		if len(inside) > 0 {
			// The lines between a bracket and a failure deep inside it are not read again for each mistake.
			inner, stop := inside[len(inside)-1], last
			if len(brackets) > 0 {
				stop = min(stop, max(s.indexAt(brackets[0].Start)-1, i))
			}
			reached := min(s.pastDeeperPages(i, s.at(s.indexAt(inner.Start)).indent), stop)
			s.deeperUpTo[inner.Start] = max(s.deeperUpTo[inner.Start], reached)
			i = min(s.deeperUpTo[inner.Start], stop)
		}
	}
	return found
}

// endsBefore reports whether the indentation of token i, which starts a line, puts it outside a bracket.
func (s *search) endsBefore(bracket *Frame, i int) bool {
	indent := s.at(s.indexAt(bracket.Start)).indent
	return s.indentOf(i) < indent || s.indentOf(i) == indent && !s.continuesWith(bracket.Node, s.text(i))
}
