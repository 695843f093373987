package scan

import (
	"html"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// Definitions is what a DTD declares.
type Definitions struct {
	Entities   map[string]*Entity
	Attributes map[string][]AttrDef // by element
	// Given has entities that the caller has supplied. Their text is not read as XML.
	Given map[string]string
	// Partial says that declarations may lie where they are not read, so an unknown entity is legal.
	Partial bool
	// Budget is how many more bytes entities and defaults may add. Nothing is added once it is negative.
	Budget int

	declared NameFilter
	filtered int // how many of Attributes it has
}

// Declared returns a filter with the elements in Attributes.
func (d *Definitions) Declared() NameFilter {
	if d.filtered != len(d.Attributes) {
		d.filter()
	}
	return d.declared
}

func (d *Definitions) filter() {
	for name := range d.Attributes {
		d.declared.Add(name)
	}
	d.filtered = len(d.Attributes)
}

// IsEmpty reports whether nothing is declared that would change what a document says.
func (d *Definitions) IsEmpty() bool { return len(d.Entities)+len(d.Attributes) == 0 }

// Spend takes the cost of adding text from the budget, and reports whether there was enough.
func (d *Definitions) Spend(size int) bool {
	const overhead = 8 // so that empty text is not free
	if d.Budget >= 0 {
		d.Budget -= size + overhead
	}
	return d.Budget >= 0
}

// AttrDef is the declaration of an attribute.
type AttrDef struct {
	Name, Default string
	HasDefault    bool
	Tokens        bool // of a type whose spaces are collapsed
}

// Entity is a general entity.
type Entity struct {
	Text               string
	External, Unparsed bool
	Active             bool // it is being expanded

	expanded [inValue + 1]*expansion
}

type expansion struct {
	text     string
	markup   bool
	faults   []fault.Fault
	declared int // how many entities there were, since a new one may change the result
}

// MarkupEntity returns the entity at which Text has stopped, with its name.
func (sc *Scanner) MarkupEntity(i int) (entity *Entity, name string) {
	name = sc.Src[i+1 : syntax.NameEnd(sc.Src, i+1)]
	return sc.Defs.Entities[name], name
}

func (sc *Scanner) reference(i int, place where) (text string, next int) {
	s := sc.Src
	if b, size := syntax.Predefined(s[i:]); size > 0 {
		return string([]byte{b}), i + size
	}
	if sc.At(i+1) == '#' {
		return sc.CharRef(i)
	}
	end := syntax.NameEnd(s, i+1)
	if sc.At(end) != ';' || end == i+1 {
		return sc.bareAmpersand(i)
	}
	name, next := s[i+1:end], end+1
	written := s[i:next]
	if sc.Defs != nil && sc.Defs.Entities[name] != nil {
		text, markup := sc.entity(sc.Defs.Entities[name], written, i, place)
		if markup {
			return "", i
		}
		return text, next
	}
	if sc.Defs != nil {
		if text, given := sc.Defs.Given[name]; given {
			return text, next
		}
	}
	f := fault.HTMLEntity.At(sc.Base+i, written)
	// A longer result has only a prefix of the name decoded, as in &copyright;
	if text = html.UnescapeString(written); utf8.RuneCountInString(text) > 2 {
		text, f.Kind = written, fault.UndeclaredEntity
	}
	f.Legal = sc.Defs != nil && sc.Defs.Partial
	sc.add(f)
	return text, next
}

func (sc *Scanner) bareAmpersand(i int) (text string, next int) {
	sc.note(fault.BareAmpersand, i)
	return "&", i + 1
}

func (sc *Scanner) entity(e *Entity, written string, i int, place where) (text string, markup bool) {
	switch {
	case e.External:
		f := fault.ExternalEntity.At(sc.Base+i, written)
		f.Legal = place == inText && !e.Unparsed
		sc.add(f)
		return written, false
	case e.Active:
		sc.note(fault.RecursiveEntity, i, written)
		return written, false
	case !sc.Defs.Spend(0):
		return "", false
	}
	x := e.expanded[place]
	if x == nil || x.declared != len(sc.Defs.Entities) {
		x = &expansion{markup: place == inText && strings.Contains(e.Text, "<"), declared: len(sc.Defs.Entities)}
		if !x.markup {
			inner := Scanner{Window: syntax.Window{Src: e.Text}, Defs: sc.Defs, Replacement: true}
			var stop int
			e.Active = true
			x.text, stop = inner.decode(0, len(e.Text), place)
			e.Active = false
			x.markup, x.faults = stop < len(e.Text), inner.faults
		}
		if sc.Defs.Budget >= 0 {
			e.expanded[place] = x
		}
	}
	if x.markup || !sc.Defs.Spend(len(x.text)) {
		return "", x.markup
	}
	for _, f := range x.faults {
		f.Offset = sc.Base + i
		sc.add(f)
	}
	return x.text, false
}

// CharRef reads the character reference at i.
func (sc *Scanner) CharRef(i int) (text string, next int) {
	r, next := sc.CharNumber(i)
	switch {
	case next == i:
		return sc.bareAmpersand(i)
	case syntax.IsChar(r):
	case r <= utf8.MaxRune && !utf16.IsSurrogate(r):
		sc.forbidden(i, r)
	default:
		if low, end := sc.CharNumber(next); utf16.DecodeRune(r, low) != utf8.RuneError {
			sc.note(fault.SurrogateReferences, i)
			return string(utf16.DecodeRune(r, low)), end
		}
		sc.note(fault.NoCharacter, i, sc.Src[i:next])
		return sc.Src[i:next], next
	}
	return string(r), next
}
