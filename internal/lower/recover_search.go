package lower

import (
	"math"
	"slices"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/repair"
	"github.com/atoll-peg/atoll/memo"
)

// Repairs is what a search has found out about an input that does not match.
type Repairs struct {
	repair.Result
	Accounts []Account // by the number of a mistake's message
	// End is where the repaired input matches up to, or negative. Lost says that the match has no value.
	End  int
	Lost bool
}

// Repair searches for the repairs that make the input match from pos on, with the properties as they
// are. They stay in force, for a closure from Mending, until EndRepairs.
func Repair(s *State, pos int, goal repair.Goal, automatic bool, explained int) (Repairs, *Halt) {
	r := &searcher{State: s, start: pos, properties: s.Properties(), trails: trails{byStart: map[trailStart]*trail{}}}
	r.explain, r.recognise = s.program.mendingMatch(Explain, goal), s.program.mendingMatch(Fast, goal)
	s.recovery = &recovery{goal: goal, plan: repair.Plan{Start: pos}}
	// What the search sees depends on the calls that are made, and its result must not depend on the memo.
	mode := s.Memo
	s.Memo = memo.Auto
	found, _, halt := Run(s, func(s *State, pos int) (found Repairs, _ int) {
		// As in Survives, but for a repair that has been kept. Before the first, a panic is the grammar's own.
		defer func() {
			if len(r.accounts) == 0 {
				return
			}
			if thrown := recover(); thrown != nil {
				if _, halted := thrown.(*Halt); halted {
					panic(thrown)
				}
				found, s.Memo = Repairs{Accounts: r.accounts, End: Fail}, mode
				r.forgetPanic()
			}
		}()
		found.Result = repair.Search(repair.Request{
			Shape: s.program.shape, Parser: r, Start: pos, Goal: goal, Automatic: automatic, Explained: explained,
		})
		if slices.Contains(s.program.decided, true) {
			r.addFaults(&found.Result, explained)
		}
		found.Accounts, found.End = r.accounts, Fail
		if found.Readable {
			s.recovery.losses = losses{weighing: true, lost: map[lostAt]bool{}}
			r.begin()
			_, found.End = runRecording(s, r.recognise, pos)
			harm := harmSince(s.log, nil)
			found.Lost, s.recovery.weighing = harm&repair.Holed != 0, false
			if harm&repaired == 0 && s.recovery.forgiven && found.End == len(s.in) && goal == repair.Whole {
				found.Mistakes = nil // They were all in lookaheads.
			}
		}
		s.Memo = mode
		r.begin()
		return found, pos
	}, pos)
	// Pieces save steps, and so near its budget a search could decide otherwise than without them.
	if d := s.document; halt == nil && found.Strained && d != nil && !d.afresh {
		d.afresh = true
		defer func() { d.afresh = false }()
		return Repair(s, pos, goal, automatic, explained)
	}
	return found, halt
}

// EndRepairs returns to the input as it is.
func (s *State) EndRepairs() {
	s.recovery = nil
	s.SetProperty(assumptions, context.Properties{})
}

// Mending returns the closure that matches the start node in repaired input.
func Mending[T any](p *Program, mode Mode, goal repair.Goal) Func[T] {
	return withLowerer(p, mode, mending, func(l *Lowerer) Func[T] {
		start := passingOver(Lower[T](l, l.Root.Kids[0]))
		return recordingTree(l, func(s *State, pos int) (T, int) {
			v, end := start(s, pos)
			if end >= 0 && goal == repair.Whole {
				end = s.passOver(end)
			}
			return v, end
		})
	})
}

func (p *Program) mendingMatch(mode Mode, goal repair.Goal) Match {
	if goal == repair.Item {
		return withLowerer(p, mode, mending, func(l *Lowerer) Match { return l.match(l.Root) })
	}
	return Mending[None](p, mode, goal)
}

// MendingItem is Mending for the next item of a stream. It has no value if that item is lost.
func MendingItem[T any](p *Program) Func[[]T] {
	return withLowerer(p, Fast, mending, func(l *Lowerer) Func[[]T] {
		return Collect[T](l, nil, l.Root)
	})
}

// searcher runs the attempts that a search asks for.
type searcher struct {
	*State
	start              int
	properties         context.Properties
	explain, recognise Match
	anchors            []anchor // on the path to the last failure, outermost first
	failedAt           int
	trails             trails
	steps              int64
	accounts           []Account
}

func (r *searcher) More() bool   { return r.more(0) }
func (r *searcher) Steps() int64 { return r.steps }

func (r *searcher) begin() {
	r.Begin()
	r.SetProperties(r.properties)
	r.liftDepthLimit()
}

func (r *searcher) Match(stretch *repair.Stretch, pos int) int {
	r.Rewind()
	r.SetProperties(r.properties)
	_, end := runRecording(r.State, r.program.stretches[stretch.Index], pos)
	return end
}

// run makes an attempt, and collects what is missed from a horizon on.
func (r *searcher) run(a *attempt, horizon int) repair.Outcome {
	changed := a.changed
	if a.keeps {
		a.changed = math.MaxInt // The waymarks that its repairs affect are gone.
	}
	a.info, a.trails, r.recovery.attempt = r.program.families[mending].info, &r.trails, a
	from, fresh := r.anchorBefore(changed), *a
	r.begin()
	r.resetExplanation(horizon)
	end := Fail
	if from != nil && !r.runFrom(from, a) {
		r.steps, *a, from = r.steps+a.steps, fresh, nil
		if a.survey != nil {
			*a.survey = repair.Survey{AfterMarked: -1}
		}
		r.begin()
		r.resetExplanation(horizon)
	}
	if from == nil {
		_, end = r.runExplaining(r.explain, r.start)
	}
	switch goal := r.recovery.goal; {
	case a.Passed || end < 0:
	case goal == repair.Whole || goal == repair.Item && (a.trial || end == r.start):
		if a.Passed = (end > r.start || goal == repair.Whole) && (end >= a.limit || r.Symbol(end) == charset.End); !a.Passed && goal == repair.Whole {
			r.expectEnd(end)
		}
	default:
		a.Passed = end > r.start || goal == repair.Prefix
	}
	if a.Reach, r.steps = max(r.frame.reach, r.start), r.steps+a.steps; a.Passed {
		a.Reach = math.MaxInt
	}
	if r.recovery.attempt = nil; a.keeps {
		r.failedAt = a.Reach
		r.keepAnchors(from, a)
	}
	return a.Outcome
}

func firstChanged(repairs []repair.Repair) int {
	first := math.MaxInt
	for _, one := range repairs {
		first = min(first, one.At)
	}
	return first
}

func (r *searcher) Try(repairs []repair.Repair, from, limit int) (outcome repair.Outcome) {
	defer r.recovery.plan.Add(repairs)()
	r.survives(func() {
		outcome = r.run(&attempt{trial: true, changed: min(from, firstChanged(repairs)), limit: limit}, math.MaxInt)
	})
	return outcome
}

// survives is Survives, and leaves the state fit for another attempt.
func (r *searcher) survives(f func()) {
	if !Survives(f) {
		r.forgetPanic()
	}
}

func (r *searcher) forgetPanic() {
	r.recovery.attempt, r.heard = nil, r.heard[:0]
	r.LoadNext(r.in, r.Locate(r.base))
}

// Survives reports whether f returns. A function of the grammar may panic on the text of a repaired
// item, which is no text of its language, and that only rules the repair out.
func Survives(f func()) (survived bool) {
	defer func() {
		if halt, halted := recover().(*Halt); halted {
			panic(halt)
		}
	}()
	f()
	return true
}

func (r *searcher) Keep(repairs []repair.Repair) repair.Outcome {
	r.recovery.plan.Add(repairs)
	r.trails.forgetFrom(firstChanged(repairs))
	return r.run(&attempt{keeps: true, changed: firstChanged(repairs), limit: math.MaxInt}, math.MaxInt)
}

// Wanted blocks the way at pos with a token that nothing matches. Otherwise the first that matches would hide the rest.
func (r *searcher) Wanted(pos int) []*graph.Node {
	defer r.recovery.plan.Add([]repair.Repair{{At: pos, Assumed: []repair.Assumption{{Hole: mistake}}}})()
	survey := new(repair.Survey)
	r.survives(func() { r.run(&attempt{changed: pos, limit: pos + 1, survey: survey, reach: pos}, math.MaxInt) })
	return survey.Wanted
}

func (r *searcher) Survey(reach int, explain bool) (survey *repair.Survey, message int) {
	horizon := reach - horizonMargin
	for ; ; horizon = r.start {
		survey = &repair.Survey{AfterMarked: -1}
		r.run(&attempt{changed: horizon, limit: math.MaxInt, survey: survey, reach: reach}, horizon)
		if !explain {
			return survey, -1
		}
		if found := max(r.frame.reach, r.start); r.matters(found) {
			r.accounts = append(r.accounts, r.account(found))
			return survey, len(r.accounts) - 1
		}
	}
}
