package events

import (
	"slices"

	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/explain"
	"github.com/atoll-peg/atoll/internal/graph"
)

// This file compiles the nodes that have several parts: sequences, choices and repetitions.

// savesProperties reports whether recovery has to be able to undo what a part of n has done.
func (c *compiler) savesProperties(n *graph.Node) bool {
	return c.recovery != nil && c.Of(n).Contains&analysis.Writes != 0
}

// landmark returns the item of a sequence to which an error far ahead may point, or -1.
func (c *compiler) landmark(n *graph.Node) int {
	if analysis.CommentCloser(c.Graph, n) != "" {
		return 0
	}
	if opener, found := explain.Opener(n); found {
		return opener
	}
	// Code such as that of a start tag may note its offset in a property.
	return slices.IndexFunc(n.Kids[:max(len(n.Kids)-1, 0)], func(kid *graph.Node) bool {
		return kid.Leading().Kind == graph.Func && kid.Leading().Hints.Consumes
	})
}

func (c *compiler) sequence(n *graph.Node, outer *place, compile func(*graph.Node, *place)) {
	landmark, saves, starts := c.landmark(n), c.savesProperties(n), make([]int, len(n.Kids))
	items := func(outer *place) {
		for i := range n.Kids {
			starts[i] = len(c.code)
			if i > 0 && i == landmark {
				c.add(instruction{operation: noteStart})
			}
			if i > 0 && saves {
				c.add(instruction{operation: noteProperties})
			}
			item := c.place(inItem, n, i, outer)
			item.next = starts
			c.child(item, compile)
		}
	}
	switch {
	case saves:
		c.framed(noted, n, outer, &particulars{}, items)
	case landmark >= 0:
		own := c.place(noted, n, 0, outer)
		c.add(instruction{operation: mark, at: own})
		items(own)
		c.add(instruction{operation: unmark})
	default:
		items(outer)
	}
}

func (c *compiler) choice(n *graph.Node, own *place, compile func(*graph.Node, *place)) {
	targets := new([charset.End + 1]int32)
	c.add(instruction{operation: branch, at: own, hasText: c.hasText[n.ID], particulars: &particulars{targets: targets}})
	var toEnd, decisions []int
	open := charset.AllSymbols
	for i, option := range n.Kids {
		test := c.decision(n, i, own, own)
		d := &c.code[test].decision
		for symbol := range open.And(d.worth).All() {
			targets[symbol] = int32(test + 1)
			if d.contested.Has(symbol) {
				targets[symbol] = int32(test)
			}
		}
		open = open.And(d.worth.Not())
		compile(option, own)
		toEnd, decisions = append(toEnd, c.add(instruction{operation: jump})), append(decisions, test)
		c.landHere(test)
	}
	none := c.add(instruction{operation: fail, at: own})
	for symbol := range open.All() {
		targets[symbol] = int32(none)
	}
	c.landHere(toEnd...)
	for _, test := range decisions {
		c.code[test].done, c.code[test].hasText = len(c.code), c.hasText[n.ID]
	}
}

// repetition compiles n as a loop. Only one that needs to has a frame.
func (c *compiler) repetition(n *graph.Node, outer *place) {
	isPlain := n.Max == graph.Unbounded && n.Min <= 1 && !c.dropsEmptyRounds(n) && !c.savesProperties(n)
	if isPlain || n.Min == 0 && n.Max == 1 {
		c.rounds(n, outer)
	} else {
		c.framed(counted, n, outer, &particulars{}, func(at *place) { c.rounds(n, at) })
	}
}

func (c *compiler) rounds(n *graph.Node, outer *place) {
	round := c.place(inRound, n, 0, outer)
	var toRound, toRoundEnd []int
	if outer.role != counted && n.Min == 1 {
		toRound = append(toRound, c.add(instruction{operation: jump}))
	}
	round.next = []int{len(c.code)}
	if outer.role == counted {
		toRound = append(toRound, c.add(instruction{operation: countRound, at: round}))
	}
	if class := c.l.SureRound(n.Kids[0]); class != nil && n.Max == graph.Unbounded {
		toRoundEnd = append(toRoundEnd, c.add(instruction{operation: takeRun, particulars: &particulars{others: charset.NewFinder(class.Sure().Not())}}))
	}
	test := c.decision(n, 0, round, outer)
	c.landHere(toRound...)
	c.child(round, c.node)
	c.landHere(toRoundEnd...)
	c.code[test].done = len(c.code)
	switch {
	case outer.role == counted:
		c.add(instruction{operation: endCountedRound, at: round, target: round.next[0]})
	case n.Max > 1:
		var plain charset.Symbols
		if d := &c.code[test].decision; test == round.next[0] {
			plain = d.worth.And(d.contested.Not())
		}
		c.add(instruction{operation: nextRound, at: round, target: round.next[0], bytes: c.table(plain)})
	}
	c.landHere(test)
}
