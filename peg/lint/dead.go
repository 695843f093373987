package lint

import (
	"fmt"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/graph"
)

// longestConflict is how many items after a loop or a lookahead are compared with it.
const longestConflict = 3

// findDead reports what can never match: at its cause, and not at all that depends on it.
func (l *linter) findDead() {
	causes := map[*graph.Node]string{}
	for _, n := range l.own {
		if why := l.contradiction(n); why != "" {
			causes[n] = why
		}
	}
	alive := l.living(causes)
	for _, n := range l.own {
		why, rule := causes[n], l.sites[n.ID].rule
		switch {
		case why == "":
		case failsOnPurpose(n):
		case rule != nil && !alive[rule.ID]:
			l.report(NeverMatches, n, n, "rule %q can never match: %s", rule.Name, why)
		default:
			l.report(NeverMatches, n, n, "%s can never match: %s", l.show(n), why)
		}
	}
	alive = l.living(nil)
	for _, n := range l.own {
		if n.Kind == graph.Rule && n.Name != "" && !alive[n.ID] && needsItself(n, alive) {
			l.report(NeverMatches, n, n, "rule %q can never match: its recursion has no base case", n.Name)
		}
	}
}

// failsOnPurpose reports whether n is the negation of the empty literal, which under %skip has trivia after it.
func failsOnPurpose(n *graph.Node) bool {
	if n.Kind != graph.Not {
		return false
	}
	negated := n.Kids[0].Unwrapped()
	if negated.Kind == graph.Seq && len(negated.Kids) == 2 && negated.Kids[1].Kind == graph.Trivia {
		negated = negated.Kids[0].Unwrapped()
	}
	return len(negated.Kids) == 0
}

// living returns, by node, whether it may match if the causes never do.
func (l *linter) living(causes map[*graph.Node]string) []bool {
	alive := make([]bool, len(l.Nodes))
	isAlive, isDead := func(n *graph.Node) bool { return alive[n.ID] }, func(n *graph.Node) bool { return !alive[n.ID] }
	for again := true; again; {
		again = false
		for _, n := range l.Nodes {
			if alive[n.ID] || causes[n] != "" {
				continue
			}
			// An empty choice is a point with no constructs yet, and no mistake.
			if kids := needs(n); n.Kind == graph.Choice && slices.ContainsFunc(kids, isAlive) || !slices.ContainsFunc(kids, isDead) {
				alive[n.ID], again = true, true
			}
		}
	}
	return alive
}

// needs returns the kids that must match for n to match, or for a choice, those of which one must.
func needs(n *graph.Node) []*graph.Node {
	switch {
	case n.Kind == graph.Not, n.Kind == graph.Water, n.Kind == graph.Recover, n.Kind == graph.Repeat && n.Min == 0:
		return nil
	case n.Kind == graph.Resync, n.Kind == graph.Operators:
		return n.Kids[:1]
	default:
		return n.Kids
	}
}

// needsItself reports whether a dead rule leads back to itself through the dead nodes that it needs.
func needsItself(rule *graph.Node, alive []bool) bool {
	seen := map[*graph.Node]bool{}
	var leadsBack func(n *graph.Node) bool
	leadsBack = func(n *graph.Node) bool {
		if n == rule || seen[n] || alive[n.ID] {
			return n == rule
		}
		seen[n] = true
		return slices.ContainsFunc(needs(n), leadsBack)
	}
	return leadsBack(rule.Kids[0])
}

// contradiction says why n cannot match even though its parts can, if that is so.
func (l *linter) contradiction(n *graph.Node) string {
	switch n.Kind {
	case graph.Char:
		if n.Class.IsEmpty() {
			return "the class " + l.show(n) + " has no characters"
		}
	case graph.Not:
		if l.Of(n.Kids[0]).Infallible {
			return l.show(n.Kids[0]) + " always matches, so its negation never does"
		}
	case graph.Seq:
		for i := 1; i < len(n.Kids); i++ {
			if why := l.conflict(n.Kids[i-1], n.Kids[i:]); why != "" {
				return why
			}
		}
	default:
	}
	return ""
}

// conflict says why rest cannot match after before, if that is so.
func (l *linter) conflict(before *graph.Node, rest []*graph.Node) string {
	next, end := l.Of(rest[0]).Start, last(before)
	if next.Any().IsEmpty() || l.Of(before).Start.Any().IsEmpty() {
		return ""
	}
	switch n := content(end); {
	case isEnd(n) || n.Kind == graph.Nonterminal && isEnd(n.Unwrapped()):
		if !next.Nullable() && !l.Of(rest[0]).Commits {
			return fmt.Sprintf("%s needs input after %s, where none is left", l.show(rest[0]), l.show(end))
		}
	case n.Kind == graph.Not && !l.Of(n.Kids[0]).Infallible:
		if lost := l.covered(rest, n.Kids[0]); lost != "" && l.isSimple(n, before) {
			return fmt.Sprintf("%s rules out all that %s can match", l.show(end), lost)
		}
	case n.Kind == graph.And:
		if l.Of(n).Start.Any().And(next.Any()).IsEmpty() {
			return fmt.Sprintf("%s and %s cannot start at the same place", l.show(end), l.show(rest[0]))
		}
	case n.Kind == graph.Repeat && n.Max == graph.Unbounded && !l.Of(n.Kids[0]).Start.Nullable():
		if lost := l.covered(rest, n.Kids[0]); lost != "" && l.isSimple(n, before) {
			return fmt.Sprintf("%s is greedy, and leaves nothing that %s can match", l.show(end), lost)
		}
	}
	return ""
}

// isSimple reports whether what n saw at the end of before still holds after it: n does not depend
// on a boundary or on a seed.
func (l *linter) isSimple(n, before *graph.Node) bool {
	return !l.Of(n).UsesBoundary && l.Of(n).LeftCycle == nil && l.Of(before).LeftCycle == nil
}

// covered returns the start of rest, as it is written, if n matches wherever that does.
func (l *linter) covered(rest []*graph.Node, n *graph.Node) string {
	var shown []string
	for i := range min(len(rest), longestConflict) {
		if l.covers(l.itemsOf(n), rest[:i+1]) {
			for _, item := range rest[:i+1] {
				shown = append(shown, l.written.Brief(item))
			}
			return "`" + strings.Join(shown, " ") + "`"
		}
	}
	return ""
}
