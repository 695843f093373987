package explain

import (
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/report"
)

// This file is for comments that a grammar spells out itself.

// layout is what the comments of a grammar need to know of it.
type layout struct {
	inTrivia    []bool // by node
	alignsLines bool
}

func layoutOf(l *lower.Lowerer) layout {
	return graph.Shared(l.Graph, Mode{}, func() layout {
		found := layout{inTrivia: make([]bool, len(l.Nodes))}
		var mark func(n *graph.Node)
		mark = func(n *graph.Node) {
			if !found.inTrivia[n.ID] && n.Kind != graph.Not {
				found.inTrivia[n.ID] = true
				for _, kid := range n.Kids {
					mark(kid)
				}
			}
		}
		for _, n := range l.Nodes {
			if n.Kind == graph.Trivia && n.Name == "" {
				mark(n)
			}
			found.alignsLines = found.alignsLines || n.Kind == graph.Nonterminal && n.Kids[0].Kind == graph.Resync
		}
		return found
	})
}

// comment is for a sequence, which may be one.
func comment(l *lower.Lowerer, n *graph.Node, f lower.Match) lower.Match {
	if len(n.Kids) < 2 {
		return f
	}
	closer := markAtStart(n.Kids[len(n.Kids)-1])
	switch grammar := layoutOf(l); {
	case grammar.inTrivia[n.ID] && markAtStart(n) != "" && closer != "" && slices.ContainsFunc(n.Kids, isLoop):
		return blockComment(closer, f)
	case grammar.alignsLines && isBlanks(n.Kids[0]) && markAtStart(n.Kids[1]) != "":
		return commentLine(f)
	default:
		return f
	}
}

func markAtStart(n *graph.Node) string {
	if first := n.Leading(); first.Kind == graph.Literal {
		return strings.TrimSpace(first.Text)
	}
	return ""
}

func isLoop(n *graph.Node) bool { return n.Leading().Kind == graph.Repeat && n.Leading().Max > 1 }

var blanks = charset.Of(" \t")

func isBlanks(n *graph.Node) bool {
	if !isLoop(n) {
		return false
	}
	round := n.Leading().Kids[0].Leading()
	return round.Kind == graph.Literal && round.Text == " " || round.Kind == graph.Char && round.Class.Minus(blanks).IsEmpty()
}

// blockComment gives a cause to a comment that runs into the end of the input. Trivia would drop a mere expectation.
func blockComment(closer string, f lower.Match) lower.Match {
	cause := report.UnclosedComment(closer)
	return editing(f, func(s *lower.State, c *Collector, pos, end int) {
		if last := c.Furthest(); end < 0 && last > pos && s.Symbol(last) == charset.End {
			c.Clear()
			c.miss(last, report.Miss{Want: &report.Want{Failure: context.Failure{Offset: s.Base() + pos, Cause: cause}, Placed: true}})
		}
	})
}

// forgetCommentsBefore drops the causes about comments that have been read in another way after all.
func (c *Collector) forgetCommentsBefore(offset int) {
	c.keep(func(m report.Miss) bool {
		_, isUnclosed := m.Cause.(report.UnclosedComment) //nolint:errorlint // it is never wrapped
		return !isUnclosed || m.Offset >= offset
	})
}

// commentLine is for blanks and then a mark, as in ' '* '#'. To have looked past the indentation for
// a comment is not to have got further than a layout that refuses it.
func commentLine(f lower.Match) lower.Match {
	return editing(f, func(s *lower.State, c *Collector, pos, end int) {
		first := c.Furthest()
		if end >= 0 || first <= pos {
			return
		}
		in := s.Reveal(pos-1, first)
		if (pos == 0 || in[pos-1] == '\n' || in[pos-1] == '\r') && strings.Trim(in[pos:first], " \t") == "" {
			c.Clear()
			c.FailedAt(pos)
		}
	})
}
