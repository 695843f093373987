package incremental

import (
	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/explain"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/repair"
	"github.com/atoll-peg/atoll/internal/tree"
)

// Mode is the mode. Its closures need a Document to be attached.
type Mode struct{ lower.NoChange }

// Role says that the input comes from the document.
func (Mode) Role() lower.Role { return lower.Supplies }

// purpose is what a pass makes of the rounds that it reads.
type purpose uint8

const (
	onlyMatches purpose = iota // as inside a lookahead; it saves nothing
	buildsTree
	explains
	findsLosses
)

func purposeOf(l *lower.Lowerer) purpose {
	switch {
	case l.Has(tree.Mode{}):
		return buildsTree
	case l.Has(explain.Mode{}):
		return explains
	case l.Has(repair.Mode{}):
		return findsLosses
	default:
		return onlyMatches
	}
}

// Prepare rules short cuts out, since a document needs every round and every keyword.
func (Mode) Prepare(l *lower.Lowerer, needs *lower.Needs) {
	needs.EveryCall = true
	needs.AlwaysUndo = needs.AlwaysUndo || purposeOf(l) != onlyMatches
	needs.Trivia = needs.Trivia || purposeOf(l) == buildsTree
}

// Wrap keeps the window in order, and adds the marks of keywords and names to a tree.
func (Mode) Wrap(l *lower.Lowerer, at lower.Seam, f lower.Match) lower.Match {
	if purposeOf(l) == buildsTree {
		f = marking(l, at, f)
	}
	// Every pass can be given a seed that has grown over saved rounds.
	if at.Kind == lower.Node && (l.Of(at.Node).LeftCycle != nil || purposeOf(l) != onlyMatches && turnsBack(l, at.Node)) {
		return keepingWindow(f)
	}
	return f
}

// Watch has a repetition with no values and no maximum save its rounds, and use those that are saved.
func (Mode) Watch(l *lower.Lowerer, r *lower.Loop) {
	n, aim := r.Node, purposeOf(l)
	if aim == onlyMatches || r.Counted || n.Kind != graph.Repeat || n.Max != graph.Unbounded || n == l.Root || l.ClassOf(n.Kids[0]) != nil {
		return
	}
	// Away from repairs, most repetitions make the same tree as if there were none.
	facts := l.Of(n)
	differs := aim != buildsTree || facts.UsesBoundary || facts.Contains&analysis.Recovery != 0
	r.Add(watch(kindOfRounds{n.ID, aim, differs && l.Has(repair.Mode{})}, n.Min))
}
