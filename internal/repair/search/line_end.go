package search

import (
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/graph"
)

// An unfinished line is completed by asking the parser what it needs at the end, assuming that, and
// asking again. `if f(a +` gets an operand, `)` and `then`. It also gets `end` unless the next line is
// deeper, and so does every block around it that the next line is outside of.

const (
	// mostSupplied is how many tokens may be assumed at the end of a line.
	mostSupplied = 48
	// mostInvented is how many of them may be other than closers and punctuation.
	mostInvented = 5
	// mostStepsTried is after how many of them the reading is tried, besides after the last.
	mostStepsTried = 8
)

// supplied is a token that is assumed at the end of a line.
type supplied struct {
	Assumption
	closes    *Frame // or nil
	endsBlock bool   // that has begun on an earlier line, and the next line is outside it
}

func assumptionsOf(all []supplied) (assumed []Assumption) {
	for _, one := range all {
		assumed = append(assumed, one.Assumption)
	}
	return assumed
}

// completions returns the readings that make some repairs in a line, and then supply what its end lacks.
func (s *search) completions(f *failure, l line, repairs []Repair, cost int) (readings []*candidate) {
	var added []supplied
	for invented := 0; len(added) <= mostSupplied && invented <= mostInvented; {
		survey := s.Parser.SurveyAt(l.with(repairs, added), l.end)
		if len(survey.Wanted) == 0 && !survey.NeedsLineEnd {
			break
		}
		next, goesOn := s.nextSupplied(l, survey)
		if !goesOn || len(added) < mostStepsTried {
			for _, c := range s.endings(l, repairs, added, survey) {
				c.cost += cost
				readings = append(readings, s.tryLine(f, c, l.next))
				// The next line is not to blame for what this one still lacks.
				if goesOn && !next.endsBlock && !l.isJunk && s.stop(c) == s.at(l.next).start {
					c.evidence = none
				}
				// More would only be more to suppose.
				if s.isFlawless(f, c) && !next.endsBlock && !s.isHeader(l) {
					return readings
				}
			}
		}
		if !goesOn {
			break
		}
		added, invented = append(added, next), invented+oneIf(s.isInvented(next.Assumption))
	}
	return readings
}

func (l line) with(repairs []Repair, added []supplied) []Repair {
	if len(added) == 0 {
		return repairs
	}
	return append(slices.Clip(repairs), Repair{At: l.end, Assumed: assumptionsOf(added)})
}

func (s *search) isHeader(l line) bool { return s.indentOf(l.next) > s.at(l.last).indent }

// isInvented reports whether to assume a token adds something, and does not only end or separate things.
func (s *search) isInvented(a Assumption) bool {
	return a.Hole != nil || !isPunctuation(a.Text) && !s.closingWords[a.Text]
}

// endings returns the ways to stop supplying: at once, with a separator, or with what starts or stands for a block.
func (s *search) endings(l line, repairs []Repair, added []supplied, survey *Survey) (endings []*candidate) {
	end := func(added []supplied) *candidate {
		c := &candidate{repairs: l.with(repairs, added)}
		for _, one := range added {
			c.cost += costOfInvention * oneIf(s.isInvented(one.Assumption))
			c.reshapes = c.reshapes || one.closes != nil
		}
		if l.isJunk && slices.ContainsFunc(added, func(one supplied) bool { return !one.endsBlock }) {
			c.cost += costOfLineEnd // That is a mistake of another line.
		}
		if len(repairs) == 0 {
			c.fix = s.fixOfLineEnd(l, added)
		}
		return c
	}
	if len(repairs)+len(added) > 0 {
		endings = append(endings, end(added))
	}
	marks := ",;"
	if s.isHeader(l) {
		marks += openingBrackets
	}
	for _, mark := range strings.Split(marks, "") {
		isMark := func(n *graph.Node) bool { return MatchesText(n, mark) }
		if slices.ContainsFunc(survey.Wanted, isMark) && s.mayLackOpener(mark) && s.at(l.next).kind != endOfInput {
			c := end(append(slices.Clip(added), supplied{Assumption: Assumption{Text: mark, Harm: Damaged}}))
			c.cost++
			endings = append(endings, c)
		}
	}
	// In a layout, a header whose block has not been written yet is kept, and so is a block with no closer yet.
	if s.indented && survey.NeedsLineEnd && !s.isHeader(l) && s.Goal == Whole {
		c, closers := end(added), s.alignedClosers(l, survey)
		c.repairs = append(slices.Clip(c.repairs), Repair{At: s.blockStart(l), Finishes: true})
		c.cost, c.fix, c.reshapes = c.cost+costOfInvention, nil, c.reshapes || len(closers) > 0
		if len(closers) > 0 && len(repairs) == 0 {
			c.fix = s.fixOfLineEnd(l, slices.Concat(added, closers))
		}
		if s.Automatic || len(closers) > 0 {
			endings = append(endings, c)
		}
	}
	return endings
}

// alignedClosers returns those of the blocks of a layout that end with a line, and have closers.
func (s *search) alignedClosers(l line, survey *Survey) (closers []supplied) {
	for block := innermostBracket(survey.Deepest); block != nil && len(closers) < mostSupplied; block = innermostBracket(block.Parent) {
		if _, ok := s.AlignedCloserOf(block.Node); ok && s.endsBefore(block, l.next) {
			closers = append(closers, supplied{Assumption{Text: s.closerText(block.Node)}, block, true})
		}
	}
	return closers
}

// blockStart returns where the parser of a layout looks for the block after a line.
func (s *search) blockStart(l line) int {
	if next := s.at(l.next); next.kind != endOfInput {
		return s.lineStart(next.start)
	}
	return s.at(l.next).start
}

// nextSupplied chooses among the tokens that are needed the one that leads out soonest.
// It reports false if the line is complete, and every block that is still open may stay so.
func (s *search) nextSupplied(l line, survey *Survey) (next supplied, ok bool) {
	if survey.NeedsLineEnd && (s.at(l.last+1).kind == newline || s.at(l.last+1).kind == endOfInput) {
		return s.breakBeforeCloser(l, survey)
	}
	const other, operand, punctuation, closer = 1, 2, 3, 4
	best, texts := 0, map[string]bool{}
	for _, need := range survey.Needed {
		n, one, worth := need.Token, supplied{}, other
		if text := s.textToAssume(n); text != "" {
			one.Assumption = Assumption{Text: text, Harm: Damaged}
		}
		switch bracket := innermostBracket(need.Path); {
		case s.IsHole(n):
			one.Assumption, worth = Assumption{Hole: n, Harm: Holed}, operand
		case one.Text == "":
			continue
		case bracket != nil && one.Text == s.closerText(bracket.Node):
			// A header that takes several lines ends before its block, which is deeper than it.
			startsHere, isOutdented := s.indexAt(bracket.Start) >= l.first, s.endsBefore(bracket, l.next)
			if !startsHere && !isOutdented && one.Text != ")" {
				continue
			}
			isBlock := !startsHere || s.text(l.last) == "{" || s.wordPart[one.Text[0]]
			one.closes, one.endsBlock, worth = bracket, isBlock && isOutdented, closer
			if one.endsBlock || s.at(l.next).kind == endOfInput {
				one.Harm = 0
			}
		case isPunctuation(one.Text):
			worth = punctuation
		default:
			texts[one.Text] = true
		}
		// Of operands the first is the outermost. Of other tokens the last is for the last option, which is the plainest.
		if worth > best || worth == other && best == other {
			next, best = one, worth
		}
	}
	if best == other && len(texts) > 1 {
		next.Harm = Holed // It is a guess.
	}
	return next, best > 0
}

// breakBeforeCloser returns a line break for a complete line that is the last of its block. Where every
// statement ends with one, the parser does not ask for `end` until it has had that.
func (s *search) breakBeforeCloser(l line, survey *Survey) (next supplied, ok bool) {
	if s.indented {
		return next, false // A layout closes its blocks itself.
	}
	for _, need := range survey.Needed {
		block := innermostBracket(need.Path)
		for _, text := range []string{"\n", "\r\n"} {
			if MatchesText(need.Token, text) && block != nil && s.endsBefore(block, l.next) {
				return supplied{Assumption: Assumption{Text: text}, endsBlock: true}, true
			}
		}
	}
	return next, false
}

func innermostBracket(path *Frame) *Frame {
	for path != nil && path.Role != Brackets {
		path = path.Parent
	}
	return path
}

// textToAssume returns a text that a terminal matches and that a repair may supply, or "".
func (s *search) textToAssume(n *graph.Node) string {
	for _, text := range textsOf(n) {
		if s.mayAssume(text) && !isQuote(text) {
			return text
		}
	}
	return ""
}
