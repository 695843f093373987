package scan

import (
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// RawElement makes a start tag the whole element, whose content is text, markup and all. Without its
// end tag the element ends with its parent, or where the next record or the next of its own name
// starts. In SGML it is then a leaf, and ends at the next tag.
func (sc *Scanner) RawElement(t *Token, sgml bool) {
	search := rawSearch{Scanner: sc, tag: t, isRecord: sc.Place.IsRecord(t.Name), depth: 1, started: map[string]int{}, last: noEnd, beforeNext: noEnd, misspelt: noEnd, next: -1, outerEnd: -1, own: -1}
	search.mayBeLeaf = sgml && !search.isRecord
	search.sibling = sc.elementBefore(t.Start)
	search.run()
	found := search.result()
	t.Kind, t.Text, t.End = Raw, sc.Verbatim(t.End, found.content), found.end
	t.Faults = append(t.Faults, sc.TakeFaults()...)
}

// rawEnd is where the content of an element ends, and where its end tag does.
type rawEnd struct{ content, end int }

var noEnd = rawEnd{-1, -1}

// rawSearch looks for the end tag that balances a start tag, and notes where else the element could end.
// A position is -1 until it is found.
type rawSearch struct {
	*Scanner
	tag                 *Token
	isRecord, mayBeLeaf bool
	sibling             string // the field before it in its record, as a key is before its value

	depth, nested int // how many are open: elements of its own name, and records inside it

	started map[string]int // the other elements that are open in it

	last       rawEnd // the last end tag of its name
	own        int    // the first start tag of its name
	next       int    // the first tag that may start the next record, or the next element of its name or of its sibling's
	beforeNext rawEnd // what last was there
	outerEnd   int    // the first end tag of its record, or of another element around it
	misspelt   rawEnd // the first end tag that is almost its own, and closes nothing
	// The next of its name may be in a new parent, if the last one has lost its end tag too.
	reopened     int
	reopenedName string
	afterInner   int // the end of the last record inside it, or of an element around it
}

// maxRawDepth keeps a row of unclosed elements from each costing a search to the horizon.
const maxRawDepth = 16

// maxStarted bounds the names that one search counts.
const maxStarted = 1 << 10

func (r *rawSearch) run() {
	for i, goesOn := r.tag.End, true; goesOn; {
		found := strings.IndexByte(r.Src[i:], '<')
		if found < 0 {
			// A live stream that has since sent whole records, or the end of its parent, has most likely left this one behind.
			isLeftBehind := (r.next >= 0 || r.outerEnd >= 0) && r.depth > 0 && r.afterInner > 0 && Trim(r.Src[r.afterInner:]) == ""
			r.Starved = r.Starved || !isLeftBehind || r.Place.OutlastsDoubt()
			return
		}
		at := i + found
		if r.Broken && (r.next >= 0 && at > r.next+Horizon || r.depth > maxRawDepth && (r.next >= 0 || r.mayBeLeaf)) {
			return
		}
		if closed, after := r.EndTagName(at); closed != "" {
			goesOn = r.takeEnd(closed, at, after)
		} else if r.At(at+1) == '/' {
			r.takeBrokenEnd(at)
		} else {
			goesOn = r.takeStart(r.Src[at+1:r.looseNameEnd(at+1)], at)
		}
		i = at + 1
	}
}

func (r *rawSearch) takeEnd(name string, at, after int) (goesOn bool) {
	switch {
	case name == r.tag.Name:
		return r.takeOwnEnd(at, after)
	case r.started[name] > 0:
		r.started[name]--
	case !r.Place.IsRecord(name):
		r.takeOtherEnd(name, at, after)
	case r.nested > 0:
		r.nested, r.afterInner = r.nested-1, after
	case r.QuotesEndTag(at, after, name):
		r.nested = 0
	case r.last != noEnd:
		return false
	default:
		r.nested--
		if r.outerEnd < 0 {
			r.outerEnd = at
		}
		return !r.mayBeLeaf
	}
	return true
}

func (r *rawSearch) takeOwnEnd(at, after int) (goesOn bool) {
	if r.depth <= 0 {
		if between := r.Src[r.last.end:at]; IsBlank(between) || !r.MayBeQuoted(r.last.content) && IsLineOfItsOwn(between) {
			return false // it is doubled, or the next value has lost its start tag
		}
		r.note(fault.QuotedEnd, r.last.content, r.tag.Name)
	}
	r.last, r.depth = rawEnd{at, after}, r.depth-1
	if !r.isRecord {
		return r.depth > 0 || r.valueGoesOn(after)
	}
	r.afterInner = after
	return r.depth > 0 || r.QuotesEndTag(at, after, r.tag.Name)
}

// IsLineOfItsOwn reports whether text starts on a new line, and has neither a tag nor another line break.
func IsLineOfItsOwn(text string) bool {
	value := strings.TrimLeft(text, Space)
	return strings.Contains(text[:len(text)-len(value)], "\n") && !strings.ContainsAny(value, "<\n")
}

// takeOtherEnd is for an end tag whose start tag is not in the element.
func (r *rawSearch) takeOtherEnd(name string, at, after int) {
	switch {
	case r.MayBeQuoted(at) && FollowsWord(r.At(after)):
	case !r.Place.IsOpen(name):
		r.noteIfMisspelt(name, at, after)
	case r.outerEnd < 0:
		r.outerEnd, r.afterInner = at, after
	}
}

// takeBrokenEnd is for such as `</ value>`, `</value">` and `</value`.
func (r *rawSearch) takeBrokenEnd(at int) {
	start := r.SkipSpace(at + len("</"))
	end := r.looseNameEnd(start)
	after := end
	for b := r.At(after); b >= ' ' && b != '<' && b != '>' && after < end+longestForbiddenName; b = r.At(after) {
		after++
	}
	if r.At(after) == '>' {
		r.noteIfMisspelt(r.Src[start:end], at, after+1)
	} else if after == end && end < len(r.Src) {
		r.noteIfMisspelt(r.Src[start:end], at, end)
	}
}

func (r *rawSearch) noteIfMisspelt(name string, at, after int) {
	const shortest = 3 // of a name that has lost its end, as "param" has
	isLikeOwn := Alike(name, r.tag.Name) || len(name) >= shortest && strings.HasPrefix(r.tag.Name, name)
	if isLikeOwn && r.misspelt == noEnd && r.own < 0 && r.next < 0 && r.outerEnd < 0 {
		r.misspelt = rawEnd{at, after}
	}
}

func (r *rawSearch) takeStart(name string, at int) (goesOn bool) {
	isRecord, isOwn := r.Place.IsRecord(name), name == r.tag.Name
	switch {
	case !isRecord && !isOwn:
		r.takeOtherStart(name, at)
		return true
	case isOwn && (r.outerEnd >= 0 || r.misspelt != noEnd) && r.depth == 1 && !r.standsInText(at, false):
		return false // the end tag to come is that of the next one
	case isRecord && (r.nested < 0 || r.depth <= 0):
		return false
	case r.IsEmptyTag(at + 1):
		if isRecord && r.next < 0 {
			r.next, r.beforeNext = at, r.last
		}
		return true
	case r.depth <= 0, isOwn && isRecord && r.last != noEnd && r.next < 0:
		return false
	case isRecord && r.Broken && r.next >= 0 && r.depth > 1 && (r.nested > 0 || isOwn):
		return false // another is interrupted, and will make this search itself
	}
	isBare := r.At(at+len("<")+len(name)) == '>'
	if r.next < 0 && !r.standsInText(at, false) && (isRecord || !isBare || Indent(r.Src[:at]) >= 0) {
		r.next, r.beforeNext = at, r.last
		if r.started[r.reopenedName] > 0 {
			r.next = r.reopened
		}
	}
	if !isOwn {
		r.nested++
	} else if r.depth++; r.own < 0 {
		r.own = at
	}
	return true
}

func (r *rawSearch) takeOtherStart(name string, at int) {
	if name == "" || r.IsEmptyTag(at+1) {
		return
	}
	switch {
	case r.next >= 0 || r.standsInText(at, false):
	case name == r.sibling:
		r.next, r.beforeNext = at, r.last
	case r.started[r.reopenedName] == 0 && r.Place.IsOpen(name):
		r.reopened, r.reopenedName = at, name
	}
	if len(r.started) < maxStarted || r.started[name] > 0 {
		r.started[name]++
	}
}

// elementBefore returns the name in the end tag that comes just before a position, or "".
func (sc *Scanner) elementBefore(i int) string {
	from := max(i-lookBehind, sc.Place.RecordStart(), 0)
	if last := strings.LastIndexByte(sc.Src[from:max(i, from)], '<'); last >= 0 {
		name, _ := sc.EndTagName(from + last)
		return name
	}
	return ""
}

// result notes a fault for any end but the balancing end tag, and that of a leaf in SGML.
func (r *rawSearch) result() rawEnd {
	if r.depth <= 0 {
		return r.last
	}
	r.Broken = true
	if r.mayBeLeaf {
		if end := r.leafEnd(); end >= 0 {
			return r.beforeGap(end)
		}
	}
	closed, name := r.last, r.tag.Name
	if r.next >= 0 {
		closed = r.beforeNext
	}
	switch {
	case r.misspelt != noEnd:
		return r.wrongEnd(r.misspelt)
	case closed != noEnd:
		r.note(fault.TagInText, r.own, name, "<"+syntax.Clip(name)+">")
		return closed
	case r.next >= 0 && (r.outerEnd < 0 || r.next < r.outerEnd):
		return r.endBefore(r.next)
	case r.outerEnd >= 0:
		return r.endBefore(r.outerEnd)
	default:
		return r.cutOff()
	}
}

// endBefore takes an end tag that closes nothing, just before the tag at a position, for a wrong one.
func (r *rawSearch) endBefore(tag int) rawEnd {
	found := r.beforeGap(tag)
	content := r.Src[r.tag.End:found.content]
	if last := strings.LastIndex(content, "</"); last >= 0 {
		name, after := r.EndTagName(r.tag.End + last)
		if name != "" && after == found.end && !r.Place.IsOpen(name) && !strings.Contains(content, "<"+name) {
			return r.wrongEnd(rawEnd{r.tag.End + last, after})
		}
	}
	_, name, end := r.NextTag(tag, tag+1)
	r.note(fault.Unclosed, r.tag.Start, r.tag.Name, "before "+r.Src[tag:max(end-len(name), tag)]+syntax.Clip(name)+">")
	return found
}

func (r *rawSearch) wrongEnd(found rawEnd) rawEnd {
	r.note(fault.WrongEnd, found.content, r.tag.Name, strings.ToValidUTF8(syntax.Clip(r.Src[found.content:found.end]), "?"))
	return found
}

// cutOff leaves out what there is of the end tag.
func (r *rawSearch) cutOff() rawEnd {
	r.note(fault.CutOff, r.tag.Start, r.tag.Name)
	if last := strings.LastIndex(r.Src[r.tag.End:], "</"); last >= 0 && strings.HasPrefix("</"+r.tag.Name, r.Src[r.tag.End+last:]) {
		return rawEnd{r.tag.End + last, len(r.Src)}
	}
	return rawEnd{len(r.Src), len(r.Src)}
}

// beforeGap ends the element before the white space that leads up to a tag.
func (r *rawSearch) beforeGap(tag int) rawEnd {
	end := r.tag.End + len(strings.TrimRight(r.Src[r.tag.End:tag], Space))
	return rawEnd{end, end}
}

// leafEnd returns the first tag that is no part of the value, or -1.
func (r *rawSearch) leafEnd() int {
	hasOwnLine := Indent(r.Src[:r.tag.Start]) >= 0
	for i := r.tag.End; ; {
		at, name, end := r.NextTag(i, len(r.Src))
		if name == "" {
			return -1
		}
		if r.Place.IsRecord(name) || !r.standsInText(at, hasOwnLine) {
			return at
		}
		r.note(fault.TagInText, at, r.tag.Name, "<"+syntax.Clip(name)+">")
		i = end
	}
}

// standsInText reports whether a start tag with no attributes is at i, as a word of a sentence.
func (sc *Scanner) standsInText(i int, mayEndLine bool) bool {
	end := sc.looseNameEnd(i + 1)
	if !sc.MayBeQuoted(i) || sc.At(end) != '>' {
		return false
	}
	next := sc.At(end + 1)
	return FollowsWord(next) || mayEndLine && syntax.IsSpace(next)
}

// FollowsWord reports whether b is a space or punctuation, as after a word within a line.
func FollowsWord(b byte) bool { return strings.IndexByte(" `'\"),.;:?!", b) >= 0 }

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
		for sc.At(next) == ' ' {
			next++
		}
		if b := sc.At(next); b < ' ' || b == '<' {
			return
		}
		for at, name := 0, "?"; name != "" && !sc.Place.IsRecord(name); {
			at, name, next = sc.NextTag(next, end+quoteReach)
			quoted = name == record && sc.Src[at+1] == '/'
		}
	})
	return quoted
}
