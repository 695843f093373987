package search

import (
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
)

// mostWeighed is how many mistakes of an input are all weighed in full. After those, an undeclared name is
// just that. One changed declaration can leave thousands of them, and a full search makes some thirty trials for each.
const mostWeighed = 10

// mostNameTokens bounds a name of several tokens, such as a.b.c.
const mostNameTokens = 16

// isUse reports whether a node takes only declared names.
func isUse(n *graph.Node) bool {
	_, isOnNames := n.Property.(*context.Names)
	return isOnNames && n.Hints.Pure
}

// holdersOfUses returns the nodes that are uses of declared names, or have one inside.
func (s *Shape) holdersOfUses() map[*graph.Node]bool {
	holders := map[*graph.Node]bool{}
	for pending := slices.DeleteFunc(slices.Clone(s.info.Nodes), func(n *graph.Node) bool { return !isUse(n) }); len(pending) > 0; pending = pending[1:] {
		if n := pending[0]; !holders[n] {
			holders[n], pending = true, append(pending, s.info.Parents(n)...)
		}
	}
	return holders
}

// undeclaredName returns the reading that a failure is only a name which lacks its declaration, or nil.
// The parse has to get past its line or statement, or else on to another name that has to be declared.
// It leaves in f a survey of the name's start.
func (s *search) undeclaredName(f *failure) *candidate {
	if len(s.holdsUse) == 0 || len(s.Mistakes) < mostWeighed || !s.seesLines() {
		return nil
	}
	for _, start := range s.startsOfName(f.Reach, s.repairedUpTo) {
		f.Survey = s.Parser.SurveyAt(nil, start)
		for _, use := range s.usesIn(f.Survey) {
			for _, last := range s.endsOfName(s.indexAt(start)) {
				c := s.skipping(start, last, nil)
				c.repairs[0].Assumed = []Assumption{{Hole: use, Harm: Holed}}
				if s.try(f, c, f.limit).Reach <= f.Reach {
					continue
				}
				isNextName := func(next int) bool { return len(s.usesIn(s.Parser.SurveyAt(c.repairs, next))) > 0 }
				if s.evidenceOf(f, c, last+1) == strong || slices.ContainsFunc(s.startsOfName(c.Reach, endOf(c.repairs)), isNextName) {
					return c
				}
			}
		}
	}
	return nil
}

// startsOfName returns where a name may start, from a position on, if its refusal is why a parse fails at reach.
// The failure is inside the token in <'$' DECLARED(…)>, and after it in name '(' … / DECLARED(…).
func (s *search) startsOfName(reach, from int) (starts []int) {
	i := s.indexAt(reach)
	mayStart := func(i int) bool {
		return s.mayBeName(i) || s.at(i).kind == mark && !isPunctuation(s.text(i)) && s.touchesName(i)
	}
	if mayStart(i) {
		starts = append(starts, reach, min(s.at(i).start, reach))
	}
	if i > 0 && mayStart(i-1) {
		starts = append(starts, s.at(i-1).start)
	}
	return slices.DeleteFunc(slices.Compact(starts), func(start int) bool { return start < from })
}

func (s *search) mayBeName(i int) bool {
	return (s.at(i).kind == word || s.at(i).kind == quoted) && !s.keywords[s.text(i)]
}

func (s *search) touchesName(i int) bool { return s.mayBeName(i+1) && s.at(i).end == s.at(i+1).start }

// endsOfName returns the tokens with which a name may end that starts with token i: the shortest, and the longest.
func (s *search) endsOfName(i int) []int {
	if s.at(i).kind == mark {
		i++
	}
	last := i
	for next := i + 1; next < i+mostNameTokens && s.at(next).start == s.at(next-1).end; next++ {
		if s.at(next).kind == word {
			last = next
		} else if s.at(next).kind != mark || strings.Trim(s.text(next), ".:/-") != "" {
			break
		}
	}
	return slices.Compact([]int{i, last})
}

// usesIn returns the uses of declared names that a survey wants, or else the tokens that have one inside.
func (s *search) usesIn(survey *Survey) []*graph.Node {
	holders := slices.DeleteFunc(slices.Clone(survey.Wanted), func(n *graph.Node) bool { return !s.holdsUse[n] || !s.IsHole(n) })
	if slices.ContainsFunc(holders, isUse) {
		holders = slices.DeleteFunc(holders, func(n *graph.Node) bool { return !isUse(n) })
	}
	return holders[:min(len(holders), mostHoles)]
}
