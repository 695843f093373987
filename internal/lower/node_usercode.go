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

// once returns where the function has got to from pos. It cannot go back.
func (u *userCode) once(s *State, pos int) int {
	s.Seek(s.base + pos)
	if !u.decide(&s.Values) {
		return Fail
	}
	return max(s.Offset()-s.base, pos)
}

// call calls the function at pos, for a match that began at start.
func (u *userCode) call(s *State, start, pos int) int {
	s.Values.Span.Start = s.base + start
	if !u.isWrapped && s.More == nil && s.Source == nil {
		return u.once(s, pos)
	}
	end := u.repeatable(s, pos)
	if end >= 0 && u.takes == u.gives {
		s.Values.DropSecond(u.takes)
	} else {
		s.Values.Drop(u.takes, 1)
	}
	return end
}

// withValue returns f, which pushes what the function gives, as a closure that pushes what is wanted.
func (u *userCode) withValue(f Match, want values.Type) Match {
	if want == values.None {
		return dropping(f, u.gives)
	}
	return f
}

// custom lowers a hand-written parser.
func (l *Lowerer) custom(n *graph.Node, want values.Type) Match {
	u, worth := l.userCodeOf(n, want), l.Of(n).Start.Any()
	hinted := worth != charset.AllSymbols
	return u.withValue(func(s *State, pos int) int {
		// The hints hold in every mode, so that wrong ones cannot make the passes disagree.
		if hinted && !worth.Has(s.Symbol(pos)) {
			return Fail
		}
		return u.call(s, pos, pos)
	}, want)
}

// then lowers a node that passes its kid's value to a function.
func (l *Lowerer) then(n *graph.Node, want values.Type) Match {
	u := l.userCodeOf(n, want)
	kid, decide := l.Lower(n.Kids[0], u.takes), u.decide
	if n.Hints.Blind && !u.isWrapped {
		return u.withValue(func(s *State, pos int) int {
			end := kid(s, pos)
			if end >= 0 && !decide(&s.Values) {
				return Fail
			}
			return end
		}, want)
	}
	return u.withValue(func(s *State, pos int) int {
		end := kid(s, pos)
		if end < 0 {
			return end
		}
		return u.call(s, pos, end)
	}, want)
}
