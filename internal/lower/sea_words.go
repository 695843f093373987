package lower

import (
	"unicode/utf8"

	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
)

// A keyword only looks at the character after it, since a parse mostly comes to it from the end of
// another token. Water and a search for matches come to every character, and would find "end" in
// "append". So they note the position to which they have skipped, and there a keyword looks back too.

func (p *Program) wordBytesOf(g *graph.Graph) *charset.Table {
	var bytes charset.Symbols
	seen := map[*charset.Class]bool{}
	for _, n := range g.Nodes {
		if n.IsKeyword() && !seen[n.Class] {
			seen[n.Class], bytes = true, bytes.Or(n.Class.First())
			if n.Class.HasWide() {
				bytes = bytes.Or(wideBytes)
			}
		}
	}
	if len(seen) == 0 {
		return nil
	}
	return p.table(bytes)
}

// mayFollowWord reports whether the character before pos may be a word character for some keyword.
func (s *State) mayFollowWord(pos int) bool {
	if s.program.wordBytes == nil || pos == 0 {
		return false
	}
	if s.Source != nil {
		s.Examine(Extent{From: int32(max(pos-utf8.UTFMax, 0))})
	}
	return s.program.wordBytes[s.in[pos-1]]
}

// followsWord reports whether the character before pos is in a class.
func (s *State) followsWord(class *charset.Class, pos int) bool {
	last, _ := utf8.DecodeLastRuneInString(s.in[:pos])
	return class.Has(last)
}

// notInWord is for a Then. If that is a keyword, it does not start between two of its word characters.
func notInWord(n *graph.Node, f Match) Match {
	if !n.IsKeyword() {
		return f
	}
	return func(s *State, pos int) int {
		if pos == s.inWordAt && s.followsWord(n.Class, pos) && s.Symbol(pos) != charset.End {
			if next, _ := utf8.DecodeRuneInString(s.in[pos:]); n.Class.Has(next) {
				return Fail
			}
		}
		return f(s, pos)
	}
}

// afterWater is for an island. Its water may have stopped inside a word for one of its options, as for
// 'de' in "undef", and then another option must not take that for the keyword 'def'.
func (l *Lowerer) afterWater(n *graph.Node, island Match) Match {
	if l.wordBytes == nil || !l.followsWater(n) {
		return island
	}
	return func(s *State, pos int) int {
		outer := s.inWordAt
		if s.skippedTo == pos && s.mayFollowWord(pos) {
			s.inWordAt = pos
		}
		end := island(s, pos)
		s.inWordAt = outer
		return end
	}
}

// followsWater reports whether water has always just run when n is called.
func (l *Lowerer) followsWater(n *graph.Node) bool {
	for _, parent := range l.Parents(n) {
		if parent.Kind == graph.Soft && l.followsWater(parent) {
			continue
		}
		for i, kid := range parent.Kids {
			if kid == n && (parent.Kind != graph.Seq || i == 0 || parent.Kids[i-1].Kind != graph.Water) {
				return false
			}
		}
	}
	return true
}

// SearchAt says that the next match is tried at pos, and whether text has been skipped to get there.
func (s *State) SearchAt(pos int, skipped bool) {
	s.searchedTo = -1
	if skipped && s.mayFollowWord(pos) {
		s.searchedTo = pos
	}
	s.inWordAt = s.searchedTo
}
