package incremental

import (
	"unicode/utf8"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/explain"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/values"
)

// lookBack is how much text before its start a parser sees without asking. It covers a character, or a byte-order mark.
const lookBack = 4

const longestQuote = 1024

// Ask calls user code at pos, and notes what it examines. Local code sees a little text, and is called
// again with more if it asks. Other code sees it all.
func (d *Document) Ask(n *graph.Node, call lower.Match, gives values.Type, pos int) int {
	s := d.s
	if !d.windowed {
		return call(s, pos)
	}
	before, start := s.Properties(), s.Values.Span.Start
	if !n.Hints.Local {
		s.Internal().View(d.makeWhole(), 0)
		end := call(s, pos)
		s.Examine(lower.Everything)
		d.pins = d.pins || s.Properties() != before
		s.SkipTo(s.Offset())
		return end
	}
	behind, ahead := min(pos-start, d.minSaved)+lookBack, d.step()
	if s.Explaining() {
		ahead = longestQuote // A report may quote what is in view.
	}
	for d.local = true; ; s.SetProperties(before) {
		d.showAround(pos, behind, ahead)
		end := call(s, pos)
		lacksBehind, lacksAhead := s.Internal().StarvedBehind(), s.Starved() && pos+ahead < d.shown.Len()
		if !lacksBehind && !lacksAhead {
			d.local = false
			return end
		}
		if end >= 0 {
			s.Values.Drop(gives, 1)
		}
		explain.ForgetReports(s)
		if lacksBehind {
			behind = max(2*min(behind, pos), pos-start+lookBack)
		}
		if lacksAhead {
			ahead *= 2
		}
	}
}

func (d *Document) showAround(pos, behind, ahead int) {
	s := d.s
	from, to := pos-behind, min(pos+ahead, d.shown.Len())
	if from < lookBack {
		from = 0
	}
	if to > len(s.Input()) {
		d.endWindow(len(s.Input()), to)
	}
	for limit := min(to+lookBack, len(s.Input())); to < limit && !utf8.RuneStart(s.Input()[to]); {
		to++
	}
	s.Examine(lower.Extent{From: int32(from)})
	if from < d.leafStart || to > d.leafStart+len(d.leaf) {
		d.leaf, d.leafStart = d.shown.Leaf(from)
		if to > d.leafStart+len(d.leaf) {
			d.leaf, d.leafStart = d.shown.Slice(from, min(to+d.minSaved/2, d.shown.Len())), from
		}
	}
	s.Internal().View(d.leaf[from-d.leafStart:to-d.leafStart], from)
}

// locate notes that a column rests on its line, and a line number on all before it.
// Local code only compares line numbers with each other.
func (d *Document) locate(offset int) context.Position {
	at, lineStart := d.shown.Position(offset)
	if !d.local {
		lineStart = 0
	}
	d.s.Examine(lower.Extent{From: int32(max(lineStart-1, 0)), To: int32(at.Offset + 1)})
	return at
}

// SetUp calls code that gives the properties their first values, and reports whether it has read the text.
func (d *Document) SetUp(setup func(*context.Context)) (reads bool) {
	s := d.s
	s.Internal().View("", 0)
	s.Internal().LocateWith(d.locate)
	setup(&s.Context)
	if !s.Starved() {
		return false
	}
	s.SetProperties(context.Properties{})
	d.ShowWhole()
	setup(&s.Context)
	d.pins, d.setUpByText = true, true
	return true
}
