package xmlctx

import (
	"fmt"
	"slices"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/xmlctx/internal/mend"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// takeRecord passes on a record, which starts at land, and the water before it.
func (rd *reader) takeRecord(it *item, water, land int) error {
	if water < land && (rd.sink != nil || rd.SkipSpace(water) < land) {
		pieces, err := rd.cutItem(new(item), water, land)
		if err == nil {
			err = rd.frame.add(pieces)
		}
		if err != nil {
			return err
		}
	}
	rd.largest = max(rd.largest, rd.end-land)
	if rd.isIntact(it.first) {
		return rd.takeIntact(it, land)
	}
	if rd.damage.parts > rd.maxParts() {
		return rd.errorAt(rd.source, rd.Base+land,
			fmt.Errorf("%w: the limit for a damaged record is %d parts (xmlctx.WithMaxRecord)", peg.ErrTooLarge, rd.maxParts()))
	}
	pieces, err := rd.cutItem(it, land, rd.end)
	if err == nil && rd.strict {
		err = rd.frame.checkRecord(pieces)
	}
	if err != nil {
		return err
	}
	return rd.mendRecord(pieces, rd.end == len(rd.window))
}

func (rd *reader) takeIntact(it *item, land int) error {
	if err := rd.checkExpansion(rd.end); err != nil {
		return err
	}
	var whole []piece
	made := &rd.draft
	if reread := it.first.drafted > 1; reread || rd.sink != nil {
		if whole = rd.cut(nil, it, land, rd.end); reread {
			made = &rd.mended
			made.assemble(whole, &rd.draft.tree)
		}
	}
	record := rd.newRecord(&made.tree)
	if rd.intactCount++; !rd.damage.doubtful {
		rd.sawNesting = rd.sawNesting || rd.damage.nested
		rd.learnLater(record.Element, rd.end-land)
	}
	return rd.deliver(record, whole)
}

func (rd *reader) newRecord(made *tree) *Record {
	const perSlab = 12
	// Records keep each other's windows alive, so only those of one window share an array.
	if rd.spared == len(rd.spare) || rd.spare[0].tree.source != made.source {
		rd.spare, rd.spared = make([]Record, min(rd.count+1, perSlab)), 0
	}
	record := &rd.spare[rd.spared]
	record.Element = rd.keep(made)
	rd.spared++
	return record
}

func (rd *reader) keep(made *tree) Element {
	if rd.ancestors == nil {
		return rd.shelf.keep(made, nil)
	}
	return rd.shelf.keep(made, rd.ancestors.namespaces)
}

// mendRecord makes a record of pieces, the first of which starts it. Any that turn out to lie
// after it go to the frame. If cutOff is set, the input ends with them.
func (rd *reader) mendRecord(pieces []piece, cutOff bool) error {
	in := pieces[0].source
	items := rd.solveRecord(pieces, cutOff)
	b, taken := &rd.inRecord, 0
	b.reset(rd.maxDepth)
	rd.faults = wiped(rd.faults)
	unclosed := 0
	for i := range items {
		unclosed += int(items[i].Closes)
	}
	b.out = slices.Grow(b.out, len(pieces)+unclosed+strictDepth*index(len(pieces) > strictDepth))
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
		return rd.errorAt(in, b.deepest, rd.tooDeep())
	}
	last := &b.out[len(b.out)-1]
	rd.sawUnclosed = rd.sawUnclosed || last.kind == scan.End && (last.written == "" || len(last.faults) > 0)
	rd.broken = rd.broken || slices.ContainsFunc(rd.faults, isIllegal)
	if rd.sink != nil {
		rd.faults = rd.sink.reword(rd.faults)
	}
	rd.mended.assemble(b.out, &rd.draft.tree)
	if i, found := rd.mended.tooDeep(rd.maxDepth); found {
		return rd.errorAt(in, in.origin.Offset+rd.mended.elements[i].start(), rd.tooDeep())
	}
	record := rd.newRecord(&rd.mended.tree)
	record.Repairs = in.repairs(rd.faults)
	if err := rd.deliver(record, b.out); err != nil || rd.sink == nil && taken == len(pieces) {
		return err
	}
	return rd.frame.add(slices.Concat(b.gap, pieces[taken:]))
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
	rd.items = slices.Grow(wiped(rd.items), len(pieces))
	for i := range pieces {
		rd.items = append(rd.items, itemFor(&pieces[i]))
		if pieces[i].kind == scan.Element && rd.intactCount < settledCount && rd.count < maxBacklog {
			rd.learnPiece(&pieces[i])
		}
	}
	rd.catchUp(1)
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
	rd.count++
	if err := rd.frame.addRecord(record, pieces); err != nil {
		return err
	}
	if rd.sink == nil && !rd.yield(record) {
		return errStopped
	}
	return nil
}
