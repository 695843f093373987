package events

import (
	"sort"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
)

// decision is an option of a choice, or a round that a repetition can do without.
type decision struct {
	worth      charset.Symbols // at any other symbol it is passed over
	contested  charset.Symbols // at any other symbol there is no other way on
	dropsEmpty bool            // an empty match counts as none
	sure       lower.Match     // see sureness
	later      lower.Match     // the options after it, or nil for a round
	after      *place          // where the parse goes on after those, or without the round
	done       int             // the instruction after its code
}

// decision adds the instruction that comes before a kid of a choice or a repetition.
func (c *compiler) decision(n *graph.Node, kid int, at, after *place) (index int) {
	option := n.Kids[kid]
	d := decision{worth: c.worth(n, kid), contested: c.contested(n, kid), dropsEmpty: c.dropsEmptyRounds(n), after: after}
	in := instruction{operation: decide, at: at, nests: c.nests[option.ID]}
	if !d.worth.And(d.contested).IsEmpty() {
		in.match, d.sure = c.l.Recognise(option), c.sure.of(question{option, true}).match
		if d.dropsEmpty {
			d.sure = consuming(d.sure, c.rests.Recognise(option))
		}
		if n.Kind == graph.Repeat {
			in.match, d.sure = c.l.Bounded(n, 0, in.match), c.rests.Bounded(n, 0, d.sure)
		} else {
			d.later = firstOf(c.facts, n.Kids[kid+1:], c.rests.Recognise)
		}
	}
	in.particulars = &particulars{decision: d}
	return c.add(in)
}

// consuming is sure for a round that is taken back if it is empty.
func consuming(sure, whole lower.Match) lower.Match {
	return func(s *lower.State, pos int) int {
		mark := s.Mark()
		end := sure(s, pos)
		if end == pos {
			s.Backtrack(mark)
			end = whole(s, pos)
		}
		if end == pos {
			return lower.Fail
		}
		return end
	}
}

// attempts is what the machine needs to run closures on less than all the input.
type attempts struct {
	attempting bool // the machine's own state is running one that must not wait
	starved    bool // it has asked for more
	wasted     int64

	trial   *lower.State // for those that must not see beyond a horizon, so that the memo of the machine's state stays good
	horizon int
}

// decide returns the next instruction and position.
func (m *machine) decide(op *instruction, pc, pos int) (int, int) {
	m.waiting, m.pos = op, pos
	end, known := m.attempt(op, pc-1, pos)
	if end >= 0 {
		m.out.copyLog(&m.Log)
		return op.done, end
	}
	switch m.race(op, pos, known && end == lower.Fail) {
	case optionWins:
		return pc, pos
	case othersWin:
		return op.target, pos
	default:
		return pc, lower.Fail
	}
}

type winner uint8

const (
	optionWins winner = iota
	othersWin
	allFail // the options, at the same byte, so that to enter any would be a guess
)

// An attempt that runs into the end of the window is wasted, and in a deep nesting each level would make one.
// They stop while they have taken this many times the input.
const mostWaste = 4

// attempt calls the closure of an instruction on the window as it is. Unless it matches, it leaves no trace.
func (m *machine) attempt(op *instruction, pc, pos int) (end int, known bool) {
	if !m.undo.isSet && !m.prepareUndo(pc, pos) {
		return lower.Fail, false
	}
	mark := m.Mark()
	if op.nests {
		end = m.attemptNested(op, pos)
	} else {
		m.attempting = true
		end = op.match(m.State, pos)
	}
	m.attempting, known = false, !m.starved
	if m.starved {
		m.starved, end = false, lower.Fail
		m.Reframe(m.Input())
	} else if end == pos && op.operation == decide && op.dropsEmpty {
		end = lower.Fail
	}
	if end < 0 {
		m.Backtrack(mark)
	}
	return end, known
}

func (m *machine) attemptNested(op *instruction, pos int) int {
	if m.wasted > mostWaste*int64(m.Base()+len(m.Input())) {
		m.starved = true
		return lower.Fail
	}
	m.atDepth(m.State)
	m.attempting = true
	boundary := m.Boundary()
	end, tooDeep := guarded(m.State, op.match, pos)
	if tooDeep {
		// It may only have gone there for want of input. If not, the machine will come to the same place.
		m.starved = true
		m.SetBoundary(boundary)
	}
	if m.starved {
		m.wasted += int64(len(m.Input()) - pos)
	}
	return end
}

// guarded calls f. If that goes too deep, it puts the state in order again.
func guarded(s *lower.State, f lower.Match, pos int) (end int, tooDeep bool) {
	end, halt := s.Run(f, pos)
	switch {
	case halt == nil:
		return end, false
	case !halt.TooDeep:
		panic(halt)
	}
	s.LoadNext(s.Input(), s.Locate(s.Base()))
	s.Begin()
	return lower.Fail, true
}

const (
	// farthestLook is how far the other ways are followed. If they get beyond it, only the option itself can decide.
	farthestLook = 4 << 10
	// Up to closeLook they are followed again for each byte that arrives, and from then on less and less often.
	closeLook = 256
	// firstLook is enough for most decisions, if that much is there.
	firstLook = 16
)

// race runs an option and the other ways on, each on more and more of the input. The option
// wins if it becomes sure, or if the others fail while it has not. Which is first goes by the bytes that they
// need, and not by the reads, so that even a parse that is going to fail gives the same events for any reads.
func (m *machine) race(op *instruction, pos int, fails bool) winner {
	others := func(s *lower.State, pos int) int {
		if op.later != nil {
			pos = op.later(s, pos)
		}
		if pos < 0 {
			return pos
		}
		return finish(s, op.after, m.stack, pos)
	}
	for seen := pos; seen < pos+farthestLook; {
		horizon := max(seen+1+max(seen-pos-closeLook, 0)/8, min(m.known(), seen+max(seen-pos, firstLook)))
		horizon = min(horizon, pos+farthestLook)
		end, decided := m.try(op.sure, pos, horizon)
		if decided && end != lower.Fail {
			return optionWins
		}
		horizon = min(horizon, m.known())
		switch othersFail := m.failsBy(others, pos, horizon); {
		case othersFail && decided:
			first := seen + 1 + sort.Search(horizon-seen, func(i int) bool { return m.failsBy(others, pos, seen+1+i) })
			if !m.failsBy(op.sure, pos, first) {
				return optionWins
			}
			if op.later != nil && (first == seen+1 || !m.failsBy(op.sure, pos, first-1)) {
				return allFail
			}
			return othersWin
		case othersFail:
			return optionWins
		case decided:
			return othersWin
		}
		seen = horizon
	}
	if !fails && m.becomesSure(op, pos) {
		return optionWins
	}
	return othersWin
}

func (m *machine) failsBy(f lower.Match, pos, horizon int) bool {
	end, decided := m.try(f, pos, horizon)
	return decided && end < 0
}

func (m *machine) becomesSure(op *instruction, pos int) bool {
	m.atDepth(m.State)
	mark := m.Mark()
	end := op.sure(m.State, pos)
	m.Backtrack(mark)
	return end != lower.Fail
}

// known returns the horizon that needs no wait. The end of the input counts as a byte.
func (m *machine) known() int {
	if m.host.Ended() {
		return len(m.Input()) + 1
	}
	return len(m.Input())
}

// try calls f from where the machine is, on the input up to a horizon, for which it waits if f asks.
// It is not decided if f asks for more than that. To go too deep counts as an empty match: the parse does not fail there, but halts.
func (m *machine) try(f lower.Match, pos, horizon int) (end int, decided bool) {
	if m.trial == nil {
		m.trial = m.host.SecondState()
		m.trial.Memo, m.trial.More = m.Memo, m.moreForTrial
		m.trial.Load("", m.Locate(m.Base()))
		m.trial.Begin()
	}
	m.horizon = horizon
	m.trial.Reframe(m.upToHorizon())
	m.atDepth(m.trial)
	m.trial.Backtrack(m.Mark())
	end, tooDeep := guarded(m.trial, f, pos)
	if tooDeep {
		end = pos
	}
	decided, m.starved = !m.starved, false
	return end, decided
}

func (m *machine) moreForTrial(rescanned int) (window string, ok bool) {
	switch seen := len(m.trial.Input()); {
	case seen >= m.horizon:
		m.starved = true
	case seen < len(m.Input()) || m.ReadMore(rescanned):
		return m.upToHorizon(), true
	}
	return "", false
}

// upToHorizon returns the window up to there, and the rest of a character that would be cut.
func (m *machine) upToHorizon() string {
	in := m.Input()
	end := min(m.horizon, len(in))
	for start := end - 1; start >= max(end-utf8.UTFMax+1, 0) && in[start] >= utf8.RuneSelf; start-- {
		if utf8.RuneStart(in[start]) {
			_, size := utf8.DecodeRuneInString(in[start:])
			return in[:max(end, start+size)]
		}
	}
	return in[:end]
}
