package lint

import (
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/graph"
)

// lineChecker finds the places where a layout cannot see the end of a line: an item stops short
// of it, or white space runs past it.
type lineChecker struct {
	*linter
	mayEnd []bool // by node, whether a match may end a line or the input

	// Each search visits a node once in all, so a shared mistake is one finding, and the time is linear.
	searchedForUnended  map[*graph.Node]bool
	searchedForSkipping map[skipSearch]bool
	wantsNewline        map[*graph.Node]bool
}

type skipSearch struct {
	node        *graph.Node
	indentation bool // only white space that also takes blanks counts
}

func newLineChecker(l *linter) *lineChecker {
	return &lineChecker{l, l.lineEnders(), map[*graph.Node]bool{}, map[skipSearch]bool{}, map[*graph.Node]bool{}}
}

func (l *lineChecker) check(n *graph.Node) {
	if item := l.itemOf(n); item != nil && l.isUnended(n.Kids[0]) {
		l.findUnended(n, item)
	}
	if n.Kind != graph.Seq {
		return
	}
	for i := 1; i < len(n.Kids); i++ {
		if l.startsWithNewline(n.Kids[i]) {
			l.findSkippingIn(n.Kids[:i], false)
		}
		l.checkHeader(n, i)
		// Without a DEDENT, an option that leaves its line open may be meant to end the loop.
		if loop := content(last(n.Kids[i-1])); isCalled(n.Kids[i], "DEDENT") && l.itemOf(loop) != nil {
			l.findUnended(loop, l.itemOf(loop))
			l.findSkipping(loop, true)
		}
	}
}

// checkHeader reports item i of a sequence if it opens a block, and the items before it stop inside a line.
func (l *lineChecker) checkHeader(seq *graph.Node, i int) {
	header := tailOf(seq.Kids[:i], l.mayBeEmpty)
	if l.mayBeEmpty(header[0]) || !l.isUnended(header[0]) || slices.ContainsFunc(header, func(n *graph.Node) bool { return l.mayEnd[n.ID] }) {
		return
	}
	if block := seq.Kids[i]; opensBlock(block) {
		l.report(UnendedLine, seq, block, "%s matches only at the start of a line, but %s cannot end one; put NEWLINE between them", l.show(block), l.show(header[0]))
	}
}

// opensBlock reports whether every match of n that is not empty starts with INDENT.
func opensBlock(n *graph.Node) bool {
	for range deepestLook {
		if n = content(n); len(n.Kids) == 0 || n.Kind != graph.Seq && n.Kind != graph.Repeat {
			break
		}
		n = n.Kids[0]
	}
	return isCalled(n, "INDENT")
}

// itemOf returns what ends each round of a loop whose rounds start with ALIGN, or else nil.
func (l *lineChecker) itemOf(loop *graph.Node) *graph.Node {
	if loop.Kind != graph.Repeat || loop.Max < 2 {
		return nil
	}
	round := content(loop.Kids[0])
	if round.Kind != graph.Seq || len(round.Kids) < 2 || !isCalled(round.Kids[0], "ALIGN") {
		return nil
	}
	return round.Kids[len(round.Kids)-1]
}

// isUnended reports whether n can match, and then always stops inside a line.
func (l *lineChecker) isUnended(n *graph.Node) bool {
	return !l.mayEnd[n.ID] && !l.Of(n).Start.Consuming.IsEmpty() && !isRejection(content(n))
}

// findUnended reports the item of a loop, or those of its options, that cannot end a line.
func (l *lineChecker) findUnended(loop, item *graph.Node) {
	if l.searchedForUnended[item] {
		return
	}
	l.searchedForUnended[item] = true
	// An item that can be empty ends where the one before it does.
	if l.isUnended(item) && (!l.mayBeEmpty(item) || item == l.itemOf(loop) && l.isUnended(loop.Kids[0])) {
		at := loop
		if item.Kind != graph.Rule && l.sites[item.ID].rule != nil {
			at = item
		}
		l.report(UnendedLine, at, item,
			"%s cannot end its line, but the next ALIGN or DEDENT matches only at the start of one; end it with NEWLINE", l.show(item))
		return
	}
	switch n := content(item); {
	case n.Kind == graph.Choice:
		for _, option := range n.Kids {
			l.findUnended(loop, option)
		}
	case n.Kind == graph.Seq && len(n.Kids) > 0:
		l.findUnended(loop, n.Kids[len(n.Kids)-1])
	case n.Kind == graph.Recover, n.Kind == graph.Scope:
		l.findUnended(loop, n.Kids[0])
	}
}

// lineEnders returns, by node, whether a match may end a line or the input. In doubt, it may.
func (l *linter) lineEnders() []bool {
	may, endedBy := make([]bool, len(l.Nodes)), make([][]*graph.Node, len(l.Nodes))
	var found []*graph.Node
	for _, n := range l.Nodes {
		for _, kid := range l.finalKids(n) {
			endedBy[kid.ID] = append(endedBy[kid.ID], n)
		}
		if mayEndLineItself(n) {
			found = append(found, n)
		}
	}
	for i := 0; i < len(found); i++ {
		if n := found[i]; !may[n.ID] {
			may[n.ID], found = true, append(found, endedBy[n.ID]...)
		}
	}
	return may
}

func mayEndLineItself(n *graph.Node) bool {
	switch n.Kind {
	case graph.Literal:
		return strings.HasSuffix(n.Text, "\n") || strings.HasSuffix(n.Text, "\r")
	case graph.Char:
		// [^\n] has CR only in passing.
		return n.Class.Has('\n') || n.Class.Has('\r') && !strings.HasPrefix(n.Text, "[^")
	case graph.End, graph.Func, graph.Water:
		return true
	case graph.And:
		return isEnd(n.Kids[0].Unwrapped())
	case graph.Then:
		return !n.Hints.InPlace
	case graph.Choice:
		return len(n.Kids) == 0 // a point with no constructs yet
	default:
		return isEnd(n)
	}
}

// finalKids returns the kids that may consume the last character of a match of n.
func (l *linter) finalKids(n *graph.Node) []*graph.Node {
	switch {
	case n.Kind == graph.And, n.Kind == graph.Not, n.Kind == graph.Water, isContinuation(n), isRejection(n):
		return nil
	case n.Kind == graph.Recover, n.Kind == graph.Resync:
		return n.Kids[:1]
	case n.Kind == graph.Seq:
		return tailOf(n.Kids, l.mayBeEmpty)
	default:
		return n.Kids
	}
}

// mayBeEmpty leaves out what recovery skips, which is no match of what the author meant.
func (l *linter) mayBeEmpty(n *graph.Node) bool { return l.Of(n).StartWithoutWater.Nullable() }

// tailOf returns the items from the last one on that cannot be absent.
func tailOf(items []*graph.Node, mayBeAbsent func(*graph.Node) bool) []*graph.Node {
	for i, item := range slices.Backward(items) {
		if !mayBeAbsent(item) {
			return items[i:]
		}
	}
	return items
}

// isContinuation reports whether n is a line break that a layout's own tokens skip.
func isContinuation(n *graph.Node) bool {
	return n.Kind == graph.Nonterminal && n.Name == "CONTINUATION"
}

// isRejection reports whether n has the shape of combinators.Reject, which never matches.
func isRejection(n *graph.Node) bool {
	return n.Kind == graph.Then && n.Hints.Pure && n.Kids[0].Kind == graph.Label && n.Kids[0].Name == "" && n.Kids[0].Kids[0].Kind == graph.Map
}

// startsWithNewline reports whether n, or one of its options, has to start with NEWLINE.
func (l *lineChecker) startsWithNewline(n *graph.Node) bool {
	n = content(n)
	starts, known := l.wantsNewline[n]
	if known {
		return starts
	}
	l.wantsNewline[n] = false
	switch {
	case n.Kind == graph.Choice:
		starts = slices.ContainsFunc(n.Kids, l.startsWithNewline)
	case n.Kind == graph.Seq && len(n.Kids) > 0, n.Kind == graph.Repeat && n.Min > 0, n.Kind == graph.Recover:
		starts = l.startsWithNewline(n.Kids[0])
	default:
		starts = isCalled(n, "NEWLINE")
	}
	l.wantsNewline[n] = starts
	return starts
}

func (l *lineChecker) findSkippingIn(items []*graph.Node, indentation bool) {
	for _, item := range tailOf(items, func(n *graph.Node) bool { return l.Of(n).Optional }) {
		l.findSkipping(item, indentation)
	}
}

// findSkipping reports the white space that n can end with, if that takes every line break after it.
func (l *lineChecker) findSkipping(n *graph.Node, indentation bool) {
	if l.searchedForSkipping[skipSearch{n, indentation}] {
		return
	}
	l.searchedForSkipping[skipSearch{n, indentation}] = true
	const mend = "skip only blanks, or use the layout's lexer"
	switch {
	case l.skips(n, '\n') && !indentation:
		l.report(SkippedNewline, n, n, "%s skips line breaks, so the NEWLINE after it cannot see where its line ends; %s", l.show(n), mend)
	case l.skips(n, '\n') && l.skips(n, ' '):
		l.report(SkippedNewline, n, n, "%s skips line breaks and the indentation after them, which ALIGN has to see; %s", l.show(n), mend)
	case n.Kind == graph.Seq:
		l.findSkippingIn(n.Kids, indentation)
	case n.Kind == graph.Nonterminal, n.Kind == graph.Then && !n.Hints.InPlace:
	default:
		for _, kid := range l.finalKids(n) {
			l.findSkipping(kid, indentation)
		}
	}
}

// skips reports whether n is a loop over white space that never stops before a character.
func (l *linter) skips(n *graph.Node, character byte) bool {
	if n.Kind != graph.Repeat || n.Max != graph.Unbounded {
		return false
	}
	round := l.try(eachCharacter[character], n.Kids[0])
	return round.verdict == matches && round.end > 0 && l.try(eachCharacter['a'], n.Kids[0]).verdict == fails
}
