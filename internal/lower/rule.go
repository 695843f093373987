package lower

import (
	"reflect"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/memo"
)

// rule is a rule lowered in one mode, with or without its value.
type rule[T any] struct {
	body     Func[T]
	node     *graph.Node
	facts    *analysis.Facts
	slot     int
	buffer   int
	slices   []uintptr
	explains bool
	traces   bool
}

// result is a memo entry, apart from the effect on properties.
type result struct {
	end    int
	value  int // an index into the memoized values of the rule's type
	trivia int // where the trivia at the end starts
	log    *Event
	missed *frontier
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
			r.body = r.growing(r.body)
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
		v, end := r.body(s, pos)
		s.depth--
		return v, end
	}
	if r.facts.LeftCycle != nil {
		call = r.seeded(call)
	}
	if r.traces {
		return traced(n, call)
	}
	return call
}

// variant returns what a result depends on besides the position and the properties.
func (s *State) variant(facts *analysis.Facts, pos int) (variant uint32) {
	if facts.Open {
		variant = s.bound.id << 1
	}
	if s.dry == pos && facts.Contains&(analysis.Water|analysis.BoundaryTest) != 0 {
		variant |= 1
	}
	return variant
}

func (r *rule[T]) reenter(s *State, pos int) (v T, end int) {
	if s.Memo == memo.Off {
		return Nested(s, r.body, pos)
	}
	key := memo.Key{Rule: uint32(r.slot), Variant: s.variant(r.facts, pos), Offset: pos}
	found, hit := s.table.Lookup(&s.Driver, key)
	if !hit {
		found = r.evaluate(s, key)
	}
	s.hit = hit && r.traces
	if found.missed != nil {
		s.replayMisses(found.missed)
	}
	if found.end < 0 {
		return v, found.end
	}
	if found.log != nil {
		s.log = &Event{Inside: found.log, Earlier: s.log}
	}
	if found.trivia < found.end {
		s.skippedTrivia(found.trivia, found.end)
	}
	return bufferOf[T](s, r.buffer).memoized[found.value], found.end
}

// evaluate runs the rule as if nothing had been logged, missed or skipped before it, so that the
// result holds for any caller, and stores it.
func (r *rule[T]) evaluate(s *State, key memo.Key) result {
	mark := s.Mark()
	s.log, s.tail = nil, context.Span{}
	var outer frame
	if r.explains {
		outer = s.openFrame()
	}
	s.Watch()
	v, end := Nested(s, r.body, key.Offset)
	found := result{end: end}
	if end < 0 {
		s.Backtrack(mark)
	} else {
		buffer := bufferOf[T](s, r.buffer)
		found.value, found.log, found.trivia = len(buffer.memoized), s.log, s.Span(key.Offset, end).End-s.base
		buffer.memoized = append(buffer.memoized, v)
		clipSlices(&buffer.memoized[found.value], r.slices)
		s.log, s.tail = mark.log, mark.tail
	}
	if r.explains {
		found.missed = s.takeFrame(outer)
	}
	s.table.Store(key, s.Unwatch(), found)
	return found
}
