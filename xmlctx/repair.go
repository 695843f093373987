package xmlctx

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/transcode"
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

var repairKinds = [...]RepairKind{scan.Character: CharacterFix, scan.Structure: StructuralGuess, scan.Lost: DataLoss}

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
var ErrExpansion = errors.New("entities expand too far")

// ErrEncoding is the cause of the error about a name that [WithEncoding] does not know.
var ErrEncoding = transcode.ErrUnknown

// NoRecordsError says that a document has no record.
type NoRecordsError struct {
	Wanted []string // empty if there was nothing to guess from
	Seen   []string // the names of the elements that it has, most frequent first
}

// Error names the most frequent of the elements seen.
func (e *NoRecordsError) Error() string {
	const listed = 20
	if len(e.Seen) == 0 {
		return "no records: the input has no XML elements"
	}
	names := make([]string, min(len(e.Seen), listed))
	for i := range names {
		names[i] = scan.Clip(e.Seen[i])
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

// source is a stretch of the input that can find its own lines and columns.
type source struct {
	file   string
	text   string
	origin peg.Position

	lock    sync.Mutex
	locator *context.Locator
}

func (s *source) locate(offset int) peg.Position {
	s.lock.Lock()
	defer s.lock.Unlock()
	if s.locator == nil {
		s.locator = context.NewLocator(s.text)
	}
	at := s.locator.At(offset - s.origin.Offset)
	if at.Line == 1 {
		// To the locator, what starts its text is a byte-order mark, and has no column.
		at.Column += s.origin.Column - 1 + index(s.origin.Offset > 0 && strings.HasPrefix(s.text[:at.Offset], byteOrderMark))
	}
	return peg.Position{Offset: at.Offset + s.origin.Offset, Line: at.Line + s.origin.Line - 1, Column: at.Column}
}

func (s *source) repair(f scan.Fault) Repair {
	return Repair{repairKinds[f.Damage], s.locate(f.Offset), f.Problem + "; " + f.Remedy}
}

// maxRepairs keeps the list of a record that is broken throughout readable.
const maxRepairs = 100

// repairs lists the faults of a record in order. The last of a long list stands for all the rest.
func (s *source) repairs(faults []scan.Fault) []Repair {
	if len(faults) == 0 {
		return nil
	}
	slices.SortStableFunc(faults, func(a, b scan.Fault) int { return cmp.Compare(a.Offset, b.Offset) })
	if len(faults) > maxRepairs {
		worst := slices.MaxFunc(faults[maxRepairs:], func(a, b scan.Fault) int { return cmp.Compare(a.Damage, b.Damage) })
		faults = append(faults[:maxRepairs], scan.Fault{
			Offset: faults[maxRepairs].Offset, Damage: worst.Damage, Problem: "more faults follow", Remedy: "repaired, but not listed",
		})
	}
	repairs := make([]Repair, len(faults))
	for i, fault := range faults {
		repairs[i] = s.repair(fault)
	}
	return repairs
}
