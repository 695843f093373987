package lists

import (
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/graph"
)

// grammar is what the mode needs to know of a grammar. Its slices are by node.
type grammar struct {
	silent, blank, needsLine, takesSpace, takesBreak, hasNodes, hasTrivia fact

	shapes  shapes
	marked  map[int]bool // the shapes whose matches are logged, since they may be items
	shapeOf []int        // 0 unless it is one of those

	forms     []*Form // of a repetition
	whenEmpty []*Form // of an option or a choice: the list that is empty if it takes nothing
	isComment []bool  // where it is a part of trivia

	hasLayout bool
	filler    string // the marks that a layout skips as it does blanks: line prefixes and continuations
}

func grammarOf(g *graph.Graph) *grammar {
	type key struct{}
	return graph.Shared(g, key{}, func() *grammar { return newGrammar(g) })
}

func newGrammar(source *graph.Graph) *grammar {
	count := len(source.Nodes)
	g := &grammar{
		silent: newFact(source, isSilent), blank: newFact(source, isBlank), needsLine: newFact(source, needsLine),
		hasNodes: reaching(source, makesNode), hasTrivia: reaching(source, func(n *graph.Node) bool { return n.Kind == graph.Trivia }),
		shapes: shapes{map[*graph.Node]int{}, map[string]int{}}, marked: map[int]bool{}, shapeOf: make([]int, count),
		forms: make([]*Form, count), whenEmpty: make([]*Form, count), isComment: make([]bool, count),
	}
	takes := func(space rune) fact {
		return reaching(source, func(n *graph.Node) bool {
			return n.Kind == graph.Char && n.Class.Has(space) && !n.Class.Has('a') || n.Kind == graph.Literal && g.blank(n) && strings.ContainsRune(n.Text, space)
		})
	}
	g.takesSpace, g.takesBreak = takes(' '), takes('\n')
	g.findForms(source)
	seen := make([]bool, count)
	for _, n := range source.Nodes {
		if !wraps(n) && g.marked[g.shapes.of(n)] {
			g.shapeOf[n.ID] = g.shapes.of(n)
		}
		prefix, isPrefixed := strings.CutPrefix(n.Name, "PREFIXED ")
		switch {
		case n.Kind == graph.Trivia:
			g.findComments(n, seen)
		case isCalled(n, "ALIGN"), isCalled(n, "MARGIN"):
			g.hasLayout = true
		case isCalled(n, "CONTINUATION"):
			g.filler += n.Leading().Text
		case isPrefixed:
			g.filler += prefix
		}
	}
	return g
}

// mark has the matches of n logged, and those of all that is written like it. It returns their shape.
func (g *grammar) mark(n *graph.Node) int {
	shape := g.shapes.of(n)
	g.marked[shape] = true
	return shape
}

func (g *grammar) findForms(source *graph.Graph) {
	for _, n := range source.Nodes {
		if n.List && !g.silent(n) {
			g.forms[n.Kids[1].ID] = g.formOf(n.Kids[1], n)
		}
	}
	// A repetition without nodes is mostly the characters of a word, and no edit could name one of its items.
	for _, n := range source.Nodes {
		if n.Kind == graph.Repeat && n != source.Root && g.forms[n.ID] == nil && g.hasNodes(n) && !g.silent(n) {
			g.forms[n.ID] = g.formOf(n, nil)
		}
	}
	for _, n := range source.Nodes {
		if n.Kind == graph.Repeat && n.Max == 1 || n.Kind == graph.Choice && len(n.Kids) == 2 && core(n.Kids[1]).IsEmpty() {
			g.whenEmpty[n.ID] = g.listAtStart(n.Kids[0], nil, 0)
		}
		if n.Kind == graph.Choice && g.whenEmpty[n.ID] != nil {
			g.whenEmpty[n.ID].MayBeEmpty = true
		}
	}
}

// findComments finds the comments in some trivia, also those that the grammar spells out itself: '#' [^\n]*.
func (g *grammar) findComments(n *graph.Node, seen []bool) {
	if seen[n.ID] {
		return
	}
	seen[n.ID] = true
	isMarker := func(kid *graph.Node) bool { return core(kid).Kind == graph.Literal && !g.silent(core(kid)) }
	if n.IsComment() || n.Kind == graph.Seq && len(n.Kids) > 1 && slices.ContainsFunc(n.Kids, isMarker) {
		g.isComment[n.ID] = true
		return
	}
	for _, kid := range consumers(n) {
		g.findComments(kid, seen)
	}
}
