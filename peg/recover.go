package peg

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/repair"
	"github.com/atoll-peg/atoll/internal/repair/search"
	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/internal/values"
)

func (p *parse) recovers() bool { return p.automatic || p.grammar.program.Recovers }

// repaired returns the closure of a pass for input with repairs.
func (p *parse) repaired(how pass, goal search.Goal) lower.Match {
	program := p.grammar.program
	switch {
	case goal == search.Item:
		return repair.Items(program, how.want)
	case how.mode != nil:
		return asPass(repair.Entry(program, p.with(repair.Mode{}, how.mode), how.want, goal))
	default:
		return repair.Entry(program, p.with(repair.Mode{}), how.want, goal)
	}
}

// recoverFrom repairs input that does not match at pos, and makes a pass over the result.
// It returns an [ErrorList]; or, if nothing could be read, a negative end and the first error.
func (p *parse) recoverFrom(pos int, goal search.Goal, how pass) (end int, err error) {
	s, automatic, start := p.state, p.automatic && goal != search.Find, p.repaired(how, goal)
	defer repair.End(s)
	find := repair.Search
	if p.search != nil {
		find = p.search
	}
	found, halt := find(s, repair.Request{Modes: p.modes, Start: pos, Goal: goal, Automatic: automatic, Explained: max(p.maxErrors, 1)})
	switch {
	case halt != nil:
		return lower.Fail, p.haltError(halt)
	case goal == search.Find && found.End <= pos:
		return lower.Fail, nil
	case found.End < 0 || found.Lost && !automatic || goal == search.Item && found.End == pos:
		return lower.Fail, p.firstError(found, pos)
	case found.Lost && (how.mode == nil || how.want != values.None):
		end = found.End
		s.Values.PushZero(how.want)
	default:
		// A function of the grammar may panic on the text of a repaired item, which is no text of its language.
		p.halted = !lower.Survives(func() { end, halt = s.Run(start, pos) })
		if halt != nil {
			return lower.Fail, p.haltError(halt)
		}
		if end < 0 || p.halted || end == pos && goal == search.Item {
			return lower.Fail, p.firstError(found, pos)
		}
	}
	if len(found.Mistakes) == 0 {
		return end, nil
	}
	return end, p.errorsOf(found)
}

// firstError is for input that cannot be read even with repairs.
func (p *parse) firstError(found repair.Result, pos int) *Error {
	if len(found.Accounts) == 0 {
		return p.errorFrom(report.Account{Offset: p.state.Base() + pos})
	}
	return p.errorFrom(found.Accounts[0])
}

func (p *parse) errorsOf(found repair.Result) ErrorList {
	var errs ErrorList
	var tooMany *Error
	for i, mistake := range found.Mistakes {
		offset := p.state.Base() + mistake.Reach
		if i >= p.maxErrors || mistake.Message < 0 {
			tooMany = p.errorAt(offset, p.tooManyErrors())
			break
		}
		errs = append(errs, p.errorWithFix(found.Accounts[mistake.Message], mistake.Fix))
		if found.GaveUp && i == len(found.Mistakes)-1 {
			p.source().addNote(errs[i], offset, "there are too many mistakes to read on from here")
		}
	}
	slices.SortStableFunc(errs, func(a, b *Error) int { return cmp.Compare(a.Position.Offset, b.Position.Offset) })
	if tooMany != nil {
		errs = append(errs, tooMany)
	}
	return errs
}

func (p *parse) tooManyErrors() error {
	return fmt.Errorf("%w: the limit is %d (peg.WithMaxErrors)", ErrTooManyErrors, p.maxErrors)
}
