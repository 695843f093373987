package search

import "slices"

// evidence is how sure it is that what stops a repair is another mistake, and not the repair.
type evidence int

const (
	none   evidence = iota
	weak            // it has read to the end of an item or a line
	strong          // it has read beyond that
)

// convincing is how many tokens are weak evidence, wherever they end.
const convincing = 6

// evidenceOf judges what a repair has read from token i on.
func (s *search) evidenceOf(f *failure, c *candidate, i int) (found evidence) {
	switch {
	case c.Passed:
		return strong
	case c.Reach <= f.Reach:
		return none
	}
	reached := s.failingToken(c.Reach)
	for j := i; j < reached; j++ {
		switch {
		case s.text(j) == ";" || j > f.index && s.at(j).startsLine:
			return strong
		case j == f.index && j+1 < reached && addsPunctuation(c) && c.readsAsOwnLine(j):
			return strong // The line before has been ended, and an item has begun with this one.
		case j-i+1 >= convincing || s.endsItem(j) || s.text(j) == "{" || s.at(j+1).startsLine || s.at(j+1).kind == endOfInput && c.OpenAtEnd > 0:
			found = weak
		}
	}
	// What was put in place of the last token of a line may be followed by a mistake at once.
	if reached == i && i > f.index && s.at(i).startsLine && assumesEnd(c) {
		return weak
	}
	return found
}

func addsPunctuation(c *candidate) bool {
	last := c.repairs[len(c.repairs)-1]
	return last.Skip == nil && len(last.Assumed) > 0 && isPunctuation(last.Assumed[0].Text)
}

func assumesEnd(c *candidate) bool {
	assumed := c.repairs[len(c.repairs)-1].Assumed
	return len(assumed) > 0 && (assumed[0].Hole != nil || isPunctuation(assumed[0].Text))
}

// isPunctuation reports whether text only ends or separates things, so that to assume it invents nothing.
func isPunctuation(text string) bool {
	return slices.Contains([]string{",", ";", ")", "]", "}", "\n", "\r\n"}, text)
}

func (s *search) endsItem(i int) bool {
	text := s.text(i)
	return text != "" && (text[len(text)-1] == ';' || isPunctuation(text))
}
