package xmlctx

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/xmlctx/internal/around"
	"github.com/atoll-peg/atoll/xmlctx/internal/envelope"
	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/input"
	"github.com/atoll-peg/atoll/xmlctx/internal/mend"
	"github.com/atoll-peg/atoll/xmlctx/internal/namespace"
	"github.com/atoll-peg/atoll/xmlctx/internal/piece"
	"github.com/atoll-peg/atoll/xmlctx/internal/read"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
	"github.com/atoll-peg/atoll/xmlctx/internal/transcode"
	"github.com/atoll-peg/atoll/xmlctx/internal/tree"
)

// pipeline joins the stages of the reader:
//
//	bytes -> transcode -> input -> read -> mend -> tree -> records
//	                                    \-> envelope ----> tokens or XML
//
// Records go to yield, or else the whole document goes to sink.
type pipeline struct {
	*config
	yield    func(*Record) bool
	sink     envelope.Sink
	output   output
	entities map[string]string
	// autoClose is the elements that end where they start, for a decoder that reads HTML.
	autoClose []string
	// alwaysGuesses says to find the likeliest record even where the sink has no use for it.
	alwaysGuesses bool
	beforeRead    func() error // if set, it may end the input

	input      *input.Input
	reader     *read.Reader
	mender     mend.Mender
	envelope   *envelope.Envelope
	namespaces namespace.Checker
	assembler  piece.Assembler
	arena      tree.Arena
	tracker    *around.Tracker // nil if the ancestors make no difference

	view           *tree.View
	collisions     collisions
	awaited        []awaited
	lookAheads     int          // how many more times it may look for intact records
	guessed        *fault.Fault // about the encoding, if the text rests on a guess
	saidForeign    bool
	sample         sample
	spare          []Record
	spared         int
	spareIn        *scan.Source
	count, yielded int      // the elements that the reader has taken for records; the records
	otherPaths     []string // at which the names of records have been met
}

// output says which remedies apply.
type output uint8

const (
	asValues   output = iota // records or tokens, which can hold anything
	asMarkup                 // XML for a decoder
	asDocument               // one document of XML
)

// errStopped unwinds a pipeline whose caller wants no more.
var errStopped = errors.New("stopped")

// run reads all of r. Live says that r may pause, and that nothing complete should wait for that.
func (p *pipeline) run(r io.Reader, live bool) error {
	text, err := transcode.NewReader(r, p.encoding, p.strict)
	if err != nil {
		return err
	}
	text.IsProse = p.markdown
	p.tracker, p.view, p.awaited = p.newTracker(), p.newView(), p.awaitedNames()
	p.connect(input.New(text, live), new(mend.Shape))
	p.lookAheads = maxLookAheads
	if len(p.paths) == 0 && (p.sink == nil || !p.strict || p.alwaysGuesses) {
		p.guessRecord()
	}
	p.input.BeforeWaiting = p.beforeRead
	if live && p.sink != nil {
		p.input.BeforeWaiting = p.beforeWaiting
	}
	return p.readAll()
}

func (p *pipeline) connect(in *input.Input, shape *mend.Shape) {
	p.input = in
	p.mender = mend.Mender{
		Options: mend.Options{
			Leaf: p.leaf, Empty: p.empty, Text: p.text, HTML: p.html, SGML: p.sgml,
			Rewrites: p.output == asDocument, MaxDepth: p.maxDepth, IsPage: p.autoClose != nil,
		},
		Shape: shape, LookAhead: p.lookAhead,
	}
	p.reader = read.NewReader(in, read.Options{
		File: p.file, Records: p.records, Raw: p.raw, Flat: p.flat, Given: p.entities, Holds: shape.Allows,
		RecordsOnly: p.sink == nil, Strict: p.strict, KeepSpace: p.keepSpace, SGML: p.sgml,
		View: p.view, Markdown: p.markdown, AutoClose: p.autoClose, HasWildcard: len(p.wildcards) > 0,
		MaxRecord: p.maxRecord, MaxParts: p.maxParts(), MaxDepth: p.maxDepth, MaxExpansion: p.maxExpansion,
	})
	p.tellReader(nil)
	p.envelope = envelope.New(envelope.Options{
		Sink: p.sink, Mender: &p.mender, IsRecord: p.IsRecord, Report: p.report, Tracker: p.tracker,
		Strict: p.strict, Namespaces: p.checkNamespaces, NeedsRoot: p.output == asDocument,
		MaxRecord: p.maxRecord, MaxWholeDepth: read.MaxRunDepth, TooDeep: p.tooDeep,
	})
}

func (p *pipeline) readAll() error {
	err := p.reader.Each(p.take)
	if err == nil && p.tracker != nil {
		p.tracker.TellMisses()
	}
	last := p.reader.Last()
	if err == nil {
		err = p.takeNotes(last.Source, math.MaxInt)
	}
	if err != nil {
		return err
	}
	defer p.reportDoubts()
	if failure := p.input.Err(); failure != nil {
		return cmp.Or(p.envelope.Flush(), failure)
	}
	if err := p.envelope.Finish(last.Source, last.End); err != nil {
		return err
	}
	p.reportUnmatched()
	return nil
}

func (p *pipeline) tooDeep() error {
	return fmt.Errorf("%w: the limit is %d elements (xmlctx.WithMaxDepth)", peg.ErrTooDeep, p.maxDepth)
}

// take passes one item through the later stages, and tells the reader what they have learnt.
func (p *pipeline) take(it *read.Item) (err error) {
	known := p.reader.Known()
	p.envelope.Broken = known.Broken
	if len(p.awaited) > 0 {
		p.meetText(it.Text())
	}
	if len(p.input.Notes) > 0 {
		err = p.takeNotes(it.Source, it.End)
	}
	if !it.Intact.Exists() && p.input.Err() != nil && p.input.EndsAt(it.End) {
		p.breakOff(it)
	}
	if it.Doctype != nil && p.checkNamespaces {
		namespace.CheckDTD(&it.Outside[len(it.Outside)-1], it.Doctype)
	}
	if err == nil && len(it.Outside) > 0 {
		err = p.takeOutside(it.Outside)
	}
	switch {
	case err != nil:
	case it.Intact.Exists():
		err = p.takeIntact(it)
	case it.Damaged != nil:
		err = p.takeDamaged(it.Damaged, it.End == it.Source.End() && !endsItself(it.Damaged))
	}
	known.Broken = p.envelope.Broken
	if known.Ancestors != p.envelope.Ancestors {
		p.tellReader(p.envelope.Ancestors)
	}
	return err
}

// tellReader says which elements are open.
func (p *pipeline) tellReader(ancestors *piece.Ancestor) {
	known := p.reader.Known()
	known.Ancestors = ancestors
	known.AllAreRecords = slices.ContainsFunc(p.wildcards, func(path around.Path) bool { return path.MayEndIn(ancestors) })
}

// endsItself reports whether the last piece of a record is its end tag, or all of it.
func endsItself(record []piece.Piece) bool {
	last := &record[len(record)-1]
	return last.Name == record[0].Name && (last.Kind == scan.End && strings.HasSuffix(last.Written, ">") || last.Kind == scan.Element && len(record) == 1 && !slices.ContainsFunc(last.Faults, isUnfinished))
}

func isUnfinished(f fault.Fault) bool {
	return f.Kind == fault.Unclosed || f.Kind == fault.CutOff || f.Kind == fault.UnfinishedTag
}

// breakOff is for the item in which reading has failed. It is not mended as if the document ended there.
func (p *pipeline) breakOff(it *read.Item) {
	if record := it.Damaged; record != nil {
		if endsItself(record) {
			return
		}
		it.Damaged = nil
		if p.sink != nil {
			it.Outside = slices.Concat(it.Outside, record)
		}
	}
	if last := len(it.Outside) - 1; last >= 0 && len(it.Outside[last].Faults) > 0 {
		it.Outside, it.Doctype = it.Outside[:last], nil
	}
}

func (p *pipeline) takeOutside(pieces []piece.Piece) (err error) {
	for len(pieces) > 0 && err == nil {
		var record []piece.Piece
		if record, pieces, err = p.envelope.Add(pieces); record != nil {
			err = p.takeDamaged(record, false)
		}
	}
	return err
}

func (p *pipeline) takeIntact(it *read.Item) error {
	if it.Typical {
		p.mender.Shape.LearnLater(it.Intact)
		if len(p.records) > 1 {
			p.mender.Shape.CatchUp() // the grammar asks which kinds of record hold others
		}
	}
	if p.sink == nil && !p.checkNamespaces {
		return p.deliver(it.Intact, nil, nil)
	}
	cu := piece.Cutter{Scanner: &scan.Scanner{Window: syntax.Window{Src: it.Source.Text}, Base: it.Source.Origin.Offset}, Source: it.Source, Defs: p.reader.Defs()}
	cu.Add(scan.Element, it.Intact.Offset()-cu.Scanner.Base, it.End-cu.Scanner.Base).Name = it.Intact.Name()
	if pieces, faults := p.mendNamespaces(cu.Pieces); len(faults) > 0 {
		return p.assemble(pieces, faults)
	}
	return p.deliver(it.Intact, cu.Pieces, nil)
}

// takeDamaged makes a record of pieces, the first of which starts it. If cutOff is set, the input ends with them.
func (p *pipeline) takeDamaged(pieces []piece.Piece, cutOff bool) error {
	rest, err := p.mendRecord(pieces, cutOff)
	// Under a "*", the elements that have turned out to follow it are records whose names the reader did not know.
	for err == nil && p.reader.Known().AllAreRecords {
		start, end := nextElement(rest)
		if start == end {
			break
		}
		if err = p.takeOutside(rest[:start]); err == nil {
			err = p.takeDamaged(rest[start:end], cutOff && end == len(rest))
		}
		rest = rest[end:]
	}
	if err != nil {
		return err
	}
	return p.takeOutside(rest)
}

// nextElement returns the pieces that the first element can have: up to a namesake, or to one that is not indented further.
func nextElement(pieces []piece.Piece) (start, end int) {
	start = slices.IndexFunc(pieces, func(pc piece.Piece) bool { return pc.StartsElement() })
	if start < 0 {
		return 0, 0
	}
	first := &pieces[start]
	for end = start + 1; end < len(pieces) && first.Kind == scan.Start; end++ {
		if pc := &pieces[end]; pc.StartsElement() && (pc.Name == first.Name || 0 < pc.Indent && pc.Indent <= first.Indent) {
			break
		}
	}
	return start, end
}

// mendRecord passes on the record that pieces start with, and returns those that lie after it.
func (p *pipeline) mendRecord(pieces []piece.Piece, cutOff bool) (rest []piece.Piece, _ error) {
	if p.strict && !p.sgml {
		if err := envelope.CheckRecord(pieces, p.reader.Last().End); err != nil {
			return nil, err
		}
	}
	const learntRecords = 128
	p.mender.LearnsFromParts = p.reader.IntactCount() < read.SettledCount && p.count < learntRecords
	mended := p.mender.Record(pieces, p.envelope.Ancestors, cutOff)
	if mended.TooDeep >= 0 {
		return nil, pieces[0].Source.ErrorAt(mended.TooDeep, p.tooDeep())
	}
	known := p.reader.Known()
	known.SawUnclosed = known.SawUnclosed || mended.LackedEnd()
	p.envelope.Broken = p.envelope.Broken || slices.ContainsFunc(mended.Faults, fault.IsIllegal) || p.sgml && len(mended.Pieces) > len(pieces)
	rest = mended.Rest
	balanced, faults := p.mendNamespaces(mended.Pieces)
	return rest, p.assemble(balanced, append(mended.Faults, faults...))
}

// mendNamespaces is for a record. Where there is a sink, the envelope does it, since it may yet change the ancestors.
func (p *pipeline) mendNamespaces(pieces []piece.Piece) (mended []piece.Piece, faults []fault.Fault) {
	if !p.checkNamespaces || p.sink != nil && !p.strict {
		return pieces, nil
	}
	p.namespaces.Reset(p.envelope.Ancestors.Scope())
	for i := range pieces {
		var found []fault.Fault
		mended, found = p.namespaces.Mend(mended, &pieces[i])
		faults = append(faults, found...)
	}
	return mended, faults
}

// assemble makes a record of pieces whose tags match.
func (p *pipeline) assemble(pieces []piece.Piece, faults []fault.Fault) error {
	in := pieces[0].Source
	if p.strict {
		if err := envelope.FirstFault(in, fault.Shorten(slices.Clone(faults))); err != nil {
			return err
		}
	}
	p.assembler.Assemble(pieces)
	if end, asWritten := writtenEnd(pieces); asWritten {
		p.assembler.Vouch(end)
	}
	node := p.arena.Keep(&p.assembler.Builder, &tree.Setting{
		Source: in, Namespaces: p.envelope.Ancestors.Scope(), Defs: p.reader.UsedDefs(), KeepSpace: p.keepSpace, View: p.view,
	})
	if deepest := node.TooDeep(p.maxDepth); deepest.Exists() {
		return in.ErrorAt(deepest.Offset(), p.tooDeep())
	}
	return p.deliver(node, pieces, faults)
}

// writtenEnd returns the end of pieces, if they are all as they are written, with nothing left out.
func writtenEnd(pieces []piece.Piece) (end int, asWritten bool) {
	end = pieces[0].Offset
	for i := range pieces {
		pc := &pieces[i]
		if pc.Offset != end || pc.Written == "" || len(pc.Faults) > 1 || len(pc.Faults) == 1 && !pc.Faults[0].Warning {
			return 0, false
		}
		end += len(pc.Written)
	}
	return end, true
}

// deliver passes on a record. Pieces is the same again, for the sink.
func (p *pipeline) deliver(node tree.Node, pieces []piece.Piece, faults []fault.Fault) error {
	p.count++
	if len(p.wildcards) > 0 {
		p.learnRecordName(node.Name())
	}
	if p.sink != nil {
		for _, f := range fault.Shorten(faults) {
			p.report(node.Setting().Source, f)
		}
		return p.envelope.AddRecord(node, pieces)
	}
	if p.view != nil {
		p.meetRecord(node)
		p.checkPrefixes(node)
	}
	if root := p.envelope.ClosedRoot(); root != "" {
		faults = append(faults, fault.AfterRoot.At(node.Offset(), node.Name(), syntax.Clip(root)))
	}
	if err := p.envelope.AddRecord(node, nil); err != nil {
		return err
	}
	if p.tracker != nil {
		return p.choose(node, p.tracker.Parent(node), faults)
	}
	return p.yieldRecord(node, nil, faults, p.reader.Last().End)
}

// yieldRecord is for a record that ends before an offset.
func (p *pipeline) yieldRecord(node tree.Node, parent *around.Ancestor, faults []fault.Fault, end int) error {
	p.yielded++
	record := p.newRecord(node)
	if p.ancestors {
		record.parent = parent
	}
	if p.guessed != nil {
		faults = p.markGuess(node, end, faults)
	}
	if len(faults) > 0 {
		record.Repairs = p.repairsOf(node.Setting().Source, faults)
	}
	if !p.yield(record) {
		return errStopped
	}
	return nil
}

func (p *pipeline) newRecord(node tree.Node) *Record {
	const perSlab = 12
	// Records keep each other's windows alive, so only those of one window share an array.
	if p.spared == len(p.spare) || p.spareIn != node.Setting().Source {
		p.spare, p.spared, p.spareIn = make([]Record, min(p.yielded, perSlab)), 0, node.Setting().Source
	}
	record := &p.spare[p.spared]
	record.Element = Element(node)
	p.spared++
	return record
}
