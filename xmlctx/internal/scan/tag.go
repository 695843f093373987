package scan

import (
	"math/bits"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
)

// Attr is an attribute.
type Attr = struct{ Name, Value string }

// Tag is the outcome of the strict scanner for start tags.
type Tag struct {
	Name  string
	Attrs []Attr
	Empty bool
	End   int    // after the tag, or at its fault
	Want  string // what should be at End; empty if the tag is good
	Fault string // what is wrong at End, if Want cannot say it
}

// StartTag is the strict scanner for the start tag or empty-element tag whose "<" is at i.
// It fills in tag, because this is the hottest path and a Tag is large.
func (sc *Scanner) StartTag(i int, tag *Tag) bool {
	s := sc.Src
	end := nameEnd(s, i+1)
	if end == i+1 {
		return sc.refuse(tag, end, "a name")
	}
	tag.Name, tag.Attrs, tag.Want = s[i+1:end], nil, ""
	for i = end; ; {
		next := sc.SkipSpace(i)
		if b := sc.at(next); b == '>' {
			tag.Empty, tag.End = false, next+1
			break
		} else if b == '/' && sc.at(next+1) == '>' {
			tag.Empty, tag.End = true, next+2
			break
		}
		if end = nameEnd(s, next); next == i || end == next {
			return sc.refuse(tag, next, `an attribute or the end of the tag`)
		}
		if i = sc.attribute(tag, next, end); i < 0 {
			return false
		}
	}
	if n := len(tag.Attrs); n > 0 {
		if n > 1 {
			if twice := repeated(tag.Attrs); twice >= 0 {
				sc.refuse(tag, i, "each attribute once")
				tag.Fault = "the attribute " + fault.Clip(tag.Attrs[twice].Name) + " is repeated"
				return false
			}
		}
		sc.attrs, tag.Attrs = tag.Attrs[n:], tag.Attrs[:n:n]
	}
	if sc.Defs != nil && len(sc.Defs.Attributes) > 0 {
		tag.Attrs = sc.Defs.complete(tag.Name, tag.Attrs)
	}
	return true
}

// BorrowTag is StartTag for a caller that is done with the attributes before it calls again.
func (sc *Scanner) BorrowTag(i int, tag *Tag) bool {
	if sc.lent == nil {
		sc.lent = make([]Attr, 0, manyAttrs)
	}
	own := sc.attrs
	sc.attrs = sc.lent
	ok := sc.StartTag(i, tag)
	sc.attrs = own
	return ok
}

func (sc *Scanner) refuse(tag *Tag, at int, want string) bool {
	sc.at(at)
	tag.End, tag.Want, tag.Fault = at, want, ""
	return false
}

// attribute adds the attribute with a name to tag, and returns its end, or else -1.
func (sc *Scanner) attribute(tag *Tag, name, nameEnd int) int {
	s, i := sc.Src, sc.SkipSpace(nameEnd)
	if sc.at(i) != '=' {
		sc.refuse(tag, i, `"="`)
		return -1
	}
	i = sc.SkipSpace(i + 1)
	quote := sc.at(i)
	if quote != '"' && quote != '\'' {
		sc.refuse(tag, i, "a quoted value")
		return -1
	}
	end := plainValueEnd(s, i+1, quote)
	value := s[i+1 : end]
	if sc.at(end) != quote {
		for end < len(s) && s[end] != quote && s[end] != '<' {
			end++
		}
		if sc.at(end) != quote {
			sc.refuse(tag, end, "the closing quote")
			return -1
		}
		if value = sc.Value(i+1, end); len(sc.faults) > 0 {
			sc.refuse(tag, sc.faults[0].Offset-sc.Base, "a value")
			tag.Fault, sc.faults = sc.faults[0].Complaint(), sc.faults[:0]
			return -1
		}
	}
	if tag.Attrs == nil {
		// Without a DTD there is no reader, and so no later tag to share a slab with.
		if cap(sc.attrs) < fewAttrs && sc.Defs != nil {
			sc.slab = min(2*sc.slab+2*fewAttrs, maxSlab)
			sc.attrs = make([]Attr, 0, sc.slab)
		}
		tag.Attrs = sc.attrs
	}
	tag.Attrs = append(tag.Attrs, Attr{s[name:nameEnd], value})
	return end + 1
}

const (
	fewAttrs = 4
	maxSlab  = 1 << 8
)

// plainValueEnd skips ASCII that stands for itself in a value. It may stop short near the end of s.
func plainValueEnd(s string, i int, quote byte) int {
	for ; i+8 <= len(s); i += 8 {
		w := word(s, i)
		a := w & lows
		if special := (w | ^(printable(a) & other(a, quote) & other(a, '<') & other(a, '&'))) & highs; special != 0 {
			return i + bits.TrailingZeros64(special)/8
		}
	}
	return i
}

// manyAttrs is where a set of names beats comparing each with each.
const manyAttrs = 16

// repeated returns the index of an attribute with the name of an earlier one, or -1.
func repeated(attrs []Attr) int {
	if len(attrs) > manyAttrs {
		seen := make(map[string]bool, len(attrs))
		for i, attr := range attrs {
			if seen[attr.Name] {
				return i
			}
			seen[attr.Name] = true
		}
		return -1
	}
	for i := 1; i < len(attrs); i++ {
		for j := range i {
			if attrs[i].Name == attrs[j].Name {
				return i
			}
		}
	}
	return -1
}

// complete applies an element's attribute declarations.
func (d *Definitions) complete(element string, attrs []Attr) []Attr {
	defs, given := d.Attributes[element], len(attrs)
	if len(defs) == 0 || !d.Spend(len(defs)*(1+given/manyAttrs)) {
		return attrs
	}
	for _, def := range defs {
		i := slices.IndexFunc(attrs[:given], func(a Attr) bool { return a.Name == def.Name })
		if i >= 0 && def.Tokens {
			attrs[i].Value = Collapse(attrs[i].Value)
		} else if i < 0 && def.HasDefault && d.Spend(len(def.Name)+len(def.Default)) {
			attrs = append(attrs, Attr{def.Name, def.Default})
		}
	}
	return slices.Clip(attrs)
}

// Collapse leaves one space between the tokens of a value, and none around them.
func Collapse(value string) string {
	return strings.Join(strings.FieldsFunc(value, func(r rune) bool { return r == ' ' }), " ")
}

// EndTag is the strict scanner for the end tag of one element. It returns its end, or else -1.
func (sc *Scanner) EndTag(i int, name string) int {
	s, after := sc.Src, i+2+len(name)
	if after >= len(s) {
		sc.Has(i, "</"+name+">")
		return -1
	}
	if s[i] != '<' || s[i+1] != '/' || s[i+2:after] != name {
		return -1
	}
	if after = sc.SkipSpace(after); sc.at(after) != '>' {
		return -1
	}
	return after + 1
}

// EndTagName returns the name in the well-formed end tag at i, if there is one.
func (sc *Scanner) EndTagName(i int) (name string, end int) {
	if sc.Has(i, "</") {
		end = nameEnd(sc.Src, i+2)
		if closer := sc.SkipSpace(end); sc.at(closer) == '>' {
			return sc.Src[i+2 : end], closer + 1
		}
	}
	return "", i
}
