package lint

import (
	"slices"

	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
)

var blanks = charset.BytesOf(" \t")

// checkBlock looks at what follows an INDENT, and at a loop over lines that a DEDENT follows.
// There the input is at the start of an indented line, which ALIGN is there to measure and pass.
func (l *linter) checkBlock(n *graph.Node) {
	if n.Kind != graph.Seq {
		return
	}
	for i := 1; i < len(n.Kids); i++ {
		before, item := n.Kids[i-1], n.Kids[i]
		if isCalled(last(before), "INDENT") {
			l.checkItems(n, item, n.Kids[i:])
		} else if loop := content(before); isCalled(item, "DEDENT") && loop.Kind == graph.Repeat && loop.Max > 1 &&
			mayEndLine(loop.Kids[0], map[*graph.Node]bool{}) && !l.takesBlanks(loop.Kids[0]) {
			l.checkItems(n, before, nil)
		}
	}
}

// checkItems reports items that start without ALIGN. If they are optional, the rest of their
// sequence may have one in their place.
func (l *linter) checkItems(block, items *graph.Node, rest []*graph.Node) {
	if cut := bare(items); cut.Kind == graph.Cut {
		items = cut.Kids[0]
	}
	options, loop := []*graph.Node{items}, content(items)
	if loop.Kind == graph.Repeat && loop.Max > 1 {
		options = loop.Kids
		if next := slices.IndexFunc(rest, func(n *graph.Node) bool { return isCalled(n, "DEDENT") }); next > 1 && l.minds(rest[1:next]...) {
			return
		}
		// Such a loop may pass the blanks itself, but it cannot tell where the block ends.
		if !l.minds(options[0]) {
			l.reportUnaligned(block, options[0])
			return
		}
	} else if l.Of(items).Start.Nullable() && !l.minds(items) {
		return
	}
	if choice := bare(options[0]); choice.Kind == graph.Choice {
		options = choice.Kids
	}
	for _, option := range options {
		if !l.takesBlanks(option) && !l.minds(option) {
			l.reportUnaligned(block, option)
		}
	}
}

func (l *linter) reportUnaligned(block, item *graph.Node) {
	l.report(MissingAlign, block, item, "%s is an item of an indented block, but does not start with ALIGN", l.show(item))
}

func (l *linter) takesBlanks(n *graph.Node) bool { return !l.Of(n).Start.Any().And(blanks).IsEmpty() }

// minds reports whether a sequence may start with something that knows about indentation:
// a nonterminal, a hand-written parser, or water, whose boundary may.
func (l *linter) minds(items ...*graph.Node) bool {
	seen := map[*graph.Node]bool{}
	var inSequence func(items []*graph.Node) bool
	inNode := func(n *graph.Node) bool {
		if seen[n] {
			return false
		}
		seen[n] = true
		switch n.Kind {
		case graph.Nonterminal, graph.Func, graph.Water:
			return l.takesBlanks(n)
		case graph.Seq:
			return inSequence(n.Kids)
		default:
			return slices.ContainsFunc(n.Kids, func(kid *graph.Node) bool { return inSequence([]*graph.Node{kid}) })
		}
	}
	inSequence = func(items []*graph.Node) bool {
		for _, item := range items {
			if found := inNode(item); found || !l.Of(item).Start.Nullable() {
				return found
			}
		}
		return false
	}
	return inSequence(items)
}

// deepestLook ends a walk that goes round a recursive rule.
const deepestLook = 32

// content returns what n is made of, looking into rules and cuts.
func content(n *graph.Node) *graph.Node {
	for range deepestLook {
		if n = bare(n); n.Kind != graph.Rule && n.Kind != graph.Cut {
			break
		}
		n = n.Kids[0]
	}
	return n
}

func isCalled(n *graph.Node, nonterminal string) bool {
	n = content(n)
	return n.Kind == graph.Nonterminal && n.Name == nonterminal
}

// last returns the item that every match of n ends with.
func last(n *graph.Node) *graph.Node {
	for range deepestLook {
		seq := content(n)
		if seq.Kind != graph.Seq || len(seq.Kids) == 0 {
			break
		}
		n = seq.Kids[len(seq.Kids)-1]
	}
	return n
}

// mayEndLine reports whether a match of n can end with NEWLINE.
func mayEndLine(n *graph.Node, seen map[*graph.Node]bool) bool {
	if n = content(last(n)); n.Kind != graph.Choice || seen[n] {
		return isCalled(n, "NEWLINE")
	}
	seen[n] = true
	return slices.ContainsFunc(n.Kids, func(option *graph.Node) bool { return mayEndLine(option, seen) })
}
