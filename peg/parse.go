package peg

import (
	stdcontext "context"
	"fmt"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/repair"
)

// parse is one use of a grammar: its state, its options, and the way to its errors.
type parse struct {
	*config
	state     *lower.State
	explainer func() lower.Match
	program   *lower.Program
	unhook    func() bool
	halted    bool
	readLine  func(offset int) // on a stream, reads what a message shows after an offset
}

var startOfInput = Position{Line: 1, Column: 1}

func (g *Grammar[T]) open(input string, options []Option) parse {
	p := parse{config: g.config, explainer: g.match[lower.Explain], program: g.program}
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
	p.state = p.program.Acquire(lower.Settings{Memo: p.memo, MaxDepth: p.maxDepth, Tracer: p.tracer})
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

func (p *parse) mode() lower.Mode {
	if p.tracer != nil {
		return lower.Trace
	}
	return lower.Fast
}

// parseOnce matches at the start of the input, with closures of a mode. If the match is of use, it
// calls matched, unless that is nil, while the log is still intact.
func parseOnce[T any](p *parse, start lower.Func[T], mode lower.Mode, goal repair.Goal, matched func(end int)) (value T, end int, err error) {
	s := p.state
	initial := s.Save()
	s.Begin()
	v, end, halt := lower.Run(s, start, 0)
	switch {
	case halt != nil:
		return value, 0, p.haltError(halt)
	case end == len(s.Input()) || end >= 0 && goal == repair.Prefix:
	case p.recovers():
		s.Restore(initial)
		if v, end, err = recoverFrom(p, lower.Mending[T](p.program, mode, goal), 0, goal, mode == lower.Tree); end < 0 {
			return value, 0, err
		}
	default:
		return value, 0, p.explain(initial, 0)
	}
	if matched != nil {
		matched(end)
	}
	p.finishAt(end)
	return v, end, err
}

func (p *parse) finishAt(end int) {
	if p.finish != nil {
		p.state.Seek(p.state.Base() + end)
		p.finish(&p.state.Context)
	}
}

// explain parses again from pos, this time collecting what was expected.
func (p *parse) explain(properties context.Memento, pos int) *Error {
	s, start := p.state, p.explainer()
	s.Restore(properties)
	account, halt := lower.Why(s, start, pos)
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
