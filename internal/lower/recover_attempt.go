package lower

import (
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/repair"
)

// attempt is one run of the search for repairs, and what it notes on the way.
type attempt struct {
	info    *analysis.Info
	trails  *trails
	steps   int64
	keeps   bool // its repairs are final, so it may leave waymarks
	trial   bool
	changed int      // the first position at which it may differ from the runs before
	seen    int      // the furthest position at which it has asked for repairs
	limit   int      // where it is cut off
	anchors []anchor // those that it has made
	path    *repair.Frame
	skipped context.Span // the last text between tokens that it passed over
	repair.Outcome

	survey  *repair.Survey // nil unless it takes one
	reach   int            // of the survey
	arrived bool           // it has been at reach

	sounding *sounding // nil unless it is for completion
}

// looksAhead reports whether a stream is read on after its next item.
func (r *recovery) looksAhead() bool { return r.attempt != nil && r.trial }

// cutsOff reports whether the attempt has read enough. From then on everything fails.
func (a *attempt) cutsOff(s *State, site *repair.Site, pos int) bool {
	a.Passed = a.Passed || pos >= a.limit && s.pending(site, pos) == nil
	return a.Passed
}

// visit is told that n is tried at pos. It reports whether the attempt is still going on.
func (a *attempt) visit(s *State, n *graph.Node, pos int, wanted bool) bool {
	if a.path != nil && s.endsAt(pos) && s.pending(s.siteAt(pos), pos) == nil {
		a.OpenAtEnd = max(a.OpenAtEnd, a.path.Open)
	}
	if a.sounding != nil && !a.Passed {
		a.sounding.visit(s, n, pos)
	}
	if a.survey == nil || pos != a.reach {
		return !a.Passed
	}
	if wanted && !slices.Contains(a.survey.Wanted, n) {
		a.survey.Wanted = append(a.survey.Wanted, n)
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

func (a *attempt) note(frame *repair.Frame) {
	if frame.Noted = true; frame.Role != repair.Brackets {
		a.survey.Items = append(a.survey.Items, frame)
	}
}

func (a *attempt) endMarked(end int) {
	if a.survey != nil && end <= a.reach {
		a.survey.AfterMarked = max(a.survey.AfterMarked, end)
	}
}

// mostLineItems is how many of the items that start a line an attempt notes.
const mostLineItems = 16

// framed puts f on the path of an attempt.
func framed[T any](role repair.Role, n *graph.Node, f Func[T]) Func[T] {
	return func(s *State, pos int) (T, int) {
		a := s.recovery.attempt
		if a == nil {
			return f(s, pos)
		}
		frame := &repair.Frame{Role: role, Node: n, Start: pos, Parent: a.path}
		if a.path != nil {
			frame.Open = a.path.Open
		}
		if role == repair.Brackets {
			frame.Open++
		}
		a.path = frame
		v, end := f(s, pos)
		a.path = frame.Parent
		if end < 0 && a.arrived && !frame.Noted && pos <= a.reach && (frame.Parent == nil || frame.Parent.Noted) {
			a.note(frame)
		}
		return v, end
	}
}

// noteLine notes a round that starts a line, unless it is in an item that is no further left.
func (a *attempt) noteLine(s *State, pos int) {
	first := repair.SkipSpace(s.in, pos)
	if pos == a.skipped.End {
		first = repair.SkipSpace(s.in, a.skipped.Start)
	}
	if first < a.changed || len(a.LineItems) == mostLineItems || !repair.StartsLine(s.in, first) || slices.Contains(a.LineItems, first) {
		return
	}
	// A round that starts with an assumed token, such as a comma, only goes on with the line before.
	if pending := s.pending(s.siteAt(pos), pos); pending != nil && pending.Hole == nil {
		return
	}
	outer := a.path
	for outer != nil && (outer.Role != repair.Round || outer.Node.Max == 1 || repair.SkipSpace(s.in, outer.Start) >= first) {
		outer = outer.Parent
	}
	indent, start := repair.IndentAt(s.in, first), -1
	if outer != nil {
		if start = repair.SkipSpace(s.in, outer.Start); repair.IndentAt(s.in, start) >= indent {
			return
		}
	}
	// A line that is deeper than the one before belongs to what starts there.
	before := len(strings.TrimRight(s.in[max(first-farthestLine, 0):first], " \t\r\n")) + max(first-farthestLine, 0)
	if indent <= repair.IndentAt(s.in, before)+1 || start >= 0 && !strings.ContainsAny(s.in[max(start, before-farthestLine, 0):max(start, before)], "\r\n") {
		a.LineItems = append(a.LineItems, first)
	}
}

// farthestLine bounds a look back over the line before.
const farthestLine = 1000

// markedItem is framed for the kid of a Recover.
func markedItem[T any](n *graph.Node, kid Func[T]) Func[T] {
	return framed(repair.Marked, n, func(s *State, pos int) (T, int) {
		a := s.recovery.attempt
		if a == nil || a.survey == nil {
			return kid(s, pos)
		}
		if s.boundary.resync == nil {
			v, end := kid(s, pos)
			a.endMarked(end)
			return v, end
		}
		if properties, b := s.Properties(), s.boundary; s.noWaterAt != pos {
			a.path.OwnSkip = func() int {
				s.Begin()
				s.SetProperties(properties)
				return s.aside(b.resync, b, s.level, pos)
			}
		}
		return kid(s, pos)
	})
}

// closing is for the closer of a sequence. It takes the brackets off the path, and notes if they do not line up.
func closing[T any](n *graph.Node, f Func[T]) Func[T] {
	opens := func(assumed repair.Assumption) bool { return assumed.Text != "" && assumed.Text == n.Leading().Text }
	return func(s *State, pos int) (T, int) {
		a, start := s.recovery.attempt, s.recovery.seqStart
		assumed := s.pending(s.siteAt(pos), pos) != nil
		v, end := f(s, pos)
		if a == nil || end < 0 {
			return v, end
		}
		if a.path != nil && a.path.Role == repair.Brackets && a.path.Node == n {
			a.path = a.path.Parent
		}
		closer := repair.SkipSpace(s.in, pos)
		if end > pos && !assumed && (a.keeps || closer >= a.changed) && repair.StartsLine(s.in, closer) {
			if opening := s.recovery.plan.At(start); opening != nil && slices.ContainsFunc(opening.Assumed, opens) {
				start = len(strings.TrimRight(s.in[:start], " \t\r\n")) // An assumed opener ends the line before.
			} else {
				start = repair.SkipSpace(s.in, start)
			}
			if d := s.document; d != nil {
				d.examine(extent{from: int32(max(repair.LineStart(s.in, min(start, closer))-1, 0))})
			}
			if repair.IndentAt(s.in, closer) != repair.IndentAt(s.in, start) {
				a.noteMisfit(repair.Misfit{Bracket: n, Start: start, Closer: closer})
			}
		}
		return v, end
	}
}

func (a *attempt) noteMisfit(m repair.Misfit) {
	if len(a.Misfits) == 0 || a.Misfits[len(a.Misfits)-1].Closer < m.Closer {
		a.Misfits = append(a.Misfits, m)
	}
}
