package search

import (
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
)

// Stretch is a part of the grammar that matches a comment or a string: text in which nothing is a token.
type Stretch struct {
	Node     *graph.Node
	From, To int // which items of the sequence Node; both 0 for all of Node
	Index    int // in Shape.Stretches

	kind   tokenKind
	opener string
	first  charset.Symbols
}

// isFreeText reports whether n is, or may be, a loop over nearly any character, blanks among them.
func (s *Shape) isFreeText(n *graph.Node) bool {
	if s.info.Of(n).Recursive {
		return false
	}
	return slices.ContainsFunc(optionsOf(n), func(option *graph.Node) bool {
		option = content(option)
		switch {
		case option.Kind != graph.Repeat:
			return false
		case option.Max == 1:
			return s.isFreeText(option.Kids[0])
		default:
			return s.startsAnywhere(option)
		}
	})
}

func (s *Shape) startsAnywhere(n *graph.Node) bool {
	first := s.firstCharacters(n)
	return first.Has(' ') && s.takesNearlyAnything(n) && s.info.Of(n).Contains&analysis.Water == 0
}

// findRemark notes a comment that the grammar reads as it does anything else, and not as trivia:
// a mark, and all the rest of the line. It returns which item of the sequence n is the mark.
func (s *Shape) findRemark(n *graph.Node) (index int, ok bool) {
	if n.Kind != graph.Seq {
		return 0, false
	}
	index = slices.IndexFunc(n.Kids, func(kid *graph.Node) bool { return !s.IsBlank(kid) && !s.isTrivia(kid) })
	if index < 0 || index+1 == len(n.Kids) {
		return 0, false
	}
	opener, body := s.withoutTrivia(n.Kids[index]), s.withoutTrivia(n.Kids[index+1])
	marks := textsOf(opener)
	if len(marks) == 0 || s.traitsOf(opener)&hasWords != 0 || s.wordPart[marks[0][0]] || !s.isFreeText(body) {
		return 0, false
	}
	notTaken := s.firstCharacters(body).Not()
	if !notTaken.Has('\n') || len(marksIn(notTaken)) > 0 {
		return 0, false
	}
	for _, mark := range marks {
		if !slices.Contains(s.remarkMarks, mark) {
			s.remarkMarks = append(s.remarkMarks, mark)
		}
	}
	return index, true
}

// withoutTrivia returns what a token is made of.
func (s *Shape) withoutTrivia(n *graph.Node) *graph.Node {
	n = content(n)
	if n.Kind == graph.Seq && len(n.Kids) == 2 && content(n.Kids[1]).Kind == graph.Repeat && s.traitsOf(n.Kids[1])&hasTrivia != 0 {
		return content(n.Kids[0])
	}
	return n
}

func (s *Shape) isMark(n *graph.Node) bool {
	first := n.Leading()
	return first.Kind == graph.Literal && strings.TrimSpace(first.Text) != "" && s.traitsOf(n)&(hasTrivia|hasWords) == 0
}

func (s *Shape) isComment(n *graph.Node) bool {
	if n.Kind == graph.Trivia && n.Name != "" && n.Kids[0].Unwrapped().Kind != graph.Choice {
		return true
	}
	n = content(n)
	if n.Kind != graph.Seq || len(n.Kids) < 2 || !s.isMark(n.Kids[0]) || isQuote(n.Leading().Text) || s.info.Of(n).UsesBoundary {
		return false
	}
	// A comment that nests has a recursive loop.
	return slices.ContainsFunc(n.Kids[1:], func(kid *graph.Node) bool {
		return s.isFreeText(kid) || content(kid).Kind == graph.Repeat && s.startsAnywhere(kid)
	})
}

func isQuote(text string) bool { return text != "" && strings.ContainsAny(text[:1], "\"'`") }

// longestOpener is how many items may stand before the text of a string, as in [==[.
const longestOpener = 3

// findQuoted notes the items of a sequence that are a mark, free text, and perhaps a closing mark.
// It returns nil for a string with expressions in it, whose items stay part of the structure.
func (s *Shape) findQuoted(n *graph.Node) *Stretch {
	if s.findInterpolated(n) {
		return nil
	}
	body := slices.IndexFunc(n.Kids, s.isFreeText)
	if body < 1 || !s.isMark(n.Kids[body-1]) || s.info.Of(n).UsesBoundary {
		return nil
	}
	from := body - 1
	if body <= longestOpener && s.isMark(n.Kids[0]) && n.Kids[0].Leading().Text == n.Kids[from].Leading().Text {
		from = 0
	}
	to := body + 1
	if to < len(n.Kids) && n.Kids[to].Leading().Kind == graph.Literal && !s.IsBlank(n.Kids[to].Leading()) {
		to = min(to+body-from, len(n.Kids))
	} else if first := s.firstCharacters(n.Kids[body]); first.Has('\n') {
		return nil // With no end of its own, it is only a part of some other token.
	}
	found := &Stretch{Node: n, From: from, To: to, kind: quoted, opener: n.Kids[from].Leading().Text, first: s.info.Of(n.Kids[from]).Start.Consuming}
	if i := slices.IndexFunc(s.Stretches, func(known *Stretch) bool { return known.Node == n }); i < 0 {
		s.Stretches = append(s.Stretches, found)
	}
	return found
}

// findInterpolated notes a string with expressions in it: a quote, a loop that leads to a LOOSE, and a quote.
// It is one token like any other string, although its parts are repaired as structure.
func (s *Shape) findInterpolated(n *graph.Node) bool {
	isQuoteMark := func(kid *graph.Node) bool { return s.isMark(kid) && isQuote(kid.Leading().Text) }
	from := slices.IndexFunc(n.Kids, isQuoteMark)
	if from < 0 || from+3 > len(n.Kids) || !isQuoteMark(n.Kids[from+2]) || s.info.Of(n).UsesBoundary {
		return false
	}
	opener, loop := n.Kids[from], n.Kids[from+1]
	if content(loop).Kind != graph.Repeat || !s.info.Of(loop).Start.Consuming.Has(' ') || !leadsToLoose(loop, map[*graph.Node]bool{}) {
		return false
	}
	if !slices.ContainsFunc(s.Stretches, func(known *Stretch) bool { return known.Node == n }) {
		s.Stretches = append(s.Stretches, &Stretch{Node: n, From: from, To: from + 3, kind: quoted, opener: opener.Leading().Text, first: s.info.Of(opener).Start.Consuming})
	}
	return true
}

func leadsToLoose(n *graph.Node, seen map[*graph.Node]bool) bool {
	if seen[n] {
		return false
	}
	seen[n] = true
	return n.Spacing == graph.Loose || slices.ContainsFunc(n.Kids, func(kid *graph.Node) bool { return leadsToLoose(kid, seen) })
}
