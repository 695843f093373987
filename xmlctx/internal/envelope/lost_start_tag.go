package envelope

import (
	"slices"

	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/piece"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// This file makes a record of the values before an end tag whose start tag is lost.

// firstWithoutStart returns the index of the first pending piece that belongs to such a record.
func (e *Envelope) firstWithoutStart(record string) int {
	e.Mender.Shape.CatchUp()
	tail := len(e.pending)
	for tail > 0 && !e.endsRecord(&e.pending[tail-1]) {
		tail--
	}
	e.unpackFrom(tail)
	first, values := e.strays(record)
	afterRecord := first > 0 && e.pending[first-1].record
	if len(values) > 0 && (!afterRecord || e.pending[values[0]].Indent >= 0) {
		if from := e.firstValue(record, values, afterRecord); from > 0 || e.pending[first].before == nil {
			first = values[from]
		}
	}
	for first < len(e.pending) && !e.pending[first].StartsElement() && e.pending[first].IsBlank() {
		first++
	}
	return first
}

// unpackFrom takes apart the pending intact elements from an index on.
func (e *Envelope) unpackFrom(first int) {
	if first == len(e.pending) {
		return
	}
	entries := slices.Clone(e.pending[first:])
	e.Ancestors, e.pending = entries[0].before, e.pending[:first]
	var pieces []piece.Piece
	for i := range entries {
		e.held -= sizeOf(&entries[i].Piece)
		if !entries[i].IsWhole() {
			e.hold(&entries[i])
			continue
		}
		pieces = entries[i].Unpack(pieces[:0])
		for _, pc := range pieces {
			e.hold(&entry{Piece: pc})
		}
	}
}

func (e *Envelope) endsRecord(en *entry) bool {
	return en.record || en.Kind == scan.End && e.IsRecord(en.Name)
}

// strays finds the run of pending pieces that has no tag of the frame in it.
// It also returns the indexes of the outermost elements in that run.
func (e *Envelope) strays(record string) (first int, values []int) {
	ends := map[string]int{}
	for first = len(e.pending); first > 0; first-- {
		en := &e.pending[first-1]
		if e.endsRecord(en) || en.Kind == scan.Declaration || en.Kind == scan.Doctype {
			break
		}
		if en.Kind == scan.End {
			ends[en.Name]++
		}
		if en.Kind != scan.Start {
			continue
		}
		isLeaf := en.before != nil && first < len(e.pending) && !e.pending[first].IsBlank()
		if ends[en.Name] > 0 {
			ends[en.Name]--
		} else if !isLeaf && !e.Mender.Shape.Allows(record, en.Name) {
			break
		}
	}
	for i := first; i < len(e.pending); i++ {
		en := &e.pending[i]
		if closed := en.before.Find(en.Name); en.Kind == scan.End && closed != nil && closed.Offset < e.pending[first].Offset {
			first, values = i+1, nil
		} else if en.StartsElement() && en.before == e.pending[first].before {
			values = append(values, i)
		}
	}
	return first, values
}

// firstValue tells a record's values from the header of a feed before them, by indentation or by shape.
func (e *Envelope) firstValue(record string, values []int, afterRecord bool) int {
	last := len(values) - 1
	for n, indent := last, e.pending[values[last]].Indent; n >= 0; n-- {
		if own := e.pending[values[n]].Indent; 0 <= own && own < indent {
			return n + 1
		}
	}
	if afterRecord || !e.Mender.Shape.Knows(record) && !e.Mender.LookAhead(record) {
		return 0
	}
	seen := map[string]bool{e.pending[values[last]].Name: true}
	for n := last - 1; n >= 0; n-- {
		name := e.pending[values[n]].Name
		if !e.Mender.Shape.Allows(record, name) || seen[name] && name != e.pending[values[n+1]].Name {
			return n + 1
		}
		seen[name] = true
	}
	return 0
}

// takeWithoutStart returns the record of the pending pieces from an index on, and of its end tag.
func (e *Envelope) takeWithoutStart(first int, end *piece.Piece) []piece.Piece {
	head := &e.pending[first]
	start := piece.Piece{Kind: scan.Start, Name: end.Name, Offset: head.Offset, Indent: end.Indent, Source: head.Source, Defs: head.Defs}
	start.Fail(fault.LostStart, end.Name)

	pieces := append(make([]piece.Piece, 0, len(e.pending)-first+2), start)
	for i := first; i < len(e.pending); i++ {
		pieces, e.held = append(pieces, e.pending[i].Piece), e.held-sizeOf(&e.pending[i].Piece)
	}
	pieces = append(pieces, *end)
	if head.Source != end.Source {
		pieces[0].Source = piece.JoinSources(pieces)
	}
	e.Ancestors = head.before
	if e.Tracker != nil {
		e.Tracker.Retract(head.Offset)
	}
	clear(e.pending[first:])
	e.pending = e.pending[:first]
	return pieces
}
