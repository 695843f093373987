package repair

import (
	"slices"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/explain"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/matchlog"
	"github.com/atoll-peg/atoll/internal/repair/search"
	"github.com/atoll-peg/atoll/internal/report"
)

// An author who says how a broken item is skipped has decided: such a Recover, and any inside it,
// skips as soon as its parser fails, and no repair is searched for.

// decidedByAuthor returns, by node, whether it is at or below a RecoverBy or the item after a Resync.
// A Resync inside a nonterminal, such as ALIGN, is not the author's, and only proposes its skip.
func decidedByAuthor(g *graph.Graph) []bool {
	decided := make([]bool, len(g.Nodes))
	var decide func(n *graph.Node)
	decide = func(n *graph.Node) {
		if !decided[n.ID] {
			decided[n.ID] = true
			for _, kid := range n.Kids {
				decide(kid)
			}
		}
	}
	own := map[*graph.Node]bool{}
	var visit func(n *graph.Node)
	visit = func(n *graph.Node) {
		if own[n] || n.Kind == graph.Nonterminal {
			return
		}
		own[n] = true
		for _, kid := range n.Kids {
			visit(kid)
		}
	}
	visit(g.Root)
	for _, n := range g.Nodes {
		if last := len(n.Kids) - 1; n.Kind == graph.Recover && lower.TokenOf(n) != nil {
			decide(n)
		} else if n.Kind == graph.Seq && last > 0 && own[lower.ResyncIn(n.Kids[last-1])] {
			decide(n.Kids[last])
		}
	}
	return decided
}

// skippedItem is an item that was skipped at once. It holds what is needed to run its parser again, so
// that only those which survive backtracking are ever explained.
type skippedItem struct {
	node       *graph.Node
	pos, end   int
	properties context.Memento
	boundary   *lower.Boundary
	passed     bool         // the parser matched after all; what it gave up may be the mistake in the next item
	before     *skippedItem // the one that passed just before it
}

func skippingAtOnce(l *lower.Lowerer, at lower.Seam, kid lower.Match) lower.Match {
	n, explains := at.Node, l.Has(explain.Mode{})
	toBoundary := l.ToBoundary(n)
	skip := func(s *lower.State, pos int) int {
		if resync := s.ReadResync(); resync != nil && lower.TokenOf(n) == nil {
			return s.Aside(resync, pos)
		}
		return toBoundary(s, pos)
	}
	return func(s *lower.State, pos int) int {
		if s.HasNoWaterAt(pos) {
			return kid(s, pos)
		}
		var outer explain.Part
		if explains {
			outer = explain.Of(s).Open()
		}
		r, mark := stateOf(s), s.Mark()
		var noted *skippedItem
		if r.reviewing {
			noted = &skippedItem{node: n, pos: pos, properties: s.Save(), boundary: s.Boundary()}
		}
		end := kid(s, pos)
		passed := end >= 0
		if !passed {
			s.Backtrack(mark)
			end = skip(s, pos)
		}
		if !passed && end >= 0 {
			pushFallback(s, at, context.Span{Start: s.Base() + pos, End: s.Base() + end})
			r.logMistake(pos, end, 0)
			if explains {
				explain.Of(s).Clear()
			}
		}
		if noted != nil && end >= 0 {
			noted.passed, noted.end = passed, end
			r.skipped = append(r.skipped, noted)
			s.Log.Add(matchlog.Entry{Flags: matchlog.Note, Ref: uint32(len(r.skipped))})
		}
		if explains {
			explain.Of(s).Close(outer)
		}
		return max(end, lower.Fail)
	}
}

// review runs the parse once more, and returns the items that it skips at once, in their order.
func (r *Searcher) review() (items []*skippedItem) {
	r.Restart()
	r.reviewing = true
	end := r.Read(r.recognise, r.start)
	r.reviewing = false
	if end < 0 {
		return nil
	}
	var last *skippedItem
	whole := r.Log.Whole(0, 0, 0)
	for _, e := range slices.Backward(r.Log.Children(nil, &whole)) {
		if !e.Is(matchlog.Note) || e.Ref == 0 {
			continue
		}
		item := r.skipped[e.Ref-1]
		if !item.passed {
			own := *item // the memo can put one item in two places
			if last != nil && last.passed {
				own.before = last
			}
			items = append(items, &own)
		}
		last = item
	}
	return items
}

// explainSkipped prefers what the item before gave up, such as an else without its colon, if that got further.
func (r *Searcher) explainSkipped(item *skippedItem) report.Account {
	var failed lower.Match
	r.Program().With(r.explaining, func(l *lower.Lowerer) { failed = explain.InComponent(item.node, l.Recognise(item.node.Kids[0])) })
	r.Restore(item.properties)
	own := explain.Why(r.State, func(s *lower.State, pos int) int {
		s.SetBoundary(item.boundary)
		failed(s, pos)
		return lower.Fail
	}, item.pos)
	if item.before == nil {
		return own
	}
	earlier := r.explainSkipped(item.before)
	if own.Offset < earlier.Offset && earlier.Offset < r.Base()+item.end {
		return earlier
	}
	if own.Typo.Keyword == "" && earlier.Typo.Start >= r.Base()+item.pos {
		own.Typo = earlier.Typo
	}
	return own
}

// addSkipped puts the items that were skipped at once among the mistakes.
func (r *Searcher) addSkipped(found *search.Result, explained int) {
	for i, item := range r.review() {
		mistake := search.Mistake{Reach: item.pos, Message: -1}
		if i < explained {
			mistake.Message, r.accounts = len(r.accounts), append(r.accounts, r.explainSkipped(item))
		}
		found.Mistakes, found.Readable = append(found.Mistakes, mistake), true
	}
	slices.SortStableFunc(found.Mistakes, func(a, b search.Mistake) int { return a.Reach - b.Reach })
}
