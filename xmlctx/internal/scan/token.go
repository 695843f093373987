package scan

import (
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// Kind is what a token is.
type Kind uint8

// The kinds of token.
const (
	Text Kind = iota // as a token, it looks like markup
	Start
	Empty
	End
	CDATA
	Comment
	Instruction
	Declaration
	Doctype // only its keyword
	Debris  // markup of which nothing can be kept
	Raw     // an element whose content is text, markup and all
	Code    // of Markdown: text in which nothing has a meaning
	Element // an intact element, which only a grammar can find
	Mark    // the byte-order mark
)

// Token is one piece of markup, as the tolerant scanner reads it.
type Token struct {
	Kind       Kind
	Name, Text string
	Attrs      []Attr
	Start, End int
	Faults     []fault.Fault
}

// nearby is how far the tolerant scanners look for evidence.
const nearby = 2048

// Markup is the tolerant scanner for what starts with the "<" at i. It fails if that is only text.
func (sc *Scanner) Markup(i int, t *Token) (ok bool) {
	*t = Token{Start: i}
	switch b := sc.At(i + 1); {
	case b == '/':
		ok = sc.forbiddenEndTag(i, t) || sc.looseEndTag(i, i+2, t)
	case b == '?':
		ok = sc.looseInstruction(i, t)
	case b == '!':
		ok = sc.bang(i, t)
	case b == ' ' && sc.At(i+2) == '/':
		ok = sc.looseEndTag(i, i+3, t) && sc.Place.IsOpen(t.Name)
	default:
		var tag syntax.Tag
		if ok = sc.StartTag(i, &tag); ok {
			t.SetTag(i, &tag)
		} else {
			ok = sc.forbiddenStartTag(i, t) || sc.valueAfterName(i, t) || sc.looseStartTag(i, t)
		}
	}
	if !ok {
		sc.faults = sc.faults[:0]
		ok = sc.cutOff(i, t)
	}
	t.Faults = sc.TakeFaults()
	return ok
}

// SetTag makes t the token for a well-formed tag at i.
func (t *Token) SetTag(i int, tag *syntax.Tag) {
	*t = Token{Kind: Start, Name: tag.Name, Attrs: tag.Attrs, Start: i, End: tag.End}
	if tag.Empty {
		t.Kind = Empty
	}
}

func (sc *Scanner) bang(i int, t *Token) bool {
	const doctype = "<!DOCTYPE"
	switch {
	case sc.Has(i, "<![") && sc.hasInAnyCase(i, cdataOpener):
		t.Kind = CDATA
		if !sc.Has(i, cdataOpener) {
			sc.Broken = true
			sc.note(fault.LowerCaseCDATA, i, sc.Src[i:i+len(cdataOpener)])
		}
		sc.looseCDATA(i, t)
	case sc.Has(i, commentOpener):
		t.Kind = Comment
		sc.looseComment(i, t)
	default:
		t.Kind, t.End = Doctype, sc.looseNameEnd(i+2)
		return strings.EqualFold(sc.Src[i:t.End], doctype)
	}
	return true
}

// cutOff reads the first bytes of markup at the very end of the input.
func (sc *Scanner) cutOff(i int, t *Token) bool {
	name := i + 1
	if sc.At(name) == '/' {
		name++
	}
	rest := sc.Src[i:]
	if sc.looseNameEnd(name) < len(sc.Src) && !strings.HasPrefix(cdataOpener, rest) && !strings.HasPrefix(commentOpener, rest) {
		return false
	}
	*t = Token{Kind: Debris, Start: i, End: len(sc.Src)}
	sc.note(fault.CutTag, i, strings.ToValidUTF8(rest, "?"))
	return true
}

func (sc *Scanner) looseEndTag(i, afterSlash int, t *Token) bool {
	start := sc.SkipSpace(afterSlash)
	end := sc.looseNameEnd(start)
	closer := sc.SkipSpace(end)
	t.Kind, t.Name, t.End = End, sc.looseName(start, end), closer+1
	switch {
	case sc.At(closer) == '>' && start == i+2:
		if end == start {
			sc.note(fault.NamelessEnd, i)
		}
	case sc.At(closer) == '>':
		sc.note(fault.SpaceInTag, i, "", "before the name in an end tag")
	case end == start || start > i+2:
		return false
	default:
		return sc.unfinishedEndTag(start, end, t)
	}
	return true
}

func (sc *Scanner) unfinishedEndTag(start, end int, t *Token) bool {
	if !sc.Place.IsOpen(t.Name) && !sc.Place.IsRecord(t.Name) {
		// The text after the tag may have run into its name.
		for short := min(end-1, start+64); short > start && end < len(sc.Src); short-- {
			if sc.Place.IsOpen(sc.Src[start:short]) {
				t.Name, end = sc.Src[start:short], short
				break
			}
		}
		if next := sc.At(sc.SkipSpace(end)); !sc.Place.IsOpen(t.Name) && next != '<' {
			return false
		}
	}
	stop := end
	for b := sc.At(stop); stop < min(end+nearby, len(sc.Src)) && b != '<' && b != '>' && b != '\n'; b = sc.At(stop) {
		stop++
	}
	if extra := Trim(sc.Src[end:stop]); sc.At(stop) == '>' && (len(extra) < 2 || strings.Contains(extra, `="`)) {
		t.End = stop + 1
		sc.note(fault.CrowdedEnd, end, t.Name)
		return true
	}
	t.End = end
	sc.note(fault.UnfinishedTag, end, t.Name, "</")
	return true
}

// Tokens reads all of Src, which must be whole, as markup and the stretches of text between it.
func (sc *Scanner) Tokens(text func(start, end int), markup func(*Token)) {
	var t Token
	start := 0
	for at := sc.find("<", 0, len(sc.Src)); at >= 0; at = sc.find("<", max(at+1, start), len(sc.Src)) {
		if sc.Markup(at, &t) {
			if at > start {
				text(start, at)
			}
			markup(&t)
			start = t.End
		}
	}
	if start < len(sc.Src) {
		text(start, len(sc.Src))
	}
}
