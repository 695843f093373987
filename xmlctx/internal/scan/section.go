package scan

import (
	"regexp"
	"strings"
)

const (
	cdataOpener, cdataCloser     = "<![CDATA[", "]]>"
	commentOpener, commentCloser = "<!--", "-->"
)

// Horizon is how far a scanner looks for a closer once the input is known to be broken.
// Before that it looks as far as a record may be long, so that no well-formed input is misread.
const Horizon = 1 << 20

// strictSection reads a plainly well-formed CDATA section, comment or processing instruction.
// For anything else next is i. It leaves the hard cases, which are rare, to the tolerant scanner.
func (sc *Scanner) strictSection(i int) (text string, next int) {
	switch {
	case sc.at(i+1) != '!' && sc.at(i+1) != '?':
	case sc.Has(i, cdataOpener):
		start := i + len(cdataOpener)
		if end := sc.plainCloser(start, cdataOpener, cdataCloser); end >= 0 {
			return sc.Verbatim(start, end), end + len(cdataCloser)
		}
	case sc.Has(i, commentOpener):
		start := i + len(commentOpener)
		if end := sc.find("--", start, start+Horizon); end >= 0 && sc.at(end+2) == '>' {
			sc.check(start, end)
			return "", end + len(commentCloser)
		}
	default:
		var t Token
		if sc.instruction(i, &t) && t.Kind == Instruction {
			return "", t.End
		}
	}
	return "", i
}

// check notes the bad characters between two positions.
func (sc *Scanner) check(i, end int) {
	for i = plainEnd(sc.Src[:end], i); i < end; i = plainEnd(sc.Src[:end], i) {
		_, i = sc.special(i, inSection)
	}
}

// plainCloser finds a closer that comes before the horizon and before any other opener.
func (sc *Scanner) plainCloser(start int, opener, closer string) int {
	// Looking in steps keeps a run of openers from each costing a search to the horizon.
	for size := 1 << 10; size <= Horizon; size *= 4 {
		searched := sc.Src[start:min(start+size, len(sc.Src))]
		end := strings.Index(searched, closer)
		if end >= 0 {
			searched = searched[:end]
		}
		if strings.Contains(searched, opener) {
			break
		}
		if end >= 0 {
			return start + end
		}
		if len(searched) < size {
			sc.Starved = true
			break
		}
	}
	return -1
}

// section reads a CDATA section or a comment, which may lack its closer.
func (sc *Scanner) section(i int, t *Token, opener, closer string) {
	start := i + len(opener)
	end, closed := sc.sectionEnd(start, opener, closer)
	t.Text, t.End = sc.Verbatim(start, end), end
	switch {
	case closed:
		t.End += len(closer)
		if dashes := strings.Index(sc.Src[start:end+1], "--"); t.Kind == Comment && dashes >= 0 {
			sc.note(start+dashes, Character, `"--" inside a comment`, "still read as one comment")
		}
	case t.Kind == Comment:
		sc.note(i, Lost, "a comment is never closed", "it ends with its element, and all up to there is left out")
	default:
		sc.note(i, Structure, "a CDATA section is never closed", "it ends with its element")
	}
}

func (sc *Scanner) sectionEnd(start int, opener, closer string) (end int, closed bool) {
	if end = sc.plainCloser(start, opener, closer); end >= 0 {
		return end, true
	}
	// The first closer is far away, or may belong to a later section.
	if !sc.Broken {
		end = sc.find(closer, start, sc.beyond())
		if end >= 0 && (!strings.Contains(sc.Src[start:end], opener) || opener == cdataOpener && sc.fitsAfter(end)) {
			return end, true
		}
		sc.Broken = true
	}
	return sc.sectionExit(start, closer)
}

// sectionExit finds where an unclosed section ends: at the end tag of an element that is open
// around it, or at the next record. It stops at a closer if that comes first.
func (sc *Scanner) sectionExit(i int, closer string) (exit int, closed bool) {
	inside := map[string]int{}
	for {
		if exit = sc.find("<", i, sc.beyond()); exit < 0 {
			exit = len(sc.Src)
		}
		if end := strings.Index(sc.Src[i:exit], closer); end >= 0 {
			return i + end, true
		}
		if i = exit + 1; exit == len(sc.Src) {
			return exit, false
		}
		if name, _ := sc.EndTagName(exit); name == "" {
			if name = sc.Src[i:sc.looseNameEnd(i)]; sc.Place.IsRecord(name) {
				return exit, false
			}
			inside[name]++
		} else if inside[name] > 0 {
			inside[name]--
		} else if sc.Place.IsOpen(name) {
			return exit, false
		}
	}
}

// fitsAfter reports whether the tags after i go on as they would after a section that ends there.
func (sc *Scanner) fitsAfter(i int) bool {
	for depth, limit := 0, i+nearby; ; {
		at, name, end := sc.NextTag(i, limit)
		switch {
		case name == "":
			return true
		case sc.Src[at+1] != '/' && !sc.IsEmptyTag(end):
			depth++
		case sc.Src[at+1] != '/':
		case depth == 0:
			return sc.Place.IsOpen(name)
		default:
			depth--
		}
		i = end
	}
}

// instruction reads a processing instruction or an XML declaration.
func (sc *Scanner) instruction(i int, t *Token) bool {
	target := nameEnd(sc.Src, i+2)
	if sc.at(i+1) != '?' || sc.at(target) == 0 || target == i+2 {
		return false
	}
	t.Kind, t.Name = Instruction, sc.Src[i+2:target]
	reach := sc.beyond()
	if strings.EqualFold(t.Name, "xml") {
		t.Kind = Declaration
	}
	if sc.Broken || t.Kind == Declaration {
		reach = target + nearby
	}
	end := sc.find("?>", target, reach)
	if t.Kind == Declaration && (end < 0 || strings.Contains(sc.Src[target:end], "<")) {
		end = target + strings.IndexAny(sc.Src[target:min(reach, len(sc.Src))]+"<", "<>")
		if t.End = end; sc.at(end) == '>' {
			t.End++
		}
	} else if t.End = end + 2; end < 0 {
		sc.Broken = true
		return false
	}
	t.Text = sc.Verbatim(min(sc.SkipSpace(target), end), end)
	if t.Kind == Declaration && !declaration.MatchString(sc.Src[i:t.End]) {
		sc.note(i, Structure, `malformed XML declaration, want one like <?xml version="1.0" encoding="UTF-8"?>`, "ignored")
	} else if end > target && !IsSpace(sc.Src[target]) {
		sc.note(target, Character, "no space after the target of a processing instruction", "added")
	}
	return true
}

var declaration = regexp.MustCompile(strings.NewReplacer("S", "[ \t\r\n]").Replace(
	`^<\?xmlS+versionS*=S*("1\.\d+"|'1\.\d+')` +
		`(S+encodingS*=S*("[A-Za-z][\w.-]*"|'[A-Za-z][\w.-]*'))?` +
		`(S+standaloneS*=S*("(yes|no)"|'(yes|no)'))?S*\?>$`))

// IsStandalone reports whether an XML declaration says that the document is.
func IsStandalone(written string) bool {
	parts := declaration.FindStringSubmatch(written)
	return parts != nil && parts[6]+parts[7] == "yes"
}
