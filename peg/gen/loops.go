package gen

import (
	"fmt"

	"github.com/atoll-peg/atoll/internal/graph"
)

func (f *function) repetition(n *node, at site) {
	switch class := f.classOf(n.Kids[0]); {
	case at.mode == explaining && isRunInErrors(n):
		f.token(func(at site) { f.loop(n, n.Max, at) }, at)
	case at.isPlain() && class != nil && n.Min <= 1 && n.Max == graph.Unbounded:
		if n.Min == 1 {
			f.character(class, at)
		}
		f.run(class, at)
	case at.mode == probing:
		f.loop(n, 1, at)
	default:
		f.loop(n, n.Max, at)
	}
}

// loop ends at a round that consumes nothing, and drops that round unless it is needed, or is an option.
func (f *function) loop(n *node, most int, at site) {
	round, start := n.Kids[0], f.Of(n.Kids[0]).Start
	back, ended := newLabel("back"), newLabel("done")
	gap, count := f.gap(), ""
	if most > 1 && (n.Min > 0 || most != graph.Unbounded) {
		count = f.keep("count", "int", "0")
	}
	needed := "" // the condition that the minimum has not been reached
	if count != "" && n.Min > 0 {
		needed = fmt.Sprint(count, " < ", n.Min)
	} else if n.Min > 0 {
		needed = always
	}
	if most > 1 {
		at = at.movedOn()
		f.say("for {")
	}
	if sure, _ := f.sureRound(round); sure != nil && most == graph.Unbounded && at.owner == nil && at.items == nil {
		f.unless(needed, func() { f.run(sure, at) })
	}
	worth := start.Any()
	if n.Min == 0 && n.Max > 1 {
		worth = start.Consuming
	}
	tooFew, inner := newLabel("ended"), at.failingTo(back, at.fail)
	if at.mode != explaining {
		f.jumpIf(f.nextIn(worth.Not(), at.ahead), tooFew)
		if !at.ahead.And(worth).IsEmpty() {
			inner.ahead = at.ahead.And(worth)
		}
	}
	before := f.mark(round)
	f.child(n, 0, inner)
	dropsEmpty := start.Nullable() && n.Max > 1 && (most > 1 || n.Min == 0)
	if dropsEmpty {
		f.say("if pos == %s {", before.position())
		f.unless(needed, func() { f.jump(back) })
		if needed != "" {
			f.jumpIf(fmt.Sprint(count, " == ", n.Min-1), ended)
		}
		f.say("}")
	}
	if count != "" {
		f.say("%s++", count)
	}
	if count != "" && most != graph.Unbounded {
		f.jumpIf(fmt.Sprint(count, " == ", most), ended)
	}
	if most > 1 {
		f.say("}")
	} else {
		f.jump(ended)
	}
	if most > 1 && f.Of(round).Commits {
		f.loopedOver(at.fail)
	}
	if back.uses > 0 {
		before.backtrack(back, dropsEmpty)
	}
	if back.uses > 0 || tooFew.uses > 0 {
		f.place(tooFew)
		f.jumpIf(needed, at.fail)
	} else {
		f.keepReachable(gap, ended)
	}
	f.place(ended)
}
