package events

import (
	"math"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/matchlog"
	"github.com/atoll-peg/atoll/internal/report"
)

// Package repair weighs readings of the lines around a mistake, and may choose to lose what lies before it. Here that
// has been given. So the machine only looks ahead: it skips to the first place at which something that is open can go on.

// recover is called where an instruction has failed. It returns the next instruction and position, or else none and how the parse ends.
func (m *machine) recover(op *instruction, pos int) (pc, next int) {
	m.waiting, m.pos = op, pos
	m.giveAll(pos)
	if m.recovery == nil {
		m.host.Reject(m.explain)
		return none, lower.Fail
	}
	var exits *exitSearch
	m.Program().With(nil, func(*lower.Lowerer) { exits = m.exits(op.at) })
	isNew, isExplained := m.Base()+pos != m.resumedAt, false
	if isNew {
		m.host.Reject(func() report.Account {
			isExplained = true
			return m.explain()
		})
	}
	if !exits.mayLose {
		return none, lower.Fail
	}
	m.Begin()
	if m.trial != nil {
		m.trial.Begin()
	}
	m.endNodes(op.at, 0, exits.beforeMistake, pos)
	mistake := Record{Number: matchlog.Mistake}
	m.out.start(mistake, pos)
	chosen, pos := m.skip(exits, pos, isNew)
	m.out.endAfterText(mistake.closing(), pos)
	if chosen == nil {
		m.endNodes(op.at, exits.beforeMistake, math.MaxInt, pos)
		m.giveAll(pos)
		return none, pos
	}
	m.endNodes(op.at, exits.beforeMistake, chosen.left, pos)
	m.resume(chosen, pos, isExplained || !isNew)
	return chosen.next, pos
}

// convincing is how far an exit has to get without failing, if it does not match sooner.
const convincing = 256

// skip returns the first exit that opens and where, or else nil and the end of the input.
func (m *machine) skip(exits *exitSearch, pos int, mayStay bool) (*exit, int) {
	for inToken := exits.inToken; ; mayStay = true {
		m.pos = pos
		m.Poll(pos)
		if pos >= Spacing.Behind+m.spacing() {
			m.give(pos)
			pos -= m.dropBefore(pos, pos, m.stack)
		}
		symbol := m.Symbol(pos)
		if symbol == charset.End {
			return nil, pos
		}
		inToken = inToken && symbol != '\n' && symbol != '\r'
		for i := 0; i < len(exits.found) && mayStay && (i == 0 || !inToken); i++ {
			if m.opens(&exits.found[i], pos) {
				return &exits.found[i], pos
			}
		}
		switch {
		case !inToken:
			pos = m.pastToken(pos)
		case symbol == '\\' && m.Symbol(pos+1) != charset.End:
			pos = m.pastCharacter(pos + 1)
		default:
			pos = m.pastCharacter(pos)
		}
	}
}

func (m *machine) opens(e *exit, pos int) bool {
	m.depth = e.depth
	m.SetProperties(e.properties)
	m.SetBoundary(e.boundary)
	end, decided := m.try(e.opens, pos, pos+convincing)
	return !decided || end > pos
}

// pastToken skips what nothing may resume in: a word, a string, a comment, or brackets that are closed before long.
func (m *machine) pastToken(start int) int {
	var closers []byte
	first := m.pastSimpleToken(start)
	for pos, end := start, first; ; pos, end = end, m.pastSimpleToken(end) {
		mark := m.Input()[pos]
		if closer, opens := m.recovery.closerOf[mark]; opens && end == pos+1 {
			closers = append(closers, closer)
		} else if last := len(closers) - 1; last >= 0 && mark == closers[last] {
			closers = closers[:last]
		}
		if len(closers) == 0 {
			return end
		}
		if end-start > farthestLook || len(closers) > deepestSkipped || m.Symbol(end) == charset.End {
			return first
		}
	}
}

// deepestSkipped keeps a row of opening brackets from having each look far ahead.
const deepestSkipped = 16

func (m *machine) pastSimpleToken(pos int) int {
	if isWordByte(m.Input()[pos]) {
		for limit := pos + farthestLook; ; {
			pos = m.pastCharacter(pos)
			if next := m.Symbol(pos); pos >= limit || next == charset.End || !isWordByte(byte(next)) {
				return pos
			}
		}
	}
	for _, stretch := range m.recovery.stretches {
		if end, decided := m.try(stretch, pos, pos+farthestLook); decided && end > pos {
			return end
		}
	}
	return m.pastCharacter(pos)
}

func (m *machine) pastCharacter(pos int) int {
	_, size := utf8.DecodeRuneInString(m.Input()[pos:])
	return pos + size
}

func isWordByte(b byte) bool {
	return b >= utf8.RuneSelf || b == '_' || '0' <= b && b <= '9' || 'a' <= b|0x20 && b|0x20 <= 'z'
}

// endNodes ends the nodes of some of the places around one, counted from that.
func (m *machine) endNodes(innermost *place, from, to, pos int) {
	count := 0
	for p := range outwards(innermost, m.stack) {
		if count == to {
			return
		}
		if count >= from && p.makesNode() {
			m.out.end(recordOf(p.node).closing(), pos)
		}
		count++
	}
}

// resume puts the machine at an exit. The next mistake is explained from there, unless no more are.
func (m *machine) resume(e *exit, pos int, explains bool) {
	m.stack, m.resumedAt = m.stack[:e.height], m.Base()+pos
	isRound := e.after != nil && e.after.role == inRound && e.after.outer.role == counted
	top := &m.stack[e.height-1]
	if isRound {
		top.start = none
	}
	if explains {
		m.usable = m.checkpoint(e.after, pos, m.usable.stack)
	}
	if e.after == nil || !explains {
		m.usable.stack, m.usable.offset = m.usable.stack[:0], m.Base()+pos
	}
	if isRound {
		top.rounds++
	}
	m.next.stack, m.due = m.next.stack[:0], pos+m.spacing()
}
