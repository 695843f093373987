package peg

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/repair"
)

func (p *parse) recovers() bool { return p.automatic || p.program.Recovers }

// recoverFrom repairs input that does not match at pos, and runs start on the result.
// It returns an [ErrorList]; or, if nothing could be read, a negative end and the first error.
func recoverFrom[T any](p *parse, start lower.Func[T], pos int, goal repair.Goal, isTree bool) (value T, end int, err error) {
	s, automatic := p.state, p.automatic && goal != repair.Find
	defer s.EndRepairs()
	found, halt := lower.Repair(s, pos, goal, automatic, max(p.maxErrors, 1))
	switch {
	case halt != nil:
		return value, -1, p.haltError(halt)
	case goal == repair.Find && found.End <= pos:
		return value, -1, nil
	case found.End < 0 || found.Lost && !automatic || goal == repair.Item && found.End == pos:
		return value, -1, p.firstError(found, pos)
	}
	if end = found.End; isTree || !found.Lost {
		p.halted = !lower.Survives(func() { value, end, halt = lower.Run(s, start, pos) })
		if halt != nil {
			return value, -1, p.haltError(halt)
		} else if end < 0 || p.halted || end == pos && goal == repair.Item {
			var none T
			return none, -1, p.firstError(found, pos)
		}
	}
	if len(found.Mistakes) == 0 {
		return value, end, nil
	}
	return value, end, p.errorsOf(found)
}

// firstError is for input that cannot be read even with repairs.
func (p *parse) firstError(found lower.Repairs, pos int) *Error {
	if len(found.Accounts) == 0 {
		return p.errorFrom(lower.Account{Offset: p.state.Base() + pos})
	}
	return p.errorFrom(found.Accounts[0])
}

func (p *parse) errorsOf(found lower.Repairs) ErrorList {
	var errs ErrorList
	var tooMany *Error
	for i, mistake := range found.Mistakes {
		offset := p.state.Base() + mistake.Reach
		if i >= p.maxErrors || mistake.Message < 0 {
			tooMany = p.errorAt(offset, fmt.Errorf("%w: the limit is %d (peg.WithMaxErrors)", ErrTooManyErrors, p.maxErrors))
			break
		}
		errs = append(errs, p.errorWithEdit(found.Accounts[mistake.Message], mistake.Edit))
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
