package lower

import (
	"encoding/binary"
	"slices"

	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
)

// maxPushdownStates bounds the time that is lost on a grammar that turns out to be too large.
const maxPushdownStates = 1000

// uncountedFrames is the calls that the stack does not show, in entries' worth: those of the current
// entry, those that will end without nesting further, and those that match nothing.
const uncountedFrames = 3

// nesting is what a determiniser needs to build a pushdown.
//
// A call of any rule is first taken in place. Only once the call of a hub has consumed something,
// and may still nest, does what follows the call go on the stack. So a JSON number costs no push.
type nesting struct {
	lowerer *Lowerer             // of the closures that actions call
	hubs    map[*graph.Node]bool // every cycle of the grammar passes one of these rules
	actions []action             // whose states are still numbers
}

// pushdownOf returns nil for a grammar with effects, or in which the next byte leaves a choice open.
func (l *Lowerer) pushdownOf(start *graph.Node) *pushdown {
	if l.Of(start).Contains&(analysis.Water|analysis.BoundaryTest|analysis.Writes) != 0 {
		return nil
	}
	// Most bytes of a literal take a state, so a long list of words is not worth starting on.
	literalBytes := 0
	for _, n := range l.Nodes {
		if n.Kind == graph.Literal {
			literalBytes += len(n.Text)
		}
	}
	if literalBytes > 2*maxPushdownStates {
		return nil
	}
	// No span is asked for, so trivia is terminals like any other.
	spanless := *l
	spanless.trimsSpans, spanless.classes = false, map[*graph.Node]*charset.Class{}
	d := spanless.newDeterminiser(maxPushdownStates)
	d.nesting = &nesting{lowerer: l, hubs: spanless.hubsBelow(start)}
	if !d.explore(d.enter(start, nil, true)) {
		return nil
	}
	a := new(pushdown)
	for _, n := range l.Nodes {
		if addsDepth(l.Info, n) {
			a.rules++
		}
	}
	a.fill(d)
	return a
}

func (l *Lowerer) hubsBelow(start *graph.Node) map[*graph.Node]bool {
	hubs, seen, open := map[*graph.Node]bool{}, map[*graph.Node]bool{}, map[*graph.Node]bool{}
	var visit func(n, innermost *graph.Node)
	visit = func(n, innermost *graph.Node) {
		if n = l.Core(n); n.Kind == graph.Rule {
			innermost = n
		}
		if open[n] {
			hubs[innermost] = true
		}
		if seen[n] {
			return
		}
		seen[n], open[n] = true, true
		for _, kid := range n.Kids {
			visit(kid, innermost)
		}
		open[n] = false
	}
	visit(start, nil)
	return hubs
}

// rule advances into a call. A todo of a rule that is done marks where the call of a hub ends.
func (d *determiniser) rule(t *todo, on charset.Symbols) {
	switch n := t.node; {
	case d.Of(n).LeftCycle != nil:
		d.impossible = true
	case t.done > 0:
		d.advance(t.rest, on)
	case d.nesting.hubs[n]:
		d.advance(d.enter(n.Kids[0], d.intern(todo{n, 1, t.rest, true}), true), on)
	default:
		d.advance(d.enter(n.Kids[0], t.rest, true), on)
	}
}

// split cuts t at the end of each call that may still nest. It returns the part to go on with,
// and the states to push, outermost first.
func (d *determiniser) split(t *todo, nests bool) (top *todo, pushes []uint32) {
	if t == nil {
		return nil, nil
	}
	left := t.node.Kids
	switch {
	case t.node.Kind == graph.Rule && t.done > 0 && nests:
		below, pushes := d.split(t.rest, true)
		return nil, append(pushes, uint32(d.stateOf(below)))
	case t.node.Kind == graph.Rule || t.node.Kind == graph.Seq:
		left = left[t.done:]
	}
	rest, pushes := d.split(t.rest, nests || slices.ContainsFunc(left, func(kid *graph.Node) bool { return d.size(kid) > maxInlined }))
	return d.intern(todo{t.node, t.done, rest, true}), pushes
}

// moveTo returns the target that goes on with t, after the byte or else after the call that act has.
func (d *determiniser) moveTo(t *todo, act action) target {
	t, act.pushes = d.split(t, false)
	next := d.stateOf(t)
	if act.call == nil && act.pushes == nil {
		return next
	}
	act.next = uint32(next)
	d.nesting.actions = append(d.nesting.actions, act)
	d.impossible = d.impossible || len(d.nesting.actions) > maxPushdownStates
	return actionTargets + target(len(d.nesting.actions)-1)
}

// callClosure returns the target that leaves the node of t to its closure.
func (d *determiniser) callClosure(t *todo) target {
	const judgesSpans = analysis.UserCode | analysis.Spans
	if d.size(t.node) > maxInlined || hasOperators(t.node) || d.Of(t.node).Contains&judgesSpans == judgesSpans {
		d.impossible = true
		return undecided
	}
	return d.moveTo(t.rest, action{call: d.nesting.lowerer.Recognise(t.node), consumes: !d.Of(t.node).Start.Nullable()})
}

// hasOperators reports whether a small node has an operator table. That adds depth without
// being recursive, and a pushdown does not know its own depth exactly.
func hasOperators(n *graph.Node) bool {
	return n.Kind == graph.Operators || slices.ContainsFunc(n.Kids, hasOperators)
}

// fill makes the table from the rows of d.
func (a *pushdown) fill(d *determiniser) {
	var symbols []int // one of each column
	columns := map[string]uint16{}
	for symbol := range a.columns {
		var key []byte
		for i := range d.rows {
			key = binary.LittleEndian.AppendUint16(key, uint16(d.rows[i][symbol]))
		}
		if _, known := columns[string(key)]; !known {
			columns[string(key)], symbols = uint16(len(symbols)), append(symbols, symbol)
		}
		a.columns[symbol] = columns[string(key)]
	}
	width := uint32(len(symbols))
	a.actions = d.nesting.actions
	for i := range a.actions {
		act := &a.actions[i]
		act.next *= width
		for j := range act.pushes {
			act.pushes[j] *= width
		}
	}
	for state := range d.rows {
		loop := d.loopOf(state)
		if loop != nil {
			a.actions = append(a.actions, action{run: loop})
		}
		for _, symbol := range symbols {
			switch to := d.rows[state][symbol]; {
			case to == accepted:
				a.table = append(a.table, popping)
			case to > accepted:
				a.table = append(a.table, givingUp)
			case to >= actionTargets:
				a.table = append(a.table, firstAction+uint32(to-actionTargets))
			case to == target(state) && loop != nil:
				a.table = append(a.table, firstAction+uint32(len(a.actions)-1))
			default:
				a.table = append(a.table, uint32(to)*width)
			}
		}
	}
}
