package charset

import (
	"iter"
	"math/bits"
)

// End is the symbol that stands for the end of the input.
const End = 256

// Symbols is a set of what can come next in the input: the 256 bytes, and [End].
type Symbols [5]uint64

// AllSymbols holds every byte and End.
var AllSymbols = Symbols{^uint64(0), ^uint64(0), ^uint64(0), ^uint64(0), 1}

// BytesOf returns the set of the bytes in text.
func BytesOf(text string) (s Symbols) {
	for i := range len(text) {
		s.Add(int(text[i]))
	}
	return s
}

// Add puts a symbol in the set.
func (s *Symbols) Add(symbol int) { s[symbol>>6] |= 1 << (symbol & 63) }

// AddRange puts the symbols from lo to hi in the set.
func (s *Symbols) AddRange(lo, hi int) {
	for word := lo >> 6; word <= hi>>6; word++ {
		s[word] |= ^uint64(0) << max(lo-word<<6, 0) & (^uint64(0) >> max(word<<6+63-hi, 0))
	}
}

// Has reports whether a symbol is in the set.
func (s *Symbols) Has(symbol int) bool { return s[symbol>>6]&(1<<(symbol&63)) != 0 }

// Or returns the union.
func (s Symbols) Or(t Symbols) Symbols {
	return Symbols{s[0] | t[0], s[1] | t[1], s[2] | t[2], s[3] | t[3], s[4] | t[4]}
}

// And returns the intersection.
func (s Symbols) And(t Symbols) Symbols {
	return Symbols{s[0] & t[0], s[1] & t[1], s[2] & t[2], s[3] & t[3], s[4] & t[4]}
}

// Not returns the complement.
func (s Symbols) Not() Symbols { return Symbols{^s[0], ^s[1], ^s[2], ^s[3], s[4] ^ 1} }

// IsEmpty reports whether the set has no symbol.
func (s Symbols) IsEmpty() bool { return s == Symbols{} }

// All yields the symbols in order.
func (s Symbols) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(i<<6 + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// Table is a set of bytes in the form that is quickest to test.
type Table [256]bool

// Table returns the bytes of the set.
func (s Symbols) Table() *Table {
	table := new(Table)
	for symbol := range s.All() {
		if symbol != End {
			table[symbol] = true
		}
	}
	return table
}

// AtCharacters widens the set so that a search for it never stops inside a character:
// if it has a continuation byte, it gets every byte beyond ASCII.
func (s Symbols) AtCharacters() Symbols {
	if s[2] != 0 {
		s[2], s[3] = ^uint64(0), ^uint64(0)
	}
	return s
}
