package repair

import (
	"math"
	"slices"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/explain"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/repair/search"
	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/internal/values"
)

// Searcher runs the attempts that a search asks for. It is a search.Parser.
type Searcher struct {
	*state
	*grammar
	FailedAt int // where the last attempt whose repairs are kept has failed

	info               *analysis.Info
	explaining         []lower.Mode
	explain, recognise lower.Match
	stretches          []lower.Match // of the shape
	pages              search.PageStore
	start              int
	properties         context.Properties

	restarts []restart // on the path to the last failure, outermost first
	runs     earlierRuns
	steps    int64
	copied   int64 // bytes, to check fixes
	accounts []report.Account
}

// NewSearcher starts to repair a parse, with the properties as they are.
func NewSearcher(s *lower.State, request Request) *Searcher {
	quiet := append(slices.Clip(request.Modes), Mode{})
	r := &Searcher{
		state:      &state{State: s, goal: request.Goal},
		explaining: append(slices.Clip(quiet), explain.Mode{}),
		pages:      request.Pages,
		start:      request.Start,
		properties: s.Properties(),
		runs:       earlierRuns{byStart: map[runStart]*earlierRun{}},
	}
	states.Set(s, r.state)
	s.Program().With(quiet, func(l *lower.Lowerer) { r.grammar, r.info, r.stretches = grammarOf(l), l.Info, stretchesOf(l.Plain()) })
	r.explain, r.recognise = r.entry(r.explaining), r.entry(quiet)
	return r
}

func stretchesOf(l *lower.Lowerer) []lower.Match {
	return graph.Shared(l.Graph, l, func() (matches []lower.Match) {
		for _, stretch := range grammarOf(l).Stretches {
			if stretch.To == 0 {
				matches = append(matches, l.Recognise(stretch.Node))
			} else {
				matches = append(matches, l.Items(stretch.Node, stretch.From, stretch.To))
			}
		}
		return matches
	})
}

func (r *Searcher) entry(modes []lower.Mode) (start lower.Match) {
	if r.goal != search.Item {
		return Entry(r.Program(), modes, values.None, r.goal)
	}
	r.Program().With(modes, func(l *lower.Lowerer) { start = l.Recognise(l.Root) })
	return start
}

// More lengthens the window of a stream.
func (r *Searcher) More() bool { return r.ReadMore(0) }

// Steps returns how much work the attempts have taken.
func (r *Searcher) Steps() int64 { return r.steps }

// Pages returns where tokens are kept from one search to the next, or nil.
func (r *Searcher) Pages() search.PageStore { return r.pages }

// Restart prepares for a pass from the start.
func (r *Searcher) Restart() {
	r.Begin()
	r.SetProperties(r.properties)
	r.LiftDepthLimit()
}

// Match returns where a comment or a string ends.
func (r *Searcher) Match(stretch *search.Stretch, pos int) int {
	r.Rewind()
	r.SetProperties(r.properties)
	return r.Pass(r.stretches[stretch.Index], pos)
}

// call lets a source note what an attempt finds, if that collects no misses and its repairs are final.
func (r *Searcher) call(f lower.Match, pos int) int {
	if r.attempt.keeps {
		return r.Pass(f, pos)
	}
	return r.Read(f, pos)
}

// run makes an attempt, and collects what is missed from a position on.
func (r *Searcher) run(a *attempt, collectFrom int) search.Outcome {
	from := r.restartBefore(a.changed)
	if a.keeps {
		a.changed = math.MaxInt // The resume points that its repairs affect are gone.
	}
	a.info, a.runs, r.attempt = r.info, &r.runs, a
	fresh := *a
	r.Restart()
	explain.Reset(r.State, collectFrom)
	if from != nil && !r.runFrom(from, a) {
		r.steps, *a, from = r.steps+a.steps, fresh, nil
		if a.survey != nil {
			*a.survey = search.Survey{AfterMarked: -1}
		}
		r.Restart()
		explain.Reset(r.State, collectFrom)
	}
	if from == nil {
		r.call(func(s *lower.State, pos int) int {
			r.judgeEnd(a, r.explain(s, pos))
			return pos
		}, r.start)
	}
	r.steps, r.attempt = r.steps+a.steps, nil
	a.Reach = max(explain.Of(r.State).Furthest(), r.start)
	if a.Passed {
		a.Reach = math.MaxInt
	}
	if a.keeps {
		r.FailedAt = a.Reach
		r.keepRestarts(from, a)
	}
	return a.Outcome
}

// judgeEnd decides whether a match up to end has met the goal.
func (r *Searcher) judgeEnd(a *attempt, end int) {
	switch {
	case a.Passed || end < 0:
	case r.goal == search.Whole || r.goal == search.Item && (a.isTrial || end == r.start):
		a.Passed = (end > r.start || r.goal == search.Whole) && (end >= a.limit || r.Symbol(end) == charset.End)
		if !a.Passed && r.goal == search.Whole {
			explain.Of(r.State).ExpectEnd(end)
		}
	default:
		a.Passed = end > r.start || r.goal == search.Prefix
	}
}

// Suppose adds repairs for a while, and returns how to take them out again.
func (r *Searcher) Suppose(repairs ...search.Repair) (undo func()) { return r.plan.Add(repairs) }

// Try makes an attempt with repairs that it does not keep.
func (r *Searcher) Try(repairs []search.Repair, from, limit int) search.Outcome {
	defer r.Suppose(repairs...)()
	return r.runGuarded(&attempt{isTrial: true, changed: min(from, search.FirstChanged(repairs)), limit: limit, lines: lineNotes{from: from}}, explain.Nowhere)
}

// runGuarded is run for repairs that may be nonsense. If a function of the grammar panics, that only rules them out.
func (r *Searcher) runGuarded(a *attempt, collectFrom int) (outcome search.Outcome) {
	if !lower.Survives(func() { outcome = r.run(a, collectFrom) }) {
		r.forgetPanic()
	}
	return outcome
}

func (r *Searcher) forgetPanic() {
	r.attempt = nil
	r.LoadNext(r.Input(), r.Locate(r.Base()))
}

// Keep adds repairs for good, and makes an attempt.
func (r *Searcher) Keep(repairs []search.Repair) search.Outcome {
	r.plan.Add(repairs)
	r.runs.forgetFrom(search.FirstChanged(repairs))
	return r.run(&attempt{keeps: true, changed: search.FirstChanged(repairs), limit: math.MaxInt}, explain.Nowhere)
}

// blocker is a token that nothing matches.
var blocker = new(graph.Node)

// SurveyAt blocks the way at pos. Otherwise the first token that matches would hide the rest.
func (r *Searcher) SurveyAt(repairs []search.Repair, pos int) *search.Survey {
	repairs = append(slices.Clip(repairs), search.Repair{At: pos, Assumed: []search.Assumption{{Hole: blocker}}})
	defer r.Suppose(repairs...)()
	survey := new(search.Survey)
	r.runGuarded(&attempt{changed: search.FirstChanged(repairs), limit: pos + 1, survey: survey, surveyAt: pos}, explain.Nowhere)
	return survey
}

// Survey notes what is under way at a failure.
func (r *Searcher) Survey(reach int, explained bool) (survey *search.Survey, message int) {
	for from := reach - explain.Margin; ; from = r.start {
		survey = &search.Survey{AfterMarked: -1}
		r.run(&attempt{changed: from, limit: math.MaxInt, survey: survey, surveyAt: reach}, from)
		if !explained {
			return survey, -1
		}
		c := explain.Of(r.State)
		if found := max(c.Furthest(), r.start); c.Matters(found) {
			r.accounts = append(r.accounts, explain.Account(r.State, found))
			return survey, len(r.accounts) - 1
		}
	}
}

// TryText makes an attempt on an input that is another from changed on, up to limit. It returns how far that has looked.
func (r *Searcher) TryText(changed, limit int) int {
	a := &attempt{changed: changed, limit: limit, hasOtherText: true}
	r.runGuarded(a, changed)
	return max(a.seen, a.Reach)
}

// WithoutRepairs calls f as if none had been kept.
func (r *Searcher) WithoutRepairs(f func()) {
	states.Set(r.State, &state{State: r.State, goal: r.goal})
	f()
	states.Set(r.State, r.state)
}

// Attempting reports whether an attempt is under way and not yet cut off, and if so how far it has asked for repairs.
func Attempting(s *lower.State) (seen int, ok bool) {
	if a := stateOf(s).attempt; a != nil && !a.Passed {
		return a.seen, true
	}
	return 0, false
}
