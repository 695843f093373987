package scan

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// looseStartTag reads a damaged start tag. It fails on what is more likely a comparison in text.
func (sc *Scanner) looseStartTag(i int, t *Token) bool {
	end := sc.looseNameEnd(i + 1)
	if b := sc.At(end); end == i+1 || b != '>' && b != '/' && b != '<' && !syntax.IsSpace(b) {
		return false
	}
	t.Kind, t.Name = Start, sc.looseName(i+1, end)
	attrs := looseAttrs{sc: sc, token: t, settled: end}
	closed := attrs.read(end)
	if !closed {
		t.End, t.Attrs = attrs.settled, t.Attrs[:attrs.kept]
		sc.faults = slices.DeleteFunc(sc.faults, func(f fault.Fault) bool { return f.Offset-sc.Base > t.End })
		if sc.Has(t.End, "/") {
			t.Kind, t.End = Empty, t.End+1
		}
		if t.End == end && sc.At(end) == ' ' {
			t.End++
		}
		sc.note(fault.UnfinishedTag, t.End, t.Name, "<")
	}
	// Without a value in it, only what is around it shows that this is a tag.
	switch {
	case attrs.kept > 0:
	case !closed && !sc.standsAlone(i, end, t.Name):
		return false
	case closed && t.Kind == Start && len(t.Attrs) > 0 && sc.find("</"+sc.Src[i+1:end]+">", end, end+nearby) < 0:
		return false
	}
	if sc.Defs != nil {
		t.Attrs = sc.Defs.complete(t.Name, t.Attrs)
	}
	return true
}

// standsAlone reports whether a tag with neither values nor ">" is followed by its own end tag,
// or else is neither preceded nor followed by text.
func (sc *Scanner) standsAlone(i, end int, name string) bool {
	next := sc.find("<", end, end+nearby)
	if next < 0 {
		return false
	}
	if sc.EndTag(next, name) >= 0 {
		return !sc.Place.IsOpen(name) || sc.followsTag(i)
	}
	return sc.SkipSpace(end) == next && sc.At(next+1) != '/' && sc.followsTag(i)
}

func (sc *Scanner) followsTag(i int) bool {
	before := strings.TrimRight(sc.Src[max(i-lookBehind, 0):i], Space)
	return before == "" || before[len(before)-1] == '>'
}

// lookBehind is less than what a stream keeps of the input before an item.
const lookBehind = 200

// looseAttrs reads the attributes of a damaged tag.
type looseAttrs struct {
	sc      *Scanner
	token   *Token
	seen    map[string]bool // once there are many
	settled int             // the end of the last attribute with a value
	kept    int             // how many attributes lie before settled
}

// read reports whether it found the end of the tag.
func (a *looseAttrs) read(i int) (closed bool) {
	sc, t := a.sc, a.token
	for i-a.settled < nearby {
		next := sc.SkipSpace(i)
		end := sc.looseNameEnd(next)
		switch b := sc.At(next); {
		case b == '>':
			t.End = next + 1
			return true
		case b == '/' && sc.At(sc.SkipSpace(next+1)) == '>':
			if t.Kind, t.End = Empty, sc.SkipSpace(next+1)+1; t.End > next+2 {
				sc.note(fault.SpaceInTag, next, "", `inside "/>"`)
			}
			return true
		case end > next:
			i = a.attribute(i, next, end)
		case sc.Has(next, commentOpener) && sc.mayFollowValue(next):
			i = sc.skipCommentsInTag(next)
			a.settled, a.kept = i, len(t.Attrs)
			sc.note(fault.CommentInTag, next, t.Name)
		case b == '<' || next == len(sc.Src) || a.kept == 0:
			return false
		default:
			_, size := utf8.DecodeRuneInString(sc.Src[next:])
			i = next + size
			sc.note(fault.StrayInTag, next, t.Name, strings.ToValidUTF8(sc.Src[next:i], "?"))
		}
	}
	return false
}

func (a *looseAttrs) attribute(before, start, end int) (next int) {
	sc := a.sc
	attr := Attr{Name: sc.looseName(start, end)}
	equals := sc.SkipSpace(end)
	if sc.At(equals) != '=' {
		sc.note(fault.ValuelessAttr, start, attr.Name)
		a.add(attr, start)
		return end
	}
	if before == start && !syntax.IsSpace(sc.Src[start-1]) {
		sc.note(fault.MissingSpace, start, attr.Name, "before the attribute ")
	}
	attr.Value, next = sc.looseValue(equals+1, attr.Name, a.token.Name)
	a.add(attr, start)
	a.settled, a.kept = next, len(a.token.Attrs)
	return next
}

func (a *looseAttrs) add(attr Attr, at int) {
	t := a.token
	if a.seen == nil && len(t.Attrs) == syntax.ManyAttrs {
		a.seen = map[string]bool{}
		for _, earlier := range t.Attrs {
			a.seen[earlier.Name] = true
		}
	}
	if a.seen[attr.Name] || a.seen == nil && slices.ContainsFunc(t.Attrs, func(b Attr) bool { return b.Name == attr.Name }) {
		a.sc.note(fault.RepeatedAttr, at, attr.Name, syntax.Clip(attr.Value))
		return
	}
	t.Attrs = append(t.Attrs, attr)
	if a.seen != nil {
		a.seen[attr.Name] = true
	}
}
