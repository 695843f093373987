package lower

import (
	"reflect"

	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/graph"
)

// rule is a rule lowered in one mode, with or without its value.
type rule[T any] struct {
	body     Func[T]
	node     *graph.Node
	facts    *analysis.Facts
	slot     int
	buffer   int
	slices   []uintptr
	counts   bool // towards the depth limit
	explains bool
	traces   bool
}

// RecogniseRule returns the Recognise of a rule whose value is a T.
func RecogniseRule[T any]() any {
	if isNone[T]() {
		return nil
	}
	return Dropping(Lower[T])
}

func lowerRule[T any](l *Lowerer, n *graph.Node) Func[T] {
	if n.Name == "" && l.inlines(n) {
		return Lower[T](l, n.Kids[0])
	}
	r := &rule[T]{
		node:     n,
		facts:    l.Of(n),
		slot:     nextSlot(&l.callSlots),
		buffer:   bufferSlot[T](l),
		slices:   sliceOffsets(reflect.TypeFor[T]()),
		counts:   addsDepth(l.Info, n),
		explains: l.mode == Explain,
		traces:   l.mode == Trace && n.Name != "",
	}
	l.later(func() {
		r.body = Lower[T](l, n.Kids[0])
		if !n.Hidden() {
			r.body = logged(l, n, r.body)
		}
		if r.explains {
			r.body = explainComponent(n, r.body)
		}
		if r.facts.LeftCycle != nil {
			r.body = r.growing(r.body, l.mends && isNone[T]())
		}
	})

	slot := r.slot
	call := func(s *State, pos int) (T, int) {
		if pos <= s.started[slot] {
			return r.reenter(s, pos)
		}
		s.started[slot] = pos
		if s.depth >= int(s.ceiling.Load()) {
			return onNewStack(s, r.body, pos)
		}
		s.depth++
		s.deepest = max(s.deepest, s.depth)
		v, end := r.body(s, pos)
		s.depth--
		return v, end
	}
	if !r.counts {
		call = func(s *State, pos int) (T, int) {
			if pos <= s.started[slot] {
				return r.reenter(s, pos)
			}
			s.started[slot] = pos
			return r.body(s, pos)
		}
	}
	if r.facts.LeftCycle != nil {
		call = r.seeded(call)
	} else {
		call = descending(l, r, call)
	}
	if l.mends && r.explains && r.counts && isNone[T]() {
		return retype[T](anchoring(retype[None](call)))
	}
	if r.traces {
		return traced(n, call)
	}
	return call
}

// run calls the body without the memo.
func (r *rule[T]) run(s *State, pos int) (T, int) {
	if r.counts {
		return Nested(s, r.body, pos)
	}
	s.Poll(pos)
	return r.body(s, pos)
}
