package events

import (
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/tree"
	"github.com/atoll-peg/atoll/memo"
)

// machine is one parse.
type machine struct {
	*lower.State
	*program
	host      Host
	automatic bool

	stack []frame
	depth int
	out   output

	// These are set before anything that may wait for input. All that lies before pos is certain.
	waiting *instruction // nil once it has failed
	pos     int

	given int // the position up to which the text has been
	undo  undo
	attempts
	checkpoints
	resumedAt int // the offset at which it has last gone on after a mistake
}

func (m *machine) begin() {
	// To the closures, input that has not arrived looks like a mistake, on which they may need the memo.
	if m.Memo == memo.Off {
		m.Memo = memo.Auto
	}
	m.More, m.stack, m.out.held, m.out.triviaEnd, m.resumedAt = m.more, make([]frame, 1, 32), none, none, none
	m.Begin()
	m.usable.properties, m.due = m.Properties(), Spacing.Between
}

// run is kept to one function, since a call for each instruction would take as long as the instruction.
func (m *machine) run() int {
	code, in, out := m.code, m.Input(), &m.out
	for pc, pos := 0, 0; ; {
		op := &code[pc]
		pc++
		next := pos
		switch op.operation {
		case takeByte:
			if uint(pos) < uint(len(in)) && op.bytes[in[pos]] {
				pos++
				pc = pastAbsentBlanks(op, pc, in, pos)
				continue
			}
			next = m.matchWhole(op, pos)
		case matchWhole, matchRoot:
			next = m.matchWhole(op, pos)
		case takeBlanks:
			for uint(next) < uint(len(in)) && op.bytes[in[next]] {
				next++
			}
			if next == len(in) {
				pc = m.call(op, pc, pos)
			} else if next > pos {
				out.trivia(op.records[0], pos, next)
				m.SkippedTrivia(pos, next)
				pos = next
			}
			continue
		case tryToken:
			if m.undo.isSet {
				m.attempting = true
				next = op.match(m.State, pos)
				m.attempting = false
				if next >= 0 && !m.starved {
					pc, pos = pastAbsentBlanks(op, pc, in, next), next
					continue
				}
			}
			fallthrough
		case tryWhole:
			if op.bytes != nil && uint(pos) < uint(len(in)) && !op.bytes[in[pos]] {
				continue
			}
			end, _ := m.attempt(op, pc-1, pos)
			if end < 0 {
				pc = m.call(op, pc, pos)
				continue
			}
			if m.Log.Len() > 0 {
				out.copyLog(&m.Log)
			}
			pos = end
			continue
		case call:
			if height := len(m.stack); height < cap(m.stack) && m.depth < m.MaxDepth && op.deepens {
				m.stack, m.depth = m.stack[:height+1], m.depth+1
				top := &m.stack[height]
				top.at, top.start, top.returnTo, pc = op.at, m.Base()+pos, pc, op.target
			} else {
				pc = m.call(op, pc, pos)
			}
			continue
		case back:
			top := &m.stack[len(m.stack)-1]
			m.stack, pc = m.stack[:len(m.stack)-1], top.returnTo
			if op.deepens {
				m.depth--
			}
			if pos < m.due || top.start == m.Base()+pos {
				continue
			}
			next = m.moveOn(top.at.outer, pos)
		case jump:
			pc = op.target
			continue
		case openNodes:
			out.addAll(op.records, pos)
			out.open, pc = out.open+len(op.records), op.target
			continue
		case closeNodes:
			if pos == out.triviaEnd {
				out.endAll(op.records, pos)
			} else {
				out.addAll(op.records, pos)
				out.open -= len(op.records)
			}
			pc = op.target
			continue
		case mark:
			m.push(op.at, pos)
			continue
		case unmark:
			m.stack = m.stack[:len(m.stack)-1]
			continue
		case branch:
			if uint(pos) < uint(len(in)) {
				pc = int(op.targets[in[pos]])
				continue
			}
			m.waiting, m.pos = op, pos
			pc = int(op.targets[m.Symbol(pos)])
		case decide:
			var symbol int
			if uint(pos) < uint(len(in)) {
				symbol = int(in[pos])
			} else {
				m.waiting, m.pos = op, pos
				symbol = m.Symbol(pos)
			}
			if !op.worth.Has(symbol) {
				pc = op.target
			} else if op.contested.Has(symbol) {
				pc, next = m.decide(op, pc, pos)
			}
		case takeRun:
			if length := op.others.Index(in[pos:]); length > 0 {
				pc, pos = op.target, pos+length
			}
			continue
		case nextRound:
			pc = op.target
			if uint(pos) < uint(len(in)) && op.bytes[in[pos]] {
				pc++
			}
			if pos < m.due {
				continue
			}
			next = m.moveOn(op.at, pos)
		case end:
			m.waiting, m.pos = op, pos
			if m.Symbol(pos) == charset.End {
				m.giveAll(pos)
				return pos
			}
			next = lower.Fail
		default:
			pc, next = m.rarely(op, pc, pos)
		}
		if next < 0 {
			if pc, next = m.failed(op, pos); pc == none {
				return next
			}
		}
		pos, in = next, m.Input()
	}
}

// pastAbsentBlanks spares the instruction after a token, if that has nothing to do.
func pastAbsentBlanks(token *instruction, pc int, in string, pos int) int {
	if token.blanks != nil && uint(pos) < uint(len(in)) && !token.blanks[in[pos]] {
		pc++
	}
	return pc
}

// failed returns the next instruction and position, or else none and how the parse ends.
func (m *machine) failed(op *instruction, pos int) (pc, next int) {
	switch {
	case m.undo.isSet:
		return m.useUndo()
	case op.operation == wade:
		return m.recover(op, m.pos)
	default:
		return m.recover(op, pos)
	}
}

// rarely carries out the operations that take little of the time. It returns the next instruction and position.
func (m *machine) rarely(op *instruction, pc, pos int) (int, int) {
	top := &m.stack[len(m.stack)-1]
	switch op.operation {
	case enter:
		m.enter(op, pos)
	case leave:
		m.leave(op, pos)
	case openTrivia:
		m.out.beforeTrivia(pos)
		m.out.start(op.records[0], pos)
	case closeIfAny:
		m.out.end(op.records[0], pos)
	case noteStart:
		top.start = m.Base() + pos
	case noteProperties:
		top.properties = m.Properties()
	case countRound:
		top.start, top.properties = m.Base()+pos, m.Properties()
		if top.rounds < op.at.node.Min {
			pc = op.target
		}
	case endCountedRound:
		return m.endCountedRound(op, pc, pos)
	case wade:
		pos = m.wade(op, pos)
	default:
		pos = lower.Fail
	}
	return pc, pos
}

// push writes only the fields that every frame has.
func (m *machine) push(at *place, pos int) *frame {
	if len(m.stack) == cap(m.stack) {
		m.stack = append(m.stack, frame{})[:len(m.stack)]
	}
	m.stack = m.stack[:len(m.stack)+1]
	top := &m.stack[len(m.stack)-1]
	top.at, top.start = at, m.Base()+pos
	return top
}

// call returns the first instruction of the routine.
func (m *machine) call(op *instruction, returnTo, pos int) int {
	if op.deepens {
		if m.depth >= m.MaxDepth {
			m.waiting, m.pos = op, pos
			panic(&lower.Halt{Pos: pos, TooDeep: true})
		}
		m.depth++
	}
	m.push(op.at, pos).returnTo = returnTo
	return op.target
}

func (m *machine) leave(op *instruction, pos int) {
	top := &m.stack[len(m.stack)-1]
	if op.at.role == bounded {
		m.SetBoundary(top.boundary)
	} else if op.at.rest != nil {
		op.at.rest(m.State, top, pos)
	}
	m.stack = m.stack[:len(m.stack)-1]
}

func (m *machine) enter(op *instruction, pos int) {
	top := m.push(op.at, pos)
	top.rounds, top.properties = 0, m.Properties()
	switch {
	case op.at.role == bounded:
		top.boundary = m.Boundary()
		m.SetBoundary(op.boundary(m.State))
	case op.at.role == skipped:
		top.gap = m.GapBefore(pos)
	case op.start != nil:
		op.start(&m.Context)
	}
}

func (m *machine) endCountedRound(op *instruction, pc, pos int) (int, int) {
	top := &m.stack[len(m.stack)-1]
	outcome := top.afterRound(op.at.node, m.Base()+pos)
	if outcome == failed {
		return pc, lower.Fail
	}
	if pos >= m.due && top.start < m.Base()+pos {
		pos = m.moveOn(op.at, pos)
	}
	if outcome == goesOn {
		top.rounds, pc = top.rounds+1, op.target
	}
	return pc, pos
}

func (m *machine) wade(op *instruction, pos int) int {
	m.atDepth(m.State)
	for start := m.Base() + pos; ; {
		m.waiting, m.pos = op, op.wading.Skip(m.State, pos)
		pos = op.wading.Step(m.State, start-m.Base(), m.pos)
		if pos <= m.pos {
			return pos
		}
		if pos >= m.due {
			pos = m.moveOn(op.at, pos)
			m.atDepth(m.State)
		}
	}
}

// atDepth tells a state how deep the machine is.
func (m *machine) atDepth(s *lower.State) {
	path := m.CallPath()
	path.Depth = m.depth
	s.Resume(path)
}

func (m *machine) matchWhole(op *instruction, pos int) int {
	m.waiting, m.pos = op, pos
	if op.nests {
		m.atDepth(m.State)
	}
	end := op.match(m.State, pos)
	switch {
	case m.Log.Len() == 0:
	case end < 0:
		m.Log.Truncate(0)
	case op.operation == matchRoot:
		m.out.copyNodes(&m.Log, tree.Top(&m.Log, m.Program().Start))
	default:
		m.out.copyLog(&m.Log)
	}
	return end
}
