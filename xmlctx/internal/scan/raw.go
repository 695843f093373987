package scan

import "github.com/atoll-peg/atoll/xmlctx/internal/fault"

// RawElement makes a start tag the whole element, whose content is text, markup and all.
// Without its end tag the element ends with its record, or where the next record starts.
func (sc *Scanner) RawElement(t *Token) {
	content, end := sc.rawEnd(t.End, t.Name)
	if content == end {
		sc.note(fault.Unclosed, t.Start, t.Name, "with its record")
	}
	t.Kind, t.Text, t.End = Raw, sc.Verbatim(t.End, content), end
	t.Faults = append(t.Faults, sc.TakeFaults()...)
}

func (sc *Scanner) rawEnd(i int, name string) (content, end int) {
	content, end = -1, -1
	recordEnd, nested, isRecord := -1, 0, sc.Place.IsRecord(name)
	for depth := 1; ; {
		at := sc.find("<", i, sc.beyond())
		if at < 0 {
			break
		}
		i = at + 1
		if closed, after := sc.EndTagName(at); closed == name {
			if depth <= 0 {
				sc.note(fault.QuotedEnd, content, name)
			}
			content, end = at, after
			if depth--; depth <= 0 && (isRecord && !sc.QuotesEndTag(at, after, name) || !isRecord && !sc.valueGoesOn(after)) {
				break
			}
		} else if closed != "" && sc.Place.IsRecord(closed) {
			if nested--; nested < 0 && sc.QuotesEndTag(at, after, closed) {
				nested = 0
			} else if nested < 0 && content >= 0 {
				break
			} else if nested < 0 && recordEnd < 0 {
				recordEnd = at
			}
		} else if opened := sc.Src[i:sc.looseNameEnd(i)]; sc.Place.IsRecord(opened) && (nested < 0 || depth <= 0) {
			break
		} else if opened == name && !sc.IsEmptyTag(i) {
			if depth <= 0 || content >= 0 && isRecord {
				break
			}
			depth++
		} else if sc.Place.IsRecord(opened) {
			nested++
		}
	}
	switch {
	case content >= 0:
		return content, end
	case recordEnd >= 0:
		return recordEnd, recordEnd
	default:
		return len(sc.Src), len(sc.Src)
	}
}

// valueGoesOn reports whether what is at i cannot follow a field of a record: text, or the end of nothing that is open.
func (sc *Scanner) valueGoesOn(i int) bool {
	if sc.Place.RecordStart() < 0 {
		return false
	}
	i = sc.SkipSpace(i)
	name, _ := sc.EndTagName(i)
	return i < len(sc.Src) && sc.Src[i] != '<' || name != "" && !sc.Place.IsOpen(name)
}

// MayBeQuoted reports whether the tag at i comes after a word and a space, or after a quote or a bracket.
func (sc *Scanner) MayBeQuoted(i int) bool {
	if i < 2 || sc.Src[:i-1] == ByteOrderMark {
		return false
	}
	b := sc.Src[i-1]
	return b == '`' || b == '"' || b == '\'' || b == '(' || b == ' ' && sc.Src[i-2] > ' ' && sc.Src[i-2] != '>'
}

// QuotesEndTag reports whether the end tag of a record, between two positions, is only quoted in its text:
// the sentence goes on after it, and the record is closed again before another starts.
func (sc *Scanner) QuotesEndTag(start, end int, record string) (quoted bool) {
	if !sc.MayBeQuoted(start) {
		return false
	}
	sc.Glance(func() {
		next := end
		for sc.at(next) == ' ' {
			next++
		}
		if b := sc.at(next); b < ' ' || b == '<' {
			return
		}
		for at, name := 0, "?"; name != "" && !sc.Place.IsRecord(name); {
			at, name, next = sc.NextTag(next, end+quoteReach)
			quoted = name == record && sc.Src[at+1] == '/'
		}
	})
	return quoted
}
