package mend

import (
	"iter"

	"github.com/atoll-peg/atoll/xmlctx/internal/piece"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// MakeStrings is [Mender.ChooseContent] for pieces between two records, in the elements that are open.
// It does not look ahead, so that asking for it changes nothing about the records.
func (m *Mender) MakeStrings(open iter.Seq[string], pieces []piece.Piece) {
	items := make([]Item, 0, len(pieces)+maxCloses)
	for name := range open {
		items = append(items, Item{Class: Start, Name: name, Indent: -1, Fixed: true})
	}
	for i := range pieces {
		items = append(items, OutsideItemFor(&pieces[i]))
	}
	lookAhead := m.LookAhead
	m.LookAhead = func(string) bool { return false }
	m.Shape.CatchUp()
	m.ChooseContent(items, Setting{Cut: true})
	m.LookAhead = lookAhead
}

// OutsideItemFor is [ItemFor] outside records, where an XML declaration starts another document.
func OutsideItemFor(pc *piece.Piece) Item {
	it := ItemFor(pc)
	if pc.Kind == scan.Declaration {
		it.Class = Reset
	}
	return it
}
