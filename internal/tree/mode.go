// Package tree is the mode that builds a tree, in the log.
//
// Each node gets its final extent and children when it ends, in build.go. Whoever wants the tree as
// nodes, as a document's items or in print only reads it, with the functions in read.go.
package tree

import (
	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/matchlog"
)

// Mode is the mode.
type Mode struct{ lower.NoChange }

// Prepare says what is logged.
func (Mode) Prepare(_ *lower.Lowerer, needs *lower.Needs) {
	needs.Logs |= analysis.Rules | analysis.Trivia | analysis.Water
	needs.Applied = func(table *graph.Node) func(*lower.State, lower.Application) {
		if !table.MakesNode {
			return nil
		}
		return func(s *lower.State, a lower.Application) { addApplication(&s.Log, table, a) }
	}
}

// Keeps keeps what makes a node.
func (Mode) Keeps(_ *lower.Lowerer, n *graph.Node) bool {
	return n.Field != "" || n.Kind == graph.Trivia || n.Kind == graph.Rule && !n.Hidden()
}

// Wrap logs rules, labels, trivia, water and islands. Only a rule or a label has a node if it is empty.
func (Mode) Wrap(_ *lower.Lowerer, at lower.Seam, f lower.Match) lower.Match {
	n := at.Node
	own := shape{number: matchlog.NumberOf(n), trims: n.Trims}
	switch {
	case at.Kind == lower.Body && !n.Hidden(), at.Kind == lower.Node && n.Field != "":
		return logged(own, true, f)
	case at.Kind == lower.Operand && n.MakesNode:
		own.number = matchlog.RightOperand
		return logged(own, true, f)
	case at.Kind != lower.Node:
		return f
	case n.Kind == graph.Trivia:
		own.flags = matchlog.Trivia
		return logged(own, false, f)
	case n.Kind == graph.Water:
		return logged(own, false, f)
	case n.Kind == graph.NoLeadingWater:
		return island(f)
	default:
		return f
	}
}

func logged(own shape, keepsEmpty bool, f lower.Match) lower.Match {
	return func(s *lower.State, pos int) int {
		first := s.Log.Len()
		end := f(s, pos)
		if end > pos || end == pos && (keepsEmpty || s.Log.Len() > first) {
			addNode(&s.Log, own, first, pos, end)
		}
		return end
	}
}

func island(f lower.Match) lower.Match {
	return func(s *lower.State, pos int) int {
		first := s.Log.Len()
		end := f(s, pos)
		if end >= 0 {
			markIsland(&s.Log, first)
		}
		return end
	}
}

// Watch matters where another mode rules short cuts out. A loop then takes the runs of characters that
// a plain parse would, and those may be trivia or rules.
func (Mode) Watch(l *lower.Lowerer, loop *lower.Loop) {
	if !l.Optimises() && loop.Node.Kind == graph.Repeat && logsInRun(l, loop.Node.Kids[0]) {
		loop.WithoutRuns()
	}
}

func logsInRun(l *lower.Lowerer, round *graph.Node) bool {
	round = l.Core(round)
	if plain := l.Plain(); round.Kind == graph.Choice && plain.ClassOf(round) == nil {
		for _, option := range round.Kids {
			if plain.SureRound(option) != nil {
				return logsInRun(l, option)
			}
		}
	}
	return l.Of(round).Contains&(analysis.Rules|analysis.Trivia) != 0
}
