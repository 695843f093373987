package xmlctx

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/xmlctx/internal/mend"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/transcode"
)

// Records yields each record of a document as soon as it has been read, whether or not the
// document is well-formed. It takes any encoding, and gzip.
//
// An error is the last thing yielded. It is one from r; a [*peg.Error] about a limit or, with
// [WithStrict], a fault; or a [*NoRecordsError].
func Records(r io.Reader, options ...Option) iter.Seq2[*Record, error] {
	return func(yield func(*Record, error) bool) {
		rd := newReader(newConfig(options))
		rd.recordsOnly = true
		rd.yield = func(record *Record) bool { return yield(record, nil) }
		err := rd.read(r)
		if err == nil && rd.count == 0 {
			err = &NoRecordsError{Wanted: rd.records, Seen: rd.frame.seen.names()}
		}
		if err != nil && !errors.Is(err, errStopped) {
			yield(nil, err)
		}
	}
}

var startOfInput = peg.Position{Line: 1, Column: 1}

// errStopped unwinds a reader whose caller wants no more.
var errStopped = errors.New("stopped")

// reader takes the items of the grammar, mends the damaged ones, and passes the results on:
// records to yield, or else the whole document to sink.
type reader struct {
	parser
	in    input
	yield func(*Record) bool
	sink  sink

	learner
	shelf    shelf
	mended   draft
	spare    []Record
	spared   int
	mender   mend.Mender
	frame    frame
	inRecord balancer
	pieces   []piece
	items    []mend.Item
	faults   []scan.Fault

	count      int
	standalone bool
}

func newReader(c *config) *reader {
	rd := &reader{learner: learner{previews: maxPreviews}}
	rd.parser = parser{config: c, shape: &rd.mender.Shape, ended: rd.in.endsAt, pairings: map[string]*pairing{}}
	rd.Defs, rd.Place, rd.mender.Leaf, rd.mender.Empty = new(scan.Definitions), &rd.parser, c.leaf, c.empty
	rd.inRecord.unclosed = func(_ *source, fault scan.Fault) { rd.faults = append(rd.faults, fault) }
	rd.source = &source{origin: startOfInput}
	rd.frame.init(rd)
	return rd
}

func (rd *reader) read(r io.Reader) (err error) {
	if rd.in.Reader, err = transcode.Open(r, rd.encoding, rd.strict); err != nil {
		return err
	}
	if len(rd.records) == 0 && (rd.sink == nil || !rd.strict) {
		var sample strings.Builder
		_, _ = io.Copy(&sample, io.LimitReader(rd.in.preview(0), sampleSize)) // a preview has no errors
		if name, repeated := guessRecord(sample.String()); repeated || name != "" && rd.sink == nil {
			rd.records = []string{strings.Clone(name)}
			rd.onGuess(rd.records[0])
		}
	}
	return rd.run()
}

// itemSlack is room for the water before a record, beside the record itself.
const itemSlack = 1 << 20

func (rd *reader) run() error {
	setup := peg.WithSetup(func(ctx *context.Context) { parsing.Set(ctx, &rd.parser) })
	for it, err := range itemGrammar().Items(&rd.in, setup, peg.WithFile(rd.file), peg.WithMaxItemSize(rd.maxRecord+itemSlack)) {
		if err == nil {
			err = rd.take(it)
		} else if limit, ok := errors.AsType[*peg.Error](err); ok && errors.Is(err, peg.ErrTooLarge) {
			limit.Cause = rd.tooLarge()
		} else if ok && errors.Is(err, peg.ErrTooDeep) {
			limit.Cause = errors.New("a content model in the DTD has too many brackets")
		}
		if err != nil {
			return err
		}
	}
	if err := rd.reportEncoding(); err != nil {
		return err
	}
	return rd.frame.finish()
}

func (rd *reader) tooLarge() error {
	return fmt.Errorf("%w: the limit for a record, or a text outside records, is %d bytes (xmlctx.WithMaxRecord)", peg.ErrTooLarge, rd.maxRecord)
}

func (rd *reader) tooDeep() error {
	return fmt.Errorf("%w: the limit is %d elements (xmlctx.WithMaxDepth)", peg.ErrTooDeep, rd.maxDepth)
}

// errorAt returns an error that quotes its line, if that is still in the window.
func (rd *reader) errorAt(in *source, offset int, cause error) error {
	e := &peg.Error{File: rd.file, Cause: cause}
	if i := offset - rd.Base; i >= 0 {
		const quoted = 512
		from := max(min(i, len(rd.window))-quoted, 0)
		e = peg.NewError(rd.file, rd.window[from:], i-from, cause)
	}
	e.Position = in.locate(offset)
	return e
}

func (rd *reader) reportEncoding() error {
	start := &source{origin: startOfInput}
	for _, fault := range rd.in.Faults {
		if rd.strict && !fault.Legal {
			return rd.errorAt(start, 0, errors.New(fault.Problem))
		}
		rd.onRepair(start.repair(fault))
	}
	rd.in.Faults = nil
	return nil
}

const byteOrderMark = "\uFEFF"

func (rd *reader) take(it *item) error {
	if len(rd.in.Faults) > 0 {
		if err := rd.reportEncoding(); err != nil {
			return err
		}
	}
	water, land := rd.start, rd.end
	if it.first != (island{}) {
		land = rd.startOf(it.first)
	}
	if land-water > rd.maxRecord {
		return rd.errorAt(rd.source, rd.Base+water, rd.tooLarge())
	}
	if rd.end-land > rd.maxRecord && (it.record || it.first.drafted == 0) {
		return rd.errorAt(rd.source, rd.Base+land, rd.tooLarge())
	}
	if rd.Base+water == 0 && strings.HasPrefix(rd.Src, byteOrderMark) {
		water += len(byteOrderMark)
		rd.frame.opening = water
	}
	var err error
	if it.record {
		err = rd.takeRecord(it, water, land)
	} else {
		err = rd.takeOther(it, water)
	}
	rd.expanded += int64(rd.allowance - rd.Defs.Budget)
	rd.broken = rd.broken || rd.Broken
	return err
}

// cutItem makes pieces of a part of the item, unless that takes entities beyond their limit.
func (rd *reader) cutItem(it *item, from, to int) ([]piece, error) {
	rd.pieces = rd.cut(wiped(rd.pieces), it, from, to)
	return rd.pieces, rd.checkExpansion(to)
}

func (rd *reader) checkExpansion(end int) error {
	if rd.Defs.Budget >= 0 {
		return nil
	}
	at := rd.start + max(strings.IndexByte(rd.window[rd.start:end], '&'), 0)
	return rd.errorAt(rd.source, rd.Base+at, fmt.Errorf("%w: the limit is %d bytes (xmlctx.WithMaxExpansion)", ErrExpansion, rd.maxExpansion))
}

func (rd *reader) takeOther(it *item, water int) error {
	if rd.count == 0 && rd.recordsOnly {
		for i := range rd.draft.elements {
			rd.frame.seen.add(rd.draft.name(uint32(i)))
		}
	}
	pieces, err := rd.cutItem(it, water, rd.end)
	if err != nil || len(pieces) == 0 {
		return err
	}
	if last := &pieces[len(pieces)-1]; last.startsElement() && it.first.drafted == 0 && rd.count == 0 {
		rd.frame.seen.add(last.name)
	}
	switch last := &pieces[len(pieces)-1]; {
	case it.doctype != nil:
		rd.Defs = &scan.Definitions{Budget: rd.Defs.Budget}
		last.faults = it.doctype.Define(rd.Defs, last.written, last.offset, rd.standalone)
		err = rd.checkExpansion(rd.end)
	case last.kind == scan.Declaration:
		if rd.standalone = scan.IsStandalone(last.written); rd.frame.started {
			rd.Defs = &scan.Definitions{Budget: rd.Defs.Budget}
		}
	}
	if err != nil {
		return err
	}
	return rd.frame.add(pieces)
}
