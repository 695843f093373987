package around

import (
	"slices"

	"github.com/atoll-peg/atoll/xmlctx/internal/piece"
)

// This file holds pieces back until a record comes, since only the end of an element shows whether its tags are text.

// maxWaiting is the size of an element that is sure to be seen whole.
const maxWaiting = 1 << 20

func sizeOf(pc *piece.Piece) int { return max(len(pc.Written), len(pc.Text)) + piece.Cost/8 }

// Take follows a piece that lies outside records.
func (t *Tracker) Take(pc *piece.Piece) {
	t.waiting, t.waitingSize = append(t.waiting, *pc), t.waitingSize+sizeOf(pc)
	if t.waitingSize > 2*maxWaiting {
		t.releaseOlder()
	}
}

// release follows all the waiting pieces.
func (t *Tracker) release() {
	if len(t.waiting) > 0 {
		t.MakeStrings(t.namesOfOpen, t.waiting)
		t.followFirst(t.waiting)
	}
}

// releaseOlder keeps the latest pieces as they are written, since their elements may go on.
func (t *Tracker) releaseOlder() {
	count := 0
	for size := 0; size < maxWaiting; count++ {
		size += sizeOf(&t.waiting[count])
	}
	pieces := slices.Clone(t.waiting)
	t.MakeStrings(t.namesOfOpen, pieces)
	for count < len(pieces) && !pieces[count].StartsElement() { // a string is not parted
		count++
	}
	t.followFirst(pieces[:count])
	if top := t.top(); top != nil && t.Flat.Has(top.Name) && top.Thinned.add("") {
		top.snapshot = nil
	}
}

// followFirst is given what the first waiting pieces have become.
func (t *Tracker) followFirst(pieces []piece.Piece) {
	for i := range t.waiting {
		if in := t.waiting[i].Source; i == 0 || in != t.waiting[i-1].Source {
			t.windows = append(t.windows, in)
		}
	}
	for i := range pieces {
		t.follow(&pieces[i])
	}
	t.waiting, t.waitingSize, t.windows = slices.Delete(t.waiting, 0, len(pieces)), 0, piece.Wiped(t.windows)
	for i := range t.waiting {
		t.waitingSize += sizeOf(&t.waiting[i])
	}
}

func (t *Tracker) namesOfOpen(yield func(string) bool) {
	for _, f := range t.open[max(len(t.open)-reach, 0):] {
		if !yield(f.Name) {
			return
		}
	}
}

// ahead is Options.Ahead for a piece that has waited, and so may be in an earlier window of the input.
func (t *Tracker) ahead(size int, fetch bool) (text string, ends bool) {
	for _, in := range t.windows {
		if next := t.offset + len(text); in.Origin.Offset <= next && next < in.End() && in != t.Window() {
			more := in.From(next)
			t.lookedAhead += int64(len(text)) // for the copy
			if text += more[:min(len(more), size-len(text))]; len(text) == size || !fetch {
				return text, false
			}
		}
	}
	more, ends := t.Ahead(t.offset+len(text), size-len(text), fetch)
	return text + more, ends
}
