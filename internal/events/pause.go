package events

import (
	"github.com/atoll-peg/atoll/internal/graph"
)

// more is called by whatever has reached the end of the window. All that is certain is given before the wait.
func (m *machine) more(rescanned int) (window string, ok bool) {
	switch {
	case m.host.Ended():
		return "", false
	case m.attempting:
		m.starved = true
		return "", false
	}
	m.settle()
	m.give(m.pos)
	return m.host.Grow(rescanned)
}

// give hands over what is ready once the machine has come to pos.
func (m *machine) give(pos int) {
	count, upTo := m.out.ready(pos)
	m.undo.isSet, m.undo.isUsed, m.given = false, false, upTo
	m.host.Give(m.out.records[:count], upTo)
	m.out.drop(count, pos)
}

// giveAll is for the end, or a failure. It gives all that any pause before it might have, so the events do not depend on the reads.
func (m *machine) giveAll(pos int) {
	m.settle()
	m.waiting = nil
	m.out.release()
	m.give(pos)
}

// settle finds out from the grammar where held trivia belongs, since the input that would show it may be long in coming.
//
// After `{"a":1}` and a line break, the object has ended: nothing but trivia is left of it. After `[1, ` the blank is
// inside the list, which still needs its bracket.
func (m *machine) settle() {
	o := &m.out
	if m.waiting == nil || !o.isHolding(m.pos) {
		return
	}
	openTrivia, open, count := o.openTrivia, o.open, 0
	mayEnd := openTrivia > 0 // nothing is left of the node that the walk is in
	if !mayEnd && m.waiting.hasText {
		o.release()
		return
	}
	for p := range outwards(m.waiting.at, m.stack) {
		count++
		switch n := p.node; {
		case count == mostPlaces:
			return
		case openTrivia > 0:
			if p.makesNode() && n.Kind == graph.Trivia {
				openTrivia--
				mayEnd = m.Of(n).Infallible || m.pos > o.records[o.outermost].Pos
			}
		case p.role == inItem && m.hasText.hasAny(n.Kids[p.kid+1:]):
			o.release()
			return
		case p.role == inItem && p.kid+1 < len(n.Kids), p.role == inRound && n.Max > 1:
			mayEnd = false
		case !p.makesNode() || o.hasEnded(open):
		case mayEnd && n.Trims:
			o.endEarly(recordOf(n).closing(), open)
		case n.Trims:
			return
		case open > o.heldIn:
			mayEnd = false
		default:
			o.release()
			return
		}
		if p.makesNode() {
			open--
		}
	}
	o.release() // It is directly in the root.
}
