package lint

import (
	"slices"

	"github.com/atoll-peg/atoll/internal/graph"
)

// checkCharacters reports Map(Many(Or(Class, escape)), f), which is how a newcomer reads the inside of
// a string. It makes a value of each character, only for f to join them.
func (l *linter) checkCharacters(n *graph.Node) {
	if !n.Converts {
		return
	}
	loop := pickedBy(n.Kids[0])
	if loop.Kind != graph.Repeat || loop.Max != graph.Unbounded {
		return
	}
	round := pickedBy(loop.Kids[0])
	if round.Kind != graph.Choice {
		return
	}
	// Only the class of all that needs no escape has every character beyond ASCII.
	i := slices.IndexFunc(round.Kids, func(option *graph.Node) bool {
		if option.Kind == graph.Label {
			option = option.Kids[0]
		}
		return option.Kind == graph.Char && option.Class.HasAllWide()
	})
	if i >= 0 {
		l.report(SingleCharacters, n, loop, "this loop makes a value of each character of %s; if they are only joined, take them in runs "+
			"with Run1 in place of Class, or use Quoted", l.show(round.Kids[i]))
	}
}

// pickedBy returns the node whose value n only hands on.
func pickedBy(n *graph.Node) *graph.Node {
	for n.Action == nil {
		switch {
		case n.Kind == graph.Label || n.Kind == graph.Lexeme:
			n = n.Kids[0]
		case n.Kind == graph.Seq && n.Pick != graph.PickText:
			n = n.Kids[n.Pick]
		default:
			return n
		}
	}
	return n
}
