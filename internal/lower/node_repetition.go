package lower

import (
	"unicode/utf8"

	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/values"
)

// Loop is a repetition. It ends at a round that consumes nothing, and drops that round unless it
// is needed to reach the minimum.
type Loop struct {
	Node  *graph.Node // for the rounds of a left-recursive rule, that rule
	Value values.Type // of a round
	// Counted says that its caller wants the number of rounds, even if they have no values.
	Counted bool

	needed    Match // a round up to the minimum
	optional  Match // one beyond it
	min, max  int
	worth     charset.Symbols // where a round beyond the minimum is worth trying
	dirties   bool
	run       *run     // takes many rounds at once, each of which is one character
	separator *dropped // if not nil, a round is this and then the closure above, and so mostly one call
	watch     Watch
}

// Progress is how far a loop has got.
type Progress struct {
	Pos, Rounds int
	Values      int // how many it has on the stack, with that of the item before a list
}

// Watch is called when a loop starts. It may move the loop on, and returns nil if it has no interest in this one.
type Watch func(s *State, at Progress) (Watcher, Progress)

// Watcher follows one run of a loop.
type Watcher interface {
	// Before comes before each round. With the step Jumped, it returns where the loop has got to.
	Before(s *State, at Progress) (Progress, Step)
	// KeepsValue comes after each round that counts.
	KeepsValue(s *State) bool
	// End comes last. If a round has failed the whole loop, the position is where that began.
	End(s *State, at Progress, matched bool)
}

// Step is what a watcher has a loop do next.
type Step uint8

// The steps.
const (
	GoOn     Step = iota
	OneRound      // match the next round on its own, and not as part of a run of characters
	Jumped        // ask again, from where the watcher has moved to
	Leave
)

// Add adds a watch. Those that were added earlier come first, and end last.
func (r *Loop) Add(watch Watch) {
	outer := r.watch
	if outer == nil {
		r.watch = watch
		return
	}
	r.watch = func(s *State, at Progress) (Watcher, Progress) {
		first, at := outer(s, at)
		second, at := watch(s, at)
		switch {
		case first == nil:
			return second, at
		case second == nil:
			return first, at
		default:
			return &twoWatchers{first, second}, at
		}
	}
}

type twoWatchers struct{ first, second Watcher }

func (w *twoWatchers) Before(s *State, at Progress) (Progress, Step) {
	at, step := w.first.Before(s, at)
	if step >= Jumped {
		return at, step
	}
	at, other := w.second.Before(s, at)
	return at, max(step, other)
}

func (w *twoWatchers) KeepsValue(s *State) bool {
	return w.first.KeepsValue(s) && w.second.KeepsValue(s)
}

func (w *twoWatchers) End(s *State, at Progress, matched bool) {
	w.second.End(s, at, matched)
	w.first.End(s, at, matched)
}

// WithoutRuns has the loop match each round on its own.
func (r *Loop) WithoutRuns() { r.run = nil }

// Loop lowers a repetition whose rounds have values of a type.
func (l *Lowerer) Loop(n *graph.Node, value values.Type, counted bool) *Loop {
	r := &Loop{Node: n, Value: value, Counted: counted, min: n.Min, max: n.Max, dirties: l.dirties(n), worth: l.worthARound(n)}
	round := n.Kids[0]
	if value != values.None && l.isSeparated(n) {
		separator, _ := l.dropping(l.items(round, 0, 1))
		r.separator, r.needed = &separator, l.Child(round, 1, value)
	} else {
		r.needed = l.Child(n, 0, value)
	}
	r.optional = r.needed
	if !l.Optimises() {
		worth, insists := r.worth, l.insistence(n)
		r.worth, r.optional = charset.AllSymbols, func(s *State, pos int) int {
			if worth.Has(s.Symbol(pos)) {
				return r.needed(s, pos)
			}
			return s.ruledOut(insists, r.needed, pos)
		}
	}
	if class := l.charactersOf(n, value, counted); class != nil {
		r.run = l.runOf(class)
	}
	l.watch(r)
	return r
}

// isSeparated reports whether n is any number of rounds, each of which is something dropped and then its value.
func (l *Lowerer) isSeparated(n *graph.Node) bool {
	round := n.Kids[0]
	return l.Optimises() && n.Min == 0 && n.Max == graph.Unbounded && !l.Of(round).UsesBoundary &&
		round.Kind == graph.Seq && round.Action == nil && len(round.Kids) == 2 && round.Pick == 1
}

// charactersOf returns characters of which each is sure to be a whole round, with itself as the value if there is one.
func (l *Lowerer) charactersOf(n *graph.Node, value values.Type, counted bool) *charset.Class {
	first := n.Kids[0]
	switch {
	case n.Max != graph.Unbounded || n == l.Root:
		return nil
	case !counted && l.Optimises():
		return l.SureRound(first)
	case !counted:
		// Such rounds expect nothing that the round after them does not.
		return l.Plain().SureRound(first)
	case value != values.Text || !l.Optimises():
		return nil
	}
	for first.Kind == graph.Label || first.Kind == graph.Choice && len(first.Kids) > 0 {
		first = first.Kids[0]
	}
	if first.Kind != graph.Char {
		return nil
	}
	return first.Class
}

func (l *Lowerer) worthARound(n *graph.Node) charset.Symbols {
	start := l.Of(n.Kids[0]).Start
	if n.Max > 1 {
		return start.Consuming
	}
	return start.Any()
}

// Run matches the rounds. It is told how many values of the same list are on the stack already, and
// returns how many there are now. If it fails, it has dropped them all.
func (r *Loop) Run(s *State, pos, kept int) (end, count int) {
	var watcher Watcher
	var mark Mark
	rounds, matched := 0, true
	if r.watch != nil {
		var at Progress
		watcher, at = r.watch(s, Progress{pos, 0, kept})
		pos, rounds, kept = at.Pos, at.Rounds, at.Values
	}
	for rounds < r.max {
		step := GoOn
		if watcher != nil {
			var at Progress
			at, step = watcher.Before(s, Progress{pos, rounds, kept})
			if step == Leave {
				break
			}
			if step == Jumped {
				pos, rounds, kept = at.Pos, at.Rounds, at.Values
				continue
			}
		}
		needed, round := rounds < r.min, r.needed
		if !needed {
			if r.run != nil && step == GoOn {
				from := pos
				pos = r.run.skip(s, pos)
				if r.Value != values.None {
					kept += s.pushCharacters(from, pos)
				}
			}
			if !r.worth.Has(s.Symbol(pos)) {
				break
			}
			round = r.optional
			if r.dirties {
				mark = s.Mark()
			}
		}
		end := pos
		if r.separator != nil {
			var rest Match
			if rest, end = r.separator.next(s.in, pos); rest != nil {
				end = rest(s, end)
			}
		}
		if end >= 0 {
			end = round(s, end)
		}
		if end == Committed || end == Fail && needed {
			matched = false
			break
		}
		if end <= pos && !needed && (end < 0 || r.max > 1) {
			if end >= 0 {
				s.Values.Drop(r.Value, 1)
			}
			if r.dirties {
				s.Backtrack(mark)
			}
			break
		}
		rounds++
		if watcher == nil || watcher.KeepsValue(s) {
			kept++
		} else {
			s.Values.Drop(r.Value, 1)
		}
		if end == pos && rounds >= r.min {
			break
		}
		pos = end
		s.Poll(pos)
	}
	if watcher != nil {
		watcher.End(s, Progress{pos, rounds, kept}, matched)
	}
	if !matched {
		s.Values.Drop(r.Value, kept)
		return Fail, 0
	}
	return pos, kept
}

// ascii is outside the heap, so the collector need not follow a pointer to one of its characters.
const ascii = "\x00\x01\x02\x03\x04\x05\x06\a\b\t\n\v\f\r\x0e\x0f\x10\x11\x12\x13\x14\x15\x16\x17\x18\x19\x1a\x1b\x1c\x1d\x1e\x1f" +
	" !\"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_`abcdefghijklmnopqrstuvwxyz{|}~\x7f"

// pushCharacters pushes each character of some text, and returns their number.
func (s *State) pushCharacters(start, end int) (count int) {
	for text := s.Excerpt(start, end); text != ""; count++ {
		size := 1
		if b := text[0]; b < utf8.RuneSelf {
			s.Values.PushText(ascii[b : b+1])
		} else {
			_, size = utf8.DecodeRuneInString(text)
			s.Values.PushText(text[:size])
		}
		text = text[size:]
	}
	return count
}

func (l *Lowerer) repetition(n *graph.Node, want values.Type) Match {
	switch a := n.Action; {
	case want != values.None && a != nil && a.Needs == graph.NeedsRounds:
		return collecting(nil, l.Loop(n, a.Takes[0], true), a.Run)
	case n.Min == 0 && n.Max == 1:
		return l.option(n, want)
	case n.Min <= 1 && n.Max == graph.Unbounded && l.Optimises() && l.ClassOf(n.Kids[0]) != nil:
		return following(l.stepsOf(n))
	}
	r := l.Loop(n, values.None, false)
	return func(s *State, pos int) int {
		end, _ := r.Run(s, pos, 0)
		return end
	}
}

// option lowers a repetition of at most one round, whose value is that of the round.
func (l *Lowerer) option(n *graph.Node, want values.Type) Match {
	var absent func(*values.Stacks)
	switch {
	case want == values.None:
	case n.Action != nil:
		absent = n.Action.Run
	default:
		absent = func(v *values.Stacks) { v.PushZero(want) }
	}
	return l.Loop(n, want, true).atMostOnce(nil, absent)
}

// atMostOnce returns the closure of an option. Afterwards it calls one of two actions, unless that is nil.
// Options are many, and have nothing to loop over unless they are watched.
func (r *Loop) atMostOnce(present, absent func(*values.Stacks)) Match {
	return func(s *State, pos int) int {
		end, count := pos, 0
		if r.watch != nil {
			end, count = r.Run(s, pos, 0)
		} else if r.worth.Has(s.Symbol(pos)) {
			mark := s.Mark()
			if end, count = r.optional(s, pos), 1; end == Fail {
				end, count = pos, 0
				s.Backtrack(mark)
			}
		}
		switch {
		case end < 0:
			return Fail
		case count == 0 && absent != nil:
			absent(&s.Values)
		case count > 0 && present != nil:
			s.Values.Rounds = 1
			present(&s.Values)
		}
		return end
	}
}

// collecting passes the values of a loop to an action, after that of first unless first is nil.
func collecting(first Match, r *Loop, action func(*values.Stacks)) Match {
	return func(s *State, pos int) int {
		count := 0
		if first != nil {
			if pos = first(s, pos); pos < 0 {
				return pos
			}
			count = 1
		}
		if r.min > 0 || r.worth.Has(s.Symbol(pos)) {
			pos, count = r.Run(s, pos, count)
		}
		if pos >= 0 {
			s.Values.Rounds = count
			action(&s.Values)
		}
		return pos
	}
}

// folding lowers a sequence of an item and a repetition, whose values an action combines.
func (l *Lowerer) folding(n *graph.Node) Match {
	a := n.Action
	first, r := l.Child(n, 0, a.Takes[0]), l.Loop(n.Kids[1], a.Takes[1], true)
	var rounds Match = func(s *State, pos int) int {
		end, count := r.Run(s, pos, 0)
		if count > 0 {
			s.Values.Rounds = count
			a.Run(&s.Values)
		}
		return end
	}
	if r.max == 1 {
		rounds = r.atMostOnce(a.Run, nil)
	}
	resume := func(s *State, _, _, pos int) int {
		end := rounds(s, pos)
		if end < 0 {
			s.Values.Drop(a.Takes[0], 1)
		}
		return end
	}
	return l.relaying(func(s *State, pos int) int {
		end := first(s, pos)
		if end < 0 || !r.worth.Has(s.Symbol(end)) {
			return end
		}
		return resume(s, pos, 0, end)
	}, relay{branches: []branch{{charset.AllSymbols, &first}}, goesOn: r.worth, resume: resume})
}
