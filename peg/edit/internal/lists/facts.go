package lists

import (
	"fmt"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
)

// This file has what can be told of one expression of a grammar.

const whiteSpace = " \t\r\n\f\v"

var (
	whiteClass = charset.Of(whiteSpace)
	breakClass = charset.Of("\r\n")
)

// fact is a question about expressions, whose answers are kept. A recursive rule gets "no" while it is being asked about.
type fact func(*graph.Node) bool

func newFact(g *graph.Graph, holds func(n *graph.Node, self fact) bool) fact {
	asked, answers := make([]bool, len(g.Nodes)), make([]bool, len(g.Nodes))
	var self fact
	self = func(n *graph.Node) bool {
		if !asked[n.ID] {
			asked[n.ID] = true
			answers[n.ID] = holds(n, self)
		}
		return answers[n.ID]
	}
	return self
}

func (f fact) all(nodes []*graph.Node) bool {
	return !slices.ContainsFunc(nodes, func(n *graph.Node) bool { return !f(n) })
}

func (f fact) any(nodes []*graph.Node) bool { return slices.ContainsFunc(nodes, f) }

// consumers returns the kids whose text is a part of n's. What continues a line is not looked into, since it is neither a comment nor the end of a line.
func consumers(n *graph.Node) []*graph.Node {
	if isCalled(n, "CONTINUATION") {
		return nil
	}
	switch n.Kind {
	case graph.And, graph.Not, graph.Water:
		return nil
	case graph.Resync, graph.Recover:
		return n.Kids[:1]
	default:
		return n.Kids
	}
}

// reaching returns whether an expression consumes through one that passes a test. Unlike newFact, it is exact on recursive rules.
func reaching(g *graph.Graph, test fact) fact {
	parents, reaches := make([][]*graph.Node, len(g.Nodes)), make([]bool, len(g.Nodes))
	var found []*graph.Node
	for _, n := range g.Nodes {
		for _, kid := range consumers(n) {
			parents[kid.ID] = append(parents[kid.ID], n)
		}
		if test(n) {
			found = append(found, n)
		}
	}
	for ; len(found) > 0; found = found[1:] {
		if n := found[0]; !reaches[n.ID] {
			reaches[n.ID], found = true, append(found, parents[n.ID]...)
		}
	}
	return func(n *graph.Node) bool { return reaches[n.ID] }
}

func isCalled(n *graph.Node, name string) bool { return n.Kind == graph.Nonterminal && n.Name == name }

func makesNode(n *graph.Node) bool {
	return n.Kind == graph.Rule && !n.Hidden() || n.Field != "" || n.MakesNode
}

// isBlank is for what takes white space and nothing else, as [ \t]* does.
func isBlank(n *graph.Node, self fact) bool {
	switch n.Kind {
	case graph.Literal:
		return n.Text != "" && strings.Trim(n.Text, whiteSpace) == ""
	case graph.Char:
		return n.Class.Minus(whiteClass).IsEmpty()
	default:
		return len(consumers(n)) > 0 && n.Kind != graph.Trivia && !makesNode(n) && self.all(consumers(n))
	}
}

// isSilent is for what takes no code: trivia, white space, lookaheads and the tests of a layout.
func isSilent(n *graph.Node, self fact) bool {
	switch n.Kind {
	case graph.Trivia, graph.And, graph.Not, graph.End, graph.AtBoundary:
		return true
	case graph.Literal, graph.Char:
		return n.IsEmpty() || isBlank(n, self)
	case graph.Func:
		return !n.Hints.Consumes && (n.Hints.Local || n.Hints.InPlace)
	default:
		return n.Kind != graph.Water && !isCalled(n, "TEXT") && self.all(consumers(n))
	}
}

// needsLine is for what cannot match without starting or ending a line.
func needsLine(n *graph.Node, self fact) bool {
	switch n.Kind {
	case graph.Literal:
		return strings.ContainsAny(n.Text, "\r\n")
	case graph.Char:
		return n.Class.Minus(breakClass).IsEmpty()
	case graph.Choice:
		options := slices.DeleteFunc(slices.Clone(n.Kids), func(option *graph.Node) bool { return option.Leading().Kind == graph.End })
		return len(options) > 0 && self.all(options)
	case graph.Repeat:
		return n.Min > 0 && self(n.Kids[0])
	case graph.Operators:
		return false
	default:
		return isCalled(n, "ALIGN") || isCalled(n, "NEWLINE") || self.any(consumers(n))
	}
}

// wraps reports whether n takes exactly the text of its first kid, and is neither trivia nor a nonterminal.
func wraps(n *graph.Node) bool {
	switch n.Kind {
	case graph.Trivia, graph.Nonterminal:
		return false
	case graph.Cut, graph.Then, graph.Scope, graph.Region, graph.Recover, graph.NoLeadingWater:
		return true
	default:
		return n.Wraps()
	}
}

func core(n *graph.Node) *graph.Node {
	for wraps(n) {
		n = n.Kids[0]
	}
	return n
}

// shapes numbers expressions so that those which are written alike, as the two in "x (',' x)*", have one number.
type shapes struct {
	byNode    map[*graph.Node]int
	byWriting map[string]int
}

func (s *shapes) of(n *graph.Node) int {
	n = core(n)
	if shape, known := s.byNode[n]; known {
		return shape
	}
	writing := fmt.Sprintf("%d %q %q %d %d", n.Kind, n.Name, n.Text, n.Min, n.Max)
	if n.Kind == graph.Rule || n.Kind == graph.Func {
		writing = fmt.Sprint("node ", n.ID)
	} else {
		for _, kid := range n.Kids {
			writing += fmt.Sprint(" ", s.of(kid))
		}
	}
	if s.byWriting[writing] == 0 {
		s.byWriting[writing] = len(s.byWriting) + 1
	}
	s.byNode[n] = s.byWriting[writing]
	return s.byNode[n]
}
