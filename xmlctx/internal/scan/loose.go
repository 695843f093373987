package scan

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// looseStartTag reads a damaged start tag. It fails on what is more likely a comparison in text.
func (sc *Scanner) looseStartTag(i int, t *Token) bool {
	end := sc.looseNameEnd(i + 1)
	if b := sc.at(end); end == i+1 || b != '>' && b != '/' && b != '<' && !IsSpace(b) {
		return false
	}
	t.Kind, t.Name = Start, sc.looseName(i+1, end)
	attrs := looseAttrs{sc: sc, token: t, settled: end}
	closed := attrs.read(end)
	if !closed {
		t.End, t.Attrs = attrs.settled, t.Attrs[:attrs.kept]
		sc.faults = slices.DeleteFunc(sc.faults, func(f Fault) bool { return f.Offset-sc.Base > t.End })
		if sc.Has(t.End, "/") {
			t.Kind, t.End = Empty, t.End+1
		}
		if t.End == end && sc.at(end) == ' ' {
			t.End++
		}
		sc.note(t.End, Structure, "<"+Clip(t.Name)+` lacks its ">"`, "added")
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
	return sc.SkipSpace(end) == next && sc.at(next+1) != '/' && sc.followsTag(i)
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
		switch b := sc.at(next); {
		case b == '>':
			t.End = next + 1
			return true
		case b == '/' && sc.at(sc.SkipSpace(next+1)) == '>':
			if t.Kind, t.End = Empty, sc.SkipSpace(next+1)+1; t.End > next+2 {
				sc.note(next, Character, `space inside "/>"`, "ignored")
			}
			return true
		case end > next:
			i = a.attribute(i, next, end)
		case b == '<' || next == len(sc.Src) || a.kept == 0:
			return false
		default:
			_, size := utf8.DecodeRuneInString(sc.Src[next:])
			i = next + size
			sc.note(next, Lost, `stray "`+strings.ToValidUTF8(sc.Src[next:i], "?")+`" in <`+Clip(t.Name)+">", "left out")
		}
	}
	return false
}

func (a *looseAttrs) attribute(before, start, end int) (next int) {
	sc := a.sc
	attr := Attr{Name: sc.looseName(start, end)}
	equals := sc.SkipSpace(end)
	if sc.at(equals) != '=' {
		sc.note(start, Structure, "the attribute "+Clip(attr.Name)+" has no value", "read as empty")
		a.add(attr, start)
		return end
	}
	if before == start {
		sc.note(start, Character, "no space before the attribute "+Clip(attr.Name), "added")
	}
	attr.Value, next = sc.looseValue(equals+1, attr.Name, a.token.Name)
	a.add(attr, start)
	a.settled, a.kept = next, len(a.token.Attrs)
	return next
}

func (a *looseAttrs) add(attr Attr, at int) {
	t := a.token
	if a.seen == nil && len(t.Attrs) == manyAttrs {
		a.seen = map[string]bool{}
		for _, earlier := range t.Attrs {
			a.seen[earlier.Name] = true
		}
	}
	if a.seen[attr.Name] || a.seen == nil && slices.ContainsFunc(t.Attrs, func(b Attr) bool { return b.Name == attr.Name }) {
		a.sc.note(at, Lost, "the attribute "+Clip(attr.Name)+" is repeated", `the first stands, and "`+Clip(attr.Value)+`" is left out`)
		return
	}
	if t.Attrs = append(t.Attrs, attr); a.seen != nil {
		a.seen[attr.Name] = true
	}
}

func (sc *Scanner) looseValue(afterEquals int, name, element string) (value string, next int) {
	i := sc.SkipSpace(afterEquals)
	complain := func(problem, remedy string) { sc.note(i, Structure, "the value of "+Clip(name)+" "+problem, remedy) }
	if quote := sc.at(i); quote == '"' || quote == '\'' {
		end, closed := sc.quotedEnd(i+1, quote)
		if next = end; !closed {
			complain("lacks its closing quote", "added")
		} else if next++; strings.IndexByte(sc.Src[i+1:end], quote) >= 0 {
			complain("has quotes inside it", keptAsText)
		}
		return sc.Value(i+1, end), next
	}
	for _, curly := range [...][2]string{{"“", "”"}, {"”", "”"}, {"‘", "’"}, {`\"`, `\"`}} {
		if start := i + len(curly[0]); sc.Has(i, curly[0]) {
			if end := sc.find(curly[1], start, start+nearby); end >= 0 && !strings.Contains(sc.Src[start:end], "<") {
				complain("has the wrong kind of quotes", "read as quotes")
				return sc.Value(start, end), end + len(curly[1])
			}
		}
	}
	if i > afterEquals && sc.startsAttribute(i) {
		complain("is missing", "read as empty")
		return "", afterEquals
	}
	end, next := sc.unquotedEnd(i, element)
	complain("lacks quotes", "added")
	return sc.Value(i, end), next
}

// startsAttribute reports whether a name, "=" and a quote are at i.
func (sc *Scanner) startsAttribute(i int) bool {
	end := sc.looseNameEnd(i)
	equals := sc.SkipSpace(end)
	if end == i || sc.at(equals) != '=' {
		return false
	}
	quote := sc.at(sc.SkipSpace(equals + 1))
	return quote == '"' || quote == '\''
}

// mayFollowValue reports whether the tag can go on at i.
func (sc *Scanner) mayFollowValue(i int) bool {
	next := sc.SkipSpace(i)
	if end := sc.looseNameEnd(next); end > next {
		return next > i && sc.at(sc.SkipSpace(end)) == '=' || sc.startsAttribute(next)
	}
	return next == len(sc.Src) || sc.at(next) == '>' || sc.Has(next, "/>")
}

// startsTag reports whether the "<" at i looks like the start of a tag, and returns its name.
func (sc *Scanner) startsTag(i int) (name string, ok bool) {
	if i++; sc.at(i) == '/' {
		i++
	}
	end := sc.looseNameEnd(i)
	b := sc.at(end)
	return sc.Src[i:end], end > i && (b == '>' || b == '/' || IsSpace(b)) || end == i && (b == '!' || b == '?')
}

// quotedEnd finds the end of a value that starts at i, after a quote.
func (sc *Scanner) quotedEnd(start int, quote byte) (end int, closed bool) {
	var (
		lost       = -1 // where the value ends if its closing quote is lost
		doubtful   = -1 // a quote that the tag cannot go on after
		afterTag   bool // a ">" has been passed that may have ended the tag
		insideTag  bool // of a tag in the value, which HTML in an attribute has
		seenQuotes bool
		seenTags   bool
	)
search:
	for end = start; end < len(sc.Src) && (!seenQuotes && !seenTags || end < lost+nearby); end++ {
		switch b := sc.Src[end]; {
		case b == quote:
			if (!insideTag || !seenQuotes) && sc.mayFollowValue(end+1) && (sc.Src[end-1] != '=' || lost < 0 || !sc.hasValueAt(end)) {
				return end, true
			}
			if !insideTag && sc.Src[end-1] == '=' && lost >= 0 {
				break search
			}
			if seenQuotes = true; !afterTag && !insideTag {
				doubtful, lost = end, end
			}
		case b == '>' && insideTag:
			insideTag = false
		case b == '>' && !afterTag:
			if afterTag = true; lost < 0 {
				if lost = end; end > start && sc.Src[end-1] == '/' {
					lost--
				}
			}
		case b == '<':
			if name, ok := sc.startsTag(end); ok {
				unfinished := insideTag // markup in a value would be whole
				if insideTag, seenTags = true, true; lost < 0 {
					lost = end
				}
				if afterTag || unfinished || sc.Place.IsRecord(name) && Indent(sc.Src[start:end]) >= 0 || sc.Src[end+1] == '/' && sc.Place.IsOpen(name) {
					break search
				}
			}
		case lost < 0 && IsSpace(b) && sc.startsAttribute(end+1):
			lost = end
		}
	}
	sc.at(end)
	if doubtful >= 0 {
		return doubtful, true
	}
	if lost < 0 {
		lost = end
	}
	return start + len(strings.TrimRight(sc.Src[start:lost], Space)), false
}

// hasValueAt reports whether the quote at i is better read as the start of a value.
func (sc *Scanner) hasValueAt(i int) bool {
	end := sc.find(sc.Src[i:i+1], i+1, i+nearby)
	return end >= 0 && !strings.ContainsAny(sc.Src[i:end], "<=") && sc.mayFollowValue(end+1)
}

// unquotedEnd finds the end of a value with no opening quote. It takes words until the tag can go on.
func (sc *Scanner) unquotedEnd(start int, element string) (end, next int) {
	firstWord := -1
	for end = start; end < len(sc.Src); end++ {
		switch b := sc.Src[end]; {
		case b == '"' || b == '\'':
			if sc.mayFollowValue(end + 1) {
				return end, end + 1
			}
		case b == '>':
			// The slash of href=/a/> is part of the value if the element has an end tag.
			if following := sc.find("<", end, end+nearby); end > start && sc.Src[end-1] == '/' && (following < 0 || sc.EndTag(following, element) < 0) {
				end--
			}
			return end, end
		case b == '<' || firstWord >= 0 && end > firstWord+nearby:
			if firstWord >= 0 {
				end = firstWord
			}
			return end, end
		case IsSpace(b) && (end == start || !IsSpace(sc.Src[end-1])):
			if sc.mayFollowValue(end) {
				return end, end
			}
			if firstWord < 0 {
				firstWord = end
			}
		}
	}
	sc.at(end)
	return end, end
}
