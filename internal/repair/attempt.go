package repair

import (
	"slices"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/repair/search"
)

// attempt is one run of the search for repairs, and what it notes on the way.
type attempt struct {
	info         *analysis.Info
	runs         *earlierRuns
	steps        int64
	keeps        bool      // its repairs are final, so it may leave resume points
	isTrial      bool      // it tries repairs that may not be kept
	hasOtherText bool      // from changed on
	changed      int       // the first position at which it may differ from the runs before
	seen         int       // the furthest position at which it has asked for repairs
	limit        int       // where it is cut off
	restarts     []restart // those that it has noted
	path         *search.Frame
	search.Outcome
	lines lineNotes

	survey   *search.Survey // nil unless it takes one
	surveyAt int
	arrived  bool // it has been there
	optional bool // a round that need not match has begun there
	required bool // the round that is about to begin has to match
}

func (r *state) isTrying() bool { return r.attempt != nil && r.attempt.isTrial }

// cutsOff reports whether an attempt is under way and has read enough. From then on everything fails.
func (r *state) cutsOff(site *search.Site, pos int) bool {
	a := r.attempt
	if a == nil {
		return false
	}
	a.Passed = a.Passed || pos >= a.limit && r.pending(site, pos) == nil
	return a.Passed
}

// visit is told that n is tried at pos. It reports false if an attempt has been cut off.
func (r *state) visit(n *graph.Node, pos int, wanted bool) bool {
	a := r.attempt
	if a == nil {
		return true
	}
	if a.path != nil && pos == r.Len() && r.pending(r.siteAt(pos), pos) == nil {
		a.OpenAtEnd = max(a.OpenAtEnd, a.path.Open)
	}
	if !r.isSurveying(pos) {
		return !a.Passed
	}
	if wanted {
		a.survey.Want(n)
	}
	if wanted && !a.optional {
		a.survey.Needed = append(a.survey.Needed, search.Need{Token: n, Path: a.path})
	}
	a.arrived = true
	if deepest := a.survey.Deepest; a.path != nil && (deepest == nil || a.path.Open > deepest.Open) {
		a.survey.Deepest = a.path
	}
	for frame := a.path; frame != nil && !frame.Noted; frame = frame.Parent {
		a.note(frame)
	}
	return true
}

// isSurveying reports whether the attempt has come to the place of its survey, past all that is assumed there.
func (r *state) isSurveying(pos int) bool {
	if a := r.attempt; a == nil || a.survey == nil || pos != a.surveyAt {
		return false
	}
	pending := r.pending(r.plan.At(pos), pos)
	return pending == nil || pending.Hole == blocker
}

// optional is for a round or an operator. What it wants at its start is not needed.
func optional(f lower.Match) lower.Match {
	return func(s *lower.State, pos int) int {
		r := stateOf(s)
		if !r.isSurveying(pos) {
			return f(s, pos)
		}
		a := r.attempt
		outer := a.optional
		a.optional, a.required = outer || !a.required, false
		end := f(s, pos)
		a.optional = outer
		return end
	}
}

func (a *attempt) note(frame *search.Frame) {
	frame.Noted = true
	if frame.Role != search.Brackets {
		a.survey.Items = append(a.survey.Items, frame)
	}
}

func (a *attempt) endMarked(end int) {
	if a.survey != nil && end <= a.surveyAt {
		a.survey.AfterMarked = max(a.survey.AfterMarked, end)
	}
}

// framed puts f on the path of an attempt.
func framed(role search.Role, n *graph.Node, f lower.Match) lower.Match {
	return func(s *lower.State, pos int) int {
		r := stateOf(s)
		a := r.attempt
		if a == nil {
			return f(s, pos)
		}
		frame := &search.Frame{Role: role, Node: n, Start: pos, Parent: a.path}
		if a.path != nil {
			frame.Open = a.path.Open
		}
		if role == search.Brackets {
			frame.Open++
			frame.StartsAssumed = r.pending(r.plan.At(pos), pos) != nil
		}
		a.path = frame
		end := f(s, pos)
		a.path = frame.Parent
		if end < 0 && a.arrived && !frame.Noted && pos <= a.surveyAt && (frame.Parent == nil || frame.Parent.Noted) {
			a.note(frame)
		}
		return end
	}
}

// mostLines is how many lines a trial notes.
const mostLines = 16

// lineNotes is how a trial has read the first tokens of lines, on the way that it is trying now.
type lineNotes struct {
	from     int
	last     *search.Line
	furthest int // the end of the furthest token; the way to that is the trial's outcome
	isFull   bool
	skipped  context.Span // the last text between tokens that it has passed over
}

// noteToken is told that a token has matched from pos to end.
func (r *state) noteToken(pos, end int) {
	a := r.attempt
	if a == nil || !a.isTrial || end <= pos || pos < a.lines.from || a.lines.isFull {
		return
	}
	notes, in := &a.lines, r.Around(pos)
	if pos == notes.skipped.End && !search.StartsLine(in, pos) {
		pos, in = notes.skipped.Start, r.Around(notes.skipped.Start) // If that starts a line, this is the first token that is left of it.
	}
	if in[pos] > ' ' && search.StartsLine(in, pos) {
		for notes.last != nil && notes.last.Start >= pos {
			notes.last = notes.last.Before
		}
		notes.last = &search.Line{Start: pos, Path: a.path, Before: notes.last}
		count := 0
		for line := notes.last; line != nil; line = line.Before {
			count++
		}
		notes.isFull = count == mostLines
	}
	if end >= notes.furthest {
		notes.furthest, a.LastLine = end, notes.last
	}
}

// markedItem is framed for the kid of a Recover.
func markedItem(n *graph.Node, kid lower.Match) lower.Match {
	return framed(search.Marked, n, func(s *lower.State, pos int) int {
		a := stateOf(s).attempt
		if a == nil || a.survey == nil {
			return kid(s, pos)
		}
		properties, boundary := s.Properties(), s.Boundary()
		if boundary.Resync() == nil {
			end := kid(s, pos)
			a.endMarked(end)
			return end
		}
		if !s.HasNoWaterAt(pos) {
			a.path.OwnSkip = func() int {
				s.Begin()
				s.SetProperties(properties)
				s.SetBoundary(boundary)
				return s.Read(func(s *lower.State, pos int) int { return s.Aside(boundary.Resync(), pos) }, pos)
			}
		}
		return kid(s, pos)
	})
}

// closing is for the closer of a sequence. It takes the brackets off the path, and notes if they do not line up.
func closing(n *graph.Node, f lower.Match) lower.Match {
	opens := func(assumed search.Assumption) bool { return assumed.Text != "" && assumed.Text == n.Leading().Text }
	return func(s *lower.State, pos int) int {
		r := stateOf(s)
		a, start := r.attempt, r.seqStart
		assumed := r.pending(r.siteAt(pos), pos) != nil
		end := f(s, pos)
		if a == nil || end < 0 {
			return end
		}
		if a.path != nil && a.path.Role == search.Brackets && a.path.Node == n {
			a.path = a.path.Parent
		}
		if end == pos || assumed {
			return end
		}
		in := r.Around(pos)
		closer := search.SkipSpace(in, pos)
		if !a.keeps && closer < a.changed || !search.StartsLine(in, closer) {
			return end
		}
		closerIndent := search.IndentAt(r.Around(closer), closer)
		if opening := r.plan.At(start); opening != nil && slices.ContainsFunc(opening.Assumed, opens) {
			start = search.SkipSpaceBack(r.Around(start), start) // An assumed opener ends the line before.
		} else {
			start = search.SkipSpace(r.Around(start), start)
		}
		in = r.Around(start)
		if s.Source != nil {
			s.Examine(lower.Extent{From: int32(max(search.LineStart(in, min(start, closer))-1, 0))})
		}
		if closerIndent != search.IndentAt(in, start) {
			a.noteMisfit(search.Misfit{Bracket: n, Start: start, Closer: closer})
		}
		return end
	}
}

func (a *attempt) noteMisfit(m search.Misfit) {
	if len(a.Misfits) == 0 || a.Misfits[len(a.Misfits)-1].Closer < m.Closer {
		a.Misfits = append(a.Misfits, m)
	}
}
