package lower

import (
	"slices"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/internal/graph"
)

// collectingCharacters returns what takes many rounds of the repetition n at once and pushes their
// values, or nil. It is for rounds such as Or(Class, escape), whose value is mostly one character's text.
func collectingCharacters[T any](l *Lowerer, n *graph.Node) func(s *State, pos int, values *[]T) int {
	first := n.Kids[0]
	for first.Build == nil && (first.Kind == graph.Label || first.Kind == graph.Choice && len(first.Kids) > 0) {
		first = first.Kids[0]
	}
	if !l.Optimises() || n.Max != graph.Unbounded || first.Kind != graph.Char {
		return nil
	}
	run := l.runOf(first.Class)
	collect, _ := any(func(s *State, pos int, values *[]string) int {
		end := run.skip(s, pos)
		if end > pos {
			*values = appendCharacters(*values, s.in[pos:end])
		}
		return end
	}).(func(*State, int, *[]T) int)
	return collect
}

func appendCharacters(characters []string, text string) []string {
	count := len(characters)
	characters = slices.Grow(characters, len(text))[:count+len(text)]
	for i := 0; i < len(text); count++ {
		size := 1
		if text[i] >= utf8.RuneSelf {
			_, size = utf8.DecodeRuneInString(text[i:])
		}
		characters[count] = text[i : i+size]
		i += size
	}
	return characters[:count]
}
