package charset

import "strings"

// Finder finds the next byte of a set.
type Finder struct {
	Wanted *Table
	count  int
	few    [maxFew]byte
	// rows is the set as vector instructions look it up. A byte's top bit and low four bits choose
	// a row, and the three between them a bit of that.
	rows [32]byte
}

// maxFew is the size up to which a search for each byte by the standard library beats a loop over the table.
const maxFew = 3

// NewFinder returns a finder for the bytes of set.
func NewFinder(set Symbols) *Finder {
	f := &Finder{Wanted: set.Table()}
	for b, wanted := range f.Wanted {
		if wanted {
			if f.count < maxFew {
				f.few[f.count] = byte(b)
			}
			f.count++
			f.rows[b>>7<<4|b&0xF] |= 1 << (b >> 4 & 7)
		}
	}
	return f
}

// Index returns the index of the first wanted byte in text, or len(text).
func (f *Finder) Index(text string) int {
	switch {
	case f.count == 1:
		return indexOrLen(text, f.few[0])
	case f.count <= maxFew && !hasVectors:
		return f.indexFew(text)
	default:
		return f.indexFrom(text, skipBlocks(&f.rows, text))
	}
}

func (f *Finder) indexFrom(text string, i int) int {
	wanted := f.Wanted
	for ; i+4 <= len(text); i += 4 {
		if four := text[i : i+4]; wanted[four[0]] || wanted[four[1]] || wanted[four[2]] || wanted[four[3]] {
			break
		}
	}
	for i < len(text) && !wanted[text[i]] {
		i++
	}
	return i
}

// indexFew searches in growing blocks, so that an absent byte does not cost the whole text each time.
func (f *Finder) indexFew(text string) int {
	for start, size := 0, 128; start < len(text); start, size = start+size, min(2*size, 1<<14) {
		block := text[start:min(start+size, len(text))]
		found := len(block)
		for _, b := range f.few[:f.count] {
			found = indexOrLen(block[:found], b)
		}
		if found < len(block) {
			return start + found
		}
	}
	return len(text)
}

func indexOrLen(text string, b byte) int {
	if i := strings.IndexByte(text, b); i >= 0 {
		return i
	}
	return len(text)
}
