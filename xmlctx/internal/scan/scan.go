// Package scan has the leaf scanners of the XML grammar: names, tags, text and sections.
//
// The strict scanners stop at the first fault. The tolerant ones read on, and note each fault with
// what they did about it. All work on a window of the input, and say when they needed more of it.
package scan

import (
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/stops"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// MaxFaults bounds the faults that one token notes, so that a binary file costs little memory.
const MaxFaults = 128

// Scanner reads a window. Positions are indexes into Src. The zero value knows no DTD.
type Scanner struct {
	syntax.Window
	Base   int  // the offset of Src in the input
	Broken bool // the input is known not to be well-formed, so guesses need not be so careful
	// Vouched says that the input has been searched for faults on behalf of a suspect section, and had none.
	Vouched bool
	Defs    *Definitions
	// Place tells the tolerant scanners what is around them.
	Place Place
	// Replacement says that Src is the text of an entity, whose line ends are already normal.
	Replacement bool
	// Index is made when it is first needed, unless the caller has one to spare.
	Index *stops.Index

	faults []fault.Fault
	attrs  []Attr // the unused end of a slab, which is handed out tag by tag
	slab   int    // its size
	lent   []Attr
	buffer []byte
	texts  strings.Builder
}

// Place is what the grammar knows about the surroundings of a position.
type Place interface {
	IsOpen(name string) bool
	IsRecord(name string) bool
	// HasHad reports whether an earlier record has had an element with a name that XML forbids.
	HasHad(name string) bool
	// InRoot reports whether any element is open.
	InRoot() bool
	// RecordStart returns the position of the record that is being read, or -1.
	RecordStart() int
	// MoreFollows reports whether input beyond the window can be had without a long wait.
	MoreFollows() bool
	// OutlastsDoubt reports whether to wait for more of a record that seems to have ended.
	OutlastsDoubt() bool
}

// Nowhere is the place of text that is read on its own.
var Nowhere Place = nowhere{}

type nowhere struct{}

func (nowhere) IsOpen(string) bool   { return true }
func (nowhere) IsRecord(string) bool { return false }
func (nowhere) InRoot() bool         { return true }
func (nowhere) HasHad(string) bool   { return false }
func (nowhere) RecordStart() int     { return -1 }
func (nowhere) OutlastsDoubt() bool  { return true }
func (nowhere) MoreFollows() bool    { return false }

// Glance runs a look ahead that is not worth waiting for on a live stream.
func (sc *Scanner) Glance(look func()) {
	starved := sc.Starved
	sc.Starved = false
	look()
	sc.Starved = starved || sc.Starved && sc.Place.MoreFollows()
}

func (sc *Scanner) note(kind *fault.Kind, at int, words ...string) {
	sc.add(kind.At(sc.Base+at, words...))
}

func (sc *Scanner) add(f fault.Fault) {
	if len(sc.faults) < MaxFaults {
		sc.faults = append(sc.faults, f)
	} else if last := &sc.faults[MaxFaults-1]; f.Severity > last.Severity || last.Legal && !f.Legal {
		*last = f
	}
}

// TakeFaults returns the faults noted since the last call.
func (sc *Scanner) TakeFaults() []fault.Fault {
	if len(sc.faults) == 0 {
		return nil
	}
	faults := sc.faults
	sc.faults = nil
	return faults
}

func (sc *Scanner) hasInAnyCase(i int, text string) bool {
	rest := sc.Src[i:min(i+len(text), len(sc.Src))]
	return strings.EqualFold(rest, text[:len(rest)]) && sc.At(i+len(text)-1) != 0
}

// find returns the position of text, if it lies wholly between from and to, or else -1.
func (sc *Scanner) find(text string, from, to int) int {
	if found := strings.Index(sc.Src[min(from, len(sc.Src), to):min(to, len(sc.Src))], text); found >= 0 {
		return from + found
	}
	sc.Starved = sc.Starved || to > len(sc.Src)
	return -1
}

// beyond is a position past the window, for a search that has no other end.
func (sc *Scanner) beyond() int { return len(sc.Src) + 1 }
