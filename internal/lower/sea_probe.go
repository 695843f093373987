package lower

import (
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
)

// probe lowers n as an item of a boundary. It answers only whether n matches, and whether it
// consumes anything: if n does, the position returned is past the start but may fall short.
//
// That lets water at the end of n ask if some stop lies ahead, and not where the first one is.
// Finding the first would try the next island, whose water would try the next, to the last.
func (l *Lowerer) probe(n *graph.Node) Match {
	if facts := l.Of(n); !facts.UsesBoundary || facts.LeftCycle != nil {
		return l.match(n)
	}
	f, seen := l.probes[n]
	if !seen {
		l.probes[n] = nil
		f = l.shortened(n)
		l.probes[n] = f
	}
	if f == nil {
		return l.match(n)
	}
	return f
}

func (l *Lowerer) shortened(n *graph.Node) Match {
	switch n.Kind {
	case graph.Water:
		return l.stopAhead(n)
	case graph.Seq:
		return l.probeSequence(n)
	case graph.Choice:
		return choice(l, n.Kids, l.probe)
	case graph.Repeat:
		return l.probeRepetition(n)
	case graph.NoLeadingWater:
		return fenced(l, n, noLeadingWater(l.probe(n.Kids[0])))
	case graph.Cut:
		return cut(l.probe(n.Kids[0]))
	default:
		if n.Wraps() || n.Kind == graph.Rule || n.Kind == graph.Recover {
			return l.probe(n.Kids[0])
		}
		return l.match(n)
	}
}

func (l *Lowerer) probeSequence(n *graph.Node) Match {
	// Once the last item that can fail has matched and something is consumed, the answer is known.
	decisive := len(n.Kids) - 1
	for decisive > 0 && l.Of(n.Kids[decisive]).Infallible {
		decisive--
	}
	exact := l.steps(l.items(n, 0, decisive))
	var rest []Match
	for i := decisive; i < len(n.Kids); i++ {
		rest = append(rest, bounded(l, edge{n, i}, l.probe(n.Kids[i])))
	}
	return func(s *State, pos int) (None, int) {
		end := s.follow(exact, pos)
		for i := 0; i < len(rest) && end >= 0 && (i == 0 || end == pos); i++ {
			_, end = rest[i](s, end)
		}
		return None{}, end
	}
}

func (l *Lowerer) probeRepetition(n *graph.Node) Match {
	if n.Min > 1 || n.Max == 0 || l.commits(n.Kids[0]) {
		return l.match(n)
	}
	round := bounded(l, edge{n, 0}, l.probe(n.Kids[0]))
	if n.Min == 1 {
		return round
	}
	keepsEmpty := n.Max == 1
	return func(s *State, pos int) (None, int) {
		mark := s.Mark()
		if _, end := round(s, pos); end > pos || end == pos && keepsEmpty {
			return None{}, end
		}
		s.Backtrack(mark)
		return None{}, pos
	}
}

// assumption describes a search for any stop that is under way and will try every position ahead.
// A search for the same thing from further on can then say no and leave the answer to it.
type assumption struct {
	bound      *boundary
	properties context.Properties
}

// stopAhead lowers the water of n to a test that it would find a stop.
func (l *Lowerer) stopAhead(n *graph.Node) Match {
	closed, all := l.newScanner(tokenOf(n), true), l.newScanner(tokenOf(n), false)
	byCharacter := tokenOf(n) == nil
	return func(s *State, pos int) (None, int) {
		if s.noWaterAt == pos || s.readBoundary().hasEnd && byCharacter {
			return None{}, pos
		}
		var search assumption
		if byCharacter {
			if search = (assumption{s.boundary, s.Properties()}); search == s.assumed {
				return None{}, Fail
			}
		}
		_, found := closed.scan(s, pos, assumption{})
		if !found {
			_, found = all.scan(s, pos, search)
		}
		if !found {
			return None{}, Fail
		}
		return None{}, pos
	}
}
