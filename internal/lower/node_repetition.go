package lower

import (
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/values"
)

// This file has what each kind of repetition makes of the values of its loop.

func (l *Lowerer) repetition(n *graph.Node, want values.Type) Match {
	switch a := n.Action; {
	case want != values.None && a != nil && a.Needs == graph.NeedsRounds:
		return collecting(nil, l.Loop(n, a.Takes[0], true), a.Run)
	case n.Min == 0 && n.Max == 1:
		return l.option(n, want)
	case n.Min <= 1 && n.Max == graph.Unbounded && l.Optimises() && l.ClassOf(n.Kids[0]) != nil:
		return following(l.stepsOf(n))
	}
	r := l.Loop(n, values.None, false)
	return func(s *State, pos int) int {
		end, _ := r.Run(s, pos, 0)
		return end
	}
}

// option lowers a repetition of at most one round, whose value is that of the round.
func (l *Lowerer) option(n *graph.Node, want values.Type) Match {
	var absent func(*values.Stacks)
	switch {
	case want == values.None:
	case n.Action != nil:
		absent = n.Action.Run
	default:
		absent = func(v *values.Stacks) { v.PushZero(want) }
	}
	return l.Loop(n, want, true).atMostOnce(nil, absent)
}

// atMostOnce returns the closure of an option. Afterwards it calls one of two actions, unless that is nil.
// Options are many, and have nothing to loop over unless they are watched.
func (r *Loop) atMostOnce(present, absent func(*values.Stacks)) Match {
	return func(s *State, pos int) int {
		end, count := pos, 0
		if r.watch != nil {
			end, count = r.Run(s, pos, 0)
		} else if r.worth.Has(s.Symbol(pos)) {
			mark := s.Mark()
			if end, count = r.optional(s, pos), 1; end == Fail {
				end, count = pos, 0
				s.Backtrack(mark)
			}
		}
		switch {
		case end < 0:
			return Fail
		case count == 0 && absent != nil:
			absent(&s.Values)
		case count > 0 && present != nil:
			s.Values.Rounds = 1
			present(&s.Values)
		}
		return end
	}
}

// collecting passes the values of a loop to an action, after that of first unless first is nil.
func collecting(first Match, r *Loop, action func(*values.Stacks)) Match {
	return func(s *State, pos int) int {
		count := 0
		if first != nil {
			if pos = first(s, pos); pos < 0 {
				return pos
			}
			count = 1
		}
		if r.min > 0 || r.worth.Has(s.Symbol(pos)) {
			pos, count = r.Run(s, pos, count)
		}
		if pos >= 0 {
			s.Values.Rounds = count
			action(&s.Values)
		}
		return pos
	}
}

// folding lowers a sequence of an item and a repetition, whose values an action combines.
func (l *Lowerer) folding(n *graph.Node) Match {
	a := n.Action
	first, r := l.Child(n, 0, a.Takes[0]), l.Loop(n.Kids[1], a.Takes[1], true)
	var rounds Match = func(s *State, pos int) int {
		end, count := r.Run(s, pos, 0)
		if count > 0 {
			s.Values.Rounds = count
			a.Run(&s.Values)
		}
		return end
	}
	if r.max == 1 {
		rounds = r.atMostOnce(a.Run, nil)
	}
	resume := func(s *State, _, _, pos int) int {
		end := rounds(s, pos)
		if end < 0 {
			s.Values.Drop(a.Takes[0], 1)
		}
		return end
	}
	return l.relaying(func(s *State, pos int) int {
		end := first(s, pos)
		if end < 0 || !r.worth.Has(s.Symbol(end)) {
			return end
		}
		return resume(s, pos, 0, end)
	}, relay{branches: []branch{{charset.AllSymbols, &first}}, goesOn: r.worth, resume: resume})
}
