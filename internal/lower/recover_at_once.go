package lower

import (
	"slices"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/repair"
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
		if last := len(n.Kids) - 1; n.Kind == graph.Recover && tokenOf(n) != nil {
			decide(n)
		} else if n.Kind == graph.Seq && last > 0 && own[resyncIn(n.Kids[last-1])] {
			decide(n.Kids[last])
		}
	}
	return decided
}

// fault is an item that was skipped at once. It holds what is needed to run its parser again, so
// that only those which survive backtracking are ever explained.
type fault struct {
	node       *graph.Node
	pos, end   int
	properties context.Memento
	boundary   *boundary
	passed     bool   // the parser matched; what it gave up may be the mistake in the next item
	before     *fault // the one that passed just before it
}

// skipper returns where the item that starts at pos ends, by its author's word or else by the boundary.
func skipper(water *scanner) func(s *State, pos int) int {
	return func(s *State, pos int) int {
		if s.readLinks(1); s.boundary.resync != nil && water.token == nil {
			return s.aside(s.boundary.resync, s.boundary, s.level, pos)
		}
		if end, found := water.scan(s, pos, assumption{}); found {
			return end
		}
		return Fail
	}
}

func skippingAtOnce[T any](l *Lowerer, n *graph.Node, kid Func[T], fallback func(context.Span) T) Func[T] {
	skip, explains := skipper(l.newScanner(tokenOf(n), false)), l.mode == Explain
	return func(s *State, pos int) (T, int) {
		if s.noWaterAt == pos {
			return kid(s, pos)
		}
		var outer frame
		if explains {
			outer = s.openFrame()
		}
		mark := s.Mark()
		var noted *fault
		if s.recovery.reviewing {
			noted = &fault{node: n, pos: pos, properties: s.Save(), boundary: s.boundary}
		}
		v, end := kid(s, pos)
		if end >= 0 && noted != nil {
			noted.passed, s.log = true, &Event{Earlier: s.log, fault: noted}
		} else if end < 0 {
			s.Backtrack(mark)
			if end = skip(s, pos); end >= 0 {
				var none T
				if v = none; fallback != nil {
					v = fallback(context.Span{Start: s.base + pos, End: s.base + end})
				}
				if s.log = (&Event{Node: n, Start: pos, End: end, Earlier: s.log, fault: noted, harm: repaired}); noted != nil {
					noted.end = end
				}
				if explains {
					s.clearFrame()
				}
			}
		}
		if explains {
			s.closeFrame(outer)
		}
		return v, max(end, Fail)
	}
}

// review runs the parse once more, and returns the items that it skips at once, in their order.
func (r *searcher) review() (faults []*fault) {
	r.begin()
	r.recovery.reviewing = true
	_, end := r.recognise(r.State, r.start)
	r.recovery.reviewing = false
	var all []*fault
	// Left recursion nests events without limit, so the walk keeps its own stack.
	for pending := []*Event{r.log}; len(pending) > 0 && end >= 0; {
		e := pending[len(pending)-1]
		if pending = pending[:len(pending)-1]; e == nil {
			continue
		}
		if e.fault != nil {
			all = append(all, e.fault)
		}
		pending = append(pending, e.Earlier, e.Inside)
	}
	var last *fault
	for _, f := range slices.Backward(all) {
		if !f.passed {
			own := *f // the memo can put one fault in two places
			if last != nil && last.passed {
				own.before = last
			}
			faults = append(faults, &own)
		}
		last = f
	}
	return faults
}

// explainFault prefers what the item before gave up, such as an else without its colon, if that got further.
func (r *searcher) explainFault(f *fault) Account {
	failed := withLowerer(r.program, Explain, mending, func(l *Lowerer) Match { return explainComponent(f.node, l.match(f.node.Kids[0])) })
	r.Restore(f.properties)
	own := r.why(f.pos, func(s *State, pos int) (None, int) {
		s.boundary = f.boundary
		failed(s, pos)
		return None{}, Fail
	})
	if f.before == nil {
		return own
	}
	earlier := r.explainFault(f.before)
	if own.Offset < earlier.Offset && earlier.Offset < r.base+f.end {
		return earlier
	}
	if own.Typo.Keyword == "" && earlier.Typo.Start >= r.base+f.pos {
		own.Typo = earlier.Typo
	}
	return own
}

// addFaults puts the items that were skipped at once among the mistakes.
func (r *searcher) addFaults(found *repair.Result, explained int) {
	faults := r.review()
	for i, f := range faults {
		mistake := repair.Mistake{Reach: f.pos, Message: -1}
		if i < explained {
			mistake.Message, r.accounts = len(r.accounts), append(r.accounts, r.explainFault(f))
		}
		found.Mistakes, found.Readable = append(found.Mistakes, mistake), true
	}
	slices.SortStableFunc(found.Mistakes, func(a, b repair.Mistake) int { return a.Reach - b.Reach })
}
