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

// SearchAt says that the next match is tried at pos, and whether text has been skipped to get there.
func (s *State) SearchAt(pos int, skipped bool) {
	s.searchedTo = -1
	if skipped && s.mayFollowWord(pos) {
		s.searchedTo = pos
	}
	s.inWordAt = s.searchedTo
}
