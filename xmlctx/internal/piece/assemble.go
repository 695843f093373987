package piece

import (
	"math"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/tree"
)

// Assembler makes a tree of pieces whose tags match. Its memory is used again for the next.
type Assembler struct {
	tree.Builder
	Rescanner
}

// Assemble builds one element, in the source of its first piece.
func (a *Assembler) Assemble(pieces []Piece) {
	source := pieces[0].Source
	a.Reset(source)
	texts := make([]string, 0, 8)
	for i := range pieces {
		pc := &pieces[i]
		if pc.Kind == scan.Text || pc.Kind == scan.CDATA {
			texts = append(texts, pc.Text)
		}
		if !pc.StartsElement() && pc.Kind != scan.End {
			continue
		}
		a.SetText(strings.Join(texts, ""))
		texts = texts[:0]
		switch {
		case pc.Kind == scan.End:
			a.Close()
		case pc.IsWhole():
			at := pc.Offset - source.Origin.Offset
			a.Scan(a.Over(source, at+len(pc.Written), pc.Defs), at, nil)
		case pc.Kind == scan.Element:
			a.Open(pc.Offset, pc.Name, pc.Attrs)
			a.SetText(pc.Text)
			a.Close()
		default:
			a.Open(pc.Offset, pc.Name, pc.Attrs)
		}
	}
}

// Rescanner reads again what the strict scanner has read once, and paid for.
type Rescanner struct {
	scanner scan.Scanner
	defs    scan.Definitions
}

// Over returns a scanner for a source up to a position. It lasts until the next call.
func (r *Rescanner) Over(source *scan.Source, end int, defs *scan.Definitions) *scan.Scanner {
	r.defs = *defs
	r.defs.Budget = math.MaxInt
	sc := &r.scanner
	sc.Src, sc.Base, sc.Defs, sc.Place = source.Text[:end], source.Origin.Offset, &r.defs, scan.Nowhere
	return sc
}

// JoinSources returns one source for pieces from a run of windows, which overlap.
func JoinSources(pieces []Piece) *scan.Source {
	var text strings.Builder
	origin := pieces[0].Source.Locate(pieces[0].Offset)
	for i := range pieces {
		in := pieces[i].Source
		if done := origin.Offset + text.Len() - in.Origin.Offset; 0 <= done && done < len(in.Text) {
			text.WriteString(in.Text[done:])
		}
	}
	return &scan.Source{File: pieces[0].Source.File, Text: text.String(), Origin: origin}
}
