// Package cover is the mode that finds which parts of a written grammar some inputs use.
package cover

import (
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/matchlog"
	"github.com/atoll-peg/atoll/internal/values"
)

// Used reads each input without recovery, and returns the places of the nodes that it uses.
//
// A match that is given up later is no use: "a *= b" does not test the operator "*". But one in a lookahead
// is, and so is every match in an input that is rejected, since those have no other way to count.
func Used(start *graph.Node, inputs []string, maxDepth int) (map[*graph.Origin]bool, error) {
	program, err := lower.Compile(start, values.None)
	if err != nil {
		return nil, err
	}
	count := len(program.Nodes)
	m := &mode{used: make([]bool, count), matched: make([]bool, count), looksAhead: make([]bool, count), followed: map[int]bool{}}
	for _, n := range program.Nodes {
		if len(n.Kids) > 0 && (n.Kind == graph.And || n.Kind == graph.Not || n.Kind == graph.Water) {
			m.looksAhead[n.Kids[0].ID] = true
		}
	}
	recognise := program.Entry([]lower.Mode{m}, values.None, false)
	for _, input := range inputs {
		s := program.Acquire(lower.Settings{MaxDepth: maxDepth})
		s.Load(input, context.Position{Line: 1, Column: 1})
		s.Begin()
		if end, halt := s.Run(recognise, 0); halt == nil {
			m.finish(s, end == len(input))
			s.Release()
		}
		clear(m.matched)
		clear(m.followed)
	}
	places := map[*graph.Origin]bool{}
	for _, n := range program.Nodes {
		if m.used[n.ID] {
			places[n.Origin] = true
		}
	}
	return places, nil
}

// mode notes each match in the log, from which backtracking removes it.
type mode struct {
	lower.NoChange
	// These are by node.
	used       []bool
	matched    []bool // at any time, in this input
	looksAhead []bool // its parent undoes it even if it matches

	followed map[int]bool // the links of the log that have been read, by their start
}

func (m *mode) finish(s *lower.State, accepted bool) {
	if accepted {
		m.useLog(&s.Log, 0)
		return
	}
	for id, matched := range m.matched {
		m.used[id] = m.used[id] || matched
	}
}

// useLog counts the matches from an index on. Links nest without limit, so it keeps its own stack.
func (m *mode) useLog(log *matchlog.Log, from int) {
	var links []matchlog.Entry
	use := func(list *matchlog.List, from, to int) {
		for i := from; i < to; i++ {
			if e := list.At(i); !e.Is(matchlog.Link) {
				m.used[e.Ref] = true
			} else if !m.followed[e.Start()] {
				m.followed[e.Start()], links = true, append(links, *e)
			}
		}
	}
	use(&log.List, from, log.Len())
	for ; len(links) > 0; links = links[1:] {
		use(&log.Sealed, links[0].Start(), links[0].End())
	}
}

// Role keeps the mode on where an observer is off: in a negative lookahead, and in the token of a sea's water.
func (*mode) Role() lower.Role { return lower.Supplies }

func (*mode) Prepare(_ *lower.Lowerer, needs *lower.Needs) {
	needs.EveryCall, needs.AlwaysUndo = true, true
}

func (*mode) Keeps(_ *lower.Lowerer, n *graph.Node) bool { return n.Origin != nil }

// Insists has an option tried even where its own lookahead rules it out, since that lookahead then matches.
func (*mode) Insists(*lower.Lowerer, *graph.Node) func(*lower.State, int) bool {
	return func(*lower.State, int) bool { return true }
}

func (m *mode) Wrap(_ *lower.Lowerer, at lower.Seam, match lower.Match) lower.Match {
	if at.Kind != lower.Node || at.Node.Origin == nil && !m.looksAhead[at.Node.ID] {
		return match
	}
	id := at.Node.ID
	return func(s *lower.State, pos int) int {
		first := s.Log.Len()
		end := match(s, pos)
		if end < 0 {
			return end
		}
		m.matched[id] = true
		if !m.used[id] {
			s.Log.Add(matchlog.Spanning(uint32(id), matchlog.Note, pos, end))
		}
		if m.looksAhead[id] {
			m.useLog(&s.Log, first)
		}
		return end
	}
}
