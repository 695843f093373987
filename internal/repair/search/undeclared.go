package search

import (
	"slices"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
)

// mostWeighed is how many mistakes of an input are all weighed in full. After those, an undeclared name is
// just that. One changed declaration can leave thousands of them, and a full search makes some thirty trials for each.
const mostWeighed = 10

// undeclaredName returns the reading that the token at a failure is a name which lacks its declaration, or nil.
// The parse has to get past its line or statement, or else on to another name that has to be declared.
func (s *search) undeclaredName(f *failure) *candidate {
	use := s.useAmong(f.Wanted, f.index)
	if use == nil || len(s.Mistakes) < mostWeighed {
		return nil
	}
	c := s.tryEdit(f, tokenEdit{index: f.index, removes: true, assumed: &Assumption{Hole: use, Harm: Holed}})
	if c == nil || c.evidence != strong && s.useAmong(s.Parser.SurveyAt(c.repairs, c.Reach).Wanted, s.indexAt(c.Reach)) == nil {
		return nil
	}
	return c
}

// useAmong returns the first wanted node that takes only declared names, if token i could be a name.
func (s *search) useAmong(wanted []*graph.Node, i int) *graph.Node {
	first := slices.IndexFunc(wanted, func(n *graph.Node) bool {
		_, isOnNames := n.Property.(*context.Names)
		return isOnNames && n.Hints.Pure && s.IsHole(n)
	})
	if kind := s.at(i).kind; first < 0 || kind != word && kind != quoted || s.keywords[s.text(i)] {
		return nil
	}
	return wanted[first]
}
