package piece

import (
	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// Cutter makes pieces of what one scanner reads: the input, or the text of an entity.
type Cutter struct {
	Scanner *scan.Scanner
	Source  *scan.Source
	Defs    *scan.Definitions
	Pieces  []Piece
}

// Add appends a piece for the text between two positions.
func (cu *Cutter) Add(kind scan.Kind, start, end int) *Piece {
	sc := cu.Scanner
	cu.Pieces = append(cu.Pieces, Piece{})
	pc := &cu.Pieces[len(cu.Pieces)-1]
	pc.Kind, pc.Indent, pc.Offset, pc.Written = kind, -1, sc.Base+start, sc.Src[start:end]
	pc.Source, pc.Defs = cu.Source, cu.Defs
	if kind != scan.Text {
		pc.Indent = int32(min(scan.Indent(sc.Src[:start]), 1<<20))
	}
	return pc
}

// Text adds character data, which may be damaged.
func (cu *Cutter) Text(start, end int) {
	for start < end {
		text, stop := cu.Scanner.Text(start, end)
		if stop > start {
			pc := cu.Add(scan.Text, start, stop)
			pc.Text, pc.Faults = text, cu.Scanner.TakeFaults()
		}
		start = stop
		if stop < end {
			start = cu.expand(stop)
		}
	}
}

// Markup adds a token.
func (cu *Cutter) Markup(t *scan.Token) {
	pc := cu.Add(t.Kind, t.Start, t.End)
	pc.Name, pc.Text, pc.Attrs, pc.Faults = t.Name, t.Text, t.Attrs, t.Faults
	if t.Kind == scan.Raw || t.Kind == scan.Code {
		pc.Written = ""
	}
	if t.Kind == scan.Code {
		pc.Kind = scan.Text
	}
	if t.Kind == scan.Empty || t.Kind == scan.Raw {
		pc.Kind = scan.Element
	}
}

// Unpack appends the tags and texts of a compound piece.
func (pc *Piece) Unpack(pieces []Piece) []Piece {
	cu := Cutter{pc.Scanner(), pc.Source, pc.Defs, pieces}
	cu.Scanner.Tokens(cu.Text, cu.Markup)
	cu.Pieces[len(pieces)].Indent = pc.Indent
	return cu.Pieces
}

// expand adds the pieces of the entity with markup that is referred to at i, and returns the end of the reference.
func (cu *Cutter) expand(i int) int {
	defs := cu.Scanner.Defs
	entity, name := cu.Scanner.MarkupEntity(i)
	end, first, problem := i+len(name)+len("&;"), len(cu.Pieces), "refers to itself"
	if !entity.Active {
		inner := Cutter{&scan.Scanner{Window: syntax.Window{Src: entity.Text}, Defs: defs, Place: scan.Nowhere, Replacement: true}, cu.Source, cu.Defs, cu.Pieces}
		entity.Active = true
		if defs.Spend(len(entity.Text)) {
			inner.Scanner.Tokens(inner.Text, func(t *scan.Token) {
				defs.Spend(Cost)
				inner.Markup(t)
			})
		}
		entity.Active, cu.Pieces, problem = false, inner.Pieces, "is not well-formed"
		// Beyond the budget the reader is about to stop.
		if !defs.Spend(Cost+len(cu.Pieces)-first) || adopt(cu.Pieces[first:], cu.Scanner.Base+i) {
			return end
		}
	}
	cu.Pieces = cu.Pieces[:first]
	pc := cu.Add(scan.Text, i, end)
	pc.Text = pc.Written
	pc.Fail(fault.BrokenEntity, pc.Written, problem)
	return end
}

// adopt moves the pieces of an entity to the place of its reference, and reports whether they are well-formed.
func adopt(pieces []Piece, offset int) bool {
	var open []string
	for i := range pieces {
		pc := &pieces[i]
		pc.Offset, pc.Indent, pc.Written = offset, -1, ""
		for f := range pc.Faults {
			pc.Faults[f].Offset = offset
			if !pc.Faults[f].Legal {
				return false
			}
		}
		switch last := len(open) - 1; {
		case pc.Kind == scan.Start:
			open = append(open, pc.Name)
		case pc.Kind == scan.End && last >= 0 && open[last] == pc.Name:
			open = open[:last]
		case pc.Kind == scan.End || pc.Kind == scan.Declaration || pc.Kind == scan.Doctype:
			return false
		}
	}
	return len(open) == 0
}
