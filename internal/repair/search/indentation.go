package search

import (
	"math"
	"slices"
)

// People indent what they mean. This file finds where a reading and the indentation disagree.

const (
	// longestLine is how many tokens a line may have, to be taken for something that a person has typed.
	longestLine = 100
	// longestBlock is how many tokens are searched for the start or the end of some deeper lines.
	longestBlock = 4000
)

// firstOfLine returns the first token of the line of token i, or else i if the line is too long.
func (t *tokens) firstOfLine(i int) (first int, ok bool) {
	for first = i; first >= max(i-longestLine, 0); first-- {
		if first == 0 || t.at(first).startsLine {
			return first, true
		}
	}
	return i, false
}

// nextLine returns the first token of the next line that is not blank, or the end of the input.
func (t *tokens) nextLine(i int) (next int, ok bool) {
	for next = i + 1; next <= i+longestLine; next++ {
		if t.startsText(next) {
			return next, true
		}
	}
	return i, false
}

func (t *tokens) startsText(i int) bool { return t.at(i).startsLine || t.at(i).kind == endOfInput }

// lastBefore returns the last token before token i that is no line break and no comment line, or -1.
func (t *tokens) lastBefore(i int) int {
	for i--; i >= 0 && (t.at(i).kind == newline || t.at(i).kind == remark); {
		i--
	}
	return i
}

// indentOf returns the indentation of the line of token i. The end of the input is left of every line.
func (t *tokens) indentOf(i int) int {
	if t.at(i).kind == endOfInput {
		return -1
	}
	return t.at(i).indent
}

// readLine is a line as a reading has it.
type readLine struct {
	first      int  // a token
	parent     int  // the first token of what it is a part of, or -1
	isMisfit   bool // it is read as a part of something other than what it is indented under
	inBlock    bool // its parent has a closer
	inBrackets bool // something around it has
}

// judgeLines returns the lines that a trial has noted, last first.
func (s *search) judgeLines(c *candidate) (lines []readLine) {
	for line := c.LastLine; line != nil; line = line.Before {
		if i := s.indexAt(line.Start); s.at(i).startsLine && s.at(i).start == line.Start {
			parent, role := s.parentOfLine(c, i, line.Path)
			lines = append(lines, readLine{i, parent, s.isMisfit(c, i, parent, role), role == Brackets, line.Path != nil && line.Path.Open > 0})
		}
	}
	return lines
}

func (s *search) isMisfit(c *candidate, i, parent int, role Role) bool {
	text, indent, parentIndent := s.text(i), s.at(i).indent, -1
	if parent >= 0 {
		parentIndent = s.at(parent).indent
	}
	for _, r := range c.repairs {
		switch tok := s.at(i); {
		case r.At != tok.start:
		case r.Skip == nil:
			// The line may have started with the closer, as in `}.run();`.
			if n := len(r.Assumed); n > 0 && s.closingWords[r.Assumed[n-1].Text] && tok.kind != quoted && !s.isWordPart(int(text[0])) && indent == parentIndent {
				return false
			}
		case len(r.Assumed) > 0 && s.closingWords[r.Assumed[0].Text]:
			return indent != parentIndent
		case len(r.Assumed) > 0:
			text = r.Assumed[0].Text
		default:
			text = s.text(s.indexAt(r.Skip.Resume))
			if gap := r.Skip.Resume - r.Skip.End; gap > 1 {
				indent += gap // It was typed into the indentation.
			}
		}
	}
	if s.closingWords[text] {
		return false // Closers are noted as Misfits.
	}
	before := s.lastBefore(i)
	switch {
	case indent <= parentIndent+oneIf(role != Brackets && parent >= 0 && !s.indented): // One blank may be a slip.
		return indent < parentIndent || !s.innerWords[text] && text != "{" && (!s.indented || role == Brackets || !s.keywords[text])
	case before < 0 || indent <= s.at(before).indent+1:
		return false
	default:
		// A line that is deeper than the one before belongs to what starts there.
		first, _ := s.firstOfLine(before)
		return parentIndent < s.at(before).indent || parent >= first && s.interruptsBlock(first, indent)
	}
}

// parentOfLine returns the first token of the innermost thing on a path that has begun before token i, or -1.
func (s *search) parentOfLine(c *candidate, i int, path *Frame) (int, Role) {
	for frame := path; frame != nil; frame = frame.Parent {
		first := s.pastSkips(c, s.indexAt(frame.Start))
		switch {
		case frame.Role == Round && frame.Node.Max == 1:
			continue
		case frame.Role == Brackets && frame.StartsAssumed && s.startsText(first):
			return s.lastBefore(first), Brackets // An assumed opener ends the line before.
		case frame.Role == Round || frame.Role == Marked:
			first = s.pastSkips(c, s.pastSeparator(first))
		}
		if first < i {
			return first, frame.Role
		}
	}
	return -1, Round
}

// pastSeparator returns the first token of the next line if token i only leads over to that, or else i.
func (s *search) pastSeparator(i int) int {
	if tok := s.at(i); tok.kind != newline && (tok.startsLine || tok.kind != mark && !s.keywords[s.text(i)]) {
		return i
	}
	next := i + 1
	for s.at(next).kind == newline || s.at(next).kind == remark {
		next++
	}
	if s.startsText(next) {
		return next
	}
	return i
}

// pastSkips returns the first token from i on that neither a reading nor an earlier repair passes over.
func (s *search) pastSkips(c *candidate, i int) int {
	for i < s.resumesAt[i] {
		i = s.resumesAt[i]
	}
	for _, r := range c.repairs {
		if tok := s.at(i); r.Skip != nil && len(r.Assumed) == 0 && r.At <= tok.start && tok.start < r.Skip.Resume {
			i = s.indexAt(r.Skip.Resume)
		}
	}
	return i
}

// interruptsBlock reports whether the line that starts with token first stands far to the left, amid the lines
// of a block: the next line, which has some indentation, is deeper by more than the file's usual step.
func (s *search) interruptsBlock(first, nextIndent int) bool {
	own, above := s.at(first).indent, s.at(s.lastKeptBefore(first)).indent
	if above <= own || s.innerWords[s.text(first)] {
		return false
	}
	for i := first - 1; i > max(first-longestLine*4, 0); i-- {
		if outer := s.at(i).indent; outer < above && s.lastKeptBefore(i+1) == i {
			return nextIndent-own > above-outer && nextIndent-above <= above-outer
		}
	}
	return false
}

// lastKeptBefore is lastBefore without the lines that repairs have passed over. An earlier conflict
// marker says nothing about how the file is indented.
func (s *search) lastKeptBefore(i int) int {
	last := s.lastBefore(i)
	for last > max(i-longestLine, 0) {
		first, _ := s.firstOfLine(last)
		if s.resumesAt[first] <= last {
			break
		}
		last = s.lastBefore(first)
	}
	return last
}

func (c *candidate) lineAt(first int) (line readLine, ok bool) {
	for _, line := range c.lines {
		if line.first == first {
			return line, true
		}
	}
	return line, false
}

// readsAsOwnLine reports whether a reading has got past token i, which starts a line, as its indentation says.
func (c *candidate) readsAsOwnLine(i int) bool {
	line, ok := c.lineAt(i)
	return ok && !line.isMisfit
}

// ownMisfitLines counts the lines that both have read, and that are misfits only for c.
// Those of a file that is not indented, or oddly, are misfits for every reading.
func (s *search) ownMisfitLines(f *failure, c, other *candidate) (count int) {
	// A layout does not read such a line at all, but fails at it.
	count = oneIf(c.Reach > f.Reach && s.failsAtIndentation(c.Reach) && other.readsAsOwnLine(s.indexAt(c.Reach)))
	for _, line := range c.lines {
		if !line.isMisfit {
			continue
		}
		first, _ := s.firstOfLine(line.parent)
		tok, parent := s.at(line.first), s.at(first)
		// An item that is written so, after the mistake, is not made better by losing its first line.
		if parent.start >= endOf(c.repairs) && other.skips(parent.start) {
			continue
		}
		before := s.at(s.lastBefore(line.first))
		switch {
		case other.readsAsOwnLine(line.first):
			count++
		case other.skips(tok.start):
			// It is out of line with the one before, at the very place of the mistake.
			count += oneIf(tok.indent != before.indent && before.start <= f.Reach)
		case s.stop(other) == tok.start && other.evidence != none:
			// The other has ended the line before, and this one starts with a mistake of its own.
			count += oneIf(!line.inBlock && endOf(c.repairs) >= before.start)
		}
	}
	return count
}

func (c *candidate) skips(pos int) bool {
	return slices.ContainsFunc(c.repairs, func(r Repair) bool { return r.At <= pos && pos < r.end() })
}

// newMisfits returns how many more closers up to a position are misfits with a reading than without it.
func (s *search) newMisfits(c *candidate, upTo int) (count int) {
	from := FirstChanged(c.repairs)
	for _, m := range c.Misfits {
		count += oneIf(from <= m.Closer && m.Closer <= upTo)
	}
	for _, m := range slices.Backward(s.misfits) {
		if m.Closer < from {
			break
		}
		// To lose a whole block does not put its closer right.
		count -= oneIf(!c.skips(m.Closer) || !c.skips(m.Closer-1))
	}
	return count
}

// isFlawless reports whether a reading gets on, and agrees with the indentation around the failure.
func (s *search) isFlawless(f *failure, c *candidate) bool {
	if !c.Passed || s.newMisfits(c, c.limit) > 0 {
		return false
	}
	if !s.seesLines() {
		return true
	}
	next, _ := s.nextLine(f.index)
	return !slices.ContainsFunc(c.lines, func(line readLine) bool { return line.isMisfit && line.first <= next })
}

// joinsLines reports whether a reading skips a line break of a layout, and goes on with the same item after it.
func (s *search) joinsLines(f *failure, c *candidate) bool {
	return s.indented && s.seesLines() && slices.ContainsFunc(c.repairs, func(r Repair) bool {
		if r.Skip == nil {
			return false
		}
		first, next := s.indexAt(r.At), s.indexAt(r.Skip.Resume)
		line, isRead := c.lineAt(next)
		if s.at(first).kind == newline && next > first {
			return len(f.openBrackets(1)) == 0
		}
		return isRead && next > first && !s.at(first).startsLine && !line.inBrackets && line.isMisfit
	})
}

// failsAtIndentation reports whether a layout has refused the depth of a line at reach.
func (s *search) failsAtIndentation(reach int) bool {
	if !s.indented || !s.seesLines() || reach == math.MaxInt {
		return false
	}
	tok := s.at(s.indexAt(reach))
	return tok.startsLine && reach < tok.start && tok.kind != endOfInput
}

// failsAtSameIndentation reports whether a reading has only got to another of the lines that are too deep.
func (s *search) failsAtSameIndentation(f *failure, c *candidate) bool {
	if c.Reach <= f.Reach || !s.failsAtIndentation(f.Reach) || !s.failsAtIndentation(c.Reach) {
		return false
	}
	if c.readsAsOwnLine(f.index) {
		return false // It has mended that line, and this is another mistake, such as a second header with no block.
	}
	for i := s.indexAt(c.Reach); i > f.index; i-- {
		if s.at(i).startsLine && s.at(i).indent < s.at(f.index).indent {
			return false
		}
	}
	return true
}

// isNearHeader reports whether the line of the failure is deeper than the one before, or the one after than it.
// A repair there may have opened or closed a block.
func (s *search) isNearHeader(f *failure) bool {
	if !s.seesLines() {
		return false
	}
	first, _ := s.firstOfLine(f.index)
	next, _ := s.nextLine(f.index)
	return s.indentOf(next) > s.at(f.index).indent || first > 0 && s.indentOf(first) > s.at(s.lastBefore(first)).indent
}
