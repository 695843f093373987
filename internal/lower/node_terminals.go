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

func (l *Lowerer) matchChar(class *charset.Class) Match {
	ascii, wide := l.table(class.Sure()), class.HasWide()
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

// word is a literal, and perhaps a class of characters that may not follow it.
type word struct {
	prefix
	text      string
	continues Match
	may       *charset.Table // the bytes on which continues is worth calling
}

func (l *Lowerer) wordOf(n *graph.Node) *word {
	w := &word{prefix: l.prefixOf(n), text: n.Text, may: l.table(charset.Symbols{})}
	if n.Class != nil {
		w.continues, w.may = l.matchChar(n.Class), l.table(n.Class.First())
	}
	return w
}

func (w *word) match(s *State, pos int) int {
	ahead, known := s.word(pos)
	if known && !w.admits(ahead) {
		return Fail
	}
	if known && len(w.text) <= wordSize && w.mask != 0 {
		return w.ending(s, pos+len(w.text))
	}
	return w.ending(s, s.literal(w.text, pos))
}

func (w *word) ending(s *State, end int) int {
	if w.continues != nil && end >= 0 && (end == len(s.in) || w.may[s.in[end]]) {
		if _, further := w.continues(s, end); further >= 0 {
			return Fail
		}
	}
	return end
}

func (l *Lowerer) matchLiteral(n *graph.Node) Match {
	w := l.wordOf(n)
	if !n.Fold {
		return func(s *State, pos int) (None, int) { return None{}, w.match(s, pos) }
	}
	folded := matchFolded(n.Text)
	return func(s *State, pos int) (None, int) {
		_, end := folded(s, pos)
		return None{}, w.ending(s, end)
	}
}

func (s *State) literal(text string, pos int) int {
	rest := s.in[pos:]
	for ; len(rest) < len(text); rest = s.in[pos:] {
		if s.More == nil || !strings.HasPrefix(text, rest) || !s.more(0) {
			return Fail
		}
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
	if l.mends || l.incremental {
		match := l.match(n)
		return l.mendText(func(s *State, pos int) (string, int) {
			_, end := match(s, pos)
			if end < 0 {
				return "", end
			}
			return s.Excerpt(pos, end), end
		})
	}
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
