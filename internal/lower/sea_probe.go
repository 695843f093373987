package lower

import (
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/values"
)

// probe lowers n as an item of a boundary. It answers only whether n matches, and whether it
// consumes anything: if n does, the position returned is past the start but may fall short.
//
// That lets water at the end of n ask if some stop lies ahead, and not where the first one is.
// Finding the first would try the next island, whose water would try the next, to the last.
func (l *Lowerer) probe(n *graph.Node) Match {
	if facts := l.Of(n); !facts.UsesBoundary || facts.LeftCycle != nil {
		return l.Recognise(n)
	}
	f, seen := l.probes[n]
	if !seen {
		l.probes[n] = nil
		f = l.shortened(n)
		l.probes[n] = f
	}
	if f == nil {
		return l.Recognise(n)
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
		return l.choice(n, n.Kids, l.probe)
	case graph.Repeat:
		return l.probeRepetition(n)
	case graph.NoLeadingWater:
		return l.island(n, l.probe(n.Kids[0]), values.None)
	case graph.Cut:
		return cut(l.probe(n.Kids[0]))
	default:
		if n.Wraps() || n.Kind == graph.Rule || n.Kind == graph.Recover {
			return l.probe(n.Kids[0])
		}
		return l.Recognise(n)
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
		rest = append(rest, l.Bounded(n, i, l.probe(n.Kids[i])))
	}
	return func(s *State, pos int) int {
		end := s.follow(exact, pos)
		for i := 0; i < len(rest) && end >= 0 && (i == 0 || end == pos); i++ {
			end = rest[i](s, end)
		}
		return end
	}
}

func (l *Lowerer) probeRepetition(n *graph.Node) Match {
	if n.Min > 1 || n.Max == 0 || l.commits(n.Kids[0]) {
		return l.Recognise(n)
	}
	round := l.Bounded(n, 0, l.probe(n.Kids[0]))
	if n.Min == 1 {
		return round
	}
	keepsEmpty := n.Max == 1
	return func(s *State, pos int) int {
		mark := s.Mark()
		if end := round(s, pos); end > pos || end == pos && keepsEmpty {
			return end
		}
		s.Backtrack(mark)
		return pos
	}
}

// stopSearch describes a search for any stop that is under way and will try every position ahead.
// A search for the same thing from further on can then say no and leave the answer to it.
type stopSearch struct {
	bound      *Boundary
	properties context.Properties
}

// stopAhead lowers the water of n to a test that it would find a stop.
func (l *Lowerer) stopAhead(n *graph.Node) Match {
	closed, all := l.newScanner(n, true), l.newScanner(n, false)
	byCharacter := TokenOf(n) == nil
	return func(s *State, pos int) int {
		defer func() { s.skippedTo = -1 }()
		if s.noWaterAt == pos || s.ReadBoundary().hasEnd && byCharacter {
			return pos
		}
		var search stopSearch
		if byCharacter {
			search = stopSearch{s.boundary, s.Properties()}
			if search == s.openSearch {
				// That one will have skipped to here, and so cannot find a keyword that starts where this does.
				if s.mayFollowWord(pos) && s.stopsAt(pos, true) {
					return pos
				}
				return Fail
			}
		}
		_, found := closed.scan(s, pos, stopSearch{})
		if !found {
			_, found = all.scan(s, pos, search)
		}
		if !found {
			return Fail
		}
		return pos
	}
}
