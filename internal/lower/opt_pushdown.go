package lower

import (
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/memo"
)

// pushdown is an automaton with a stack. It recognises a whole grammar in which the next byte makes
// every choice, as in most formats for data, with one table look-up for each byte and no calls between values.
//
// Like a token's automaton it follows only the path on which nothing has to be taken back. If the
// input leaves that path, the closures start again from the beginning.
type pushdown struct {
	columns [charset.End + 1]uint16 // symbols that no state tells apart share one
	// A state is the index at which its row starts. An entry is the state after the byte, or an action.
	table   []uint32
	actions []action
	rules   int // the most depth that one entry of the stack can stand for
}

// The entries from popping on are actions. Those from firstAction on are in the list of actions.
const (
	popping = 1<<31 + iota
	givingUp
	firstAction
)

// action is a step that is more than a change of state. It skips a run, or else pushes
// states and then takes the byte, or what call matches.
type action struct {
	run      *run
	pushes   []uint32
	call     Match
	consumes bool // call must, so that wrong hints cannot make an endless loop
	next     uint32
}

const (
	maxPushed    = 512
	pollInterval = 1 << 16 // in bytes
)

// Recogniser is Entry for a pass with no modes and no value, over input that is all in memory.
func (p *Program) Recogniser() Match {
	var exact Match
	var a *pushdown
	p.With(nil, func(l *Lowerer) { exact, a = l.Recognise(l.Root.Kids[0]), l.pushdownOf(l.Root.Kids[0]) })
	if a == nil {
		return exact
	}
	return func(s *State, pos int) int {
		if s.Memo != memo.All {
			if end := a.match(s, pos); end >= 0 {
				return end
			}
			s.Begin()
		}
		return exact(s, pos)
	}
}

// match returns Fail if it gives up. It does so well short of the depth limit, which is for the closures to find.
func (a *pushdown) match(s *State, pos int) int {
	var stack [maxPushed]uint32
	height, room := 0, min(maxPushed, s.MaxDepth/max(a.rules, 1)-uncountedFrames)
	if room < 0 {
		return Fail
	}
	in, table, state := s.in, a.table, uint32(0)
	for pause := 0; ; {
		var entry uint32
		near := in[:pause]
		for ; uint(pos) < uint(len(near)); pos++ {
			if entry = table[state+uint32(a.columns[near[pos]])]; entry >= popping {
				break
			}
			state = entry
		}
		if entry < popping {
			s.Poll(pos)
			if pos < len(in) {
				pause = pos + min(len(in)-pos, pollInterval)
				continue
			}
			entry = table[state+uint32(a.columns[charset.End])]
		}
		switch {
		case entry == popping && height == 0:
			return pos
		case entry == popping:
			height--
			state = stack[height]
			continue
		case entry == givingUp:
			return Fail
		}
		act := &a.actions[entry-firstAction]
		if act.run != nil {
			start, sure := pos, act.run.sure
			near = in[:min(len(in), pos+shortRun)]
			for pos++; uint(pos) < uint(len(near)) && sure[near[pos]]; {
				pos++
			}
			if pos == start+shortRun {
				pos += act.run.others.Index(in[pos:])
			}
			continue
		}
		if height+len(act.pushes) > room {
			return Fail
		}
		for _, pushed := range act.pushes {
			stack[height] = pushed
			height++
		}
		end := pos + 1
		if act.call != nil {
			if end = act.call(s, pos); end < 0 || end == pos && act.consumes {
				return Fail
			}
		}
		state, pos = act.next, end
	}
}
