package lower

import (
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/values"
)

// userCode is the function of a Func or a Then.
type userCode struct {
	decide       func(*values.Stacks) bool
	takes, gives values.Type
	// repeatable calls it in the general way, in which it leaves the value that it takes on the stack.
	// A mode may want to call it twice, and so may a window that turns out to be too short.
	repeatable Match
	isWrapped  bool
	unwanted   values.Type // what it gives, if that has to be dropped
}

func (l *Lowerer) userCodeOf(n *graph.Node, want values.Type) *userCode {
	a := n.Action
	u := &userCode{decide: a.Decide, gives: a.Gives, isWrapped: !l.Optimises()}
	if len(a.Takes) > 0 {
		u.takes = a.Takes[0]
	}
	if a.Bind != nil {
		u.decide = a.Bind(l.Graph)
	} else if a.Check != nil && want == values.None {
		u.decide, u.gives = a.Check, values.None
	}
	if want == values.None {
		u.unwanted = u.gives
	}
	once := func(s *State, pos int) int {
		s.Values.Duplicate(u.takes)
		return u.once(s, pos)
	}
	u.repeatable = l.wrap(Seam{Kind: Code, Node: n, Value: u.gives}, func(s *State, pos int) int {
		if s.Source != nil {
			return s.Source.Ask(n, once, u.gives, pos)
		}
		for before := s.Properties(); ; s.SetProperties(before) {
			end := once(s, pos)
			if !s.Starved() || !s.ReadMore(len(s.in)-pos) {
				return end
			}
			if end >= 0 {
				s.Values.Drop(u.gives, 1)
			}
		}
	})
	return u
}

// reached returns where a function that started at pos has got to. It cannot go back.
func (s *State) reached(pos int) int { return max(s.Offset()-s.base, pos) }

func (u *userCode) once(s *State, pos int) int {
	s.Seek(s.base + pos)
	if !u.decide(&s.Values) {
		return Fail
	}
	return s.reached(pos)
}

// isDirect reports whether one call will do.
func (u *userCode) isDirect(s *State) bool { return !u.isWrapped && s.More == nil && s.Source == nil }

// call calls the function at pos, in the general way.
func (u *userCode) call(s *State, pos int) int {
	end := u.repeatable(s, pos)
	if end >= 0 && u.takes == u.gives {
		s.Values.DropSecond(u.takes)
	} else {
		s.Values.Drop(u.takes, 1)
	}
	return end
}

// custom lowers a hand-written parser.
func (l *Lowerer) custom(n *graph.Node, want values.Type) Match {
	u, worth := l.userCodeOf(n, want), l.Of(n).Start.Any()
	hinted := worth != charset.AllSymbols
	match := func(s *State, pos int) (end int) {
		// The hints hold in every mode, so that wrong ones cannot make the passes disagree.
		if hinted && !worth.Has(s.Symbol(pos)) {
			return Fail
		}
		if u.isDirect(s) {
			// This is u.once, which is too large to be inlined.
			s.Seek(s.base + pos)
			if !u.decide(&s.Values) {
				return Fail
			}
			end = s.reached(pos)
		} else {
			s.Values.Span.Start = s.base + pos
			end = u.call(s, pos)
		}
		if end >= 0 && u.unwanted != values.None {
			s.Values.Drop(u.unwanted, 1)
		}
		return end
	}
	if n.Hints.SeesGap {
		return showingGap(match)
	}
	return match
}

// then lowers a node that passes its kid's value to a function.
func (l *Lowerer) then(n *graph.Node, want values.Type) Match {
	if l.isConversion(n) {
		return l.converting(n, want)
	}
	u := l.userCodeOf(n, want)
	kid := l.Lower(n.Kids[0], u.takes)
	return func(s *State, pos int) int {
		end := kid(s, pos)
		if end < 0 {
			return end
		}
		s.Values.Span.Start = s.base + pos
		if u.isDirect(s) {
			end = u.once(s, end)
		} else {
			end = u.call(s, end)
		}
		if end >= 0 && u.unwanted != values.None {
			s.Values.Drop(u.unwanted, 1)
		}
		return end
	}
}
