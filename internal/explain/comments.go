package explain

import (
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/report"
)

// This file is for comments that a grammar spells out itself.

// comment is for a sequence, which may be one.
func comment(l *lower.Lowerer, n *graph.Node, f lower.Match) lower.Match {
	if closer := analysis.CommentCloser(l.Graph, n); closer != "" {
		return blockComment(closer, f)
	}
	if analysis.IsCommentLine(n) && alignsLines(l.Graph) {
		return commentLine(f)
	}
	return f
}

func alignsLines(g *graph.Graph) bool {
	return graph.Shared(g, Mode{}, func() bool {
		return slices.ContainsFunc(g.Nodes, func(n *graph.Node) bool {
			return n.Kind == graph.Nonterminal && n.Kids[0].Kind == graph.Resync
		})
	})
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

// commentLine keeps a look past the indentation, for a comment, from counting as further than a layout that refuses the line.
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
