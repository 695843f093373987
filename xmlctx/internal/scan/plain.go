package scan

import "github.com/atoll-peg/atoll/xmlctx/internal/syntax"

// This file has the scanners for what most XML consists of. They give only positions, and leave
// anything unusual to the full ones.

// Span is a stretch of Src.
type Span struct{ Start, Size uint32 }

// SpanOf returns the span between two positions.
func SpanOf(start, end int) Span { return Span{uint32(start), uint32(end - start)} }

// AttrSpans is an attribute.
type AttrSpans struct{ Name, Value Span }

// PlainContent returns the end of the text at i that stands for itself, and whether a tag follows it.
func (sc *Scanner) PlainContent(i int) (end int, whole bool) {
	s := sc.Src
	end = i
	if uint(i) >= uint(len(s)) || s[i] != '<' {
		end = plainEnd(s, i)
	}
	return end, end+1 < len(s) && s[end] == '<' && s[end+1] != '!' && s[end+1] != '?'
}

// NameAt returns the name in the start tag at i, or what the window has of it.
func (sc *Scanner) NameAt(i int) string {
	if i < len(sc.Src) && sc.Src[i] == '<' {
		return sc.Src[i+1 : syntax.NameEnd(sc.Src, i+1)]
	}
	return ""
}

// PlainName returns the name of ASCII letters in the start tag at i, if something follows it in the window.
func (sc *Scanner) PlainName(i int) string {
	if end := syntax.ASCIINameEnd(sc.Src, i+1); end < len(sc.Src) && sc.Src[i] == '<' {
		return sc.Src[i+1 : end]
	}
	return ""
}

// IsPlainTag reports whether a start or end tag with nothing but a name is at i.
func (sc *Scanner) IsPlainTag(i int) bool {
	s, name := sc.Src, i+1
	if name < len(s) && s[name] == '/' {
		name++
	}
	end := syntax.ASCIINameEnd(s, name)
	return end > name && end < len(s) && s[end] == '>' && s[i] == '<'
}
