package scan

import (
	"slices"
	"strings"
	"unicode"

	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// This file reads tags whose names XML forbids, which programs make from the titles of columns.

const (
	longestForbiddenName = 100
	// partnerReach is how many tags may lie between the two of a pair that shows such a name to be one.
	partnerReach = 256
	// deepest is how many tags may come before the first end tag among those.
	deepest = 32
)

// forbiddenNameEnd returns the end of what may be such a name at i, which is i if there is none.
func (sc *Scanner) forbiddenNameEnd(i int) int {
	legal := sc.looseNameEnd(i)
	end := legal
	for b := sc.At(end); b != '>' && !sc.Has(end, "/>") && (b != ' ' || !sc.startsAttribute(end+1)); b = sc.At(end) {
		if end++; b < ' ' || b == 0x7F || strings.IndexByte(`<="\`, b) >= 0 || end-i > longestForbiddenName {
			return i
		}
	}
	name := strings.TrimRight(sc.Src[i:end], " ")
	// The keys that JSON has for other things stay free.
	if len(name) <= legal-i || name[0] == ' ' || name[0] == '@' || slices.Contains([]string{"#text", "#xml", "#repairs"}, name) ||
		strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsGraphic(r) }) {
		return i
	}
	return i + len(name)
}

func (sc *Scanner) forbiddenStartTag(i int, t *Token) bool {
	end := sc.forbiddenNameEnd(i + 1)
	if end == i+1 {
		return false
	}
	written := sc.Src[i+1 : end]
	t.Kind, t.Name = Start, sc.looseName(i+1, end)
	attrs := looseAttrs{sc: sc, token: t, settled: end}
	switch {
	case !attrs.read(end):
	case sc.Place.IsRecord(t.Name),
		t.Kind == Start && sc.hasEndTag(i, t.End, written),
		t.Kind == Empty && (sc.Place.HasHad(t.Name) || sc.hasEndTagNearby(t.End, written)),
		t.Kind == Empty && !strings.Contains(written, " ") && sc.followsTag(i) && sc.At(sc.SkipSpace(t.End)) == '<':
		sc.note(fault.ForbiddenName, i, t.Name, syntax.Clip(LegalName(t.Name)))
		return true
	}
	*t, sc.faults = Token{Start: i}, sc.faults[:0]
	return false
}

func (sc *Scanner) forbiddenEndTag(i int, t *Token) bool {
	end := sc.forbiddenNameEnd(i + len("</"))
	closer := sc.SkipSpace(end)
	if end == i+len("</") || sc.At(closer) != '>' {
		return false
	}
	if name := sc.looseName(i+len("</"), end); sc.Place.IsOpen(name) {
		t.Kind, t.Name, t.End = End, name, closer+1
		return true
	}
	sc.faults = sc.faults[:0]
	return false
}

// hasEndTag reports whether the start tag between two positions has a partner in its record.
func (sc *Scanner) hasEndTag(start, end int, name string) bool {
	i, endTags := end, false
	for tags := range partnerReach {
		if i = sc.find("<", i, sc.beyond()); i < 0 || tags > deepest && !endTags || sc.Has(i, sc.Src[start:end]) {
			return false
		}
		if i++; sc.At(i) != '/' {
			continue
		}
		if sc.Has(i+1, name) && sc.At(sc.SkipSpace(i+1+len(name))) == '>' {
			return true
		}
		endTags = true
		if sc.Place.IsRecord(sc.Src[i+1:sc.looseNameEnd(i+1)]) && sc.Place.RecordStart() >= 0 {
			return false
		}
	}
	return endTags && sc.followsTag(start) && sc.At(sc.SkipSpace(end)) == '<' // it holds much
}

func (sc *Scanner) hasEndTagNearby(i int, name string) (found bool) {
	sc.Glance(func() { found = sc.find("</"+name+">", i, i+nearby) >= 0 })
	return found
}

// ForbiddenName returns the name in the start or end tag at i if XML forbids it, or else "". It does not look for a partner.
func (sc *Scanner) ForbiddenName(i int) string {
	if i++; sc.At(i) == '/' {
		i++
	}
	return sc.Src[i:sc.forbiddenNameEnd(i)]
}

// valueAfterName reads a tag such as <function=shell>, which some language models write.
func (sc *Scanner) valueAfterName(i int, t *Token) bool {
	equals := syntax.NameEnd(sc.Src, i+1)
	if equals == i+1 || sc.At(equals) != '=' {
		return false
	}
	end := equals + 1
	for b := sc.At(end); b != '>'; b = sc.At(end) {
		if end++; b < ' ' || b == '<' || b == '=' || end-equals > longestForbiddenName {
			return false
		}
	}
	name, kind, from, to := sc.Src[i+1:equals], Start, equals+1, end
	if sc.Src[to-1] == '/' {
		kind, to = Empty, to-1
	}
	if quote := sc.Src[from]; to-from >= 2 && (quote == '"' || quote == '\'') && sc.Src[to-1] == quote {
		from, to = from+1, to-1
	}
	if from == to || !sc.followsTag(i) && Indent(sc.Src[:i]) < 0 && !sc.Place.IsRecord(name) && !sc.hasEndTag(i, end+1, name) {
		return false
	}
	t.Kind, t.Name, t.Attrs, t.End = kind, name, []Attr{{"name", sc.Value(from, to)}}, end+1
	sc.note(fault.ValueAfterName, i, name)
	return true
}

// IsName reports whether XML allows a name.
func IsName(name string) bool { return name != "" && syntax.NameEnd(name, 0) == len(name) }

// LegalName returns a name that XML allows: "_1st" for "1st", and "first_name" for "first name".
func LegalName(name string) string {
	if IsName(name) {
		return name
	}
	name = strings.Map(func(r rune) rune {
		if r == ':' || !syntax.IsNameChar(r) {
			return '_'
		}
		return r
	}, name)
	if !IsName(name) {
		return "_" + name
	}
	return name
}
