package events

import (
	"iter"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/values"
)

// place is something that is under way at an instruction. The machine needs none to run. They are for those
// who ask what would come next: a decision, a pause, an explanation and recovery.
type place struct {
	role  role
	node  *graph.Node
	kid   int
	outer *place // nil at the top of a routine
	rest  rest   // nil if there is nothing left to do here

	// next is where the code goes on: at the next round, or at each item of a sequence.
	next []int
}

type role uint8

// The roles. Those from called on have a frame on the stack.
const (
	inNode  role = iota // anywhere in the node
	inItem              // in a kid of a sequence
	inRound             // in a round of a repetition
	inWater             // between two steps of water

	called  // in a routine
	noted   // in a sequence whose frame notes where an error may point, and the properties before the item
	counted // in a repetition whose frame counts the rounds, and notes the start of this one and its properties
	scoped  // in a Scope or a Region, whose frame has the properties before
	bounded // in a kid with a boundary of its own, whose frame has the one before
	skipped // in trivia, whose frame has the start, and the gap before the part of it that is in the window
)

// frame is the part of a place that differs from one time to the next. Its start is an offset.
type frame struct {
	at         *place
	start      int
	rounds     int
	returnTo   int
	gap        values.Gap
	properties context.Properties
	boundary   *lower.Boundary
}

// outwards yields the places from one on, each with the height of the stack there. Its frame, or else
// the nearest one around it, is the last below that height. The first frame of a stack is no place.
func outwards(from *place, stack []frame) iter.Seq2[*place, int] {
	return func(yield func(*place, int) bool) {
		for p, height := from, len(stack); ; p = p.outer {
			if p == nil {
				p = stack[height-1].at
			}
			if p == nil || !yield(p, height) {
				return
			}
			if p.role >= called {
				height--
			}
		}
	}
}

// rest matches what is left at a place, once the part inside it has ended at pos.
type rest func(s *lower.State, f *frame, pos int) int

// rests makes those of one lowerer.
type rests struct {
	*lower.Lowerer
	children map[*graph.Node][]lower.Match
}

func restsOf(l *lower.Lowerer) rests { return rests{l, map[*graph.Node][]lower.Match{}} }

func (r rests) childrenOf(n *graph.Node) []lower.Match {
	if r.children[n] == nil {
		for i := range n.Kids {
			r.children[n] = append(r.children[n], r.Child(n, i, values.None))
		}
	}
	return r.children[n]
}

func (r rests) at(p *place) rest {
	switch n := p.node; {
	case p.role == inItem && p.kid+1 < len(n.Kids):
		return inTurn(r.childrenOf(n)[p.kid+1:])
	case p.role == inRound && n.Max > 1:
		return furtherRounds(r.Loop(n, values.None, false), p.outer.role == counted)
	case p.role == inWater:
		return inTurn([]lower.Match{r.Recognise(n)})
	case p.role == scoped:
		return func(s *lower.State, f *frame, pos int) int {
			s.SetProperty(n.Property, f.properties)
			return pos
		}
	case p.role == skipped:
		return endTrivia
	default:
		return nil
	}
}

func inTurn(items []lower.Match) rest {
	return func(s *lower.State, _ *frame, pos int) int {
		for i := 0; i < len(items) && pos >= 0; i++ {
			pos = items[i](s, pos)
		}
		return pos
	}
}

func furtherRounds(loop *lower.Loop, isCounted bool) rest {
	if !isCounted {
		loop = loop.After(1)
	}
	return func(s *lower.State, f *frame, pos int) int {
		further := loop
		if isCounted {
			switch f.afterRound(loop.Node, s.Base()+pos) {
			case failed:
				return lower.Fail
			case finished:
				return pos
			default:
				further = loop.After(f.rounds + 1)
			}
		}
		end, _ := further.Run(s, pos, 0)
		return end
	}
}

type roundEnd uint8

const (
	goesOn roundEnd = iota
	finished
	failed
)

// afterRound says what a counted repetition does after a round that has ended at an offset. An empty round that
// it does not need would be taken back. That fails, since the round was only entered because nothing else would do.
func (f *frame) afterRound(n *graph.Node, end int) roundEnd {
	switch {
	case end == f.start && f.rounds >= n.Min && n.Max > 1:
		return failed
	case end == f.start && f.rounds+1 >= n.Min, f.rounds+1 == n.Max:
		return finished
	default:
		return goesOn
	}
}

func endTrivia(s *lower.State, f *frame, pos int) int {
	if start := max(f.start-s.Base(), 0); start < pos {
		s.SetGap(start, f.gap)
		s.SkippedTrivia(start, pos)
	}
	return pos
}

// mostPlaces bounds a walk outwards, which would make a deep nesting take quadratic time.
const mostPlaces = 2048

// finish matches the rest of the input from a place on, without changing the stack. It gives up, as if
// that had matched, where there are too many places.
func finish(s *lower.State, from *place, stack []frame, pos int) int {
	count := 0
	for p, height := range outwards(from, stack) {
		f := &stack[height-1]
		if p.role == bounded {
			s.SetBoundary(f.boundary)
		} else if p.rest != nil {
			pos = p.rest(s, f, pos)
		}
		count++
		if pos < 0 || count == mostPlaces {
			return pos
		}
	}
	if s.Symbol(pos) != charset.End {
		return lower.Fail
	}
	return pos
}
