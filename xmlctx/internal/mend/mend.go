// Package mend decides what a list of pieces whose tags do not match was meant to be, and makes them match.
//
// Its steps, each in time linear in the number of pieces:
//
//  1. An end tag that a value only quotes becomes text (quoted_end.go).
//  2. Tags that plainly belong together are paired (pair.go).
//  3. The content of each pair is weighed as markup and as text, and may become one string (text_or_markup.go).
//     A value that has lost its start tag gets it back (lost_value_start.go).
//  4. What is left has several readings, and a beam search finds the cheapest (search.go). Hints count
//     most, then the shape of intact elements, then indentation (cost.go).
//  5. The reading is carried out (balance.go).
package mend

import (
	"slices"

	"github.com/atoll-peg/atoll/xmlctx/internal/piece"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// Class is what an item is.
type Class uint8

// The classes of item.
const (
	Ignored Class = iota // white space, a comment and the like
	Text
	Whole // an intact element
	Start
	End
	Reset // the start of another document, which ends all elements
)

// Role is what a Start or an End turns out to be.
type Role uint8

// The roles of an item.
const (
	AsWritten Role = iota
	Closer         // it closes the innermost element, though it does not say so
	Surplus
)

// Item is what the mender needs to know of a piece. Solving sets Closes and Role.
type Item struct {
	Piece  *piece.Piece // nil for a Start that an earlier solution has left open
	Name   string
	Indent int32
	Class  Class
	Attrs  bool
	Fixed  bool // it stays as it is: an earlier Start, or a record that has been passed on

	Role   Role
	Closes int32 // how many elements end just before it, without an end tag

	partner int32 // of a paired tag, or else -1
	content contentKind
	signs   signs // of what lies between it and its partner
}

// ItemFor returns the item for a piece, which solving may change.
func ItemFor(pc *piece.Piece) Item {
	it := Item{Piece: pc, Name: pc.Name, Indent: pc.Indent}
	switch pc.Kind {
	case scan.Start:
		it.Class, it.Attrs = Start, len(pc.Attrs) > 0
	case scan.End:
		it.Class = End
	case scan.Element:
		it.Class = Whole
	default:
		if !pc.IsBlank() {
			it.Class = Text
		}
	}
	return it
}

// Setting is what surrounds the items.
type Setting struct {
	Parent *piece.Ancestor // the element that the items are in, if any
	Record bool            // the first item starts a record, and whatever is not in that is lost to it
	Cut    bool            // the items end with the input, or before it is all read
}

// Options is what the user has said about the document.
type Options struct {
	Leaf, Empty syntax.Names // hints
	Text, HTML  syntax.Names // elements whose content is one string
	SGML        bool
	IsPage      bool // it is a web page, whatever its root, so HTML is markup like any other
	Rewrites    bool // the output stands for the document, so tags that Text leaves out are a loss
	MaxDepth    int
}

// Mender holds the evidence, and memory for the search.
type Mender struct {
	Options
	Shape *Shape
	// LookAhead reads on until Shape has met an element, and reports whether it has learnt anything.
	LookAhead func(name string) bool
	// LearnsFromParts says that there are too few intact records to go by.
	LearnsFromParts bool

	items []Item
	open  []int32
	names map[string]tally
	search
	recordMemory
}

// ChooseContent makes strings of the content that is text, by changing the pieces of the items in place.
func (m *Mender) ChooseContent(items []Item, setting Setting) {
	m.items, m.setting = items, setting
	m.reopenQuotedEnds()
	m.pair()
	if doubt := m.weighContent(setting); doubt != "" && m.LookAhead(doubt) {
		m.weighContent(setting)
	}
	m.collapseContent()
	if setting.Record && slices.ContainsFunc(items, isLooseEnd) {
		m.restoreValues()
	}
	m.items = nil
}

func isLooseEnd(it Item) bool { return it.Class == End && it.partner < 0 }

// Solve decides the role of each item, and where elements end. Those still open after the last
// item are the caller's to close.
func (m *Mender) Solve(items []Item, setting Setting) {
	m.items = items
	m.pair()
	m.learnValues()
	// Inner pairs come first, so that the roles in them are settled before the outer search.
	for i := len(items) - 1; i >= 0; i-- {
		if it := &items[i]; it.Class == Start && it.partner >= 0 {
			m.solve(i+1, int(it.partner), m.opened(i), Setting{})
		}
	}
	outside := openElement{item: -1, outside: true, closedAt: -1, indent: -1}
	if parent := setting.Parent; parent != nil {
		outside.name, outside.kind, outside.indent = parent.Name, m.Shape.kinds[parent.Name], parent.Indent
	} else if setting.Record {
		outside.indent = 0
	}
	m.solve(0, len(items), outside, setting)
	m.items = nil
}

// learnValues notes the elements that have text and no end tag, so that an empty one is known for a leaf.
func (m *Mender) learnValues() {
	for i := 1; i+1 < len(m.items); i++ {
		if it := &m.items[i]; it.Class == Start && it.partner < 0 && m.items[i+1].Class == Text && m.followsNoText(i) {
			if kind := m.Shape.Of(it.Name); kind != nil && !kind.seen && !neverHasContent[it.Name] {
				kind.valued = true
			}
		}
	}
}

// followsNoText reports whether the item at i is not in running text, as a start tag meant as an end tag is.
func (m *Mender) followsNoText(i int) bool {
	return m.items[i-1].Class != Text || i > 1 && m.items[i-2].Class == Start && m.items[i-2].partner < 0
}

func (m *Mender) isHintedLeaf(name string) bool {
	return m.Leaf.Has(name) || m.Text.Has(name) || m.HTML.Has(name)
}

// doubt returns the name of an element in solved items whose content only its shape could
// tell, if that is not known. A record that keeps all that follows it is in no doubt.
func (m *Mender) doubt(items []Item) string {
	m.items = items
	defer func() { m.items = nil }()
	for i := 1; i < len(items); i++ {
		it := &items[i]
		if it.Class != Start || it.partner >= 0 || it.Role != AsWritten || m.isHintedLeaf(it.Name) || m.Empty.Has(it.Name) {
			continue
		}
		if next := m.after(i); next < len(items) && items[next].Class != Text && items[next].Class != End && !m.Shape.HasMet(it.Name) {
			return it.Name
		}
	}
	return ""
}
