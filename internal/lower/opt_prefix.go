package lower

import "github.com/atoll-peg/atoll/internal/graph"

// prefix is up to eight bytes that every match of a node starts with. Comparing it takes one
// instruction, so among keywords with the same first letter only the right one is called.
// The zero value admits anything.
type prefix struct{ bytes, mask uint64 }

const wordSize = 8

func (p *prefix) admits(word uint64) bool { return word&p.mask == p.bytes }

// word returns the next eight bytes, if there are that many.
func (s *State) word(pos int) (word uint64, ok bool) {
	if pos+wordSize > len(s.in) {
		return 0, false
	}
	b := s.in[pos : pos+wordSize]
	return uint64(b[0]) | uint64(b[1])<<8 | uint64(b[2])<<16 | uint64(b[3])<<24 |
		uint64(b[4])<<32 | uint64(b[5])<<40 | uint64(b[6])<<48 | uint64(b[7])<<56, true
}

func (l *Lowerer) prefixOf(n *graph.Node) (p prefix) {
	first := n.Leading()
	// A node that may be tried at any byte has a cut in front of its literal.
	if first.Kind != graph.Literal || first.Fold || l.Of(n).Start != l.Of(first).Start {
		return p
	}
	for i := range min(len(first.Text), wordSize) {
		p.bytes |= uint64(first.Text[i]) << (8 * i)
		p.mask |= 0xFF << (8 * i)
	}
	return p
}
