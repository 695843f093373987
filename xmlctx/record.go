package xmlctx

import (
	"io"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/mend"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/transcode"
)

// takeRecord passes on a record, which starts at land, and the water before it.
func (rd *reader) takeRecord(it *item, water, land int) error {
	record := new(Record)
	in := rd.itemSource(&record.source)
	if water < land && (rd.sink != nil || rd.SkipSpace(water) < land) {
		pieces, err := rd.cutItem(new(item), water, land, in)
		if err == nil {
			err = rd.frame.add(pieces)
		}
		if err != nil {
			return err
		}
	}
	rd.largest = max(rd.largest, rd.end-land)
	if e := it.first.element; e != nil && !e.unclosed {
		if err := rd.checkExpansion(in, rd.end); err != nil {
			return err
		}
		rd.intactCount++
		if !rd.damage.doubtful {
			rd.sawNesting = rd.sawNesting || rd.damage.nested
			rd.learn(e)
		}
		record.Element = e
		whole := [1]piece{{kind: scan.Element, name: e.Name, offset: e.start, indent: -1, written: rd.Src[land:rd.end], element: e, source: in, defs: rd.Defs}}
		return rd.deliver(record, whole[:])
	}
	pieces, err := rd.cutItem(it, land, rd.end, in)
	if err == nil && rd.strict {
		err = rd.frame.checkRecord(pieces)
	}
	if err != nil {
		return err
	}
	return rd.mendRecord(record, pieces, rd.end == len(rd.window))
}

// mendRecord makes a record of pieces, the first of which starts it. Any that turn out to lie
// after it go to the frame. If cutOff is set, the input ends with them.
func (rd *reader) mendRecord(record *Record, pieces []piece, cutOff bool) error {
	items := rd.solveRecord(pieces, cutOff)
	b, taken := &rd.inRecord, 0
	b.reset(rd.maxDepth)
	rd.faults = wiped(rd.faults)
	for ; taken < len(pieces) && (taken == 0 || len(b.open) > 0); taken++ {
		pc, it := &pieces[taken], &items[taken]
		for closes := it.Closes; closes > 0 && len(b.open) > 0; closes-- {
			b.closeBefore(pc, false)
		}
		if taken > 0 && len(b.open) == 0 {
			break
		}
		rd.dropProlog(pc)
		b.take(pc, it.Role)
		rd.faults = append(rd.faults, pc.faults...)
		if len(rd.faults) > 4*maxRepairs {
			rd.faults = condensed(rd.faults)
		}
	}
	for len(b.open) > 0 {
		b.closeBefore(nil, cutOff)
	}
	if b.deepest >= 0 {
		return rd.errorAt(&record.source, b.deepest, rd.tooDeep())
	}
	last := &b.out[len(b.out)-1]
	rd.sawUnclosed = rd.sawUnclosed || last.kind == scan.End && (last.written == "" || len(last.faults) > 0)
	rd.broken = rd.broken || slices.ContainsFunc(rd.faults, isIllegal)
	if rd.sink != nil {
		rd.faults = rd.sink.reword(rd.faults)
	}
	record.Element, record.Repairs = assemble(b.out), record.source.repairs(rd.faults)
	after := slices.Concat(b.gap, pieces[taken:])
	if err := rd.deliver(record, b.out); err != nil || rd.sink == nil && taken == len(pieces) {
		return err
	}
	return rd.frame.add(after)
}

func isIllegal(f scan.Fault) bool { return !f.Legal }

// condensed keeps the first faults of a long list, and the worst of the others.
func condensed(faults []scan.Fault) []scan.Fault {
	worst := slices.MaxFunc(faults[maxRepairs+1:], func(a, b scan.Fault) int { return int(a.Damage) - int(b.Damage) })
	return append(faults[:maxRepairs+1], worst)
}

// dropProlog turns what belongs before the root into debris or text, where it is inside a record.
func (rd *reader) dropProlog(pc *piece) {
	switch pc.kind {
	case scan.Declaration:
		pc.kind = scan.Debris
		pc.fail(scan.Structure, "an XML declaration inside an element", "ignored")
	case scan.Doctype:
		pc.kind, pc.text = scan.Text, pc.written
		pc.fail(scan.Structure, "a DTD inside an element", "kept as text")
	default:
	}
}

func (rd *reader) solveRecord(pieces []piece, cutOff bool) []mend.Item {
	rd.items = wiped(rd.items)
	for i := range pieces {
		rd.items = append(rd.items, itemFor(&pieces[i]))
		if pieces[i].kind == scan.Element && rd.intactCount < settledCount {
			rd.learn(pieces[i].element)
		}
	}
	setting := mend.Setting{Record: true, Cut: cutOff}
	if parent := rd.ancestors; parent != nil {
		setting.Parent, setting.ParentIndent = parent.name, parent.indent
	}
	rd.mender.Solve(rd.items, setting)
	if name := rd.mender.Doubt(rd.items); name != "" && rd.preview(name) {
		rd.mender.Solve(rd.items, setting)
	}
	return rd.items
}

// deliver passes on a record. Pieces is the same again, for the sink.
func (rd *reader) deliver(record *Record, pieces []piece) error {
	if record.own.source = &record.source; rd.ancestors != nil {
		record.own.namespaces = rd.ancestors.namespaces
	}
	if e := record.settle(&record.own, rd.maxDepth); e != nil {
		return rd.errorAt(&record.source, e.start, rd.tooDeep())
	}
	rd.count++
	if err := rd.frame.addRecord(record, pieces); err != nil {
		return err
	}
	if rd.sink == nil && !rd.yield(record) {
		return errStopped
	}
	return nil
}

const (
	// Learning costs time, so an intact document is only sampled after its first elements.
	learntInFull = 1000
	sampleEvery  = 16
	// Where no intact element of a name has been seen yet, the reader looks ahead for one.
	maxPreviews = 3
	previewSize = 256 << 10
)

func (rd *reader) learn(e *Element) {
	if rd.learnt++; rd.learnt < learntInFull || rd.broken || rd.learnt%sampleEvery == 0 {
		size := learnShape(rd.shape, rd.shape.Of(e.Name), e)
		if rd.learnt < learntInFull {
			rd.learnt += size
		}
	}
}

func learnShape(shape *mend.Shape, kind *mend.Kind, e *Element) (size int) {
	var at mend.Cursor
	text := scan.Trim(e.text) != ""
	for child := e.first; child != nil; child = child.next {
		var of *mend.Kind
		of, at = shape.Child(kind, at, child.Name)
		size += 1 + learnShape(shape, of, child)
		text = text || scan.Trim(child.tail) != ""
	}
	kind.End(at, len(e.Attrs) > 0, text)
	return size
}

// preview reads ahead until it has learnt the shape of an element, and reports whether it has.
func (rd *reader) preview(name string) bool {
	if rd.previews == 0 || len(rd.records) == 0 {
		return false
	}
	rd.previews--
	quiet := *rd.config
	quiet.onRepair = func(Repair) {}
	scout := newReader(&quiet)
	scout.previews, scout.broken, scout.sawUnclosed, scout.ancestors = 0, true, true, rd.ancestors
	scout.frame.faulty = true // it has not seen the start tags of its ancestors
	scout.in.Reader = &transcode.Reader{Reader: io.LimitReader(
		io.MultiReader(strings.NewReader(rd.window[rd.end:]), rd.in.preview(rd.Base+len(rd.window))), previewSize)}
	scout.yield = func(record *Record) bool {
		if len(record.Repairs) == 0 {
			learnShape(rd.shape, rd.shape.Of(record.Name), record.Element)
		}
		return !rd.shape.Knows(name)
	}
	_ = scout.run() // the parse itself meets any error when it gets there
	return rd.shape.Knows(name)
}
