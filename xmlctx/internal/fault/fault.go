// Package fault names what can be wrong with a document, and what the reader does about it.
// Every stage reports in these terms. kinds.go is the whole list.
package fault

import (
	"cmp"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// Severity is how much a repair may have changed. Later ones are worse.
type Severity uint8

// The severities.
const (
	Character Severity = iota // there was one sensible reading
	Structure                 // where something ends is a guess
	Lost                      // something is missing, or was left out
)

// Kind is one kind of damage, with the rule that mends it.
type Kind struct {
	Name     string
	Severity Severity
	// In the wording, $1 stands for a fault's Subject and $2 for its Detail.
	Problem, Remedy string
	// InXML is the kind that stands for this one where the output is XML, if that calls for another remedy.
	InXML *Kind
	// Legal says that the document is well-formed all the same.
	Legal bool
	// Warning says that the standard reading stays though it is suspect: the user is told, and no record is marked.
	Warning bool
}

// Fault is one place at which the input is damaged.
type Fault struct {
	*Kind
	Offset          int
	Subject, Detail string
	Legal           bool
}

// At returns a fault of this kind. Words are its Subject and its Detail, if it has them.
func (k *Kind) At(offset int, words ...string) Fault {
	f := Fault{Kind: k, Offset: offset, Legal: k.Legal}
	if len(words) > 0 {
		f.Subject = words[0]
	}
	if len(words) > 1 {
		f.Detail = words[1]
	}
	return f
}

// Complaint says what is wrong.
func (f Fault) Complaint() string { return string(f.appendWording(nil, f.Problem)) }

// Message says what is wrong, and what was done.
func (f Fault) Message() string {
	var room [160]byte
	return string(f.appendWording(append(f.appendWording(room[:0], f.Problem), "; "...), f.Remedy))
}

func (f Fault) appendWording(out []byte, wording string) []byte {
	for {
		before, after, found := strings.Cut(wording, "$")
		out = append(out, before...)
		if !found {
			return out
		}
		wording = after[1:]
		if after[0] == '1' {
			out = append(out, syntax.Clip(f.Subject)...)
		} else {
			out = append(out, f.Detail...)
		}
	}
}

// IsIllegal reports whether a fault shows that the document is not well-formed.
func IsIllegal(f Fault) bool { return !f.Legal }

// MaxListed keeps the list of a record that is broken throughout readable.
const MaxListed = 100

// Shorten sorts faults by their places. The last of a long list stands for all the rest.
func Shorten(faults []Fault) []Fault {
	slices.SortStableFunc(faults, func(a, b Fault) int { return cmp.Compare(a.Offset, b.Offset) })
	if len(faults) <= MaxListed {
		return faults
	}
	rest := faults[MaxListed:]
	worst := slices.MaxFunc(rest, func(a, b Fault) int { return cmp.Compare(a.Severity, b.Severity) })
	more := Kind{Severity: worst.Severity, Problem: "more faults follow", Remedy: "repaired, but not listed", Legal: !slices.ContainsFunc(rest, IsIllegal)}
	return append(faults[:MaxListed], more.At(rest[0].Offset))
}
