// Package explain is the mode that finds out why an input does not match: what was expected at the
// furthest place that the parse reached. Package report puts that into words.
package explain

import (
	"cmp"
	"math"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/internal/values"
)

// Mode is the mode. Its closures need Reset to have been called.
type Mode struct{ lower.NoChange }

// Prepare asks for every call, since each may expect something.
func (Mode) Prepare(_ *lower.Lowerer, needs *lower.Needs) {
	needs.EveryCall, needs.OpenStops = true, true
	needs.Memoize = func(s *lower.State, run lower.Match, pos int) (int, lower.Note) {
		c := Of(s)
		outer := c.Open()
		end := run(s, pos)
		return end, c.take(outer)
	}
}

// Keeps keeps what changes a message.
func (Mode) Keeps(_ *lower.Lowerer, n *graph.Node) bool {
	return n.Kind == graph.Label || n.Kind == graph.Lexeme || n.Kind == graph.Trivia || n.Kind == graph.Rule && n.Component != ""
}

// Insists has a hopeless call made only near the error. Elsewhere it is enough that it would have failed.
func (Mode) Insists(_ *lower.Lowerer, n *graph.Node) func(*lower.State, int) bool {
	if n.Kind == graph.Not {
		return nil
	}
	return func(s *lower.State, pos int) bool {
		c := Of(s)
		if c.Matters(pos) {
			return true
		}
		c.FailedAt(pos)
		return false
	}
}

// Wrap notes failures, and edits those of a node's parts.
func (Mode) Wrap(l *lower.Lowerer, at lower.Seam, f lower.Match) lower.Match {
	switch n := at.Node; at.Kind {
	case lower.Terminal:
		if n.Kind == graph.Func {
			return custom(at, f)
		}
		return terminal(n, f)
	case lower.Code:
		if n.Kind == graph.Then {
			return judging(at, f)
		}
	case lower.Node:
		return node(l, at, f)
	case lower.Child:
		if n.Kind == graph.Operators {
			return operator(n, at.Kid, f)
		}
		return bracket(n, at.Kid, f)
	case lower.Body:
		return InComponent(n, f)
	case lower.Operand:
		return operand(l, n, f)
	case lower.Unchained:
		return unchained(f)
	case lower.Fenced:
		// How the island would have gone is beside the point.
		return editing(f, func(_ *lower.State, c *Collector, pos, _ int) {
			c.Clear()
			c.miss(pos, unexplained)
		})
	default:
	}
	return f
}

func node(l *lower.Lowerer, at lower.Seam, f lower.Match) lower.Match {
	switch n := at.Node; n.Kind {
	case graph.Label:
		return label(l, n, f)
	case graph.Lexeme:
		return lexeme(f)
	case graph.Trivia:
		return trivia(f)
	case graph.Seq:
		return comment(l, n, bracketed(n, f))
	case graph.Then:
		return editing(f, func(*lower.State, *Collector, int, int) {}) // so that judging discards no more than the kid's
	case graph.Repeat:
		// That a word could have gone on is true, but never the news.
		if at.Value == values.None && n.Max == graph.Unbounded && l.ClassOf(n.Kids[0]) != nil {
			return lexeme(f)
		}
	case graph.Water, graph.AtBoundary:
		return boundary(n, f)
	default:
	}
	return f
}

func terminal(n *graph.Node, f lower.Match) lower.Match {
	miss := report.Miss{Want: report.WantOf(n)}
	return func(s *lower.State, pos int) int {
		end := f(s, pos)
		if end < 0 {
			c := Of(s)
			c.miss(pos, miss)
			if miss.Keyword != "" && c.Matters(pos) {
				c.typo.Consider(miss.Keyword, wordFrom(s, pos), s.Base()+pos)
			}
		}
		return end
	}
}

// wordFrom returns the input from pos on, with all of the word that starts there.
func wordFrom(s *lower.State, pos int) string {
	for report.EndsInWord(s.Input()[pos:]) && s.ReadMore(0) {
		continue
	}
	return s.Input()[pos:]
}

// editing collects the failures of f apart, and lets edit change them before they join the others.
func editing(f lower.Match, edit func(s *lower.State, c *Collector, pos, end int)) lower.Match {
	return func(s *lower.State, pos int) int {
		c := Of(s)
		outer := c.Open()
		end := f(s, pos)
		edit(s, c, pos, end)
		c.Close(outer)
		return end
	}
}

func label(l *lower.Lowerer, n *graph.Node, f lower.Match) lower.Match {
	return labelled(f, report.Miss{Want: report.WantOf(n)}, l.Of(n).Optional)
}

// labelled replaces the expectations of f, unless it got past its start. A parser that matches
// there is still wanted only if it is optional.
func labelled(f lower.Match, label report.Miss, optional bool) lower.Match {
	return editing(f, func(_ *lower.State, c *Collector, pos, end int) {
		if c.Furthest() == pos || c.Furthest() < pos && end < 0 {
			c.keepCauses()
			if end != pos || optional {
				c.miss(pos, label)
			}
		}
	})
}

func lexeme(f lower.Match) lower.Match {
	return editing(f, func(_ *lower.State, c *Collector, _, end int) {
		if end >= 0 {
			c.keepCauses()
		}
	})
}

// trivia also notes where the token before ends.
func trivia(f lower.Match) lower.Match {
	return editing(f, func(s *lower.State, c *Collector, pos, end int) {
		if end < 0 {
			return
		}
		c.forgetCommentsBefore(s.Base() + end)
		c.keepCauses()
		if end > pos && c.Matters(end) {
			c.triviaStarts[end] = min(cmp.Or(c.triviaStarts[end], math.MaxInt), pos+1)
		}
	})
}

// InComponent puts the failures of f down to the component of n, if it has one.
func InComponent(n *graph.Node, f lower.Match) lower.Match {
	if n.Component == "" {
		return f
	}
	return editing(f, func(_ *lower.State, c *Collector, _, _ int) {
		for i, miss := range c.own() {
			if miss.Component == "" {
				c.own()[i].Component = n.Component
			}
		}
	})
}

// boundary notes what the items of the boundary expected, where none has matched.
func boundary(n *graph.Node, f lower.Match) lower.Match {
	return func(s *lower.State, pos int) int {
		end := f(s, pos)
		if end >= 0 {
			return end
		}
		if n.Kind == graph.Water {
			pos = s.WaterEnd
		}
		c := Of(s)
		c.miss(pos, unexplained)
		if c.Matters(pos) {
			s.TryStopsOpenly(pos, func() { c.ExpectEnd(pos) })
		}
		return end
	}
}
