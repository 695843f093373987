package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/atoll-peg/atoll/internal/analysis"
)

const (
	// lookahead is how many tokens after a failure a repair has to read, to be beyond doubt.
	lookahead = 24
	// lookBack is how many tokens before a failure its cause is looked for.
	lookBack = 3
	// mostItems is how many of the items around a failure are candidates for being lost.
	mostItems = 12
)

// failure is the place that a search is at.
type failure struct {
	*Survey
	Outcome
	message int
	index   int // of the token there
	from    int // where a trial starts to note how lines are read
	limit   int // where it is cut off

	undeclared *candidate // the reading that a name lacks its declaration, if no other need be weighed
}

func (s *search) survey(outcome Outcome) *failure {
	f := &failure{Outcome: outcome, index: s.indexAt(outcome.Reach)}
	f.limit = s.limitAfter(f.index)
	first, _ := s.firstOfLine(f.index)
	f.from = min(s.at(min(first, f.index-lookBack)).start, f.Reach)
	isExplained := len(s.Mistakes) < s.Explained
	f.undeclared = s.undeclaredName(f)
	if f.undeclared != nil && s.Automatic && !isExplained {
		// A full survey reads the text before the failure again, which would be most of the cost of one more undeclared name.
		f.message = -1
		return f
	}
	f.Survey, f.message = s.Parser.Survey(f.Reach, isExplained)
	f.Items = distinctItems(f.Items)
	return f
}

// distinctItems orders items from the innermost on. Of the rounds that start at one place it keeps the outermost.
func distinctItems(items []*Frame) (distinct []*Frame) {
	slices.SortStableFunc(items, func(a, b *Frame) int { return cmp.Or(cmp.Compare(b.Start, a.Start), markedFirst(a, b)) })
	for _, item := range items {
		last := len(distinct) - 1
		switch {
		case last < 0 || distinct[last].Start != item.Start:
		case distinct[last].Role == Marked && (item.Role != Marked || item.Node != distinct[last].Node):
		case distinct[last].Role != Marked && item.repeats() && (!distinct[last].repeats() || item.holds(distinct[last])):
			distinct = distinct[:last]
		default:
			continue
		}
		distinct = append(distinct, item)
	}
	return distinct
}

func (f *Frame) repeats() bool { return f.Role == Round && f.Node.Max > 1 }

// holds reports whether f is around another frame that starts where it does.
func (f *Frame) holds(inner *Frame) bool {
	for inner != nil && inner != f && inner.Start == f.Start {
		inner = inner.Parent
	}
	return inner == f
}

func markedFirst(a, b *Frame) int { return oneIf(b.Role == Marked) - oneIf(a.Role == Marked) }

func oneIf(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

// losableItems returns the innermost and the outermost of the items around the failure.
func (f *failure) losableItems() []*Frame {
	if len(f.Items) <= mostItems {
		return f.Items
	}
	return slices.Concat(f.Items[:mostItems-2], f.Items[len(f.Items)-2:])
}

// openBrackets returns the innermost so many of those that are open at the failure, outermost first.
func (f *failure) openBrackets(most int) (open []*Frame) {
	for frame := f.Deepest; frame != nil && len(open) < most; frame = frame.Parent {
		if frame.Role == Brackets && frame.Start < f.Reach {
			open = append(open, frame)
		}
	}
	slices.Reverse(open)
	return open
}

// failingToken returns the token that a failure at reach is about. A string that is not closed fails at its end.
func (s *search) failingToken(reach int) int {
	i := s.indexAt(reach)
	if before := s.at(i - 1); i > 0 && before.kind == unclosed && before.end == reach {
		return i - 1
	}
	return i
}

func (s *search) isAtEnd(f *failure) bool { return s.at(f.index).kind == endOfInput }

// limitAfter returns how far a repair that ends at token i has to read.
func (s *search) limitAfter(i int) int {
	if s.Goal == Item {
		pos := s.at(i).start
		for limit := pos + farthestLook; pos < limit && s.byteAt(pos) >= 0 && s.byteAt(pos) != '\n'; {
			pos++
		}
		return pos + 1
	}
	if last := s.at(i + lookahead); last.kind != endOfInput {
		return last.start
	}
	return math.MaxInt
}

// mayRepair reports whether the author has asked for recovery at this place.
func (s *search) mayRepair(f *failure) bool {
	marked := func(frame *Frame) bool { return frame.Role == Marked && frame.Start > s.Start }
	switch {
	case s.Goal == Find:
		return slices.ContainsFunc(f.Items, marked)
	case s.Automatic || f.AfterMarked >= s.at(f.index-lookBack).start:
		return true
	}
	holdsMarked := func(frame *Frame) bool { return s.info.Of(frame.Node).Contains&analysis.Recovery != 0 }
	for frame := f.Deepest; frame != nil; frame = frame.Parent {
		if holdsMarked(frame) {
			return true
		}
	}
	return slices.ContainsFunc(f.Items, holdsMarked) || len(s.misfits) > 0
}
