package repair

import (
	"slices"
	"strings"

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
	skipped      context.Span // the last text between tokens that it passed over
	search.Outcome

	survey   *search.Survey // nil unless it takes one
	surveyAt int
	arrived  bool // it has been there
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
	if a.path != nil && r.EndsAt(pos) && r.pending(r.siteAt(pos), pos) == nil {
		a.OpenAtEnd = max(a.OpenAtEnd, a.path.Open)
	}
	if a.survey == nil || pos != a.surveyAt {
		return !a.Passed
	}
	if wanted {
		a.survey.Want(n)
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
		a := stateOf(s).attempt
		if a == nil {
			return f(s, pos)
		}
		frame := &search.Frame{Role: role, Node: n, Start: pos, Parent: a.path}
		if a.path != nil {
			frame.Open = a.path.Open
		}
		if role == search.Brackets {
			frame.Open++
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

const (
	mostLineItems = 16   // how many of the items that start a line an attempt notes
	farthestLine  = 1000 // bounds a look back over the line before
)

// noteLine notes a round that starts a line, unless it is in an item that is no further left.
func (r *state) noteLine(pos int) {
	a, in := r.attempt, r.Input()
	first := search.SkipSpace(in, pos)
	if pos == a.skipped.End {
		first = search.SkipSpace(in, a.skipped.Start)
	}
	if first < a.changed || len(a.LineItems) == mostLineItems || !search.StartsLine(in, first) || slices.Contains(a.LineItems, first) {
		return
	}
	// A round that starts with an assumed token, such as a comma, only goes on with the line before.
	if pending := r.pending(r.siteAt(pos), pos); pending != nil && pending.Hole == nil {
		return
	}
	outer := a.path
	for outer != nil && (outer.Role != search.Round || outer.Node.Max == 1 || search.SkipSpace(in, outer.Start) >= first) {
		outer = outer.Parent
	}
	indent, start := search.IndentAt(in, first), -1
	if outer != nil {
		if start = search.SkipSpace(in, outer.Start); search.IndentAt(in, start) >= indent {
			return
		}
	}
	// A line that is deeper than the one before belongs to what starts there.
	before := len(strings.TrimRight(in[max(first-farthestLine, 0):first], " \t\r\n")) + max(first-farthestLine, 0)
	if indent <= search.IndentAt(in, before)+1 || start >= 0 && !strings.ContainsAny(in[max(start, before-farthestLine, 0):max(start, before)], "\r\n") {
		a.LineItems = append(a.LineItems, first)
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
				return s.Aside(boundary.Resync(), pos)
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
		in := s.Input()
		closer := search.SkipSpace(in, pos)
		if end == pos || assumed || !a.keeps && closer < a.changed || !search.StartsLine(in, closer) {
			return end
		}
		if opening := r.plan.At(start); opening != nil && slices.ContainsFunc(opening.Assumed, opens) {
			start = len(strings.TrimRight(in[:start], " \t\r\n")) // An assumed opener ends the line before.
		} else {
			start = search.SkipSpace(in, start)
		}
		if s.Source != nil {
			s.Examine(lower.Extent{From: int32(max(search.LineStart(in, min(start, closer))-1, 0))})
		}
		if search.IndentAt(in, closer) != search.IndentAt(in, start) {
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
