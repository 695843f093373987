package mend

import (
	"cmp"
	"slices"

	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/piece"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// Record is a mended record. It lasts until the next is mended.
type Record struct {
	Pieces []piece.Piece // their tags match
	Faults []fault.Fault
	// Rest is the pieces that have turned out to lie after the record.
	Rest []piece.Piece
	// TooDeep is the offset of the first element beyond the limit on depth, or else -1.
	TooDeep int
}

// LackedEnd reports whether the record had no proper end tag.
func (r *Record) LackedEnd() bool {
	last := &r.Pieces[len(r.Pieces)-1]
	return last.Kind == scan.End && (last.Written == "" || len(last.Faults) > 0)
}

type recordMemory struct {
	record      Record
	recordItems []Item
	balancer    Balancer
}

// Record mends pieces, the first of which starts a record, and may change them. If cutOff is set, the input ends with them.
func (m *Mender) Record(pieces []piece.Piece, parent *piece.Ancestor, cutOff bool) *Record {
	items := m.solveRecord(pieces, Setting{Parent: parent, Record: true, Cut: cutOff})
	r, b, taken := &m.record, &m.balancer, 0
	if b.Unclosed == nil {
		b.Unclosed = func(_ *scan.Source, f fault.Fault) { r.add(f) }
	}
	b.Reset(&m.Options)
	r.Faults = piece.Wiped(r.Faults)
	added := 0
	for i := range items {
		added += int(items[i].Closes)
	}
	b.Out = slices.Grow(b.Out, len(pieces)+added+min(len(pieces), maxCloses))
	for ; taken < len(pieces) && (taken == 0 || len(b.Open) > 0); taken++ {
		pc, it := &pieces[taken], &items[taken]
		for closes := it.Closes; closes > 0 && len(b.Open) > 0; closes-- {
			b.Close(pc, false)
		}
		if taken > 0 && len(b.Open) == 0 {
			break
		}
		DropProlog(pc)
		b.Take(pc, it.Role)
		r.add(pc.Faults...)
	}
	for len(b.Open) > 0 {
		b.Close(nil, cutOff)
	}
	r.Pieces, r.Rest, r.TooDeep = b.Out, slices.Concat(b.Gap, pieces[taken:]), b.TooDeep
	return r
}

// add keeps the first faults of a long list, and the worst of the others.
func (r *Record) add(faults ...fault.Fault) {
	const kept = fault.MaxListed + 1
	if r.Faults = append(r.Faults, faults...); len(r.Faults) > 4*kept {
		worst := slices.MaxFunc(r.Faults[kept:], func(a, b fault.Fault) int { return cmp.Compare(a.Severity, b.Severity) })
		r.Faults = append(r.Faults[:kept], worst)
	}
}

// DropProlog turns what belongs before the root into debris or text, for a piece inside a record.
func DropProlog(pc *piece.Piece) {
	switch pc.Kind {
	case scan.Declaration:
		pc.Kind = scan.Debris
		pc.Fail(fault.InnerDecl)
	case scan.Doctype:
		pc.Kind, pc.Text = scan.Text, pc.Written
		pc.Fail(fault.InnerDTD)
	default:
	}
}

func (m *Mender) solveRecord(pieces []piece.Piece, setting Setting) []Item {
	items := slices.Grow(piece.Wiped(m.recordItems), len(pieces))
	for i := range pieces {
		items = append(items, ItemFor(&pieces[i]))
	}
	m.recordItems = items
	m.Shape.CatchUp()
	m.ChooseContent(items, setting)
	// Where intact records have shown little, the intact parts of damaged ones have to do.
	for i := range pieces {
		if pc := &pieces[i]; pc.Kind == scan.Element && (m.LearnsFromParts || m.Shape.hasSeenLittle(pc.Name)) {
			m.Shape.LearnPiece(pc)
			m.Shape.CatchUp()
		}
	}
	m.Solve(items, setting)
	if name := m.doubt(items); name != "" && m.LookAhead(name) {
		m.Solve(items, setting)
	}
	return items
}
