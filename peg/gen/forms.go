package gen

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/peg/gen/internal/gotypes"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

// This file translates typed leaves, rejections, counts, the queue and the tests of gaps.

// inStep returns text as a Go string. A dollar is written as an escape, so that it starts no placeholder.
func inStep(text string) string { return strings.ReplaceAll(strconv.Quote(text), "$", `\x24`) }

// leaves has the function of package support that reads each kind of leaf, and the field in which it leaves the value.
var leaves = map[pegmodel.Op]struct{ reads, field string }{
	pegmodel.Int:     {"p.isInteger($text)", "p.lastInteger"},
	pegmodel.Float:   {"p.isFloat($text)", "p.lastFloat"},
	pegmodel.Unquote: {"p.isQuoted($text)", "p.lastUnquoted"},
}

const whyMisread = "p.whyMisread($start, pos)"

// flagIsSet is the capture at the end of a FLAG's kid.
var flagIsSet = new(expr)

func (t *translator) leaf(e *expr, n *node) *node {
	if e.Op == pegmodel.Flag {
		n = t.maybe(t.add(&node{Kind: graph.Map, Kids: []*node{n}}, note{capture: flagIsSet, hasItems: true}))
	} else {
		n = t.then(n, step{holds: leaves[e.Op].reads, why: whyMisread, trims: e.Trims})
	}
	return t.add(&node{Kind: graph.Map, Kids: []*node{n}}, note{capture: e, hasItems: true})
}

// leaf writes the capture of a typed leaf, whose value takes the place of the items of its kid.
func (f *function) leaf(e *expr, kid func(site), at site) {
	to := at.items
	at.items = nil
	switch {
	case to == nil:
		kid(at)
	case e == flagIsSet:
		kid(at)
		f.say("%s = true", to.name)
	case e.Op == pegmodel.Flag:
		at.items = &channel{goType: "bool", name: f.keep("isSet", "bool", "false")}
		kid(at)
		f.put(to, at.items.name, gotypes.Only(f.types.OfLeaf(e)))
	default:
		before := f.mark()
		kid(at)
		f.put(to, before.placed(f.types.OfLeaf(e), leaves[e.Op].field, e.Trims), gotypes.Only(f.types.OfLeaf(e)))
	}
}

// valueless says that the labels and items below n are no part of any value.
func (t *translator) valueless(n *node) *node {
	t.notes[n].hasLabels, t.notes[n].hasItems = false, false
	return n
}

func (t *translator) reject(e *expr, n *node) *node {
	return t.valueless(t.then(t.named("", n), step{holds: "pos < 0", why: "p.refuseMatch($start, pos, " + inStep(e.Text) + ")"}))
}

// count returns a node that leaves its number in p.lastCount.
func (t *translator) count(e *expr, kids []*node) *node {
	switch e.Op {
	case pegmodel.Number:
		return t.then(t.literal(""), step{does: fmt.Sprint("p.lastCount = ", e.Min)})
	case pegmodel.Counter:
		return t.valueless(t.then(kids[0], step{holds: "p.isCount($text)", why: whyMisread, trims: e.Trims}))
	}
	take := step{holds: "p.peekCount()", why: fmt.Sprintf("p.whyNoCount(%q, pos)", report.EmptyStack(e.Text)), reads: only(t.property("stackProperty"))}
	if e.Text == "POP" {
		take.holds, take.writes = "p.popCount()", take.reads
	}
	return t.do(e.Text, "", take)
}

func (t *translator) times(count, round *node) *node {
	left := t.property("roundsProperty")
	start := t.then(count, step{holds: "p.startRounds()", why: "p.whyNegative($start, pos)", writes: only(left)})
	next := t.do("", "", step{holds: "p.nextRound()", writes: only(left)})
	isOver := t.do("", "", step{holds: "p.props[roundsProperty] == 0", reads: only(left)})
	next.Hints.InPlace, isOver.Hints.InPlace = true, true
	return t.scope(left, t.sequence(t.sequence(start, t.many(t.sequence(next, round))), t.maybe(t.over(graph.Cut, isOver))))
}

func (t *translator) bytes(e *expr, count *node) *node {
	return t.tokenOf(e, t.then(count, step{moves: "p.passBytes(pos)", why: "p.whyNoBytes($start)"}))
}

func (t *translator) enqueue(e *expr, n *node) *node {
	return t.then(n, step{does: "p.enqueue($text)", trims: e.Trims, writes: only(t.property("addedProperty"))})
}

func (t *translator) dequeue() *node {
	n := t.do("DEQUEUE", "", step{
		holds: "p.dequeue()", why: fmt.Sprintf("p.refuseAtLast(pos, %q)", report.EmptyQueue),
		writes: only(t.property("addedProperty")) | only(t.property("dueProperty")) | only(t.property("stackProperty")),
	})
	n.Hints.InPlace = true
	return n
}

func (t *translator) gap(name, holds string, cause error) *node {
	n := t.do(name, "", step{holds: holds, why: fmt.Sprintf("p.refuseAtLast(pos, %q)", cause)})
	n.Hints.InPlace, n.Hints.SeesGap = true, true
	return n
}
