package lower

import (
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
)

// lookBack is how much text before its start user code sees without asking. It covers a byte-order mark.
const lookBack = 4

// askInDocument calls user code at pos, after the match of any kid from start on, and notes what it examines.
// Local code sees a little text, and is called again with more if it asks. Other code sees it all.
func askInDocument[T any](s *State, n *graph.Node, start, pos int, call func() (T, bool)) (v T, end int) {
	d, before, ok := s.document, s.Properties(), false
	if !d.records {
		s.Seek(pos)
		v, ok = call()
		return v, s.reached(pos, ok)
	}
	if !n.Hints.Local {
		s.Internal().View(d.makeWhole(), 0)
		s.Seek(pos)
		v, ok = call()
		d.examine(unknown)
		d.pins = d.pins || s.Properties() != before
		s.skipTo(s.Offset())
		return v, s.reached(pos, ok)
	}
	behind, ahead := min(pos-start, d.grain)+lookBack, d.step()
	for d.local = true; ; s.SetProperties(before) {
		s.showAround(pos, behind, ahead)
		v, ok = call()
		lacksBehind, lacksAhead := s.Internal().StarvedBehind(), s.Starved() && pos+ahead < d.shown.Len()
		if !lacksBehind && !lacksAhead {
			d.local = false
			return v, s.reached(pos, ok)
		}
		if lacksBehind {
			behind = max(2*min(behind, pos), pos-start+lookBack)
		}
		if lacksAhead {
			ahead *= 2
		}
	}
}

func (s *State) showAround(pos, behind, ahead int) {
	d := s.document
	from, to := pos-behind, min(pos+ahead, d.shown.Len())
	if from < lookBack {
		from = 0
	}
	if to > len(s.in) {
		s.endWindow(len(s.in), to)
	}
	for limit := min(to+lookBack, len(s.in)); to < limit && s.in[to]&0xC0 == 0x80; {
		to++
	}
	d.examined.from = min(d.examined.from, int32(from))
	if from < d.leafStart || to > d.leafStart+len(d.leaf) {
		if d.leaf, d.leafStart = d.shown.Leaf(from); to > d.leafStart+len(d.leaf) {
			d.leaf, d.leafStart = d.shown.Slice(from, min(to+d.grain/2, d.shown.Len())), from
		}
	}
	s.Internal().View(d.leaf[from-d.leafStart:to-d.leafStart], from)
	s.Seek(pos)
}

// locate notes that a column rests on its line, and a line number on all before it.
// Local code only compares line numbers with each other.
func (d *Document) locate(offset int) context.Position {
	at, lineStart := d.shown.Position(offset)
	if !d.local {
		lineStart = 0
	}
	d.examine(extent{int32(max(lineStart-1, 0)), int32(at.Offset + 1)})
	return at
}

// SetUp calls code that gives the properties their first values, and reports whether it has read the text.
func (s *State) SetUp(setup func(*context.Context)) (reads bool) {
	s.Internal().View("", 0)
	s.Internal().LocateWith(s.document.locate)
	if setup(&s.Context); !s.Starved() {
		return false
	}
	s.SetProperties(context.Properties{})
	s.ShowWhole()
	setup(&s.Context)
	s.document.pins, s.document.setUpByText = true, true
	return true
}
