package events

import (
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
)

// sureness makes closures that match a node only up to where its caller can no longer turn to something else:
// all that is left of it either cannot fail, or is behind a cut. Where the node fails before that, so do they.
type sureness struct {
	*facts
	l     *lower.Lowerer
	known map[question]shortened
}

// question is a node, and whether a cut in it binds the one who asks. It does not if a choice or a repetition lies between.
type question struct {
	node     *graph.Node
	cutBinds bool
}

type shortened struct {
	match lower.Match
	size  int // in nodes, as if none were shared
}

// mostShortened bounds the work that backtracking can repeat, since such closures do without the memo.
const mostShortened = 256

func newSureness(l *lower.Lowerer, known *facts) *sureness {
	return &sureness{known, l, map[question]shortened{}}
}

func (f *facts) isSure(q question) bool {
	return f.Of(q.node).Infallible || q.cutBinds && f.commits.has(q.node)
}

func (c *sureness) of(q question) shortened {
	found, seen := c.known[q]
	if !seen {
		whole := shortened{c.l.Recognise(q.node), 1}
		c.known[q] = whole // for a recursion
		found = c.shorten(q)
		if found.match == nil || found.size > mostShortened {
			found = whole
		}
		c.known[q] = found
	}
	return found
}

func nothing(_ *lower.State, pos int) int { return pos }

func (c *sureness) shorten(q question) shortened {
	switch n := q.node; {
	case c.isSure(q):
		return shortened{nothing, 1}
	case n.Kind == graph.Seq:
		return c.sequence(n, q.cutBinds)
	case n.Kind == graph.Choice:
		return c.choice(n)
	case n.Kind == graph.Repeat && n.Min == 1 && !c.Of(n.Kids[0]).Commits:
		round := c.of(question{n.Kids[0], false})
		return shortened{c.l.Bounded(n, 0, round.match), round.size + 1}
	case n.Kind == graph.Water:
		return shortened{c.l.Probe(n), 1}
	case c.passesOn(n):
		return c.wrapper(n, c.of(question{n.Kids[0], q.cutBinds}))
	default:
		return shortened{}
	}
}

// lastUnsure returns the index of the last item of a sequence at which it may yet be given up.
func (f *facts) lastUnsure(n *graph.Node, cutBinds bool) int {
	last := len(n.Kids) - 1
	for last > 0 && f.isSure(question{n.Kids[last], cutBinds}) {
		last--
	}
	return last
}

func (c *sureness) sequence(n *graph.Node, cutBinds bool) shortened {
	last := c.lastUnsure(n, cutBinds)
	tail := c.of(question{n.Kids[last], cutBinds})
	head, rest := c.l.Items(n, 0, last), c.l.Bounded(n, last, tail.match)
	return shortened{func(s *lower.State, pos int) int {
		if pos = head(s, pos); pos < 0 {
			return pos
		}
		return rest(s, pos)
	}, tail.size + 1}
}

func (c *sureness) choice(n *graph.Node) shortened {
	size := 1
	match := firstOf(c.facts, n.Kids, func(option *graph.Node) lower.Match {
		own := c.of(question{option, false})
		size += own.size
		return own.match
	})
	return shortened{match, size}
}

// firstOf returns a choice between the closures of some options.
func firstOf(known *facts, options []*graph.Node, closureOf func(*graph.Node) lower.Match) lower.Match {
	matches := make([]lower.Match, len(options))
	for i, option := range options {
		matches[i] = closureOf(option)
	}
	return func(s *lower.State, pos int) int {
		mark, symbol := s.Mark(), s.Symbol(pos)
		for i, match := range matches {
			if start := &known.Of(options[i]).Start; !start.Consuming.Has(symbol) && !start.Empty.Has(symbol) {
				continue
			}
			if end := match(s, pos); end != lower.Fail {
				return max(end, lower.Fail)
			}
			s.Backtrack(mark)
		}
		return lower.Fail
	}
}

// wrapper need not end a scope, since nothing is matched after it.
func (c *sureness) wrapper(n *graph.Node, kid shortened) shortened {
	inner := kid.match
	switch {
	case c.l.AddsDepth(n):
		kid.match = func(s *lower.State, pos int) int { return s.Nested(inner, pos) }
	case n.Kind == graph.Region:
		enter := n.Enter(c.Graph)
		kid.match = func(s *lower.State, pos int) int {
			enter(&s.Context)
			return inner(s, pos)
		}
	}
	return kid
}
