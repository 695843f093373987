package lists

import (
	"strings"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/matchlog"
)

// role is what an entry of the log stands for. It is kept in the entry's tags.
type role = uint8

const (
	aRule    role = iota // a node of the tree that is no label
	aRun                 // all the rounds of a repetition
	aRound               // one of them
	aPart                // what may be an item, or a part of one
	aToken               // in which white space is code
	aTrivia              // with its comments
	aComment             // if it is in trivia
	aBlank               // white space that the grammar does not call trivia
	aWater               // whose white space is as that of trivia
	aText                // the raw lines of a layout
)

// mode logs the structure that a tree leaves out.
type mode struct{ lower.NoChange }

func (mode) Prepare(_ *lower.Lowerer, needs *lower.Needs) {
	needs.EveryCall, needs.AlwaysUndo = true, true
	needs.Applied = func(table *graph.Node) func(*lower.State, lower.Application) {
		if !table.MakesNode {
			return nil
		}
		return func(s *lower.State, a lower.Application) { add(&s.Log, table, aRule, a.LogStart, a.Start, a.End) }
	}
}

func (mode) Keeps(l *lower.Lowerer, n *graph.Node) bool {
	return n.Kind == graph.Rule && !n.Hidden() || len(grammarOf(l.Graph).rolesOf(n)) > 0
}

// rolesOf returns the roles of a match of n, from the innermost on.
func (g *grammar) rolesOf(n *graph.Node) (roles []role) {
	switch {
	case n.Kind == graph.Trivia:
		roles = append(roles, aTrivia)
	case n.Kind == graph.Lexeme:
		roles = append(roles, aToken)
	case n.Kind == graph.Water:
		roles = append(roles, aWater)
	case isCalled(n, "TEXT"):
		roles = append(roles, aText)
	case n.Kind == graph.Choice && g.whenEmpty[n.ID] != nil:
		roles = append(roles, aRun)
	case !wraps(n) && n.Kind != graph.Rule && g.blank(n):
		roles = append(roles, aBlank)
	}
	if g.isComment[n.ID] {
		roles = append([]role{aComment}, roles...)
	}
	if g.shapeOf[n.ID] != 0 {
		roles = append(roles, aPart)
	}
	return roles
}

func (mode) Wrap(l *lower.Lowerer, at lower.Seam, f lower.Match) lower.Match {
	g, n := grammarOf(l.Graph), at.Node
	switch {
	case at.Kind == lower.Body && !n.Hidden():
		return logged(n, aRule, false, f)
	case at.Kind == lower.Child && g.forms[n.ID] != nil:
		return logged(n, aRound, false, f)
	case at.Kind == lower.Node:
		for _, r := range g.rolesOf(n) {
			f = logged(n, r, r == aBlank || r == aComment && !g.hasNodes(n) || r == aToken && !g.hasNodes(n) && !g.hasTrivia(n), f)
		}
	}
	return f
}

// Watch logs the runs of repetitions. Where a value is wanted, the rounds of a list are no node of their own.
func (mode) Watch(l *lower.Lowerer, loop *lower.Loop) {
	if g, n := grammarOf(l.Graph), loop.Node; g.forms[n.ID] != nil || g.whenEmpty[n.ID] != nil {
		loop.WithoutRuns()
		loop.Add(func(s *lower.State, at lower.Progress) (lower.Watcher, lower.Progress) {
			return &run{n, s.Log.Len(), at.Pos}, at
		})
	}
}

type run struct {
	node         *graph.Node
	first, start int
}

func (*run) Before(_ *lower.State, at lower.Progress) (lower.Progress, lower.Step) {
	return at, lower.GoOn
}

func (*run) KeepsValue(*lower.State) bool { return true }

func (r *run) End(s *lower.State, at lower.Progress, matched bool) {
	if matched {
		add(&s.Log, r.node, aRun, r.first, r.start, at.Pos)
	}
}

// logged adds an entry for each match of f. If it is opaque, the entries inside it are dropped.
func logged(n *graph.Node, r role, opaque bool, f lower.Match) lower.Match {
	return func(s *lower.State, pos int) int {
		first := s.Log.Len()
		end := f(s, pos)
		// A token that starts with white space is no string, but the grammar's own way to write a gap.
		if r == aToken && end > pos && strings.IndexByte(whiteSpace, s.Input()[pos]) >= 0 {
			return end
		}
		if end >= 0 && opaque {
			s.Log.Truncate(first)
		}
		if end > pos || end == pos && (r < aToken || s.Log.Len() > first) {
			add(&s.Log, n, r, first, pos, end)
		}
		return end
	}
}

func add(log *matchlog.Log, n *graph.Node, r role, first, start, end int) {
	entry := matchlog.Spanning(uint32(n.ID), matchlog.Note, start, end)
	entry.Inside, entry.Tags = uint32(log.Len()-first), r
	log.Add(entry)
}

// walk calls visit for each entry of a log, before and after those inside it.
func walk(log *matchlog.Log, visit func(e *matchlog.Entry, entering bool)) {
	type level struct {
		entry   matchlog.Entry
		waiting int // how many entries wait when it ends
	}
	var path []level
	whole := log.Whole(0, 0, 0)
	for waiting := log.Children(nil, &whole); len(waiting) > 0 || len(path) > 0; {
		if last := len(path) - 1; last >= 0 && path[last].waiting == len(waiting) {
			visit(&path[last].entry, false)
			path = path[:last]
			continue
		}
		next := waiting[len(waiting)-1]
		path = append(path, level{next.Entry, len(waiting) - 1})
		visit(&path[len(path)-1].entry, true)
		waiting = log.Children(waiting[:len(waiting)-1], &next)
	}
}
