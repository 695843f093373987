package lower

import (
	"slices"

	"github.com/atoll-peg/atoll/internal/graph"
)

// This file gives the commonest shapes of sequence closures of their own, which need no loop over steps.

func soleAutomaton(steps []step) *automaton {
	if len(steps) == 1 && steps[0].lead == nil && steps[0].word == nil && steps[0].call == nil && steps[0].run == nil {
		return steps[0].automaton
	}
	return nil
}

// soleCall returns the one step of a list that does nothing but call, perhaps behind a guard.
func soleCall(steps []step) *step {
	if len(steps) == 1 && steps[0].lead == nil && steps[0].word == nil && steps[0].automaton == nil && steps[0].run == nil {
		return &steps[0]
	}
	return nil
}

func following(steps []step) Match {
	if a := soleAutomaton(steps); a != nil {
		return func(s *State, pos int) (None, int) { return None{}, a.match(s, pos) }
	}
	if len(steps) == 0 || slices.ContainsFunc(steps, func(st step) bool { return soleCall([]step{st}) == nil }) {
		return func(s *State, pos int) (None, int) { return None{}, s.follow(steps, pos) }
	}
	if len(steps) == 1 && steps[0].guard == nil {
		return steps[0].call
	}
	return func(s *State, pos int) (None, int) {
		for i := 0; i < len(steps) && pos >= 0; i++ {
			if st := &steps[i]; st.worthCalling(s, pos) {
				_, pos = st.call(s, pos)
			}
		}
		return None{}, pos
	}
}

// picking lowers a sequence whose value is that of one of its kids.
func picking[T any](l *Lowerer, n *graph.Node) Func[T] {
	if literal := n.Kids[n.Pick]; literal.Kind == graph.Literal && !literal.Fold && l.Optimises() {
		text, steps := literal.Text, l.stepsOf(n)
		return retype[T](func(s *State, pos int) (string, int) { return text, s.follow(steps, pos) })
	}
	before := l.steps(l.items(n, 0, n.Pick))
	picked := Child[T](l, n, n.Pick)
	after := l.steps(l.items(n, n.Pick+1, len(n.Kids)))
	switch first, last := soleCall(before), soleCall(after); {
	case n.Padded && n.Pick == 1 && len(n.Kids) == 3 && l.Optimises():
		// One byte is looked at before either trivia, because mostly a token has left none.
		leading, trailing := step{guard: l.guardOf(l.core(n.Kids[0]))}, step{guard: l.guardOf(l.core(n.Kids[2]))}
		return func(s *State, pos int) (v T, end int) {
			if leading.worthCalling(s, pos) {
				if pos = s.follow(before, pos); pos < 0 {
					return v, pos
				}
			}
			if v, end = picked(s, pos); end >= 0 && trailing.worthCalling(s, end) {
				end = s.follow(after, end)
			}
			return v, end
		}
	case len(before) == 0 && len(after) == 1 && after[0].onlySkips():
		trailing := after[0].run
		return func(s *State, pos int) (T, int) {
			v, end := picked(s, pos)
			if end >= 0 {
				end = trailing.skip(s, end)
			}
			return v, end
		}
	case len(before) == 0 && last != nil:
		return func(s *State, pos int) (T, int) {
			v, end := picked(s, pos)
			if end >= 0 && last.worthCalling(s, end) {
				_, end = last.call(s, end)
			}
			return v, end
		}
	case first != nil && last != nil:
		return func(s *State, pos int) (v T, end int) {
			if first.worthCalling(s, pos) {
				if _, pos = first.call(s, pos); pos < 0 {
					return v, pos
				}
			}
			if v, end = picked(s, pos); end >= 0 && last.worthCalling(s, end) {
				_, end = last.call(s, end)
			}
			return v, end
		}
	case first != nil && first.guard == nil && len(after) == 0:
		return func(s *State, pos int) (v T, end int) {
			if _, pos = first.call(s, pos); pos < 0 {
				return v, pos
			}
			return picked(s, pos)
		}
	}
	return func(s *State, pos int) (v T, end int) {
		if len(before) > 0 {
			if pos = s.follow(before, pos); pos < 0 {
				return v, pos
			}
		}
		if v, end = picked(s, pos); end >= 0 && len(after) > 0 {
			end = s.follow(after, end)
		}
		return v, end
	}
}
