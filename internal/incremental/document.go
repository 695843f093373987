// Package incremental is the mode that parses a document again after an edit.
//
// It parses from the top each time, but every repetition jumps over the rounds that it has saved from
// earlier parses and that still hold. So only the path to the edit is read.
package incremental

import (
	"math"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/compact"
	"github.com/atoll-peg/atoll/internal/intervals"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/repair"
	"github.com/atoll-peg/atoll/internal/repair/search"
	"github.com/atoll-peg/atoll/internal/rope"
)

// MaxDocument is the longest text, since the places in a compact tree have 32 bits.
const MaxDocument = math.MaxInt32 / 2

const defaultMinSaved = 256

// Document is a text, and what earlier parses have found out about it. During a parse it is the lower.Source.
type Document struct {
	text     *rope.Rope
	saved    intervals.Set[*savedRounds]
	pages    intervals.Set[*search.Page]
	strained bool // the last search for repairs came near its budget, and the next is likely to
	minSaved int  // how many bytes some rounds should have, to be worth saving
	pinned   int  // the bytes of whole copies of the text that properties may be keeping alive
	sparse   sparseCopy
	idle     []*loop // for use again
	parse
}

// parse is the state of one parse of a document.
type parse struct {
	s           *lower.State
	holdOffsets []context.Property // those that local user code has named
	shown       *rope.Rope         // the text that is being read
	sameUpTo    int                // before it, that is the text of the document
	whole       string             // all of the text, once something has needed it
	windowed    bool               // this pass sees only the text that it asks for
	noting      bool               // it also saves rounds
	afresh      bool               // this pass neither saves rounds nor uses them
	local       bool               // user code is running that has promised to be local
	pins        bool               // user code has seen the whole text, and changed a property
	setUpByText bool               // the first properties depend on the text
	foreign     [][]compact.Item   // what the foreign links of the log stand for
	uses        []compact.Item     // of names, in the lookahead that has just ended
	leaf        string             // the part of the text that was last shown to user code
	leafStart   int
}

// NewDocument returns a document that has not been parsed.
func NewDocument(text string) *Document {
	return &Document{text: rope.New(text), minSaved: defaultMinSaved}
}

// Holder is what embeds a Handle.
type Holder interface{ document() *Document }

// Handle lets a public type hold a document, and add nothing to its own API.
type Handle struct{ held *Document }

// Hold returns a handle for d.
func Hold(d *Document) Handle { return Handle{d} }

func (h Handle) document() *Document { return h.held }

// Of returns the document that is held.
func Of(holder Holder) *Document { return holder.document() }

// SaveFrom has the document save rounds that are as short as this. It is for tests, whose texts are short.
func (d *Document) SaveFrom(bytes int) { d.minSaved = bytes }

// Text returns the text as it is now.
func (d *Document) Text() *rope.Rope { return d.text }

// Edit replaces the text from start to end.
func (d *Document) Edit(start, end int, with string) {
	d.text = d.text.Replace(start, end, with)
	d.saved.Edit(start, end, len(with))
	d.pages.Edit(start, end, len(with))
}

// Attach makes the document the input of a parse, whose modes must start with Mode.
func (d *Document) Attach(s *lower.State) {
	s.Load("", context.Position{Line: 1, Column: 1})
	d.parse = parse{s: s, shown: d.text, sameUpTo: math.MaxInt32}
	s.Source, s.Log.Unpack = d, d.unpack
	s.Program().With([]lower.Mode{Mode{}}, func(l *lower.Lowerer) { d.holdOffsets = holdersOfOffsets(l) })
	d.sparse.reset(d.text, true)
	d.dropExcess()
}

func documentOf(s *lower.State) *Document {
	d, _ := s.Source.(*Document)
	return d
}

// Detach ends the parse.
func (d *Document) Detach() {
	if d.pins {
		d.pinned += len(d.whole)
	}
	d.parse = parse{}
}

// ReplaceEnd has the rest of this parse read a text that is the document's only up to a position.
func (d *Document) ReplaceEnd(from int, text string) {
	d.show(d.text.Replace(from, d.text.Len(), text[from:]), from, text)
}

// WithEnd calls f while the text from a position on is another.
func (d *Document) WithEnd(from int, end string, f func()) {
	defer d.show(d.shown, d.sameUpTo, d.whole)
	whole := ""
	if d.whole != "" {
		whole = d.whole[:from] + end
	}
	d.show(d.shown.Replace(from, d.shown.Len(), end), min(from, d.sameUpTo), whole)
	f()
}

func (d *Document) show(text *rope.Rope, sameUpTo int, whole string) {
	d.shown, d.sameUpTo, d.whole, d.leaf = text, sameUpTo, whole, ""
	d.sparse.reset(text, false)
	d.s.SetWindow("") // Nothing that is known of the window holds any longer.
	if whole != "" {
		d.ShowWhole()
	}
}

// WithoutReuse calls f, whose passes neither save rounds nor use them.
func (d *Document) WithoutReuse(f func()) {
	d.afresh = true
	defer func() { d.afresh = false }()
	f()
}

// Repair is repair.Search for a document.
func (d *Document) Repair(s *lower.State, request repair.Request) (found repair.Result, halt *lower.Halt) {
	// Saved rounds save steps, and so near its budget a search could decide otherwise than without them.
	if !d.strained {
		request.Pages = d.Pages()
		if found, halt = repair.Search(s, request); halt != nil || !found.NearBudget {
			return found, halt
		}
	}
	request.Pages, d.strained = nil, true
	d.ShowWhole()
	d.WithoutReuse(func() { found, halt = repair.Search(s, request) })
	d.strained = halt != nil || found.NearBudget
	return found, halt
}

// Saved rounds stay until an edit touches them, or they are tried and fail. These bound what can gather unseen.
const (
	mostSavedPerPlace = 64
	mostPinnedCopies  = 8
	mostPinnedBytes   = 32 << 20
)

func (d *Document) dropExcess() {
	size := d.text.Len()
	tooMany := (d.saved.Len()+d.pages.Len()*savedPerPage/2)/mostSavedPerPlace > size/d.minSaved+16
	if tooMany || d.pinned > mostPinnedBytes && d.pinned/mostPinnedCopies > size {
		d.saved, d.pages, d.pinned = intervals.Set[*savedRounds]{}, intervals.Set[*search.Page]{}, 0
	}
}
