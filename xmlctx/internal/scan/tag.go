package scan

import (
	"math/bits"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// Attr is an attribute.
type Attr = syntax.Attr

// StartTag is the strict scanner for the start tag or empty-element tag whose "<" is at i, with the DTD applied.
func (sc *Scanner) StartTag(i int, tag *syntax.Tag) bool {
	// Without a DTD there is no reader, and so no later tag to share a slab with.
	if cap(sc.attrs) < fewAttrs && sc.Defs != nil {
		sc.slab = min(2*sc.slab+2*fewAttrs, maxSlab)
		sc.attrs = make([]Attr, 0, sc.slab)
	}
	tag.Attrs = sc.attrs
	if !sc.ReadStartTag(i, tag, sc) {
		return false
	}
	if n := len(tag.Attrs); n > 0 {
		sc.attrs, tag.Attrs = tag.Attrs[n:], tag.Attrs[:n:n]
	} else {
		tag.Attrs = nil
	}
	if sc.Defs != nil && len(sc.Defs.Attributes) > 0 {
		tag.Attrs = sc.Defs.complete(tag.Name, tag.Attrs)
	}
	return true
}

// BorrowTag is StartTag for a caller that is done with the attributes before it calls again.
func (sc *Scanner) BorrowTag(i int, tag *syntax.Tag) bool {
	if sc.lent == nil {
		sc.lent = make([]Attr, 0, syntax.ManyAttrs)
	}
	own := sc.attrs
	sc.attrs = sc.lent
	ok := sc.StartTag(i, tag)
	sc.attrs = own
	return ok
}

// StrictValue implements [syntax.Values].
func (sc *Scanner) StrictValue(start int, quote byte) (value string, end int, complaint string) {
	plain := plainValueEnd(sc.Src, start, quote)
	if end = sc.ValueEnd(plain, quote); end == plain || sc.At(end) != quote {
		return sc.Src[start:end], end, ""
	}
	value = sc.Value(start, end)
	if len(sc.faults) > 0 {
		end, complaint = sc.faults[0].Offset-sc.Base, sc.faults[0].Complaint()
		sc.faults = sc.faults[:0]
	}
	return value, end, complaint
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

// complete applies an element's attribute declarations.
func (d *Definitions) complete(element string, attrs []Attr) []Attr {
	defs, given := d.Attributes[element], len(attrs)
	if len(defs) == 0 || !d.Spend(len(defs)*(1+given/syntax.ManyAttrs)) {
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
