package lower

import (
	"slices"

	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
)

// This file gives the commonest shapes of sequence closures of their own, which need no loop over steps.

func soleAutomaton(steps []step) *automaton {
	if len(steps) == 1 && steps[0].lead == nil && steps[0].word == nil && steps[0].call == nil && steps[0].run == nil {
		return steps[0].automaton
	}
	return nil
}

func (st *step) hasTerminals() bool {
	return st.lead != nil || st.word != nil || st.automaton != nil || st.run != nil
}

func following(steps []step) Match {
	if a := soleAutomaton(steps); a != nil {
		return func(s *State, pos int) (None, int) { return None{}, a.match(s, pos) }
	}
	if len(steps) == 1 && steps[0].onlySkips() {
		run := steps[0].run
		return func(s *State, pos int) (None, int) { return None{}, run.skip(s, pos) }
	}
	if len(steps) == 0 || slices.ContainsFunc(steps, func(st step) bool { return st.hasTerminals() }) {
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

// filler is items of a sequence whose values are dropped. Mostly they are a punctuation mark, or
// trivia, or one and then the other, and so take no call unless there is some of that trivia.
type filler struct {
	mark  *charset.Table // the bytes at which it is of that kind
	width int            // 1 if it takes such a byte, and otherwise 0
	busy  *charset.Table // the bytes at which rest has work to do
	rest  Match          // what comes after the mark
	whole Match
}

// fillerOf also returns the symbols outside which the items match nothing and have no effect.
func (l *Lowerer) fillerOf(items []edge) (f filler, concerns charset.Symbols) {
	steps := l.steps(items)
	general := filler{mark: l.table(charset.Symbols{}), whole: following(steps)}
	if !l.Optimises() {
		return general, charset.AllSymbols
	}
	f = filler{mark: l.table(charset.AllSymbols), rest: general.whole, whole: general.whole}
	if len(items) > 0 {
		if class := l.classOf(items[0].node()); class != nil && !class.HasWide() {
			f.mark, f.width, items = l.table(class.Sure()), 1, items[1:]
		}
	}
	for _, item := range items {
		guard, guarded := l.guardOf(l.core(item.node()))
		if !guarded {
			return general, charset.AllSymbols
		}
		concerns = concerns.Or(guard)
	}
	switch f.busy = l.table(concerns); {
	case len(items) == 1 && len(steps) == 1 && steps[0].call != nil:
		f.rest = steps[0].call // busy is its guard
	case f.width > 0:
		f.rest = following(l.steps(items))
	}
	if f.width > 0 {
		concerns = charset.AllSymbols
	}
	return f, concerns
}

// next returns what is left to call, if anything, and where. It is small enough to be inlined.
func (f *filler) next(in string, pos int) (Match, int) {
	if uint(pos+1) >= uint(len(in)) || !f.mark[in[pos]] {
		return f.whole, pos
	}
	if pos += f.width; f.busy[in[pos]] {
		return f.rest, pos
	}
	return nil, pos
}

// picking lowers a sequence whose value is that of one of its kids.
func picking[T any](l *Lowerer, n *graph.Node) Func[T] {
	if literal := n.Kids[n.Pick]; literal.Kind == graph.Literal && !literal.Fold && l.Optimises() {
		all, _ := l.fillerOf(l.items(n, 0, len(n.Kids)))
		text := literal.Text
		return retype[T](func(s *State, pos int) (string, int) {
			rest, end := all.next(s.in, pos)
			if rest != nil {
				_, end = rest(s, end)
			}
			return text, end
		})
	}
	leading, trailing := l.items(n, 0, n.Pick), l.items(n, n.Pick+1, len(n.Kids))
	before, opens := l.fillerOf(leading)
	picked := Child[T](l, n, n.Pick)
	after, goesOn := l.fillerOf(trailing)
	var f Func[T]
	switch {
	case len(leading) == 0:
		f = func(s *State, pos int) (T, int) {
			v, end := picked(s, pos)
			if end >= 0 {
				var rest Match
				if rest, end = after.next(s.in, end); rest != nil {
					_, end = rest(s, end)
				}
			}
			return v, end
		}
	case len(trailing) == 0:
		f = func(s *State, pos int) (v T, end int) {
			rest, pos := before.next(s.in, pos)
			if rest != nil {
				if _, pos = rest(s, pos); pos < 0 {
					return v, pos
				}
			}
			return picked(s, pos)
		}
	default:
		f = func(s *State, pos int) (v T, end int) {
			rest, pos := before.next(s.in, pos)
			if rest != nil {
				if _, pos = rest(s, pos); pos < 0 {
					return v, pos
				}
			}
			if v, end = picked(s, pos); end >= 0 {
				if rest, end = after.next(s.in, end); rest != nil {
					_, end = rest(s, end)
				}
			}
			return v, end
		}
	}
	return layered(l, f, layer[T]{
		branches: []branch[T]{{opens.Not(), &picked}},
		goesOn:   goesOn,
		resume: func(s *State, _ int, v T, end int) (T, int) {
			rest, end := after.next(s.in, end)
			if rest != nil {
				_, end = rest(s, end)
			}
			return v, end
		},
	})
}
