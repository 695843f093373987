package repair

import (
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/repair/search"
	"github.com/atoll-peg/atoll/internal/values"
)

// repetition is what a repetition needs to lose items.
type repetition struct {
	*lower.Loop
	list     *graph.Node // the list whose later items it has, if any
	hasItems bool
	aligned  bool // its items are lines, and a block may lose them all
	marked   bool // its items are marked with Recover
	isStream bool
}

// Watch lets a repetition lose items, and lets it and a left recursion jump over what an earlier attempt has read.
func (Mode) Watch(l *lower.Lowerer, loop *lower.Loop) {
	n, g := loop.Node, grammarOf(l)
	if n.Kind == graph.Rule {
		if loop.Value == values.None {
			loop.Add(watchGrowth(loop))
		}
		return
	}
	round := n.Kids[0].Unwrapped()
	for round.Kind == graph.Rule && !l.Of(round).Recursive {
		round = round.Kids[0].Unwrapped()
	}
	m := &repetition{Loop: loop, hasItems: g.HasItems(n), marked: g.HasMarkedItems(n), isStream: n == l.Root}
	m.aligned = round.Kind == graph.Seq && len(round.Kids) > 1 && lower.ResyncIn(round.Kids[0]) != nil
	if parents := l.Parents(n); len(parents) > 0 && parents[0].List && parents[0].Kids[1] == n && g.IsStructural(parents[0]) {
		m.list = parents[0]
	}
	loop.Add(m.start)
}

// rounds is a repetition that is under way.
type rounds struct {
	*repetition
	start   int
	least   int // how many items must keep their values
	lost    int
	resumes bool
	resumer resumer
}

func (m *repetition) start(s *lower.State, at lower.Progress) (lower.Watcher, lower.Progress) {
	r := stateOf(s)
	if len(r.idle) == 0 {
		r.idle = append(r.idle, new(rounds))
	}
	w := r.idle[len(r.idle)-1]
	r.idle = r.idle[:len(r.idle)-1]
	w.repetition, w.start, w.least, w.lost, w.resumes = m, at.Pos, m.Node.Min, 0, false
	if m.list != nil && r.lastLost {
		// The first item of the list, which has just ended, has no value.
		s.Values.Drop(m.Value, at.Values)
		w.least, at.Values = m.list.Min, 0
	}
	if r.attempt != nil && m.hasItems && m.Node.Max > 1 {
		w.resumes, at = true, w.resumer.begin(r, m.Loop, at)
	}
	return w, at
}

// Before skips an item that the search has given up.
func (w *rounds) Before(s *lower.State, at lower.Progress) (lower.Progress, lower.Step) {
	r := stateOf(s)
	// Only a trial reads on after the next item of a stream, and it stops before it would wait for more than it needs.
	if w.isStream && (at.Pos != w.start && !r.isTrying() || r.cutsOff(r.siteAt(at.Pos), at.Pos)) {
		return at, lower.Leave
	}
	if w.resumes {
		w.resumer.pass(r, at)
	}
	if skip := r.skipOf(w.Node, at.Pos); skip != nil && skip.Resume > at.Pos {
		at.Pos = r.logSkip(at.Pos, *skip, search.Damaged)
		if w.aligned {
			at.Rounds++
		}
		return at, lower.Jumped
	}
	if r.isSurveying(at.Pos) {
		r.attempt.required = at.Rounds < w.Node.Min
	}
	if r.plan.At(at.Pos) != nil {
		return at, lower.OneRound
	}
	return at, lower.GoOn
}

// KeepsValue leaves out an item that is lost.
func (w *rounds) KeepsValue(s *lower.State) bool {
	if w.hasItems && stateOf(s).lastLost {
		w.lost++
		return false
	}
	return true
}

// End passes the loss on, if too few items are left.
func (w *rounds) End(s *lower.State, at lower.Progress, matched bool) {
	r := stateOf(s)
	r.idle = append(r.idle, w)
	if !matched || !r.finding {
		return
	}
	if w.marked {
		r.logHarm(holdsMarked)
	}
	if (w.lost > 0 || w.least > w.Node.Min) && at.Rounds-w.lost < w.least && !w.aligned {
		r.logHarm(search.Holed)
	}
}

// growth is a left-recursive rule that is under way in an attempt.
type growth struct{ resumer resumer }

func watchGrowth(loop *lower.Loop) lower.Watch {
	return func(s *lower.State, at lower.Progress) (lower.Watcher, lower.Progress) {
		r := stateOf(s)
		if r.attempt == nil {
			return nil, at
		}
		w := new(growth)
		return w, w.resumer.begin(r, loop, at)
	}
}

// Before notes how far the seed has grown.
func (w *growth) Before(s *lower.State, at lower.Progress) (lower.Progress, lower.Step) {
	w.resumer.pass(stateOf(s), at)
	return at, lower.GoOn
}

func (*growth) KeepsValue(*lower.State) bool           { return true }
func (*growth) End(*lower.State, lower.Progress, bool) {}
