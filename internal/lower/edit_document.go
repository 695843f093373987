package lower

import (
	"math"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/compact"
	"github.com/atoll-peg/atoll/internal/intervals"
	"github.com/atoll-peg/atoll/internal/repair"
	"github.com/atoll-peg/atoll/internal/rope"
)

// A document is parsed again from the top after each edit, by closures of its own. Each repetition
// jumps over the pieces that still hold, so only the path to the edit is read.

// Grain is the least text in a piece. Tests lower it, so that short inputs have many.
var Grain = 256

// MaxDocument is the longest text, since the places in a compact tree have 32 bits.
const MaxDocument = math.MaxInt32 / 2

// Document is a text, and what earlier parses have found out about it.
type Document struct {
	text   *rope.Rope
	pieces intervals.Set[*piece]
	pages  intervals.Set[*repair.Page]
	grain  int
	pinned int // the bytes of whole copies of the text that properties may be keeping alive

	sparse  sparseCopy
	builder compact.Builder
	tasks   []compactTask
	reading
}

// reading is the state of one parse of a document.
type reading struct {
	shown       *rope.Rope // the text that is being read
	sameUpTo    int        // before it, that is the text of the document
	whole       string     // all of the text, once something has needed it
	records     bool       // this pass notes what it examines, and makes pieces
	afresh      bool       // this parse neither makes nor uses pieces
	examined    extent     // since the innermost recording began
	local       bool       // user code is running that has promised to be local
	pins        bool       // user code has seen the whole text, and changed a property
	setUpByText bool       // the first properties depend on the text
	logged      []*piece   // those that events of the log stand for
	leaf        string     // the part of the text that was last shown to user code
	leafStart   int
}

// NewDocument returns a document that has not been parsed.
func NewDocument(text string) *Document { return &Document{text: rope.New(text), grain: Grain} }

// Text returns the text as it is now.
func (d *Document) Text() *rope.Rope { return d.text }

// Edit replaces the text from start to end.
func (d *Document) Edit(start, end int, with string) {
	d.text = d.text.Replace(start, end, with)
	d.pieces.Edit(start, end, len(with))
	d.pages.Edit(start, end, len(with))
}

// ForDocuments returns the same grammar, with closures that parse a [Document].
func (p *Program) ForDocuments() *Program {
	twin := newProgram(p.written, p.Info)
	twin.incremental = true
	for _, n := range p.Nodes {
		twin.holdOffsets = append(twin.holdOffsets, n.Hints.HoldOffsets...)
	}
	return twin
}

// Attach is Load for a document. The state's program must be for documents.
func (s *State) Attach(d *Document) {
	s.Load("", context.Position{Line: 1, Column: 1})
	s.document, d.reading = d, reading{shown: d.text, sameUpTo: math.MaxInt32}
	d.sparse.reset(d.text, true)
	d.dropExcess()
}

// replaceEnd has the rest of this parse read a text that is the document's only up to a position.
func (d *Document) replaceEnd(from int, text string) {
	d.shown, d.sameUpTo, d.whole = d.text.Replace(from, d.text.Len(), text[from:]), from, text
	d.sparse.reset(d.shown, false)
}

// Detach ends the parse of a document.
func (d *Document) Detach() {
	if d.pins {
		d.pinned += len(d.whole)
	}
	d.reading = reading{}
}

// A piece stays until an edit touches it, or it is tried and fails. These bound what can gather unseen.
const (
	mostPiecesPerGrain = 64
	mostPinnedCopies   = 8
	mostPinnedBytes    = 32 << 20
)

func (d *Document) dropExcess() {
	size := d.text.Len()
	if (d.pieces.Len()+d.pages.Len()*grainsPerPage)/mostPiecesPerGrain > size/d.grain+16 || d.pinned > mostPinnedBytes && d.pinned/mostPinnedCopies > size {
		d.pieces, d.pages, d.pinned = intervals.Set[*piece]{}, intervals.Set[*repair.Page]{}, 0
	}
}
