package envelope

import (
	"cmp"
	"errors"
	"slices"

	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/mend"
	"github.com/atoll-peg/atoll/xmlctx/internal/piece"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// This file finds the first fault, for a strict reading.

// checksAtOnce reports whether each piece is checked as it comes. In SGML only mending can tell what is a fault.
func (e *Envelope) checksAtOnce() bool { return e.Strict && !e.Mender.SGML }

// check is for a piece outside records.
func (e *Envelope) check(pc *piece.Piece) error {
	if err := cmp.Or(e.checkPlace(pc), checkInside(pc, e.Ancestors)); err != nil || !e.Namespaces {
		return err
	}
	_, faults := e.namespaces.Mend(nil, pc)
	return FirstFault(pc.Source, faults)
}

func (e *Envelope) checkPlace(pc *piece.Piece) error {
	if f, found := e.checked.misplaced(pc, e.Ancestors == nil, e.opening); found {
		return pc.Source.ErrorAt(f.Offset, errors.New(f.Complaint()))
	}
	return nil
}

// FirstFault returns the first of some faults that XML forbids as an error, or nil.
func FirstFault(in *scan.Source, faults []fault.Fault) error {
	if i := slices.IndexFunc(faults, fault.IsIllegal); i >= 0 {
		return in.ErrorAt(faults[i].Offset, errors.New(faults[i].Complaint()))
	}
	return nil
}

func checkInside(pc *piece.Piece, parent *piece.Ancestor) error {
	err := FirstFault(pc.Source, pc.Faults)
	if err == nil && pc.Kind == scan.End && (parent == nil || parent.Name != pc.Name) {
		return unexpected(pc.Source, pc.Offset, "</"+syntax.Clip(pc.Name)+">", parent)
	}
	return err
}

func unexpected(in *scan.Source, offset int, found string, parent *piece.Ancestor) error {
	if parent == nil {
		return in.ErrorAt(offset, errors.New(found+" closes nothing"))
	}
	name, opened := syntax.Clip(parent.Name), parent.Source.Locate(parent.Offset)
	return in.ErrorAt(offset, errors.New("got "+found+", want </"+name+"> for the <"+name+"> at "+opened.String()))
}

// CheckRecord is for a record that the strict scanner did not take whole, and that ends at an offset.
// It may be well-formed all the same.
func CheckRecord(pieces []piece.Piece, end int) error {
	var open *piece.Ancestor
	for i := range pieces {
		pc := &pieces[i]
		mend.DropProlog(pc)
		if err := checkInside(pc, open); err != nil {
			return err
		}
		switch pc.Kind {
		case scan.Start:
			open = open.Child(pc.Opener())
		case scan.End:
			open = open.Outer
		default:
		}
	}
	if open == nil {
		return nil
	}
	in, found := pieces[0].Source, "end of input"
	sc := scan.Scanner{Window: syntax.Window{Src: in.From(end)}}
	if _, name, nameEnd := sc.NextTag(0, 1); name != "" {
		found = sc.Src[:nameEnd-len(name)] + syntax.Clip(name) + ">"
	} else if sc.Src != "" {
		found = "another document"
	}
	return unexpected(in, end, found, open)
}
