package incremental

import (
	"unicode/utf8"
	"unsafe"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/rope"
)

// A pass reads its document as if that were a stream: the window ends just after the
// position, and whatever looks further has to ask. So the end of the window tells how far anything
// has looked, and no terminal needs to know about documents.

// sparseCopy is as long as the text, and holds only the pages that this parse has come to.
// It is written again by the next, so no part of it may become a value.
type sparseCopy struct {
	text    *rope.Rope
	bytes   []byte
	filled  []uint32 // by page, the last parse that has filled it
	parse   uint32
	gapless int // from here to the end of the window, no page is missing
}

const pageSize = 512

func (c *sparseCopy) reset(text *rope.Rope, mayShrink bool) {
	c.text = text
	if c.parse++; text.Len() > len(c.bytes) || mayShrink && text.Len()+pageSize < len(c.bytes)/4 || c.parse == 0 {
		pages := (text.Len()+text.Len()/8)/pageSize + 1
		c.bytes, c.filled, c.parse = make([]byte, pages*pageSize), make([]uint32, pages), 1
	}
}

func (c *sparseCopy) fill(from, to int) {
	for page := from / pageSize; page*pageSize < min(to, c.text.Len()); page++ {
		if c.filled[page] != c.parse {
			c.filled[page] = c.parse
			c.text.Read(c.bytes[page*pageSize:][:pageSize], page*pageSize)
		}
	}
}

// Reveal returns the sparse copy, with the pages of a part filled in.
func (d *Document) Reveal(start, end int) string {
	if d.whole != "" {
		return d.whole
	}
	d.sparse.fill(max(start, 0), end)
	return unsafe.String(unsafe.SliceData(d.sparse.bytes), d.shown.Len())
}

// endWindow makes the window end at the first character from end on. It is intact from start on.
func (d *Document) endWindow(start, end int) {
	text := d.Reveal(start-lookBack, end+lookBeyond)
	end = min(end, len(text))
	for limit := min(end+utf8.UTFMax-1, len(text)); end < limit && !utf8.RuneStart(text[end]); {
		end++
	}
	d.s.SetWindow(text[:end])
	d.s.Examined.To = max(d.s.Examined.To, int32(end+1))
}

// lookBeyond is filled in after the window, since a choice may look at a word beyond the one that it was called with.
const lookBeyond = 16

// step is how much the window grows by, at the least.
func (d *Document) step() int { return d.minSaved/8 + 1 }

// windowAt starts a short window at pos.
func (d *Document) windowAt(pos int) {
	d.sparse.gapless = pos
	d.endWindow(pos, pos+d.step())
}

// SkipTo starts a window after text that is not read.
func (d *Document) SkipTo(pos int) { d.goOnAt(pos) }

// Len returns the length of the text that is being read.
func (d *Document) Len() int { return d.shown.Len() }

// IsNoting reports whether this pass saves rounds.
func (d *Document) IsNoting() bool { return d.noting }

func (d *Document) more(rescanned int) (string, bool) {
	end := len(d.s.Input())
	d.endWindow(end, end+max(rescanned, d.step()))
	return d.s.Input(), len(d.s.Input()) > end
}

// makeWhole gives up the sparse copy for one that has all the text.
func (d *Document) makeWhole() string {
	if d.whole == "" {
		d.whole = d.shown.Slice(0, d.shown.Len())
	}
	return d.whole
}

// ShowWhole puts all of the text in the window.
func (d *Document) ShowWhole() {
	d.s.SetWindow(d.makeWhole())
	d.s.Internal().View(d.whole, 0)
}

// Pass calls f in a pass that saves rounds.
func (d *Document) Pass(f lower.Match, pos int) int {
	if d.afresh {
		return f(d.s, pos)
	}
	d.noting = true
	defer func() { d.noting = false }()
	return d.throughWindow(f, pos)
}

// Read calls f in a pass that uses saved rounds, and saves none.
func (d *Document) Read(f lower.Match, pos int) int {
	if d.afresh || d.whole != "" {
		return f(d.s, pos)
	}
	return d.throughWindow(f, pos)
}

// throughWindow leaves all of the text in the window if something has needed that.
func (d *Document) throughWindow(f lower.Match, pos int) int {
	s := d.s
	d.windowed, s.Examined, s.More = true, lower.Extent{From: int32(pos)}, d.more
	s.Internal().LocateWith(d.locate)
	defer func() {
		d.windowed, s.More = false, nil
		if d.whole != "" {
			d.ShowWhole()
		}
	}()
	d.windowAt(pos)
	return f(s, pos)
}

// keepingWindow puts the window back in order around a node from which the parse can go on at
// another place than where it has last read: before rounds that were jumped over, or after a seed.
func keepingWindow(f lower.Match) lower.Match {
	return func(s *lower.State, pos int) int {
		d := documentOf(s)
		d.goOnAt(pos)
		end := f(s, pos)
		d.goOnAt(max(pos, end))
		return end
	}
}

func turnsBack(l *lower.Lowerer, n *graph.Node) bool {
	for _, parent := range l.Parents(n) {
		if parent.Kind == graph.Operators || len(n.Kids) > 0 && (parent.Kind == graph.Choice || parent.Kind == graph.Repeat) {
			return true
		}
	}
	return n.Kind == graph.And || n.Kind == graph.Operators
}

func (d *Document) goOnAt(pos int) {
	if (pos < d.sparse.gapless || pos > len(d.s.Input())) && d.windowed {
		d.windowAt(pos)
	}
}

// Excerpt copies its result if the window is sparse. A name in a property then keeps no old text alive either.
func (d *Document) Excerpt(start, end int) string {
	if !d.windowed {
		return d.s.Input()[start:end]
	}
	d.sparse.fill(start, end)
	return string(d.sparse.bytes[start:end])
}
