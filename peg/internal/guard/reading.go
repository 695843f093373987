package guard

import (
	"strings"

	"github.com/atoll-peg/atoll/peg"
)

// Reading is how a grammar has read a text. Each list of spans is in order, and has no overlaps.
type Reading struct {
	Root     *peg.Node
	Trivia   []peg.Span // all other text is code
	Comments []peg.Span

	// Tokens are for a caller who knows them. A tree alone does not tell "a b" from "ab" where words make no nodes.
	Tokens []peg.Span
	// Ignores, if set, names nodes that count as their children do.
	Ignores func(*peg.Node) bool
}

const whiteSpace = " \t\r\n\f\v"

// Read returns what a tree says.
func Read(root *peg.Node) Reading {
	reading := Reading{Root: root}
	var trivia, comment *peg.Node // the outermost that the walk is in
	for n, entering := range root.Walk() {
		switch {
		case n.Kind != peg.TriviaNode:
		case entering:
			if trivia == nil {
				trivia, reading.Trivia = n, append(reading.Trivia, n.Span)
			}
			if comment == nil && n.Name == "comment" {
				end := n.Span.Start + len(strings.TrimRight(n.Text, whiteSpace))
				comment, reading.Comments = n, append(reading.Comments, peg.Span{Start: n.Span.Start, End: end})
			}
		default:
			if n == trivia {
				trivia = nil
			}
			if n == comment {
				comment = nil
			}
		}
	}
	return reading
}
