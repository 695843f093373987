package search

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
)

const (
	// mostSuspects is how many brackets are tried as the one that has lost its closer.
	mostSuspects = 8
	// mostTries is for how many failures one bracket is tried, before it counts as only oddly indented.
	mostTries = 2
)

// suspect is a bracket, and the line before which its indentation says that it ends.
type suspect struct {
	*Frame
	before int  // a token
	early  bool // it is the other way round: that token closes the bracket, and is too deep for it
}

// lostCloser returns the best repair that puts a closer where indentation wants one, or drops one
// where it does not, or nil if none helps.
func (s *search) lostCloser(f *failure) *candidate {
	if s.Goal == Find || s.indented {
		return nil
	}
	atEnd := s.at(f.index).kind == endOfInput
	open := s.suspects(openBrackets(f, atEnd), f.index)
	if atEnd && len(open) > mostSuspects {
		// One by one, each would take a pass over the rest of the input.
		if all := s.try(s.closing(open...), math.MaxInt); all.Passed || all.Reach >= f.Reach {
			return all
		}
	}
	var all []suspect
	for _, m := range slices.Backward(s.misfits[max(len(s.misfits)-4*mostSuspects, 0):]) {
		bracket, closer := &Frame{Node: m.Bracket, Start: m.Start}, s.indexAt(m.Closer)
		if s.at(closer).indent < s.at(s.indexAt(m.Start)).indent {
			all = append(all, s.suspects([]*Frame{bracket}, closer)...)
		} else if m.Closer < f.Reach {
			all = append(all, suspect{bracket, closer, true})
		}
	}
	all = slices.DeleteFunc(append(all, open...), func(one suspect) bool { return !atEnd && s.tries[one.Start] >= mostTries })
	// When a closer is lost, each one after it closes the wrong thing. So the first suspect is the likeliest.
	slices.SortStableFunc(all, func(a, b suspect) int { return cmp.Or(a.before-b.before, b.Start-a.Start) })
	if len(all) > mostSuspects {
		all = slices.Concat(all[:mostSuspects/2], all[len(all)-mostSuspects/2:])
	}

	var best *candidate
	bestGain := math.MinInt
	for _, one := range all {
		s.tries[one.Start]++
		c := s.try(s.closing(one), f.limit)
		gain := s.misfitsBetween(c.repairs[0].At, f.Reach) - len(slices.DeleteFunc(c.Misfits, func(m Misfit) bool { return m.Closer >= f.Reach }))
		further := c.Passed || c.Reach > f.Reach || atEnd && c.Reach == f.Reach && c.OpenAtEnd < f.OpenAtEnd
		if further && gain >= 0 && (best == nil || cmp.Or(rank(c.Passed)-rank(best.Passed), gain-bestGain) > 0) {
			best, bestGain = c, gain
		}
	}
	return best
}

func (s *search) misfitsBetween(from, to int) (count int) {
	for i := len(s.misfits) - 1; i >= 0 && s.misfits[i].Closer >= from; i-- {
		count += rank(s.misfits[i].Closer < to)
	}
	return count
}

// openBrackets returns those that are open at the failure, or the innermost of them, outermost first.
func openBrackets(f *failure, all bool) (open []*Frame) {
	for frame := f.Deepest; frame != nil && (all || len(open) < 4*mostSuspects); frame = frame.Parent {
		if frame.Role == Brackets && frame.Start < f.Reach {
			open = append(open, frame)
		}
	}
	slices.Reverse(open)
	return open
}

// suspects returns those of some nested brackets that indentation ends at or before token last.
func (s *search) suspects(brackets []*Frame, last int) (found []suspect) {
	type opened struct {
		*Frame
		indent int
	}
	var inside []opened
	for i := 0; i <= last && len(brackets)+len(inside) > 0; i++ {
		if len(inside) == 0 {
			if i = s.indexAt(brackets[0].Start); i > last {
				break
			}
		}
		tok := s.at(i)
		for tok.startsLine && tok.kind != endOfInput && len(inside) > 0 {
			inner := inside[len(inside)-1]
			if tok.indent > inner.indent || tok.indent == inner.indent && s.continuesWith(inner.Node, s.text(i)) {
				break
			}
			found, inside = append(found, suspect{Frame: inner.Frame, before: i}), inside[:len(inside)-1]
		}
		for len(brackets) > 0 && brackets[0].Start < tok.end {
			if s.tries[brackets[0].Start] < mostTries || s.at(last).kind == endOfInput {
				inside = append(inside, opened{brackets[0], tok.indent})
			}
			brackets = brackets[1:]
		}
		// The lines between a bracket and a failure deep inside it are not read again for each mistake.
		if len(inside) > 0 {
			inner := inside[len(inside)-1]
			// Without pages, this would get no further than the next bracket.
			reached := min(s.pastDeeperPages(i, inner.indent), last)
			if len(brackets) > 0 {
				reached = min(reached, max(s.indexAt(brackets[0].Start)-1, i))
			}
			s.deeperUpTo[inner.Start] = max(s.deeperUpTo[inner.Start], reached)
			if i = s.deeperUpTo[inner.Start]; len(brackets) > 0 {
				i = min(i, s.indexAt(brackets[0].Start)-1)
			}
		}
	}
	return found
}

func (s *search) closing(suspects ...suspect) *candidate {
	c, input := new(candidate), s.Parser.Input()
	for _, one := range suspects {
		closer, at := s.closerText(one.Node), s.at(one.before).start
		if one.early {
			c.repairs = append(c.repairs, s.skipping(at, one.before, nil).repairs...)
			c.edits = append(c.edits, &Edit{at, s.at(one.before).end, "", "this " + named(closer) + " closes nothing that is indented as it is", at})
			continue
		}
		c.repairs = append(c.repairs, Repair{At: at, Assumed: []Assumption{{Text: closer}}})
		start, lineBreak := LineStart(input, at), "\n"
		if strings.HasSuffix(input[:start], "\r\n") {
			lineBreak = "\r\n"
		}
		line := indentation(input, s.at(s.indexAt(one.Start)).start) + closer + lineBreak
		c.edits = append(c.edits, &Edit{start, start, line, named(closer) + " is missing before this line", at})
	}
	return c
}

// finish completes an input that stops short.
func (s *search) finish(f *failure) *candidate {
	end := len(s.Parser.Input())
	var closers []Assumption
	var text strings.Builder
	for _, bracket := range slices.Backward(openBrackets(f, true)) {
		closer := s.closerText(bracket.Node)
		if closers = append(closers, Assumption{Text: closer}); s.isWordPart(int(closer[0])) {
			text.WriteByte('\n')
		}
		text.WriteString(closer)
	}
	closed := &candidate{repairs: []Repair{{At: end, Assumed: closers}}}
	if len(closers) > 0 && s.try(closed, math.MaxInt).Passed {
		at := s.at(f.index - 1).end
		closed.edits = []*Edit{{at, at, text.String(), closersNamed(closers), at}}
		return closed
	}
	if c := s.try(&candidate{repairs: []Repair{{At: end, Finishes: true}}}, math.MaxInt); c.Passed {
		return c
	}
	return nil
}

// emptyBlock completes a header whose block has not been written yet, so that what it declares is known.
func (s *search) emptyBlock(f *failure) *candidate {
	tok, input := s.at(f.index), s.Parser.Input()
	if !s.indented || !s.Automatic || s.Goal != Whole || !tok.startsLine || f.Reach > tok.start || s.at(f.index-1).kind != newline ||
		tok.indent > s.at(f.index-1).indent || tok.depth > 0 {
		return nil
	}
	c := s.try(&candidate{repairs: []Repair{{At: LineStart(input, tok.start), Finishes: true}}}, f.limit)
	if s.evidenceOf(f, c, f.index) != strong {
		return nil
	}
	return c
}

// finishEarlier is finish without the last few tokens, for what has only just begun.
func (s *search) finishEarlier(f *failure) *candidate {
	finish := Repair{At: len(s.Parser.Input()), Finishes: true}
	for back := 1; back <= min(lookBack, f.index); back++ {
		c := s.skipping(s.at(f.index-back).start, f.index-1, nil)
		if c.repairs = append(c.repairs, finish); s.try(c, math.MaxInt).Passed {
			return c
		}
	}
	return nil
}

func closersNamed(closers []Assumption) string {
	if len(closers) == 1 {
		return named(closers[0].Text) + " is missing here"
	}
	return named(closers[0].Text) + " and " + strconv.Itoa(len(closers)-1) + " more closers are missing here"
}
