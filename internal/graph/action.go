package graph

import (
	"slices"

	"github.com/atoll-peg/atoll/internal/values"
)

// Action is the typed part of a node: it pops the values of the kids, and pushes the node's own.
// A node without one hands on the value of a kid, or its text.
type Action struct {
	Takes []values.Type // by kid; None for one whose value is dropped
	Gives values.Type
	Needs Need

	// Run is called after a match whose value is wanted. For an option it gives the value that stands
	// for no match, and for a Recover that of a lost item.
	Run func(*values.Stacks)
	// Decide takes its place in a Func or a Then, and is called whether or not the value is wanted.
	// The match began at Span.Start. It pushes a value only if it reports true.
	Decide func(*values.Stacks) bool
	// Check, if set, decides in the same way with less work, and pushes nothing.
	Check func(*values.Stacks) bool
	// Bind makes Decide, where that depends on the rest of the grammar.
	Bind func(*Graph) func(*values.Stacks) bool

	IsOwn bool          // it is the library's, calls no function of the user's, and takes little time
	Uses  []values.Type // further types whose stacks it uses
}

// Need is what an action is given besides one value of each kid.
type Need uint8

// The needs.
const (
	NeedsNothing Need = iota
	NeedsSpan         // Stacks.Span, which for a Span node leaves out the trivia at the end
	NeedsText         // the text of that span, on top of the stack of texts
	// NeedsRounds is for a repetition, or a sequence of an item and a repetition. Their values are
	// on one stack, and Stacks.Rounds counts them.
	NeedsRounds
	// FoldsRounds is for such a sequence. Stacks.Rounds leaves the item out, and with no rounds the
	// action is not called: the value is that of the item.
	FoldsRounds
)

// Types returns the types whose stacks the actions of a graph use, and the engine.
func (g *Graph) Types() []values.Type {
	types := []values.Type{values.None, values.Text}
	add := func(a *Action) {
		if a != nil {
			types = append(append(append(types, a.Gives), a.Takes...), a.Uses...)
		}
	}
	for _, n := range g.Nodes {
		types = append(types, n.Yields)
		add(n.Action)
		if n.Table != nil {
			for _, apply := range n.Table.Applications {
				add(apply)
			}
		}
	}
	slices.Sort(types)
	return slices.Clone(slices.Compact(types))
}
