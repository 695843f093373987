package lower

import (
	"math"
	"unicode/utf8"
	"unsafe"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/rope"
)

// A pass that records reads its document as if that were a stream: the window ends just after the
// position, and whatever looks further has to ask. So the end of the window tells how far anything
// has looked, and no terminal needs to know about documents.

// extent is the text that a result rests on. It may end one byte after the text, if it has seen the end.
type extent struct{ from, to int32 }

// unknown is the extent of a result that must not be kept.
var unknown = extent{0, math.MaxInt32}

func (d *Document) examine(e extent) {
	d.examined = extent{min(d.examined.from, e.from), max(d.examined.to, e.to)}
}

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

// endWindow makes the window end at the first character from end on. It is intact from start on.
func (s *State) endWindow(start, end int) {
	d := s.document
	text := d.whole
	if text == "" {
		// A choice may look at a word beyond the window that it was called with.
		d.sparse.fill(start, end+2*wordSize)
		text = unsafe.String(unsafe.SliceData(d.sparse.bytes), d.shown.Len())
	}
	end = min(end, len(text))
	for limit := min(end+utf8.UTFMax-1, len(text)); end < limit && !utf8.RuneStart(text[end]); {
		end++
	}
	if end < len(s.in) {
		clear(s.runs)
	}
	s.in, d.examined.to = text[:end], max(d.examined.to, int32(end+1))
}

// step is how much the window grows by, at the least.
func (d *Document) step() int { return d.grain/8 + 1 }

// windowAt starts a short window at pos.
func (s *State) windowAt(pos int) {
	s.document.sparse.gapless = pos
	s.endWindow(pos, pos+s.document.step())
}

// moreOfDocument is Settings.More for a pass that records.
func (s *State) moreOfDocument(rescanned int) (string, bool) {
	end := len(s.in)
	s.endWindow(end, end+max(rescanned, s.document.step()))
	return s.in, len(s.in) > end
}

// skipTo lengthens the window for a move over text that is not read.
func (s *State) skipTo(pos int) {
	if s.document != nil && pos > len(s.in) {
		s.windowAt(pos)
	}
}

// endsAt reports whether pos is the end of what is known of the input, without waiting for a stream.
func (s *State) endsAt(pos int) bool {
	return pos == len(s.in) && (s.document == nil || pos == s.document.shown.Len())
}

// makeWhole gives up the sparse copy for one that has all the text.
func (d *Document) makeWhole() string {
	if d.whole == "" {
		d.whole = d.shown.Slice(0, d.shown.Len())
	}
	return d.whole
}

// ShowWhole puts all of a document in the window.
func (s *State) ShowWhole() {
	s.in = s.document.makeWhole()
	s.Internal().View(s.in, 0)
}

// runRecording calls f in a pass that makes pieces, if the input is a document. Afterwards all of
// that is in the window, unless f has matched it and nothing else has needed it.
func runRecording[T any](s *State, f Func[T], pos int) (v T, end int) {
	d := s.document
	if d == nil || d.afresh {
		return f(s, pos)
	}
	d.records, d.examined, s.More = true, extent{int32(pos), 0}, s.moreOfDocument
	s.Internal().LocateWith(d.locate)
	end = Fail
	defer func() {
		if d.records, s.More = false, nil; end != d.shown.Len() || d.whole != "" {
			s.ShowWhole()
		}
	}()
	s.windowAt(pos)
	return f(s, pos)
}

// recordingTree makes the pass for a document's tree record.
func recordingTree[T any](l *Lowerer, start Func[T]) Func[T] {
	if !l.incremental || l.mode != Tree {
		return start
	}
	return func(s *State, pos int) (T, int) { return runRecording(s, start, pos) }
}

// keepingWindow puts the window back in order around a node from which the parse can go on at
// another place than where it has last read: before a piece that was jumped over, or after a seed.
func keepingWindow[T any](l *Lowerer, n *graph.Node, f Func[T]) Func[T] {
	if !l.keepsPieces() || !l.turnsBack(n) {
		return f
	}
	return func(s *State, pos int) (T, int) {
		s.goOnAt(pos)
		v, end := f(s, pos)
		s.goOnAt(max(pos, end))
		return v, end
	}
}

func (l *Lowerer) turnsBack(n *graph.Node) bool {
	for _, parent := range l.Parents(n) {
		if parent.Kind == graph.Operators || len(n.Kids) > 0 && (parent.Kind == graph.Choice || parent.Kind == graph.Repeat) {
			return true
		}
	}
	return n.Kind == graph.And || n.Kind == graph.Operators || l.Of(n).LeftCycle != nil
}

func (s *State) goOnAt(pos int) {
	if d := s.document; (pos < d.sparse.gapless || pos > len(s.in)) && d.records {
		s.windowAt(pos)
	}
}

// Excerpt returns a part of the window as a string that can be kept.
func (s *State) Excerpt(start, end int) string {
	if d := s.document; d != nil && d.records {
		return d.copyOf(start, end)
	}
	return s.in[start:end]
}

// copyOf shares no memory with the text, so that a name in a property does not keep an old one alive.
func (d *Document) copyOf(start, end int) string {
	d.sparse.fill(start, end)
	return string(d.sparse.bytes[start:end])
}
