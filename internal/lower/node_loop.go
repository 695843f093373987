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

	needed   Match // a round up to the minimum
	optional Match // one beyond it
	min, max int
	worth    charset.Symbols // where a round beyond the minimum is worth trying
	dirties  bool
	run      *run // takes many rounds at once, each of which is one character
	watch    Watch
}

// Loop lowers a repetition whose rounds have values of a type.
func (l *Lowerer) Loop(n *graph.Node, value values.Type, counted bool) *Loop {
	r := &Loop{Node: n, Value: value, Counted: counted, min: n.Min, max: n.Max, dirties: l.dirties(n), worth: l.worthARound(n)}
	r.needed = l.Child(n, 0, value)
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
		end := round(s, pos)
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
