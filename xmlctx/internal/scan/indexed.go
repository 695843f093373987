package scan

import (
	"unicode/utf8"

	"github.com/atoll-peg/atoll/xmlctx/internal/stops"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// This file has the scanners that go by an index of the stops in the window.

// plainBytes is the ASCII that stands for itself in each kind of run. Of "]]>", text stops at the rarer byte.
var plainBytes = stops.NewSets(func(run stops.Run, b byte) bool {
	switch run {
	case stops.Text:
		return b >= ' ' && b != '<' && b != '&' && b != '>' || b == '\n' || b == '\t'
	case stops.Value:
		return b >= ' ' && b != '<' && b != '&' && b != '"' && b != '\''
	default:
		return syntax.ASCIINameChar[b]
	}
})

// IndexAt returns an index that covers a position in Src.
func (sc *Scanner) IndexAt(i int) *stops.Index {
	x := sc.index()
	if !x.Covers(i) {
		x.Cover(plainBytes, sc.Src, i)
	}
	return x
}

func (sc *Scanner) index() *stops.Index {
	if sc.Index == nil {
		sc.Index = new(stops.Index)
	}
	sc.Index.Use(sc.Src)
	return sc.Index
}

// textEnd returns the end of the text from start on that stands for itself. Up to i it has no stop.
func (sc *Scanner) textEnd(start, i int) int {
	for s, x := sc.Src, sc.index(); i < len(s); {
		if !x.Covers(i) {
			x.Cover(plainBytes, s, i)
		}
		place := x.End(stops.Text, uint(i-x.From))
		switch i = x.From + int(place); {
		case place == x.Size:
		case s[i] == '>':
			if i-start >= len("]]") && s[i-1] == ']' && s[i-2] == ']' {
				return i - len("]]")
			}
			i++
		case s[i] < utf8.RuneSelf:
			return i
		default:
			next := wideEnd(s, i)
			if next == i {
				return i
			}
			i = next
		}
	}
	return i
}

// StartsPlainName reports whether b is ASCII that can start a name.
func StartsPlainName(b byte) bool { return syntax.ASCIINameStart[b] }

// PlainAttrs reads on from the place after the name in a start tag, and returns the place after the tag.
// If that has references or odd spaces the result is 0, and what has been added to attrs is of no use.
func PlainAttrs(x *stops.Index, place uint, attrs *[]AttrSpans) uint {
	first := len(*attrs)
	for sizes := uint64(0); ; { // a bit for the size of each name, since few in a tag are equally long
		name, b := place, x.At(place)
		for syntax.IsSpace(b) {
			name++
			b = x.At(name)
		}
		switch {
		case b == '>':
			return name + 1
		case b == '/' && x.At(name+1) == '>':
			return name + 2
		case name == place || !syntax.ASCIINameStart[b]:
			return 0
		}
		equals := x.End(stops.Name, name)
		quote := x.At(equals + 1)
		if x.At(equals) != '=' || quote != '"' && quote != '\'' {
			return 0
		}
		closer := x.End(stops.Value, equals+2)
		for ; x.At(closer) != quote; closer = x.End(stops.Value, closer+1) {
			if x.At(closer) != quote^'"'^'\'' {
				return 0
			}
		}
		size := uint64(1) << ((equals - name) % 64)
		if sizes&size != 0 && mayRepeat(x, (*attrs)[first:], name, equals-name) {
			return 0
		}
		*attrs = append(*attrs, AttrSpans{SpanAt(x, name, equals), SpanAt(x, equals+2, closer)})
		place, sizes = closer+1, sizes|size
	}
}

// SpanAt returns the span between two places.
func SpanAt(x *stops.Index, start, end uint) Span {
	return Span{uint32(x.From) + uint32(start), uint32(end - start)}
}

func mayRepeat(x *stops.Index, attrs []AttrSpans, name, size uint) bool {
	for i := range attrs {
		if other := attrs[i].Name; uint(other.Size) == size && x.Same(uint(other.Start)-uint(x.From), name, size) {
			return true
		}
	}
	return len(attrs) >= syntax.ManyAttrs
}
