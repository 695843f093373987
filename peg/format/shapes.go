package format

import (
	"slices"

	"github.com/atoll-peg/atoll/internal/graph"
)

// This file recognises lists, blocks and clauses in a grammar.

// shape is what an expression looks like.
type shape struct {
	isBlock, isClause bool
	heads             []int  // of a sequence: the kids that are the first item of a list
	linePrefix        string // of a sequence that is a block behind a prefix
}

func (f *facts) shapeOf(n *graph.Node) shape {
	s := shape{isBlock: f.looksLikeBlock(n, rulesLookedInto), isClause: f.looksLikeClause(n, rulesLookedInto), linePrefix: prefixOf(n)}
	for i := range n.Kids {
		if f.isHead(edge{n, i}) {
			s.heads = append(s.heads, i)
		}
	}
	return s
}

func (f *facts) isBlock(p *part) bool  { return f.shapes[p.slot.ID].isBlock }
func (f *facts) isClause(p *part) bool { return f.shapes[p.slot.ID].isClause }

func (f *facts) headsList(n *graph.Node, kid int) bool {
	return slices.Contains(f.shapes[n.ID].heads, kid)
}

// bare returns what n matches, without the nodes that only wrap it. It looks into a few rules, if asked to.
func bare(n *graph.Node, rules int) *graph.Node {
	for {
		switch {
		case n.Kind == graph.Rule && rules > 0:
			rules--
		case n.Kind == graph.Cut, n.Kind == graph.Scope, n.Kind == graph.Region, n.Kind == graph.Then:
		case n.Wraps() && n.Kind != graph.Trivia && signalOf(n) == noSignal:
		default:
			return n
		}
		n = n.Kids[0]
	}
}

// rulesLookedInto bounds the questions below, since rules may be recursive.
const rulesLookedInto = 4

// withTokens returns the kids of a sequence that can have tokens.
func (f *facts) withTokens(n *graph.Node) (kids []*graph.Node) {
	for _, kid := range n.Kids {
		if f.starts[kid.ID]&^startsEmpty != 0 {
			kids = append(kids, kid)
		}
	}
	return kids
}

// isTail reports whether n is the rounds of a list after its first item, as (',' item)* is.
func (f *facts) isTail(n *graph.Node) bool {
	if n = bare(n, 0); n.Kind != graph.Repeat || n.Max == 1 {
		return false
	}
	round := bare(n.Kids[0], 0)
	return round.Kind == graph.Seq && len(f.withTokens(round)) > 1 && f.starts[f.withTokens(round)[0].ID].only(startsSeparator)
}

// isHead reports whether an edge is the first item of a list with separators.
func (f *facts) isHead(e edge) bool {
	n := e.parent
	if n.Kind != graph.Seq || e.index == len(n.Kids)-1 {
		return false
	}
	if n.List {
		separator := f.starts[n.Kids[1].Kids[0].Kids[0].ID]
		return separator == startsEmpty || separator.only(startsSeparator)
	}
	return f.isTail(n.Kids[e.index+1])
}

// looksLikeBlock reports whether n is statements or other items with no commas between them, as in stat* return?.
func (f *facts) looksLikeBlock(n *graph.Node, depth int) bool {
	switch n = bare(n, rulesLookedInto); {
	case depth == 0 || !f.isOpen(n):
		return false
	case n.Kind == graph.Repeat && n.Max == 1:
		return f.looksLikeBlock(n.Kids[0], depth-1)
	case n.Kind == graph.Repeat:
		s, round := f.starts[n.ID], bare(n.Kids[0], rulesLookedInto)
		isOperators := round.Kind == graph.Seq && s&startsSymbol != 0 // as in (('and' / '+') operand)*
		return s&startsWord != 0 || s&startsKeyword != 0 && !isOperators
	case n.Kind == graph.Seq && n.List:
		separator := f.Of(n.Kids[1]).Start.Consuming
		return f.isHead(edge{n, 0}) && (!separator.Has(',') || separator.Has('\n'))
	case n.Kind == graph.Seq:
		kids := f.withTokens(n)
		isRequired := func(kid *graph.Node) bool { return !f.starts[kid.ID].isOptional() }
		return len(kids) > 0 && f.looksLikeBlock(kids[0], depth-1) && !slices.ContainsFunc(kids[1:], isRequired)
	default:
		return false
	}
}

// looksLikeClause reports whether n starts with a keyword and ends with a block, as ('elseif' test 'then' block)* does.
func (f *facts) looksLikeClause(n *graph.Node, depth int) bool {
	switch n = bare(n, rulesLookedInto); {
	case depth == 0 || !f.starts[n.ID].only(startsKeyword):
		return false
	case n.Kind == graph.Repeat, n.Kind == graph.Choice:
		return !slices.ContainsFunc(n.Kids, func(kid *graph.Node) bool { return !f.looksLikeClause(kid, depth-1) })
	case n.Kind == graph.Seq:
		kids := f.withTokens(n)
		last := kids[len(kids)-1]
		return len(kids) > 1 && f.looksLikeBlock(last, rulesLookedInto) || f.looksLikeClause(last, depth-1)
	default:
		return false
	}
}
