package events

import (
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
)

// opening is the start of a node, up to where that is convincing: its first item, if it is a list.
// A narrow one leaves out what takes any text, such as prose, which would swallow the closer that is due.
type opening struct {
	node   *graph.Node
	narrow bool
}

func never(*lower.State, int) int { return lower.Fail }

func (r *recovery) opening(n *graph.Node, narrow bool) lower.Match {
	key := opening{n, narrow}
	if r.openings[key] == nil {
		r.openings[key] = r.l.Recognise(n) // for a recursion
		r.openings[key] = r.newOpening(n, narrow)
	}
	return r.openings[key]
}

func (r *recovery) newOpening(n *graph.Node, narrow bool) lower.Match {
	isLoose := narrow && r.takesAnyText(n)
	switch {
	case !r.endsInItems.has(n) && !isLoose:
		if r.commits.has(n) || r.Of(n).Start.Nullable() {
			return r.l.Recognise(n)
		}
		return r.sure.of(question{n, true}).match
	case isLoose && n.Kind == graph.Rule && makesNode(n) && n.Kids[0].Unwrapped().Kind != graph.Choice:
		return never
	case n.Kind == graph.Seq && r.endsInItems.has(n):
		return r.items(n, 0, narrow)
	case n.Kind == graph.Choice:
		return firstOf(r.facts, n.Kids, func(option *graph.Node) lower.Match { return r.opening(option, narrow) })
	case n.Kind == graph.Repeat && n.Min == 0:
		return orNothing(r.l.Bounded(n, 0, r.opening(n.Kids[0], narrow)))
	case n.Kind == graph.Repeat:
		return r.l.Bounded(n, 0, r.opening(n.Kids[0], narrow))
	case n.Kind == graph.Cut || r.passesOn(n):
		return r.opening(n.Kids[0], narrow)
	default:
		return never
	}
}

func (r *recovery) takesAnyText(n *graph.Node) bool {
	first := n.Leading()
	return r.startsAnywhere(n) && first.Kind != graph.Func && first.Kind != graph.Literal && !r.startsWithCode(n)
}

// startsWithCode reports whether nothing is known of the first byte of n because user code decides, as in a layout.
func (r *recovery) startsWithCode(n *graph.Node) bool {
	for n.Kind != graph.Func && len(n.Kids) > 0 && n.Kind != graph.Not && r.Of(n).LeftCycle == nil {
		n = n.Kids[0]
	}
	return n.Kind == graph.Func && !n.Hints.Consumes
}

// items is the opening of a sequence from a kid on. It stops at the first item that takes more than trivia, and
// is empty if none does.
func (r *recovery) items(n *graph.Node, from int, narrow bool) lower.Match {
	var items []lower.Match
	for kid := from; kid < len(n.Kids); kid++ {
		items = append(items, r.l.Bounded(n, kid, r.opening(n.Kids[kid], narrow)))
		if r.hasText.has(n.Kids[kid]) {
			break
		}
	}
	return func(s *lower.State, pos int) int {
		for i, at := 0, pos; i < len(items); i++ {
			end := items[i](s, at)
			if end < 0 || end > at && r.mayHaveText.has(n.Kids[from+i]) {
				return end
			}
			at = end
		}
		return pos
	}
}

func orNothing(f lower.Match) lower.Match {
	return func(s *lower.State, pos int) int {
		mark := s.Mark()
		end := f(s, pos)
		if end < 0 {
			s.Backtrack(mark)
			return pos
		}
		return end
	}
}
