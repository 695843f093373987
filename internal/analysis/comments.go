package analysis

import (
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
)

// This file recognises the comments that a grammar spells out itself, for the sake of errors.

// CommentCloser returns the mark that ends a sequence of trivia such as '/*' (!'*/' .)* '*/', or "" if it is no such comment.
func CommentCloser(g *graph.Graph, sequence *graph.Node) string {
	kids := sequence.Kids
	if len(kids) < 2 || !triviaOf(g)[sequence.ID] || markAtStart(sequence) == "" || !slices.ContainsFunc(kids, isLoop) {
		return ""
	}
	return markAtStart(kids[len(kids)-1])
}

// IsCommentLine reports whether a sequence is blanks and then a mark, as in ' '* '#'.
func IsCommentLine(sequence *graph.Node) bool {
	return len(sequence.Kids) >= 2 && isBlanks(sequence.Kids[0]) && markAtStart(sequence.Kids[1]) != ""
}

// triviaOf says of each node whether it is a part of trivia.
func triviaOf(g *graph.Graph) []bool {
	type key struct{}
	return graph.Shared(g, key{}, func() []bool {
		inTrivia := make([]bool, len(g.Nodes))
		var mark func(n *graph.Node)
		mark = func(n *graph.Node) {
			if !inTrivia[n.ID] && n.Kind != graph.Not {
				inTrivia[n.ID] = true
				for _, kid := range n.Kids {
					mark(kid)
				}
			}
		}
		for _, n := range g.Nodes {
			if n.Kind == graph.Trivia && n.Name == "" {
				mark(n)
			}
		}
		return inTrivia
	})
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
