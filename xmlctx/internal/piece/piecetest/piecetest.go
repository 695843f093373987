// Package piecetest makes pieces of text, and text of pieces, for the tests of the stages that take them.
package piecetest

import (
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/piece"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// Of returns a piece for each tag and each text of a document.
func Of(text string) []piece.Piece {
	defs := new(scan.Definitions)
	cu := piece.Cutter{
		Scanner: &scan.Scanner{Window: syntax.Window{Src: text}, Defs: defs, Place: scan.Nowhere},
		Source:  &scan.Source{Text: text, Origin: peg.Position{Line: 1, Column: 1}},
		Defs:    defs,
	}
	cu.Scanner.Tokens(cu.Text, cu.Markup)
	return cu.Pieces
}

// XML writes pieces afresh.
func XML(pieces []piece.Piece) string {
	var out []byte
	for i := range pieces {
		out = pieces[i].AppendXML(out)
	}
	return string(out)
}

// Kinds returns the name of the kind of each fault.
func Kinds(faults []fault.Fault) (names []string) {
	for _, f := range faults {
		names = append(names, f.Name)
	}
	return names
}
