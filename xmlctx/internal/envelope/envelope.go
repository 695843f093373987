// Package envelope deals with all that lies outside records: it mends the elements around them,
// tells the document from junk, and finds records that the grammar cannot see.
//
// Its pieces wait until enough is known to mend them. Records do not wait for that: they go by the
// ancestors that the tags so far suggest.
package envelope

import (
	"errors"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/around"
	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/mend"
	"github.com/atoll-peg/atoll/xmlctx/internal/namespace"
	"github.com/atoll-peg/atoll/xmlctx/internal/piece"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/tree"
)

// Sink takes a whole document, as pieces whose tags match.
type Sink interface {
	Write(pc *piece.Piece) error
	// Pause says that nothing more comes until more has been read. It is not called at the end.
	Pause() error
}

// Options says what to do with the pieces.
type Options struct {
	Sink     Sink // nil if only records are wanted
	Mender   *mend.Mender
	IsRecord func(name string) bool
	Report   func(*scan.Source, fault.Fault)
	Tracker  *around.Tracker // if set, it is told of each piece that is not in a record

	Strict, Namespaces bool
	NeedsRoot          bool // a document with no element is an error
	MaxRecord          int
	// MaxWholeDepth is how deep the elements in one piece may be nested.
	MaxWholeDepth int
	// TooDeep is the cause of the error about the limit on depth.
	TooDeep func() error
}

// window is how much is mended at a time.
const window = 1 << 20

// Envelope is the state of all that is outside records.
type Envelope struct {
	Options
	// Ancestors is the innermost element that is open, as far as the tags so far say.
	Ancestors *piece.Ancestor
	// Broken says that the document is not well-formed. The caller may set it too.
	Broken bool

	pending    []entry
	held       int  // the size of the pending pieces
	due        int  // the size at which to try mending them
	mismatched bool // their tags do not match
	balancer   mend.Balancer
	outline    outline
	namespaces namespace.Checker
	checked    prolog // in strict mode, which cannot wait
	failure    error  // the first fault of a strict reading of SGML
	opening    int    // the offset at which an XML declaration belongs

	sawRecord       bool
	rootHoldsRecord bool
	closedRoot      string // the root that held the earlier records, if it has ended
	lastParent      *piece.Ancestor
	lastChild       string // with lastParent, the last pair that the shape has been told of

	nextReference int           // references before this offset have been reported
	fromEntity    []piece.Piece // a record that comes from an entity
	nesting       int           // in that record
}

// entry is a piece that waits.
type entry struct {
	piece.Piece
	before *piece.Ancestor
	record bool
	parts  []piece.Piece // of a record
}

// sizeOf is about the memory that a piece holds on to, in bytes of input.
func sizeOf(pc *piece.Piece) int { return len(pc.Written) + piece.Cost/8 }

// New returns the envelope of a document that has not started.
func New(options Options) *Envelope {
	e := &Envelope{Options: options, due: window}
	e.balancer.Reset(&e.Mender.Options)
	e.balancer.Unclosed = e.report
	return e
}

func (e *Envelope) report(in *scan.Source, f fault.Fault) {
	switch {
	case e.Strict && !f.Legal && e.failure == nil:
		e.failure = in.ErrorAt(f.Offset, errors.New(f.Complaint()))
	case e.failure == nil && !e.outline.isJunk(f.Offset):
		e.Report(in, f)
	}
}

// Add takes pieces that lie outside records. If some turn out to be a record, it stops and returns
// those for mending. The rest are then to be added after that record.
func (e *Envelope) Add(pieces []piece.Piece) (record, rest []piece.Piece, err error) {
	for i := range pieces {
		if record, err = e.addOne(&pieces[i]); record != nil || err != nil {
			return record, pieces[i+1:], err
		}
	}
	return nil, nil, e.mendIfDue(false)
}

func (e *Envelope) addOne(pc *piece.Piece) (record []piece.Piece, err error) {
	if e.Ancestors == nil && e.nesting == 0 && pc.Written == "" && pc.Kind != scan.Text && pc.Kind != scan.Debris && pc.Offset >= e.nextReference {
		if text := pc.Source.From(pc.Offset); strings.HasPrefix(text, "&") {
			e.nextReference = pc.Offset + 1
			pc.Fail(fault.OuterReference, text[:strings.IndexByte(text, ';')+1])
		}
	}
	switch {
	case e.nesting > 0, e.Sink == nil && (pc.Kind == scan.Element || pc.Kind == scan.Start && pc.Written == "") && e.IsRecord(pc.Name):
		return e.addFromEntity(pc), nil
	case pc.Kind == scan.Mark:
		e.opening = len(pc.Written)
	case e.checksAtOnce():
		if err := e.check(pc); err != nil {
			return nil, err
		}
	case pc.Kind == scan.End && e.IsRecord(pc.Name) && e.Ancestors.Find(pc.Name) == nil && !e.Strict:
		if first := e.firstWithoutStart(pc.Name); first < len(e.pending) {
			return e.takeWithoutStart(first, pc), nil
		}
	}
	if pc.Kind == scan.Element {
		e.learn(pc)
	}
	if e.Tracker != nil {
		e.Tracker.Take(pc)
	}
	e.hold(&entry{Piece: *pc})
	return nil, nil
}

func (e *Envelope) learn(pc *piece.Piece) {
	shape := e.Mender.Shape
	if e.Sink != nil && !e.Strict && !e.sawRecord {
		shape.LearnPiece(pc)
	}
	if e.Ancestors != nil && (e.Ancestors != e.lastParent || pc.Name != e.lastChild) {
		e.lastParent, e.lastChild = e.Ancestors, pc.Name
		shape.Child(shape.Of(e.Ancestors.Name), 0, pc.Name)
	}
}

// addFromEntity collects a record that the grammar cannot see, because it is in an entity, or was taken for part of another.
func (e *Envelope) addFromEntity(pc *piece.Piece) (record []piece.Piece) {
	e.fromEntity = append(e.fromEntity, *pc)
	if e.nesting += pc.DepthChange(); e.nesting == 0 {
		record, e.fromEntity = e.fromEntity, nil
	}
	return record
}

// ClosedRoot returns the name of the root that held the earlier records, if that has ended and no other has begun.
func (e *Envelope) ClosedRoot() string {
	if e.Ancestors != nil {
		return ""
	}
	return e.closedRoot
}

// AddRecord takes the place of a record. Parts is its pieces, which only a sink needs.
func (e *Envelope) AddRecord(record tree.Node, parts []piece.Piece) error {
	if last := len(e.pending) - 1; e.Sink == nil && e.Ancestors != nil && last >= 0 && e.pending[last].record {
		return nil // one stands for a whole run
	}
	e.sawRecord, e.rootHoldsRecord = true, e.Ancestors != nil
	if e.Sink == nil && !e.mismatched && !e.Namespaces && len(e.balancer.Open)+len(e.pending) < e.Mender.MaxDepth-2*e.MaxWholeDepth {
		e.forgetIntact()
	}
	place := entry{Piece: piece.Piece{Kind: scan.Element, Name: record.Name(), Offset: record.Offset(), Indent: -1, Source: record.Setting().Source}, record: true}
	if e.checksAtOnce() {
		if err := e.checkPlace(&place.Piece); err != nil {
			return err
		}
	}
	if e.Sink != nil {
		place.Indent, place.parts = parts[0].Indent, slices.Clone(parts)
		for i := range parts {
			e.held += sizeOf(&parts[i])
		}
	}
	e.hold(&place)
	return e.mendIfDue(true)
}

// forgetIntact drops the pieces since the last record that have nothing to report, where only records are wanted.
func (e *Envelope) forgetIntact() {
	kept := len(e.pending)
	for kept > 0 && !e.pending[kept-1].record {
		kept--
	}
	kept = max(kept-1, 0)
	for i := kept; i < len(e.pending); i++ {
		switch next := &e.pending[i]; {
		case next.isPlain() && (next.Kind == scan.Element || next.Kind == scan.Comment || next.Kind == scan.Text):
			e.held -= sizeOf(&next.Piece)
		case next.isPlain() && next.Kind == scan.End && kept > 0 && e.pending[kept-1].isPlain() && e.pending[kept-1].Kind == scan.Start:
			kept--
			e.held -= sizeOf(&next.Piece) + sizeOf(&e.pending[kept].Piece)
		default:
			e.pending[kept] = *next
			kept++
		}
	}
	e.pending = slices.Delete(e.pending, kept, len(e.pending))
}

func (en *entry) isPlain() bool { return en.before != nil && len(en.Faults) == 0 }

func (e *Envelope) hold(en *entry) {
	e.held += sizeOf(&en.Piece)
	e.Broken = e.Broken || slices.ContainsFunc(en.Faults, fault.IsIllegal)
	e.pending = append(e.pending, *en)
	e.follow(&e.pending[len(e.pending)-1])
}

// follow keeps the ancestors up to date.
func (e *Envelope) follow(en *entry) {
	en.before = e.Ancestors
	switch {
	case en.Kind == scan.Start:
		e.Ancestors = e.Ancestors.Child(en.Opener())
	case en.Kind == scan.End:
		closed := e.Ancestors.Find(en.Name)
		if closed == nil || closed != e.Ancestors {
			e.mismatched, e.Broken = true, true
		}
		if closed == nil {
			return
		}
		if e.Ancestors = closed.Outer; e.Ancestors == nil && e.rootHoldsRecord {
			e.closedRoot, e.rootHoldsRecord = closed.Name, false
		}
	case en.Kind == scan.Declaration:
		e.closedRoot, e.rootHoldsRecord = "", false
		if e.Ancestors != nil {
			e.Ancestors, e.mismatched, e.Broken = nil, true, true
		}
	case e.Ancestors != nil && !en.IsBlank():
		e.Ancestors.HasText = true
	}
}
