package xmlctx

import (
	"io"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/mend"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/transcode"
)

// This file learns the shape of intact records, which the mender goes by.

const (
	// Learning costs time, so it waits for damage. Of a longer wait only a sample is learnt.
	maxBacklog     = 128
	maxBacklogSize = 1 << 20
	sampleEvery    = 16
	// Where no intact element of a name has been seen yet, the reader looks ahead for one.
	maxPreviews = 3
	previewSize = 256 << 10
)

// learner holds intact elements until their shape is needed.
type learner struct {
	backlog     []Element
	backlogSize int
	previews    int // how many more times it may read ahead
}

func (rd *reader) learnLater(e Element, size int) {
	rd.backlog, rd.backlogSize = append(rd.backlog, e), rd.backlogSize+size
	if len(rd.records) > 1 {
		rd.catchUp(1) // the grammar asks which kinds of record hold others
	} else if len(rd.backlog) >= maxBacklog || rd.backlogSize >= maxBacklogSize {
		rd.catchUp(sampleEvery)
	}
}

func (rd *reader) catchUp(every int) {
	for i := 0; i < len(rd.backlog); i += every {
		rd.learn(rd.backlog[i])
	}
	rd.backlog, rd.backlogSize = wiped(rd.backlog), 0
}

// learnPiece is for an intact element that is not a record.
func (rd *reader) learnPiece(pc *piece) {
	rd.mended.assemble([]piece{*pc}, &rd.draft.tree)
	rd.learnLater(rd.keep(&rd.mended.tree), len(pc.written))
}

func (rd *reader) learn(e Element) { learnShape(rd.shape, rd.shape.Of(e.Name()), e) }

func learnShape(shape *mend.Shape, kind *mend.Kind, e Element) {
	var at mend.Cursor
	text := scan.Trim(e.lead()) != ""
	for child := range e.Children() {
		var of *mend.Kind
		of, at = shape.Child(kind, at, child.Name())
		learnShape(shape, of, child)
		text = text || scan.Trim(child.tail()) != ""
	}
	kind.End(at, len(e.tree.attrsOf(e.index)) > 0, text)
}

// preview reads ahead until it has learnt the shape of an element, and reports whether it has learnt anything.
func (rd *reader) preview(name string) (learnt bool) {
	if rd.previews == 0 || len(rd.records) == 0 {
		return false
	}
	rd.previews--
	quiet := *rd.config
	quiet.onRepair = func(Repair) {}
	scout := newReader(&quiet)
	scout.previews, scout.broken, scout.sawUnclosed, scout.recordsOnly = 0, true, true, true
	scout.in.Reader = &transcode.Reader{Reader: io.LimitReader(
		io.MultiReader(strings.NewReader(rd.window[rd.end:]), rd.in.preview(rd.Base+len(rd.window))), previewSize)}
	scout.yield = func(record *Record) bool {
		if len(record.Repairs) == 0 {
			learnt = true
			rd.learn(record.Element)
		}
		return !rd.shape.Knows(name)
	}
	_ = scout.run() // the parse itself meets any error when it gets there
	return learnt
}
