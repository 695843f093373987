package lower

import (
	"slices"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/values"
)

// conversion is the action of a node that matches what its one kid does, and makes its value of that kid's.
type conversion struct {
	run    func(*values.Stacks)
	decide func(*values.Stacks) bool // in place of run, if it may refuse the match
	needs  graph.Need
	trims  bool
}

// isConversion includes a Then whose code needs nothing but the value, unless a mode may want to listen to that.
func (l *Lowerer) isConversion(n *graph.Node) bool {
	return (n.Kind == graph.Map || n.Kind == graph.Span) && n.Action != nil || n.Kind == graph.Then && n.Hints.Blind && l.Optimises()
}

// converting lowers a conversion. Those directly below it, and the taking of a text, cost no further closure.
func (l *Lowerer) converting(n *graph.Node, want values.Type) Match {
	var chain []conversion
	unwanted := values.None
	for merges := true; merges; merges = want != values.None && l.isUnwrapped(n) && l.isConversion(n) {
		own := conversion{run: n.Action.Run, needs: n.Action.Needs, trims: n.Kind == graph.Span}
		if n.Kind == graph.Then {
			u := l.userCodeOf(n, want)
			own.decide, unwanted = u.decide, max(unwanted, u.unwanted)
		}
		chain, want, n = append(chain, own), n.Action.Takes[0], n.Kids[0]
		for want != values.None && l.isUnwrapped(n) && l.handsOn(n) {
			n = n.Kids[0]
		}
	}
	slices.Reverse(chain)
	takesText := want != values.None && l.isUnwrapped(n) && (n.Kind == graph.Text || hasTextAsValue(n))
	if takesText {
		want = values.None
	}
	var token *automaton
	if want == values.None && l.Optimises() {
		token = soleAutomaton(l.stepsOf(n))
	}
	var kid Match
	if token == nil {
		kid = l.Lower(n, want)
	}
	return func(s *State, pos int) (end int) {
		if token != nil {
			end = token.match(s, pos)
		} else {
			end = kid(s, pos)
		}
		if end < 0 {
			return end
		}
		if takesText {
			s.Values.PushText(s.Excerpt(pos, end))
		}
		for i := range chain {
			c := &chain[i]
			if c.needs != graph.NeedsNothing {
				s.Values.Span = context.Span{Start: s.base + pos, End: s.base + end}
				if c.trims {
					s.Values.Span = s.Span(pos, end)
				}
				if c.needs == graph.NeedsText {
					s.Values.PushText(s.Excerpt(pos, s.Values.Span.End-s.base))
				}
			}
			if c.decide == nil {
				c.run(&s.Values)
			} else if !c.decide(&s.Values) {
				return Fail
			}
		}
		if unwanted != values.None {
			s.Values.Drop(unwanted, 1)
		}
		return end
	}
}

// isUnwrapped reports whether no mode has a use for n's own closure.
func (l *Lowerer) isUnwrapped(n *graph.Node) bool {
	return l.Optimises() && !l.keeps(n) && l.Of(n).LeftCycle == nil
}

// handsOn reports whether n does nothing but match its kid and hand on the value.
func (l *Lowerer) handsOn(n *graph.Node) bool {
	if n.Kind == graph.Rule {
		return l.inlinesWithValue(n)
	}
	return l.transparent(n) && n.Action == nil && n.ValueDepth == 0 && n.Kind != graph.Text && !hasTextAsValue(n)
}

// twice lowers a node that matches as its kid does, and has the value of a node further down.
func (l *Lowerer) twice(n *graph.Node, want values.Type) Match {
	inner := n
	for range n.ValueDepth {
		inner = inner.Kids[0]
	}
	forValue, match := l.Lower(inner, want), l.Recognise(n.Kids[0])
	return func(s *State, pos int) int {
		mark := s.Mark()
		end := forValue(s, pos)
		if end < 0 {
			return end
		}
		s.Backtrack(mark)
		if end = match(s, pos); end < 0 {
			s.Values.Drop(want, 1)
		}
		return end
	}
}
