package lower

import (
	"strings"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
)

func matchEnd(s *State, pos int) (None, int) {
	if s.Symbol(pos) == charset.End {
		return None{}, pos
	}
	return None{}, Fail
}

func matchChar(class *charset.Class) Match {
	ascii, wide := class.Sure().Table(), class.HasWide()
	return func(s *State, pos int) (None, int) {
		switch b := s.Symbol(pos); {
		case b < utf8.RuneSelf:
			if ascii[b] {
				return None{}, pos + 1
			}
		case wide && b != charset.End:
			if r, size := utf8.DecodeRuneInString(s.in[pos:]); class.Has(r) {
				return None{}, pos + size
			}
		}
		return None{}, Fail
	}
}

func matchLiteral(n *graph.Node) Match {
	if n.Class == nil {
		return matchText(n)
	}
	text, continues := matchText(n), matchChar(n.Class)
	may := n.Class.First().Table()
	return func(s *State, pos int) (None, int) {
		_, end := text(s, pos)
		if end >= 0 && (end == len(s.in) || may[s.in[end]]) {
			if _, further := continues(s, end); further >= 0 {
				return None{}, Fail
			}
		}
		return None{}, end
	}
}

func matchText(n *graph.Node) Match {
	text := n.Text
	if n.Fold {
		return matchFolded(text)
	}
	return func(s *State, pos int) (None, int) { return None{}, s.literal(text, pos) }
}

func (s *State) literal(text string, pos int) int {
	rest := s.in[pos:]
	if len(rest) < len(text) {
		s.starved = s.starved || strings.HasPrefix(text, rest)
		return Fail
	}
	// Literals are short and most attempts fail early, so a loop beats a call to memequal.
	for i := range len(text) {
		if rest[i] != text[i] {
			return Fail
		}
	}
	return pos + len(text)
}

func matchFolded(text string) Match {
	var letters []*charset.Class
	for _, r := range text {
		letters = append(letters, charset.Folded(r))
	}
	return func(s *State, pos int) (None, int) {
		for _, letter := range letters {
			if s.Symbol(pos) == charset.End {
				return None{}, Fail
			}
			r, size := utf8.DecodeRuneInString(s.in[pos:])
			if !letter.Has(r) {
				return None{}, Fail
			}
			pos += size
		}
		return None{}, pos
	}
}

// textOf lowers n to a closure whose value is the text that it matched.
func (l *Lowerer) textOf(n *graph.Node) Func[string] {
	if core := l.core(n); l.Optimises() && core.Kind == graph.Literal && !core.Fold && core.Class == nil {
		text := core.Text
		return func(s *State, pos int) (string, int) { return text, s.literal(text, pos) }
	}
	steps := l.stepsOf(n)
	if a := soleAutomaton(steps); a != nil {
		return func(s *State, pos int) (string, int) { return s.text(pos, a.match(s, pos)) }
	}
	if len(steps) != 1 || !steps[0].onlyCalls() {
		return func(s *State, pos int) (string, int) {
			return s.text(pos, s.follow(steps, pos))
		}
	}
	match := steps[0].call
	return func(s *State, pos int) (string, int) {
		_, end := match(s, pos)
		return s.text(pos, end)
	}
}

func (s *State) text(pos, end int) (string, int) {
	if end < 0 {
		return "", end
	}
	return s.in[pos:end], end
}
