package lower

import (
	"strings"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/repair"
)

// This file makes closures obey a plan of repairs. Unless the lowerer mends, its functions return
// a closure as it is.

// recovery is the state of a parse that has failed, and is being repaired.
type recovery struct {
	plan      repair.Plan
	goal      repair.Goal
	seqStart  int  // where the innermost sequence began
	reviewing bool // the log gets a fault for each Recover that skips at once
	losses
	*attempt // nil once the search is over
}

// cursor is how many of the assumptions at an offset have been taken. An assumed token has no width,
// so this is the rest of the position. As a property it follows backtracking and the memo.
type cursor struct{ offset, taken int }

var assumptions = context.NewKey("assumed", cursor{})

// siteAt returns the repairs at pos, or nil. Everything that a repair could change asks here.
func (s *State) siteAt(pos int) *repair.Site {
	if a := s.recovery.attempt; a != nil {
		a.seen = max(a.seen, pos)
		a.steps++
	}
	return s.recovery.plan.At(pos)
}

func (s *State) taken(pos int) int {
	if at := assumptions.Get(&s.Context); at.offset == s.base+pos {
		return at.taken
	}
	return 0
}

// pending returns the assumption that has to be matched before any input, or nil.
func (s *State) pending(site *repair.Site, pos int) *repair.Assumption {
	if site == nil || len(site.Assumed) == 0 {
		return nil
	}
	if taken := s.taken(pos); taken < len(site.Assumed) {
		return &site.Assumed[taken]
	}
	return nil
}

// skipOf returns what owner skips at pos, once nothing is pending there, or nil.
func (s *State) skipOf(owner *graph.Node, pos int) *repair.Skip {
	if site := s.siteAt(pos); site != nil && s.pending(site, pos) == nil {
		return site.SkipOf(owner)
	}
	return nil
}

// assume takes the pending assumption. The last one also takes the text that it replaces.
func (s *State) assume(site *repair.Site, pos int) int {
	taken := s.taken(pos)
	assumptions.Set(&s.Context, cursor{s.base + pos, taken + 1})
	assumed, skip := site.Assumed[taken], site.SkipOf(nil)
	harm := assumed.Harm
	if assumed.Hole != nil {
		harm |= holeInText
	}
	switch {
	case skip == nil || taken+1 < len(site.Assumed):
		return s.logSkip(pos, repair.Skip{End: pos, Resume: pos}, harm)
	case assumed.Hole == nil:
		// The trivia after a literal is for the grammar to take.
		return s.logSkip(pos, repair.Skip{End: skip.End, Resume: skip.End}, harm|repair.Damaged)
	default:
		return s.logSkip(pos, *skip, harm)
	}
}

var (
	mistake      = &graph.Node{Kind: graph.Recover}
	afterMistake = &graph.Node{Kind: graph.Trivia}
)

func (s *State) logSkip(pos int, skip repair.Skip, harm repair.Harm) int {
	s.log = &Event{Node: mistake, Start: pos, End: skip.End, Earlier: s.log, harm: harm | repaired}
	if skip.Resume > skip.End {
		s.log = &Event{Node: afterMistake, Start: skip.End, End: skip.Resume, Earlier: s.log}
		s.skippedTrivia(skip.End, skip.Resume)
	}
	s.skipTo(skip.Resume)
	return skip.Resume
}

// mendTerminal lets n match an assumed text, and nothing else while one is pending.
func mendTerminal[T any](l *Lowerer, n *graph.Node, f Func[T]) Func[T] {
	if !l.mends || n.IsEmpty() {
		return f
	}
	wanted := l.mode == Explain && l.shape.IsAssumable(n)
	blank := (n.Kind == graph.Literal || n.Kind == graph.Char) && l.shape.IsBlank(n)
	starts := l.Of(n).Start.Consuming
	breaksLine := !starts.Has(' ') && (starts.Has('\n') || starts.Has('\r'))
	return func(s *State, pos int) (v T, end int) {
		site := s.siteAt(pos)
		if a := s.recovery.attempt; a != nil && !a.visit(s, n, pos, wanted) {
			return v, Fail
		}
		if site == nil || len(site.Assumed) == 0 {
			return f(s, pos)
		}
		pending := s.pending(site, pos)
		if pending != nil && pending.Hole == nil && matchesText(n, pending.Text) {
			return v, s.assume(site, pos)
		}
		switch v, end = f(s, pos); {
		case pending != nil && (end > pos || n.Kind == graph.End):
			return v, Fail
		case end < 0 && breaksLine && pos < len(s.in) && (s.in[pos] == '\n' || s.in[pos] == '\r'):
			return v, end // The line does end here, in a way that is for another option to match.
		case pending == nil && end < 0 && blank:
			return v, pos // An assumed token comes with the white space after it.
		default:
			return v, end
		}
	}
}

func matchesText(n *graph.Node, text string) bool {
	if n.Kind == graph.Char {
		r, size := utf8.DecodeRuneInString(text)
		return size == len(text) && n.Class.Has(r) && !n.Class.Has('a') && !n.Class.Has(' ')
	}
	return n.Kind == graph.Literal && (n.Text == text || n.Fold && strings.EqualFold(n.Text, text))
}

// mendHole lets n be taken for granted. Only a recogniser does that, since there is no value to give.
func (l *Lowerer) mendHole(n *graph.Node, f Match) Match {
	if !l.mends || !l.shape.IsHole(n) {
		return f
	}
	wanted := l.mode == Explain
	return func(s *State, pos int) (None, int) {
		site := s.siteAt(pos)
		if a := s.recovery.attempt; a != nil && !a.visit(s, n, pos, wanted) {
			return None{}, Fail
		}
		if pending := s.pending(site, pos); pending != nil && pending.Hole == n {
			return None{}, s.assume(site, pos)
		}
		return f(s, pos)
	}
}

// mendText gives a token that is assumed its text as its value.
func (l *Lowerer) mendText(f Func[string]) Func[string] {
	if !l.mends {
		return f
	}
	return func(s *State, pos int) (string, int) {
		site := s.siteAt(pos)
		pending := s.pending(site, pos)
		earlier := s.log
		text, end := f(s, pos)
		if end >= 0 && harmSince(s.log, earlier)&holeInText != 0 {
			return "", Fail // It is no text that the grammar's functions have ever been given.
		}
		if pending == nil || end < 0 || s.pending(site, pos) == pending {
			return text, end
		}
		if skip := site.SkipOf(nil); skip != nil && end >= skip.End {
			text = s.in[skip.End:end]
		}
		return pending.Text + text, end
	}
}

// mendNot decides a negative lookahead at a site, where the next byte says nothing.
func (l *Lowerer) mendNot(n *graph.Node, f, always Match) Match {
	if !l.mends {
		return f
	}
	f, always = soundLookahead(l, n, negating(l, f)), soundLookahead(l, n, negating(l, always))
	endsWord := n.Kids[0].Unwrapped().Kind == graph.Char && !n.Kids[0].Unwrapped().Class.Has(' ')
	return func(s *State, pos int) (None, int) {
		site := s.siteAt(pos)
		switch a := s.recovery.attempt; {
		case a != nil && !a.visit(s, n, pos, false):
			return None{}, Fail
		case site == nil:
			return f(s, pos)
		case endsWord && len(site.Assumed) > 0 && s.pending(site, pos) == nil:
			return None{}, pos
		default:
			return always(s, pos)
		}
	}
}

// passingOver skips the text that is between tokens at the start of f, if f then matches something.
func passingOver[T any](f Func[T]) Func[T] {
	return func(s *State, pos int) (v T, end int) {
		site := s.siteAt(pos)
		if a := s.recovery.attempt; a != nil && a.cutsOff(s, site, pos) {
			return v, Fail
		}
		if site == nil || site.SkipOf(nil) == nil {
			return f(s, pos)
		}
		before := s.Mark()
		resume := s.passOver(pos)
		skipped := s.log
		if v, end = f(s, resume); resume > pos && end == resume && harmSince(s.log, skipped) == 0 {
			s.log, s.lastTrivia, end = before.log, before.lastTrivia, pos
		}
		return v, end
	}
}

func (s *State) passOver(pos int) int {
	for skip := s.skipOf(nil, pos); skip != nil && skip.Resume > pos; skip = s.skipOf(nil, pos) {
		if a := s.recovery.attempt; a != nil {
			a.skipped = context.Span{Start: pos, End: skip.Resume}
		}
		pos = s.logSkip(pos, *skip, repair.Damaged)
	}
	return pos
}

// mendChild is for a kid of a sequence, a repetition or an operator table.
func mendChild[T any](l *Lowerer, e edge, f Func[T]) Func[T] {
	n := e.parent
	if !l.mends || !l.shape.IsStructural(n) {
		return f
	}
	if n.Kind != graph.Seq {
		return passingOver(f)
	}
	closer, closes := l.shape.CloserOf(n)
	closes = closes && closer == e.index
	if e.index > 0 {
		harm := repair.Holed
		if closes || l.shape.IsTerminator(e.node()) {
			harm = repair.Damaged
		}
		f = finishing(f, harm)
	}
	if closes {
		f = closing(n, f)
	}
	if n.List && e.index == 0 {
		f = losable(l, e, lostItem{n.Kids[1], true}, f)
	}
	if l.shape.IsHead(n, e.index) {
		f = framed(repair.Head, e.node(), f)
	}
	return passingOver(f)
}

// finishing takes an item as matched where the input ends in the middle of its sequence.
func finishing[T any](f Func[T], harm repair.Harm) Func[T] {
	possible := harm != repair.Holed || isNone[T]()
	return func(s *State, pos int) (T, int) {
		if site := s.siteAt(pos); site == nil || !site.Finishes || s.recovery.seqStart == pos || !possible {
			return f(s, pos)
		}
		mark := s.Mark()
		v, end := f(s, pos)
		if end < 0 {
			var none T
			s.Backtrack(mark)
			return none, s.logSkip(pos, repair.Skip{End: pos, Resume: pos}, harm)
		}
		return v, end
	}
}

// mendSequence keeps track of where a sequence began, and of the brackets that are open.
func mendSequence[T any](l *Lowerer, n *graph.Node, f Func[T]) Func[T] {
	if !l.mends || !l.shape.IsStructural(n) {
		return f
	}
	if _, closes := l.shape.CloserOf(n); closes {
		f = framed(repair.Brackets, n, f)
	}
	return func(s *State, pos int) (T, int) {
		outer := s.recovery.seqStart
		s.recovery.seqStart = pos
		v, end := f(s, pos)
		s.recovery.seqStart = outer
		return v, end
	}
}
