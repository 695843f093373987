package xmlctx

import (
	"errors"
	"slices"

	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// This file finds the first fault, for WithStrict.

// check is for a piece outside records.
func (f *frame) check(pc *piece) error {
	if problem := f.checked.misplaced(pc, f.rd.ancestors == nil, f.opening); problem != "" {
		at := pc.offset
		for pc.kind == scan.Text && at-pc.offset < len(pc.written) && scan.IsSpace(pc.written[at-pc.offset]) {
			at++
		}
		return f.rd.errorAt(pc.source, at, errors.New(problem))
	}
	return f.checkInside(pc, f.rd.ancestors)
}

func (f *frame) checkInside(pc *piece, parent *ancestor) error {
	if i := slices.IndexFunc(pc.faults, isIllegal); i >= 0 {
		return f.rd.errorAt(pc.source, pc.faults[i].Offset, errors.New(pc.faults[i].Problem))
	}
	if pc.kind == scan.End && (parent == nil || parent.name != pc.name) {
		return f.unexpected(pc.source, pc.offset, "</"+scan.Clip(pc.name)+">", parent)
	}
	return nil
}

func (f *frame) unexpected(in *source, offset int, found string, parent *ancestor) error {
	if parent == nil {
		return f.rd.errorAt(in, offset, errors.New(found+" closes nothing"))
	}
	name := scan.Clip(parent.name)
	opened := parent.source.locate(parent.offset)
	return f.rd.errorAt(in, offset, errors.New("got "+found+", want </"+name+"> for the <"+name+"> at "+opened.String()))
}

// checkRecord is for a record that the strict grammar did not take whole. It may be well-formed all the same.
func (f *frame) checkRecord(pieces []piece) error {
	var open *ancestor
	for i := range pieces {
		pc := &pieces[i]
		f.rd.dropProlog(pc)
		if err := f.checkInside(pc, open); err != nil {
			return err
		}
		switch pc.kind {
		case scan.Start:
			open = open.child(pc.opener())
		case scan.End:
			open = open.outer
		default:
		}
	}
	if open == nil {
		return nil
	}
	found := "end of input"
	if at, name, _ := f.rd.NextTag(f.rd.end, f.rd.end+1); name != "" {
		found = f.rd.Src[at:at+1+index(f.rd.Src[at+1] == '/')] + scan.Clip(name) + ">"
	} else if f.rd.end < len(f.rd.window) {
		found = "another document"
	}
	return f.unexpected(pieces[0].source, f.rd.Base+f.rd.end, found, open)
}

func (f *frame) checkEnd(last *source) error {
	switch rd, end := f.rd, f.rd.Base+f.rd.end; {
	case rd.in.Truncated:
		return rd.errorAt(last, end, errors.New(truncated))
	case rd.ancestors != nil:
		return f.unexpected(last, end, "end of input", rd.ancestors)
	case f.checked.root == "":
		return rd.errorAt(last, end, errNoRoot)
	default:
		return nil
	}
}

var errNoRoot = errors.New("got end of input, want a root element")
