package lint

import (
	"slices"

	"github.com/atoll-peg/atoll/internal/graph"
)

// checkLoop reports a loop whose round matches the empty string on some input. A round that does so
// only by asking for the end of the input, or by a sea having no water, is sound.
func (l *linter) checkLoop(n *graph.Node) {
	if n.Kind != graph.Repeat || n.Max != graph.Unbounded {
		return
	}
	round := n.Kids[0]
	start := l.Of(round).Start
	if !start.Nullable() {
		return
	}
	if start.Consuming.IsEmpty() || l.try(prefix{ended: true}, round).verdict == matches ||
		slices.ContainsFunc(eachCharacter, func(p prefix) bool { return l.try(p, round) == matchTo(0) }) {
		l.report(EmptyLoop, n, n, "this loop is over %s, which can match the empty string, and ends when it does", l.show(round))
	}
}

// checkBoundaries reports an item of n that stops the water before it at every character.
func (l *linter) checkBoundaries(n *graph.Node) {
	if n.Kind != graph.Seq && n.Kind != graph.Repeat {
		return
	}
	for i, kid := range n.Kids {
		if !l.Of(kid).UsesBoundary || !l.endsInWater(kid, map[*graph.Node]bool{}) {
			continue
		}
		for _, j := range l.FollowOf(n, i).Items {
			// An island that matches everywhere is no fault of the boundary.
			if item := n.Kids[j]; item.Kind != graph.Soft && l.stopsEverywhere(item) {
				l.report(DrySea, n, kid, "the sea in %s can skip nothing: its boundary %s matches everywhere", l.show(kid), l.show(item))
				break
			}
		}
	}
}

// endsInWater reports whether n has water to which its own boundary applies.
func (l *linter) endsInWater(n *graph.Node, seen map[*graph.Node]bool) bool {
	if n.Kind == graph.Water {
		return true
	}
	if seen[n] || !l.Of(n).UsesBoundary {
		return false
	}
	seen[n] = true
	for i, kid := range slices.Backward(n.Kids) {
		if l.FollowOf(n, i).Inherits && l.endsInWater(kid, seen) {
			return true
		}
	}
	return false
}

func (l *linter) stopsEverywhere(item *graph.Node) bool {
	return !slices.ContainsFunc(eachCharacter, func(p prefix) bool {
		result := l.try(p, item)
		return result.verdict != matches || result.end == 0 && l.Of(item).Optional
	})
}
