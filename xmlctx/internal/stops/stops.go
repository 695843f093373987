// Package stops finds the ends of texts, values and names without a loop over their bytes.
//
// It sorts some thousands of bytes at a time into bitmaps, with vector instructions where there are
// any. The end of a run is then the next bit that is set. Most runs are too short to pay for a call
// of assembly each.
package stops

import (
	"encoding/binary"
	"math/bits"
	"unsafe"
)

// Run is a kind of run.
type Run int

// The kinds of run.
const (
	Text Run = iota
	Value
	Name
	runs
)

const (
	// room is a power of two, so that a mask can stand for a check of bounds. It stays in the cache.
	room = 4 << 10
	// blockSize is how many bytes make one word of a bitmap.
	blockSize = 64
	// padding is how many zeros follow the stretch at least.
	padding = 16
	// margin is how much of an old stretch has to lie ahead. It is more than most tags with their text.
	margin = 256

	wordSize   = 8
	bitmapSize = room/8 + wordSize
)

// bitmaps has a bit for each byte that ends a run.
type bitmaps [runs][bitmapSize]byte

// Index is a copy of a stretch of a text, and its stops. The zero value covers nothing.
//
// A place is a position in the stretch. Zeros follow that, which end every run, so a scanner that
// accepts no zero may look up to eight bytes ahead, and never has to ask where the end is.
type Index struct {
	bytes [room + wordSize]byte
	bitmaps
	// From is the position in the text of the place 0.
	From int
	// Size is that of the stretch.
	Size uint

	text  string // up to the end of the stretch
	fresh uint   // the size without the margin, unless the text has no more
}

// Use says which text the next positions are in. The stretch stays if it is part of that text.
func (x *Index) Use(text string) {
	if unsafe.StringData(text) != unsafe.StringData(x.text) || len(text) < len(x.text) {
		x.fresh = 0
	}
}

// Covers reports whether it has a position, and a fair stretch after it.
func (x *Index) Covers(i int) bool { return uint(i-x.From) < x.fresh }

// Cover indexes a text from a position on.
func (x *Index) Cover(sets *Sets, text string, i int) {
	size := copy(x.bytes[:room-padding], text[i:])
	x.text, x.From, x.Size, x.fresh = text[:i+size], i, uint(size), uint(size)
	if i+size < len(text) {
		x.fresh -= margin
	}
	padded := x.bytes[:(size+padding+blockSize-1)&^(blockSize-1)]
	clear(padded[size:])
	classify(sets, padded, &x.bitmaps)
}

// At returns the byte at a place.
func (x *Index) At(place uint) byte { return x.bytes[place%room] }

// End returns the place at which the run from a place on ends.
func (x *Index) End(run Run, place uint) uint {
	for ; ; place += 56 { // a word that starts at any bit has 57 left
		if word := binary.LittleEndian.Uint64(x.bitmaps[run][place%room/8:]) >> (place % 8); word != 0 {
			return place + uint(bits.TrailingZeros64(word))
		}
	}
}

// Same reports whether two places have the same bytes.
func (x *Index) Same(a, b, size uint) bool {
	for ; ; a, b, size = a+wordSize, b+wordSize, size-wordSize {
		different := binary.LittleEndian.Uint64(x.bytes[a%room:]) ^ binary.LittleEndian.Uint64(x.bytes[b%room:])
		if size <= wordSize || different != 0 {
			return uint(bits.TrailingZeros64(different)/8) >= size
		}
	}
}
