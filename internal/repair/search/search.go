package search

import (
	"math"
	"slices"
)

// Goal is what the input is to be a match of.
type Goal uint8

// The goals.
const (
	Whole  Goal = iota // the grammar, up to the end of the input
	Prefix             // the grammar
	Item               // the next item of a stream, which should not wait for more input than its lines
	Find               // something in other text, where an opener may mean nothing
)

// Request is a search for repairs.
type Request struct {
	Shape     *Shape
	Parser    Parser
	Start     int
	Goal      Goal
	Automatic bool // any item may be lost, and not only those marked with Recover
	Explained int  // how many mistakes get a message
}

// Mistake is one error.
type Mistake struct {
	Reach   int  // where the parse failed
	Message int  // from Parser.Survey, or -1 if there were too many
	Fix     *Fix // nil if none is known
}

// Result is the mistakes in the order of their finding.
type Result struct {
	Mistakes   []Mistake
	Readable   bool // the input matches as it is, or at least one has been repaired
	NearBudget bool // it has taken most of the steps that it may
	GaveUp     bool // it took too long, and the input after the last mistake is skipped
}

// mostStalls is how many repairs in a row may fail to get further, as closers at the end do.
const mostStalls = 32

// The steps that a search may take keep its time linear, also where every trial has to go a long way
// round. Beyond the first budget it tries only the likeliest repairs, and beyond the second it gives up.
var (
	thorough = budget{fixed: 1 << 24, perByte: 100}
	hurried  = budget{fixed: 1 << 26, perByte: 500, perMistake: 1 << 16}
)

type budget struct{ fixed, perByte, perMistake int64 }

func (s *search) exceeds(b budget, f *failure) bool {
	read := int64(f.Reach - s.Start)
	allowed := b.fixed + b.perByte*read + b.perMistake*min(int64(len(s.Mistakes)), read)
	s.NearBudget = s.NearBudget || s.Parser.Steps() > allowed/4*3
	return s.Parser.Steps() > allowed
}

type search struct {
	Request
	*tokens
	Result
	misfits      []Misfit    // on the way to the failure, by closer
	repairedUpTo int         // the end of the last repair; no token before it is edited
	resumesAt    map[int]int // by the first token that a repair passes over, the token after those
	hurries      bool
	blindSkips   int // how many failures in a row no repair has mended

	// These keep one bracket or item from costing the same work again at each mistake inside it.
	// Their keys are where it starts.
	timesSuspected map[int]int
	deeperUpTo     map[int]int // a token up to which its lines are known to be deeper
	timesSkipped   map[int]int // by its own skip, and in vain
}

// Run repairs the input mistake by mistake, until it matches or one cannot be repaired.
func Run(request Request) Result {
	s := &search{
		Request: request, tokens: newTokens(request.Shape, request.Parser, request.Start), repairedUpTo: request.Start,
		resumesAt: map[int]int{}, timesSuspected: map[int]int{}, deeperUpTo: map[int]int{}, timesSkipped: map[int]int{},
	}
	outcome := s.keep(nil)
	s.Readable = outcome.Passed
	for stalls, furthest := 0, -1; !outcome.Passed && !s.GaveUp && stalls < mostStalls; stalls++ {
		if outcome.Reach > furthest {
			stalls, furthest = 0, outcome.Reach
		}
		f := s.survey(outcome)
		// After a repair that has mended nothing, the next failure is still the same mistake.
		isNew := s.blindSkips == 0
		best := s.repair(f)
		if s.completesLastRepair(f, best) {
			isNew, s.Mistakes[len(s.Mistakes)-1].Fix = false, nil
		}
		s.note(f, best, isNew || s.GaveUp)
		if best == nil {
			break
		}
		outcome, s.Readable = s.keep(best.repairs), true
	}
	return s.Result
}

// repair returns the candidate to keep, or nil.
func (s *search) repair(f *failure) *candidate {
	s.hurries = s.exceeds(thorough, f)
	switch {
	case !s.mayRepair(f):
		return nil
	case s.exceeds(hurried, f):
		s.GaveUp = true
		return s.skipRest(f)
	default:
		return s.choose(f)
	}
}

// completesLastRepair reports whether a reading only adds what the repair before it has left out. On a stream
// that one was chosen before the next line was there: "1 ?" lost its "?", and turns out to lack a ";" as well.
func (s *search) completesLastRepair(f *failure, best *candidate) bool {
	return s.Goal == Item && best != nil && len(s.Mistakes) > 0 && f.index == s.indexAt(s.repairedUpTo) &&
		!slices.ContainsFunc(best.repairs, func(r Repair) bool { return r.Skip != nil })
}

func (s *search) note(f *failure, best *candidate, isNew bool) {
	mistake := Mistake{Reach: f.Reach, Message: f.message}
	switch {
	case !isNew:
	case best == nil:
		s.Mistakes = append(s.Mistakes, mistake)
	case len(best.parts) == 0:
		mistake.Fix = s.checkedFix(f, best)
		s.Mistakes = append(s.Mistakes, mistake)
	default:
		for _, part := range best.parts {
			part.Reach = f.Reach // without the others
			s.note(f, part, true)
		}
	}
}

func (s *search) keep(repairs []Repair) Outcome {
	for _, r := range repairs {
		s.repairedUpTo = max(s.repairedUpTo, r.end())
		if r.Skip != nil && len(r.Assumed) == 0 && s.seesLines() {
			s.resumesAt[s.indexAt(r.At)] = s.indexAt(r.Skip.Resume)
		}
	}
	outcome := s.Parser.Keep(repairs)
	for first := FirstChanged(repairs); len(s.misfits) > 0 && s.misfits[len(s.misfits)-1].Closer >= first; {
		s.misfits = s.misfits[:len(s.misfits)-1]
	}
	for _, m := range outcome.Misfits {
		if n := len(s.misfits); n == 0 || s.misfits[n-1].Closer < m.Closer {
			s.misfits = append(s.misfits, m)
		}
	}
	return outcome
}

// FirstChanged returns the position of the first of some repairs, or the greatest int.
func FirstChanged(repairs []Repair) int {
	first := math.MaxInt
	for _, one := range repairs {
		first = min(first, one.At)
	}
	return first
}
