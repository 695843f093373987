package lower

import (
	"strings"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/values"
)

func matchEnd(s *State, pos int) int {
	if s.Symbol(pos) == charset.End {
		return pos
	}
	return Fail
}

func (l *Lowerer) matchChar(class *charset.Class) Match {
	ascii, wide := l.table(class.Sure()), class.HasWide()
	return func(s *State, pos int) int {
		switch b := s.Symbol(pos); {
		case b < utf8.RuneSelf:
			if ascii[b] {
				return pos + 1
			}
		case wide && b != charset.End:
			if r, size := utf8.DecodeRuneInString(s.in[pos:]); class.Has(r) {
				return pos + size
			}
		}
		return Fail
	}
}

// word is a literal, and perhaps a class of characters that may not follow it.
type word struct {
	prefix
	text      string
	continues Match
	may       *charset.Table // the bytes on which continues is worth calling
	notAfter  *charset.Class // the same class, if the literal starts with one of its characters
}

func (l *Lowerer) wordOf(n *graph.Node) *word {
	w := &word{prefix: l.prefixOf(n), text: n.Text, may: l.table(charset.Symbols{})}
	if n.Class != nil {
		w.continues, w.may = l.matchChar(n.Class), l.table(n.Class.First())
		if first, _ := utf8.DecodeRuneInString(n.Text); n.Class.Has(first) {
			w.notAfter = n.Class
		}
	}
	return w
}

func (w *word) match(s *State, pos int) int {
	ahead, known := s.word(pos)
	if known && !w.admits(ahead) {
		return Fail
	}
	if known && len(w.text) <= wordSize && w.mask != 0 {
		return w.ending(s, pos, pos+len(w.text))
	}
	return w.ending(s, pos, s.literal(w.text, pos))
}

// ending returns end, unless the literal that has matched up to there is only part of a word.
func (w *word) ending(s *State, pos, end int) int {
	if w.continues == nil || end < 0 {
		return end
	}
	if s.isAt(w.may, end) && w.continues(s, end) >= 0 || pos == s.inWordAt && w.notAfter != nil && s.followsWord(w.notAfter, pos) {
		return Fail
	}
	return end
}

func (l *Lowerer) matchLiteral(n *graph.Node) Match {
	w := l.wordOf(n)
	if !n.Fold {
		return func(s *State, pos int) int { return w.match(s, pos) }
	}
	folded := matchFolded(n.Text)
	return func(s *State, pos int) int { return w.ending(s, pos, folded(s, pos)) }
}

func (s *State) literal(text string, pos int) int {
	rest := s.in[pos:]
	for ; len(rest) < len(text); rest = s.in[pos:] {
		if s.More == nil || !strings.HasPrefix(text, rest) || !s.ReadMore(0) {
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
	return func(s *State, pos int) int {
		for _, letter := range letters {
			if s.Symbol(pos) == charset.End {
				return Fail
			}
			r, size := utf8.DecodeRuneInString(s.in[pos:])
			if !letter.Has(r) {
				return Fail
			}
			pos += size
		}
		return pos
	}
}

// textOf lowers n to a closure whose value is the text that it matched.
func (l *Lowerer) textOf(n *graph.Node) Match {
	if l.Optimises() {
		steps := l.stepsOf(n)
		if a := soleAutomaton(steps); a != nil {
			return func(s *State, pos int) int { return s.pushText(pos, a.match(s, pos)) }
		}
		if len(steps) != 1 || !steps[0].onlyCalls() {
			return func(s *State, pos int) int { return s.pushText(pos, s.follow(steps, pos)) }
		}
	}
	match := l.Recognise(n)
	return l.wrap(Seam{Kind: Text, Node: n, Value: values.Text}, func(s *State, pos int) int { return s.pushText(pos, match(s, pos)) })
}

func (s *State) pushText(pos, end int) int {
	if end >= 0 {
		s.Values.PushText(s.Excerpt(pos, end))
	}
	return end
}
