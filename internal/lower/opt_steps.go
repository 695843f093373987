package lower

import (
	"slices"

	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/values"
)

// step is a few items of a sequence, fused so that terminals cost no call.
// Each part may be nil. They are matched in this order.
type step struct {
	lead      *charset.Table // one byte of these
	word      *word
	automaton *automaton
	guard     *charset.Table // call matches nothing unless the next byte is one of these
	call      Match
	run       *run
}

func (st *step) onlyCalls() bool {
	return st.lead == nil && st.word == nil && st.automaton == nil && st.guard == nil && st.run == nil
}

func (st *step) onlySkips() bool {
	return st.lead == nil && st.word == nil && st.automaton == nil && st.call == nil
}

func (st *step) worthCalling(s *State, pos int) bool {
	return st.guard == nil || s.isAt(st.guard, pos)
}

func (s *State) follow(steps []step, pos int) int {
	for i := range steps {
		st := &steps[i]
		if st.lead != nil {
			if uint(pos) >= uint(len(s.in)) && !s.ReadMore(0) || !st.lead[s.in[pos]] {
				return Fail
			}
			pos++
		}
		if st.word != nil {
			if pos = st.word.match(s, pos); pos < 0 {
				return pos
			}
		}
		if st.automaton != nil {
			if pos = st.automaton.match(s, pos); pos < 0 {
				return pos
			}
		}
		if st.call != nil && st.worthCalling(s, pos) {
			if pos = st.call(s, pos); pos < 0 {
				return pos
			}
		}
		if st.run != nil {
			pos = st.run.skip(s, pos)
		}
	}
	return pos
}

// stepsOf returns steps that recognise n.
func (l *Lowerer) stepsOf(n *graph.Node) []step {
	core := l.Core(n)
	if core.Kind == graph.Seq && l.Optimises() && l.ClassOf(core) == nil {
		return l.steps(l.items(core, 0, len(core.Kids)))
	}
	if l.regular(core) {
		return l.appendRegular(nil, []*graph.Node{core})
	}
	return l.appendItem(nil, core, func() Match { return l.Recognise(core) })
}

func (l *Lowerer) steps(items []edge) (steps []step) {
	var regular []*graph.Node
	for _, item := range items {
		if l.regular(item.node()) {
			regular = append(regular, item.node())
			continue
		}
		steps, regular = l.appendRegular(steps, regular), nil
		steps = l.appendItem(steps, item.node(), func() Match { return l.Child(item.parent, item.index, values.None) })
	}
	return l.appendRegular(steps, regular)
}

// appendRegular appends a stretch of terminals: as an automaton, unless one step does as well.
func (l *Lowerer) appendRegular(steps []step, nodes []*graph.Node) []step {
	exactly := func(steps []step) []step {
		for _, n := range nodes {
			steps = l.appendItem(steps, n, func() Match { return l.Plain().Recognise(n) })
		}
		return steps
	}
	exact := exactly(nil)
	if len(exact) == 0 || len(exact) == 1 && exact[0].call == nil {
		return exactly(steps)
	}
	a := l.determinise(nodes)
	if a == nil {
		return exactly(steps)
	}
	a.exact = exact
	return append(steps, step{automaton: a})
}

func (l *Lowerer) appendItem(steps []step, n *graph.Node, call func() Match) []step {
	n = l.Core(n)
	if !l.Optimises() {
		return append(steps, step{call: call()})
	}
	if class := l.ClassOf(n); class != nil && !class.HasWide() {
		return append(steps, step{lead: l.table(class.Sure())})
	}
	if n.Kind == graph.Literal && !n.Fold {
		return append(steps, step{word: l.wordOf(n)})
	}
	if n.Kind == graph.Repeat && n.Min <= 1 && n.Max == graph.Unbounded {
		if class := l.ClassOf(n.Kids[0]); class != nil {
			if n.Min == 1 {
				steps = l.appendItem(steps, n.Kids[0], func() Match { return l.Recognise(n.Kids[0]) })
			}
			if len(steps) == 0 || steps[len(steps)-1].run != nil {
				steps = append(steps, step{})
			}
			steps[len(steps)-1].run = l.runOf(class)
			return steps
		}
	}
	if last := len(steps) - 1; last < 0 || steps[last].call != nil || steps[last].run != nil {
		steps = append(steps, step{})
	}
	last := &steps[len(steps)-1]
	last.call = call()
	if guard, guarded := l.guardOf(n); guarded {
		last.guard = l.table(guard)
	}
	return steps
}

// guardOf returns the symbols outside which n matches nothing and has no effect, if it is of that kind.
func (l *Lowerer) guardOf(n *graph.Node) (guard charset.Symbols, guarded bool) {
	if n.Kind == graph.Trivia {
		return l.guardOf(l.Core(n.Kids[0]))
	}
	if n.Kind != graph.Repeat || n.Min > 0 {
		return guard, false
	}
	return l.worthARound(n), true
}

func soleAutomaton(steps []step) *automaton {
	if len(steps) == 1 && steps[0].lead == nil && steps[0].word == nil && steps[0].call == nil && steps[0].run == nil {
		return steps[0].automaton
	}
	return nil
}

func (st *step) hasTerminals() bool {
	return st.lead != nil || st.word != nil || st.automaton != nil || st.run != nil
}

// following returns a closure for some steps. The commonest shapes need no loop over them.
func following(steps []step) Match {
	if a := soleAutomaton(steps); a != nil {
		return func(s *State, pos int) int { return a.match(s, pos) }
	}
	if len(steps) == 1 && steps[0].onlySkips() {
		run := steps[0].run
		return func(s *State, pos int) int { return run.skip(s, pos) }
	}
	if len(steps) == 0 || slices.ContainsFunc(steps, func(st step) bool { return st.hasTerminals() }) {
		return func(s *State, pos int) int { return s.follow(steps, pos) }
	}
	if len(steps) == 1 && steps[0].guard == nil {
		return steps[0].call
	}
	return func(s *State, pos int) int {
		for i := 0; i < len(steps) && pos >= 0; i++ {
			if st := &steps[i]; st.worthCalling(s, pos) {
				pos = st.call(s, pos)
			}
		}
		return pos
	}
}
