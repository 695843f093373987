package peg

import (
	stdcontext "context"
	"fmt"
	"slices"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/explain"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/repair"
	"github.com/atoll-peg/atoll/internal/repair/search"
	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/internal/values"
)

// parse is one use of a grammar: its state, its options, and the way to its errors.
type parse struct {
	*config
	grammar  *grammar
	state    *lower.State
	modes    []lower.Mode                                                    // those that every pass has
	search   func(*lower.State, repair.Request) (repair.Result, *lower.Halt) // in place of repair.Search, if not nil
	isStream bool
	unhook   func() bool
	halted   bool
	dropped  map[int]landmark // of a stream of events
}

// pass is a way to match the input.
type pass struct {
	start lower.Match // for the input as it is
	want  values.Type
	mode  lower.Mode // what it needs for repaired input too, or nil
}

var startOfInput = Position{Line: 1, Column: 1}

func (g *grammar) open(input string, options []Option) parse {
	p := parse{config: g.config, grammar: g}
	if len(options) > 0 {
		p.config = g.config.with(options)
	}
	p.acquire()
	p.state.Load(input, startOfInput)
	if p.setup != nil {
		p.setup(&p.state.Context)
	}
	return p
}

func (p *parse) acquire() {
	p.state = p.grammar.program.Acquire(lower.Settings{Memo: p.memo, MaxDepth: p.maxDepth})
	if p.cancel != nil {
		p.unhook = stdcontext.AfterFunc(p.cancel, p.state.Interrupt)
		if p.cancel.Err() != nil {
			p.state.Interrupt()
		}
	}
}

// close is not deferred: after a panic in user code, the state must not be used again.
func (p *parse) close() {
	if p.stats != nil {
		*p.stats = p.state.Stats()
	}
	if (p.unhook == nil || p.unhook()) && !p.halted {
		p.state.Release()
	}
}

// with returns the parse's modes and some more.
func (p *parse) with(modes ...lower.Mode) []lower.Mode { return slices.Concat(p.modes, modes) }

func (p *parse) forValue() pass {
	if p.tracer != nil {
		return pass{start: p.traced(p.grammar.yields, false), want: p.grammar.yields}
	}
	return pass{start: p.grammar.value, want: p.grammar.yields}
}

func (p *parse) traced(want values.Type, repeated bool) lower.Match {
	return p.grammar.entry(p.with(p.tracer(p.state)), want, repeated)
}

// once matches at the start of the input. If the match is of use, even with errors, it has pushed
// any value that is wanted, and the log is intact. Otherwise the end is negative.
func (p *parse) once(how pass, goal search.Goal) (end int, err error) {
	s := p.state
	initial := s.Save()
	s.Begin()
	end, halt := s.Run(how.start, 0)
	switch {
	case halt != nil:
		return lower.Fail, p.haltError(halt)
	case end == s.Len() || end >= 0 && goal == search.Prefix:
		return end, nil
	case p.recovers():
		s.Restore(initial)
		return p.recoverFrom(0, goal, how)
	default:
		return lower.Fail, p.explain(initial, 0)
	}
}

// finishAndClose ends a parse after once, and returns how much of the input that has taken.
func (p *parse) finishAndClose(end int) int {
	p.finishAt(end)
	p.close()
	return max(end, 0)
}

func (p *parse) finishAt(end int) {
	if p.finish != nil && end >= 0 {
		p.state.Seek(p.state.Base() + end)
		p.finish(&p.state.Context)
	}
}

// explain parses again from pos, this time collecting what was expected.
func (p *parse) explain(properties context.Memento, pos int) *Error {
	start := p.grammar.entry(p.with(explain.Mode{}), values.None, p.isStream)
	p.state.Restore(properties)
	var account report.Account
	_, halt := p.state.Run(func(s *lower.State, pos int) int {
		account = explain.Why(s, start, pos)
		return pos
	}, pos)
	if halt != nil {
		return p.haltError(halt)
	}
	return p.errorFrom(account)
}

func (p *parse) haltError(halt *lower.Halt) *Error {
	p.halted = true
	offset := p.state.Base() + halt.Pos
	if halt.Err != nil {
		return p.errorAt(offset, halt.Err)
	}
	if halt.TooDeep {
		return p.errorAt(offset, fmt.Errorf("%w: the depth limit is %d rule calls (peg.WithMaxDepth)", ErrTooDeep, p.maxDepth))
	}
	return p.errorAt(offset, stdcontext.Cause(p.cancel))
}
