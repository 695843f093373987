package scan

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
	if end = i; uint(i) >= uint(len(s)) || s[i] != '<' {
		end = plainEnd(s, i)
	}
	return end, end+1 < len(s) && s[end] == '<' && s[end+1] != '!' && s[end+1] != '?'
}

// PlainTag is StartTag for a tag that has no references, no declared attributes and no odd spaces.
// For any other, end is negative, and what it has added to attrs is of no use.
func (sc *Scanner) PlainTag(i int, attrs *[]AttrSpans) (afterName, end int) {
	s := sc.Src
	afterName = asciiNameEnd(s, i+1)
	if afterName == i+1 || s[i] != '<' || len(sc.Defs.Attributes) > 0 && sc.Defs.Attributes[s[i+1:afterName]] != nil {
		return 0, -1
	}
	first := len(*attrs)
	for i = afterName; i+1 < len(s); {
		name := i
		for name+2 < len(s) && IsSpace(s[name]) {
			name++
		}
		if s[name] == '>' {
			return afterName, name + 1
		}
		if s[name] == '/' && s[name+1] == '>' {
			return afterName, name + 2
		}
		equals := asciiNameEnd(s, name)
		if name == i || equals == name || equals+1 >= len(s) || s[equals] != '=' || len(*attrs)-first == manyAttrs {
			break
		}
		quote := s[equals+1]
		closer := plainValueEnd(s, equals+2, quote)
		if quote != '"' && quote != '\'' || closer >= len(s) || s[closer] != quote || hasAttr(s, (*attrs)[first:], s[name:equals]) {
			break
		}
		*attrs, i = append(*attrs, AttrSpans{SpanOf(name, equals), SpanOf(equals+2, closer)}), closer+1
	}
	return 0, -1
}

// PlainEndTag is EndTag for a tag with no space in it.
func PlainEndTag(s string, i int, name string) (end int) {
	if end = i + len("</>") + len(name); end <= len(s) && s[i:i+2] == "</" && s[end-1] == '>' && s[i+2:end-1] == name {
		return end
	}
	return -1
}

func hasAttr(s string, attrs []AttrSpans, name string) bool {
	for i := range attrs {
		if other := attrs[i].Name; int(other.Size) == len(name) && s[other.Start] == name[0] && s[other.Start:][:len(name)] == name {
			return true
		}
	}
	return false
}

// PlainName returns the name of ASCII letters in the start tag at i, if something follows it in the window.
func (sc *Scanner) PlainName(i int) string {
	if end := asciiNameEnd(sc.Src, i+1); end < len(sc.Src) && sc.Src[i] == '<' {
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
	end := asciiNameEnd(s, name)
	return end > name && end < len(s) && s[end] == '>' && s[i] == '<'
}
