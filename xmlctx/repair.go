package xmlctx

import (
	"errors"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/read"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
	"github.com/atoll-peg/atoll/xmlctx/internal/transcode"
	"github.com/atoll-peg/atoll/xmlctx/internal/tree"
)

// RepairKind says how far a repaired value can be trusted.
type RepairKind string

// The kinds of repair.
const (
	// CharacterFix has one sensible reading, as a bare ampersand has.
	CharacterFix RepairKind = "character"
	// StructuralGuess decides where an element or a value ends.
	StructuralGuess RepairKind = "structure"
	// DataLoss is something that is missing from the input, or had to be left out.
	DataLoss RepairKind = "lost"
)

var repairKinds = [...]RepairKind{fault.Character: CharacterFix, fault.Structure: StructuralGuess, fault.Lost: DataLoss}

// Repair is a fault in the input, and what was done about it.
type Repair struct {
	Kind RepairKind
	// Position has the line and column in the original file. Its offset counts bytes of UTF-8,
	// after any decompressing and decoding.
	Position peg.Position
	Message  string
}

// String returns "line:column: message".
func (r Repair) String() string { return r.Position.String() + ": " + r.Message }

// ErrExpansion is the cause of the error about the limit of [WithMaxExpansion].
var ErrExpansion = read.ErrExpansion

// ErrEncoding is the cause of the error about a name that [WithEncoding] does not know.
var ErrEncoding = transcode.ErrUnknown

// ErrNotXML is the cause of the error about input that is plainly in another format, such as a picture.
var ErrNotXML = transcode.ErrNotXML

// NoRecordsError says that a document has no record.
type NoRecordsError struct {
	Wanted []string // empty if there was nothing to guess from
	Seen   []string // the names of the elements that it has, most frequent first, after any other paths of the wanted names
}

// Error names the most frequent of the elements seen.
func (e *NoRecordsError) Error() string {
	const listed = 20
	if len(e.Seen) == 0 {
		return "no records: the input has no XML elements"
	}
	names := make([]string, min(len(e.Seen), listed))
	for i := range names {
		names[i] = syntax.Clip(e.Seen[i])
	}
	if more := len(e.Seen) - listed; more > 0 {
		names = append(names, "and "+strconv.Itoa(more)+" more")
	}
	wanted := "no records"
	if len(e.Wanted) > 0 {
		wanted = "no <" + strings.Join(e.Wanted, "> or <") + "> records"
	}
	return wanted + "; the elements are " + strings.Join(names, ", ")
}

func repairAt(in *scan.Source, f fault.Fault) Repair {
	return Repair{repairKinds[f.Severity], in.Locate(f.Offset), f.Message()}
}

// report passes on a fault that no record carries.
func (p *pipeline) report(in *scan.Source, f fault.Fault) {
	switch {
	case p.output == asDocument && (f.Kind == fault.ExternalEntity || f.Kind == fault.UndeclaredEntity || f.Kind == fault.HTMLEntity) && f.Legal:
		return // a reference to what is declared elsewhere is written as it is
	case f.InXML != nil && (p.output == asDocument || p.output == asMarkup && f.Kind != fault.SecondRoot):
		f.Kind = f.InXML
	}
	if p.tracker != nil && !f.Legal && f.Severity >= fault.Structure {
		p.tracker.NoteDamage()
	}
	p.onRepair(repairAt(in, f))
}

// repairsOf lists the faults of a record. What the user has to know is also reported.
func (p *pipeline) repairsOf(in *scan.Source, faults []fault.Fault) (repairs []Repair) {
	faults = fault.Shorten(faults)
	for _, f := range faults {
		if f.Warning || f.Kind == fault.ForeignBytes && !p.saidForeign {
			p.saidForeign = p.saidForeign || !f.Warning
			p.report(in, f)
		}
		if !f.Warning {
			repairs = append(slices.Grow(repairs, len(faults)-len(repairs)), repairAt(in, f))
		}
	}
	return repairs
}

// takeNotes deals with what has been found out about the bytes before an offset.
func (p *pipeline) takeNotes(in *scan.Source, end int) error {
	for len(p.input.Notes) > 0 && p.input.Notes[0].Offset < end {
		note := p.input.Notes[0]
		p.input.Notes, p.guessed = p.input.Notes[1:], nil
		if note.Guess {
			p.guessed = &note.Fault
		}
		switch {
		case note.Kind == nil:
		case p.strict && !note.Legal:
			return in.ErrorAt(note.Offset, errors.New(note.Complaint()))
		default:
			p.report(in, note.Fault)
		}
	}
	return nil
}

// markGuess adds the fault about a guessed encoding, if that has had a say in a record that ends before an offset.
func (p *pipeline) markGuess(record tree.Node, end int, faults []fault.Fault) []fault.Fault {
	in := record.Setting().Source
	text := in.From(record.Offset())
	text = text[:min(len(text), max(end-record.Offset(), 0))]
	if first := strings.IndexFunc(text, func(r rune) bool { return r >= utf8.RuneSelf }); first >= 0 {
		faults = append(faults, p.guessed.At(record.Offset()+first, p.guessed.Subject, p.guessed.Detail))
	}
	return faults
}
