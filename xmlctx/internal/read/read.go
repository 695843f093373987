// Package read cuts a stream of UTF-8 into items: records, and what lies between them.
//
// An intact record comes as a tree. All else comes as pieces, whose tags need not match. This is
// the one stage that is a grammar, which is in grammar.go.
package read

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/xmlctx/internal/dtd"
	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/piece"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
	"github.com/atoll-peg/atoll/xmlctx/internal/tree"
)

// RecordNames is the names of the elements that are records.
type RecordNames []string

// Has reports whether a name is among them, as written or without its prefix.
func (names RecordNames) Has(name string) bool {
	for _, record := range names {
		if syntax.AnswersTo(name, record) {
			return true
		}
	}
	return false
}

// Options says how to read.
type Options struct {
	File    string
	Records RecordNames
	Raw     syntax.Names      // elements whose content is text, markup and all
	Flat    syntax.Names      // elements whose children a later stage has to see as pieces
	Given   map[string]string // entities from the caller
	// Holds reports whether one element has been seen as a child of another.
	Holds func(parent, child string) bool

	View *tree.View
	// AutoClose is the elements that end where they start, without prefixes and in any letter case.
	AutoClose []string
	// HasWildcard says that Known.AllAreRecords may come to be set.
	HasWildcard bool

	RecordsOnly, Strict, KeepSpace, SGML, Markdown bool
	MaxRecord, MaxParts, MaxDepth, MaxExpansion    int
}

// Known is what the later stages have learnt from earlier items. Where only records are wanted, it
// must not change with an intact record that follows another in some element.
type Known struct {
	Ancestors   *piece.Ancestor
	Broken      bool // the document is not well-formed
	SawUnclosed bool // a record has lacked its end tag
	// AllAreRecords says that each child of the innermost ancestor is a record, whatever its name.
	AllAreRecords bool
}

// history changes only between items.
type history struct {
	Known       Known
	records     int
	intactCount int
	afterIntact bool // the last item was an intact record
	sawNesting  bool
	hasVouched  bool
	oddNames    map[string]bool // those that XML forbids
	largest     int
	expanded    int64
	allowance   int               // the budget for entities in the next item
	usedDefs    *scan.Definitions // nil while they are empty
	standalone  bool
	started     bool // there has been an element
}

// Stream is the input.
type Stream interface {
	io.Reader
	// EndsAt reports whether Read has said that the input ends at an offset.
	EndsAt(offset int) bool
	// GoesOn reports whether input beyond an offset can be had without a long wait.
	GoesOn(offset int) bool
	// GoesOnInDoubt is GoesOn with more patience, which all calls about the record at one offset share.
	GoesOnInDoubt(offset, record int) bool
}

// Item is a record or a stretch between records. It lasts until the next one is read.
type Item struct {
	Source     *scan.Source
	Start, End int
	// Outside is all of an item that is no record, or else the white space before the record.
	Outside []piece.Piece
	// Intact is a record that needs no mending. Typical says that others can be expected to be like it.
	Intact  tree.Node
	Typical bool
	// Damaged is a record that may need mending. Its first piece starts it.
	Damaged []piece.Piece
	// Doctype is the DTD that the last piece of Outside is.
	Doctype *dtd.Doctype
}

// Text returns all the input that the item is.
func (it *Item) Text() string { return it.Source.From(it.Start)[:it.End-it.Start] }

// Reader reads one stream.
type Reader struct {
	scanner scanner
	item    Item
	pieces  []piece.Piece
	rescan  piece.Rescanner
	counts  nameCounts
}

// NewReader returns a reader of a stream.
func NewReader(stream Stream, options Options) *Reader {
	r := new(Reader)
	s := &r.scanner
	s.Options, s.stream, s.pairings, s.allowance = options, stream, map[string]*pairing{}, options.MaxExpansion
	s.Defs, s.Place, s.oddNames = &scan.Definitions{Given: options.Given}, s, map[string]bool{}
	r.item.Source = &scan.Source{File: options.File, Origin: peg.Position{Line: 1, Column: 1}}
	r.SetRecords(options.Records)
	return r
}

// Known returns the facts that the next item goes by, for the caller to add to.
func (r *Reader) Known() *Known { return &r.scanner.Known }

// SetRecords names the records for the items to come.
func (r *Reader) SetRecords(names RecordNames) {
	s := &r.scanner
	s.Records, s.gate = names, tree.Gate{Admits: s.admits}
	for _, name := range names {
		s.gate.Names.Add(name)
	}
}

// Last returns the last item, or an empty one at the start.
func (r *Reader) Last() *Item { return &r.item }

// Progress returns the size of the items so far, with what entities have added to them.
func (r *Reader) Progress() int64 { return int64(r.item.End) + r.scanner.expanded }

// Defs returns the DTD that applies.
func (r *Reader) Defs() *scan.Definitions { return r.scanner.Defs }

// IntactCount returns how many intact records there have been.
func (r *Reader) IntactCount() int { return r.scanner.intactCount }

// Seen returns the names of the elements before the first record, the most frequent first.
func (r *Reader) Seen() []string { return r.counts.names() }

// itemSlack is room for the water before a record, beside the record itself.
const itemSlack = 1 << 20

// Each calls take for each item, up to the first error.
func (r *Reader) Each(take func(*Item) error) error { return r.each(itemGrammar(), take) }

func (r *Reader) each(grammar *peg.Grammar[item], take func(*Item) error) error {
	s := &r.scanner
	defer r.borrow()()
	setup := peg.WithSetup(func(ctx *context.Context) { scanners.Set(ctx, s) })
	for found, err := range grammar.Items(s.stream, setup, peg.WithFile(s.File), peg.WithMaxItemSize(s.MaxRecord+itemSlack)) {
		if err == nil {
			err = r.accept(found)
		} else if limit, ok := errors.AsType[*peg.Error](err); ok && errors.Is(err, peg.ErrTooLarge) {
			limit.Cause = s.tooLarge()
		} else if ok && errors.Is(err, peg.ErrTooDeep) {
			limit.Cause = errors.New("a content model in the DTD has too many brackets")
		}
		if err == nil {
			err = take(&r.item)
		}
		for ; err == nil && found.followers > 0; found.followers-- {
			r.item.Intact = r.item.Intact.After()
			if err = r.acceptIntact(item{intact: r.item.Intact}, r.item.End); err == nil {
				err = take(&r.item)
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// ErrExpansion is the cause of the error about the limit on what entities add.
var ErrExpansion = errors.New("entities expand too far")

func (s *scanner) tooLarge() error {
	return fmt.Errorf("%w: the limit for a record, or a text outside records, is %d bytes (xmlctx.WithMaxRecord)", peg.ErrTooLarge, s.MaxRecord)
}

// amplification is how many times its size a document may grow by, beyond the limit on expansion.
const amplification = 100

// accept makes the value of the grammar an Item, and adds it to the history.
func (r *Reader) accept(found item) error {
	s, it, from := &r.scanner, &r.item, r.item.End
	if it.Source != s.source {
		it.Source = s.source
	}
	it.Outside, it.Intact, it.Typical, it.Damaged, it.Doctype = nil, found.intact, true, nil, nil
	s.Defs.Budget = s.allowance
	if found.findings != nil {
		s.Defs.Budget -= found.spent
		s.Known.Broken, s.hasVouched = s.Known.Broken || found.broken, s.hasVouched || found.vouched
	}
	var err error
	if s.afterIntact = found.intact.Exists(); s.afterIntact {
		err = r.acceptIntact(found, from)
	} else {
		err = r.acceptPieces(found.findings, from)
	}
	if err == nil && s.Defs.Budget < 0 {
		at := from + max(strings.IndexByte(s.source.Text[from-s.Base:it.End-s.Base], '&'), 0)
		err = s.source.ErrorAt(at, fmt.Errorf("%w: the limit is %d bytes (xmlctx.WithMaxExpansion)", ErrExpansion, s.MaxExpansion))
	}
	s.scratch.reset()
	if s.loaded != &noProgress {
		s.loaded = nil
	}
	if s.expanded += int64(s.allowance - s.Defs.Budget); s.expanded > 0 {
		s.allowance = s.MaxExpansion - int(min(max(s.expanded-amplification*int64(it.End), 0), int64(s.MaxExpansion)))
	}
	return err
}

func (r *Reader) acceptIntact(found item, from int) error {
	s, it := &r.scanner, &r.item
	start, size := found.intact.Offset(), len(found.intact.Written())
	it.Start, it.End = from, start+size
	if size > s.MaxRecord {
		return s.source.ErrorAt(start, s.tooLarge())
	}
	if !s.RecordsOnly {
		cu := r.cutter()
		cu.Text(from-s.Base, start-s.Base)
		it.Outside, r.pieces = cu.Pieces, cu.Pieces
	}
	if found.findings != nil {
		it.Typical, s.sawNesting = !found.doubtful, s.sawNesting || found.nested && !found.doubtful
	}
	s.records, s.intactCount, s.largest, s.started = s.records+1, s.intactCount+1, max(s.largest, size), true
	return nil
}

func (r *Reader) acceptPieces(found *findings, from int) error {
	s, it := &r.scanner, &r.item
	land := found.end
	it.Start, it.End = from, found.end
	if found.first.end > 0 {
		land = found.first.start
	}
	switch {
	case land-from > s.MaxRecord:
		return s.source.ErrorAt(from, s.tooLarge())
	case found.end-land > s.MaxRecord && (found.isRecord || found.first.parts == nil):
		return s.source.ErrorAt(land, s.tooLarge())
	case found.partCount > s.MaxParts:
		return s.source.ErrorAt(land, fmt.Errorf("%w: the limit for a damaged record is %d parts (xmlctx.WithMaxRecord)", peg.ErrTooLarge, s.MaxParts))
	}
	if s.records == 0 && s.RecordsOnly && !found.isRecord {
		r.countNames(&found.first)
	}
	pieces, before := r.cut(found, from)
	if found.isRecord {
		it.Damaged = pieces[before:]
		if !s.RecordsOnly {
			it.Outside = pieces[:before]
		}
		s.noteOddNames(it.Damaged)
		s.records, s.largest, s.started = s.records+1, max(s.largest, found.end-land), true
	} else if it.Outside, it.Doctype = pieces, found.doctype; len(pieces) > 0 {
		r.followProlog(&pieces[len(pieces)-1], found.doctype)
	}
	return nil
}

func (r *Reader) countNames(found *island) {
	switch t := found.token; {
	case t != nil && (t.Kind == scan.Start || t.Kind == scan.Empty || t.Kind == scan.Raw):
		r.counts.add(t.Name)
	case found.parts != nil:
		// An item outside records ends with its one island, so that is what the builder has scanned last.
		for name := range r.scanner.builder.Names {
			r.counts.add(name)
		}
	}
}

func (s *scanner) noteOddNames(pieces []piece.Piece) {
	for i := range pieces {
		pc := &pieces[i]
		if last := len(pc.Faults) - 1; last >= 0 && pc.Faults[last].Kind == fault.ForbiddenName && !s.oddNames[pc.Name] && len(s.oddNames) < maxCounted {
			s.oddNames[strings.Clone(pc.Name)] = true
		}
	}
}

// followProlog keeps the definitions up to date.
func (r *Reader) followProlog(last *piece.Piece, doctype *dtd.Doctype) {
	s := &r.scanner
	switch {
	case doctype != nil:
		s.Defs = &scan.Definitions{Budget: s.Defs.Budget, Given: s.Given}
		last.Defs, last.Faults = s.Defs, doctype.Define(s.Defs, last.Written, last.Offset, s.standalone)
		s.usedDefs = s.Defs
		if s.Defs.IsEmpty() {
			s.usedDefs = nil
		}
	case last.Kind == scan.Declaration:
		s.standalone = scan.IsStandalone(last.Written)
		if s.started {
			s.Defs, s.usedDefs = &scan.Definitions{Budget: s.Defs.Budget, Given: s.Given}, nil
		}
	default:
		s.started = s.started || last.StartsElement()
	}
}

// UsedDefs is Defs, or nil if that declares nothing.
func (r *Reader) UsedDefs() *scan.Definitions { return r.scanner.usedDefs }
