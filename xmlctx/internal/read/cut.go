package read

import (
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/piece"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// This file makes pieces of islands and of the water between them.

func (r *Reader) cutter() piece.Cutter {
	s := &r.scanner
	s.Src = s.source.Text
	return piece.Cutter{Scanner: &s.Scanner, Source: s.source, Defs: s.Defs, Pieces: piece.Wiped(r.pieces)}
}

// cut returns the pieces of an item that starts at an offset, and how many lie before its first island.
func (r *Reader) cut(found *findings, from int) (pieces []piece.Piece, before int) {
	cu, base := r.cutter(), r.scanner.Base
	cu.Pieces = slices.Grow(cu.Pieces, 2*found.partCount+2) // each may have text before it
	if from == 0 && strings.HasPrefix(cu.Source.Text, scan.ByteOrderMark) {
		from = len(scan.ByteOrderMark)
		cu.Add(scan.Mark, 0, from)
	}
	if found.first.end > 0 {
		cu.Text(from-base, found.first.start-base)
		before, from = len(cu.Pieces), found.first.end
		r.cutIsland(&cu, &found.first)
	}
	for i := range found.rest {
		cu.Text(from-base, found.rest[i].start-base)
		r.cutIsland(&cu, &found.rest[i])
		from = found.rest[i].end
	}
	cu.Text(from-base, found.end-base)
	r.pieces = cu.Pieces
	return cu.Pieces, before
}

func (r *Reader) cutIsland(cu *piece.Cutter, found *island) {
	base := r.scanner.Base
	switch {
	case found.token != nil:
		t := *found.token
		t.Start, t.End = found.start-base, found.end-base
		cu.Markup(&t)
		return
	case found.parts == nil:
		cu.Add(scan.Doctype, found.start-base, found.end-base)
		return
	}
	sc, from := r.rescan.Over(cu.Source, len(cu.Source.Text), cu.Defs), found.start-base
	moved := from - int(found.parts[0].Start)
	for _, part := range found.parts {
		start, end := moved+int(part.Start), moved+int(part.End)
		if from < start {
			plain, whole := sc.PlainContent(from)
			pc := cu.Add(scan.Text, from, start)
			pc.Text = pc.Written
			if !whole {
				pc.Text, _ = sc.Content(from, plain)
			}
		}
		pc := cu.Add(scan.Element, start, end)
		pc.Name, from = sc.Src[start+1:moved+int(part.NameEnd)], end
		if !part.Whole {
			var tag syntax.Tag
			sc.StartTag(start, &tag)
			pc.Kind, pc.Attrs = scan.Start, tag.Attrs
		}
	}
}
