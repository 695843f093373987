package format

import (
	"strings"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/matchlog"
)

// mode logs what a tree leaves out: each kid of a sequence, a repetition or a table of operators,
// and each place where trivia may be, even if none is there.
type mode struct{ lower.NoChange }

// What an entry of the log is. For an edge its Ref is that edge's number, and otherwise the ID of a node.
const (
	edgeEntry uint8 = iota
	ruleEntry
	triviaEntry
	commentEntry
	waterEntry
	signalEntry
)

// signal is a nonterminal that says something about the gap that it stands in.
type signal uint8

const (
	noSignal signal = iota
	endsLine
	aligns
	opensBlock
	closesBlock
	opensPrefixed // closesBlock ends it too
	opensHanging
	opensFolded
	opensBrackets
	closesScope // the end of one of the three before
	rawText
	statedMargin
	touching
	sameLine
)

var signals = map[string]signal{
	"NEWLINE": endsLine, "ALIGN": aligns, "INDENT": opensBlock, "DEDENT": closesBlock,
	"HANGING": opensHanging, "FOLDED": opensFolded, "BRACKETS": opensBrackets,
	"TEXT": rawText, "MARGIN": statedMargin, "TOUCHING": touching, "SAME_LINE": sameLine,
}

// prefixedName, followed by the prefix, names the step that ends a block behind a prefix.
const prefixedName = "PREFIXED "

func signalOf(n *graph.Node) signal {
	if n.Kind != graph.Nonterminal && n.Kind != graph.Func {
		return noSignal
	}
	return signals[n.Name]
}

func factsOf(l *lower.Lowerer) *facts {
	type key struct{}
	return graph.Shared(l.Graph, key{}, func() *facts { return newFacts(l.Info) })
}

// Prepare rules out the short cuts, which would splice sequences into each other.
func (mode) Prepare(_ *lower.Lowerer, needs *lower.Needs) {
	needs.EveryCall, needs.AlwaysUndo = true, true
}

// Keeps keeps the wrappers that are logged.
func (mode) Keeps(_ *lower.Lowerer, n *graph.Node) bool {
	return n.Kind == graph.Trivia || signalOf(n) != noSignal
}

// Wrap logs.
func (mode) Wrap(l *lower.Lowerer, at lower.Seam, match lower.Match) lower.Match {
	switch f, n := factsOf(l), at.Node; {
	case at.Kind == lower.Child && f.isOpen(n) && n.Kind != graph.Water && bare(n.Kids[at.Kid], 0).Kind != graph.Trivia:
		return logged(edgeEntry, f.firstEdge[n.ID]+at.Kid, match)
	case at.Kind == lower.Body && f.isOpen(n) && n.Name != "":
		return logged(ruleEntry, n.ID, match)
	case at.Kind != lower.Node:
		return match
	case f.isComment[n.ID]:
		return logged(commentEntry, n.ID, match)
	case n.Kind == graph.Trivia:
		return logged(triviaEntry, n.ID, match)
	case n.Kind == graph.Water:
		return logged(waterEntry, n.ID, match)
	case signalOf(n) != noSignal:
		return logged(signalEntry, n.ID, match)
	default:
		return match
	}
}

func logged(kind uint8, ref int, match lower.Match) lower.Match {
	keepsEmpty := kind == triviaEntry || kind == signalEntry
	return func(s *lower.State, pos int) int {
		first := s.Log.Len()
		end := match(s, pos)
		if end > pos || end == pos && (keepsEmpty || s.Log.Len() > first) {
			e := matchlog.Spanning(uint32(ref), 0, pos, end)
			e.Inside, e.Tags = uint32(s.Log.Len()-first), kind
			s.Log.Add(e)
		}
		return end
	}
}

// prefixOf returns the prefix of the lines that a sequence matches, or "" if it is no such block.
func prefixOf(sequence *graph.Node) string {
	for _, kid := range sequence.Kids {
		if kid.Kind == graph.Nonterminal && strings.HasPrefix(kid.Name, prefixedName) {
			return kid.Name[len(prefixedName):]
		}
	}
	return ""
}
