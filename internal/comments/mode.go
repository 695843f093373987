// Package comments is the mode that notes comments beside a value, and the rule for which object each belongs to.
package comments

import (
	"slices"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/matchlog"
)

type span = context.Span

// Mode is the mode.
type Mode struct{ lower.NoChange }

// Prepare says what is logged.
func (Mode) Prepare(_ *lower.Lowerer, needs *lower.Needs) {
	needs.Logs |= analysis.Rules | analysis.Trivia
}

// Keeps keeps comments.
func (Mode) Keeps(_ *lower.Lowerer, n *graph.Node) bool { return n.IsComment() }

// Wrap logs each comment, in place of those that are nested in it.
func (Mode) Wrap(_ *lower.Lowerer, at lower.Seam, f lower.Match) lower.Match {
	if at.Kind != lower.Node || !at.Node.IsComment() {
		return f
	}
	number := matchlog.NumberOf(at.Node)
	return func(s *lower.State, pos int) int {
		first := s.Log.Len()
		end := f(s, pos)
		if end > pos {
			comment := matchlog.Spanning(number, matchlog.Mark, pos, end)
			comment.Inside = uint32(s.Log.Len() - first)
			s.Log.Add(comment)
		}
		return end
	}
}

// In returns the comments of a finished parse of input, in order.
func In(log *matchlog.Log, input string) (found []context.Span) {
	whole := log.Whole(0, 0, 0)
	for _, e := range slices.Backward(log.Children(nil, &whole)) {
		if e.Is(matchlog.Mark) && !e.Is(matchlog.Note) && log.Node(e.Ref).IsComment() {
			found = append(found, withoutLineBreak(input, span{Start: e.Start(), End: e.End()}))
		}
	}
	return found
}
