package events

import (
	"slices"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/values"
)

// An attempt changes nothing for input that matches, but it may for input that does not. In `[1.]` the closure of
// a number gives up the fraction, and ends after the 1. The machine enters the fraction, since nothing else can follow,
// and fails inside it. Which of them runs depends on the reads, and the events must not. So after a failure the
// machine returns to its first attempt since the last pause, and goes the way again without any.

// undo is the machine as it was before that attempt. Nothing has been given since.
type undo struct {
	isSet, isUsed     bool
	pc, offset, depth int
	stack             []frame
	out               output
	properties        context.Properties
	boundary          *lower.Boundary
	gap               values.Gap
}

// framesPerByte is how much copying each byte of the window pays for.
const framesPerByte = 2

// prepareUndo reports whether the instruction at pc may make an attempt.
func (m *machine) prepareUndo(pc, pos int) bool {
	u, room := &m.undo, len(m.Input())-pos
	if u.isUsed || room == 0 || room < len(m.stack)/framesPerByte {
		return false
	}
	m.give(pos)
	if room < len(m.out.records)/framesPerByte {
		return false
	}
	spare := u.out.records[:0]
	u.stack, u.out = append(u.stack[:0], m.stack...), m.out
	u.out.records = slices.Insert(spare, 0, m.out.records...)
	u.isSet, u.pc, u.offset, u.depth = true, pc, m.Base()+pos, m.depth
	u.properties, u.boundary, u.gap = m.Properties(), m.Boundary(), m.GapBefore(pos)
	return true
}

// useUndo returns the instruction and the position to go on from.
func (m *machine) useUndo() (pc, pos int) {
	u := &m.undo
	u.isSet, u.isUsed, pos = false, true, u.offset-m.Base()
	m.stack, u.stack = u.stack, m.stack
	m.out, u.out = u.out, m.out
	m.depth = u.depth
	m.SetProperties(u.properties)
	m.SetBoundary(u.boundary)
	m.SetGap(pos, u.gap)
	return u.pc, pos
}
