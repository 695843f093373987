package repair

import (
	"slices"

	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/repair/search"
	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/internal/values"
	"github.com/atoll-peg/atoll/memo"
)

// Request says what to repair.
type Request struct {
	Modes     []lower.Mode // those that come before this one
	Start     int
	Goal      search.Goal
	Automatic bool // any item may be lost, and not only those marked with Recover
	Explained int  // how many mistakes get a message
	Pages     search.PageStore
}

// Result is what a search has found out about an input that does not match.
type Result struct {
	search.Result
	Accounts []report.Account // by the number of a mistake's message
	// End is where the repaired input matches up to, or negative. Lost says that the match has no value.
	End  int
	Lost bool
}

// Search finds the repairs that make the input match, with the properties as they are.
// They stay in force, for the closures of Entry and Items, until End.
func Search(s *lower.State, request Request) (found Result, halt *lower.Halt) {
	r := NewSearcher(s, request)
	// What the search sees depends on the calls that are made, and its result must not depend on the memo.
	mode := s.Memo
	s.Memo = memo.Auto
	_, halt = s.Run(func(_ *lower.State, pos int) int {
		// A function of the grammar may panic on the text of a repaired item, which is no text of its
		// language. Before the first mistake is known, a panic is the grammar's own.
		defer func() {
			if len(r.accounts) == 0 {
				return
			}
			if thrown := recover(); thrown != nil {
				if _, halted := thrown.(*lower.Halt); halted {
					panic(thrown)
				}
				found, s.Memo = Result{Accounts: r.accounts, End: lower.Fail}, mode
				r.forgetPanic()
			}
		}()
		found = r.search(request)
		s.Memo = mode
		r.Restart()
		return pos
	}, request.Start)
	return found, halt
}

func (r *Searcher) search(request Request) (found Result) {
	found.Result = search.Run(search.Request{
		Shape: r.Shape, Parser: r, Start: r.start, Goal: r.goal, Automatic: request.Automatic, Explained: request.Explained,
	})
	if slices.Contains(r.decided, true) {
		r.addSkipped(&found.Result, request.Explained)
	}
	found.Accounts, found.End = r.accounts, lower.Fail
	if !found.Readable {
		return found
	}
	r.losses = losses{finding: true, lost: map[lostAt]bool{}}
	r.Restart()
	found.End = r.Pass(r.recognise, r.start)
	harm := r.harmSince(0)
	found.Lost, r.finding = harm&search.Holed != 0, false
	if harm&repaired == 0 && r.forgiven && found.End == r.Len() && r.goal == search.Whole {
		found.Mistakes = nil // They were all in lookaheads.
	}
	return found
}

// Entry returns the closure that matches the start node in repaired input. This mode must be among the modes.
func Entry(p *lower.Program, modes []lower.Mode, want values.Type, goal search.Goal) lower.Match {
	start := passingOver(p.Entry(modes, want, false))
	return func(s *lower.State, pos int) int {
		end := start(s, pos)
		if end >= 0 && goal == search.Whole {
			end = stateOf(s).passOver(end)
		}
		return end
	}
}

// Items is Entry for the next item of a stream. If that is lost, it has the zero value.
func Items(p *lower.Program, want values.Type) lower.Match {
	var loop *lower.Loop
	p.With([]lower.Mode{Mode{}}, func(l *lower.Lowerer) { loop = l.Loop(l.Root, want, true) })
	return func(s *lower.State, pos int) int {
		end, count := loop.Run(s, pos, 0)
		if count == 0 && end >= 0 {
			s.Values.PushZero(want)
		}
		s.Values.Drop(want, max(count-1, 0))
		return end
	}
}
