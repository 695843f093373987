package scan

import (
	"regexp"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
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
	case sc.At(i+1) != '!' && sc.At(i+1) != '?':
	case sc.Has(i, cdataOpener):
		start := i + len(cdataOpener)
		if end := sc.plainCloser(start, cdataOpener, cdataCloser); end >= 0 && sc.laterCloser(end+len(cdataCloser), nil) < 0 {
			return sc.Verbatim(start, end), end + len(cdataCloser)
		}
	case sc.Has(i, commentOpener):
		start := i + len(commentOpener)
		end := sc.find("--", start, min(start+Horizon, len(sc.Src)))
		if end >= 0 && sc.At(end+2) == '>' {
			sc.check(start, end)
			return "", end + len(commentCloser)
		}
		if end < 0 && start+Horizon > len(sc.Src) {
			sc.awaitCloser(start)
		}
	default:
		var t Token
		if sc.instruction(i, &t) && t.Kind == Instruction && !holdsTag(t.Text) {
			return "", t.End
		}
	}
	return "", i
}

// check notes the bad characters between two positions.
func (sc *Scanner) check(i, end int) {
	for i = sc.textEnd(i, i); i < end; i = sc.textEnd(i, i) {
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
			sc.awaitCloser(start)
			break
		}
	}
	return -1
}

// awaitCloser asks for more of a section that is open at the end of the window. If that has run over
// the end tag of its record, a live stream may never close it.
func (sc *Scanner) awaitCloser(start int) {
	sc.Starved = sc.Starved || !sc.runsOverRecord(start) || sc.Place.OutlastsDoubt()
}

func (sc *Scanner) runsOverRecord(start int) bool {
	if sc.Place == nil {
		return false
	}
	record := sc.Place.RecordStart()
	if record < 0 || record >= start {
		return false
	}
	name := sc.Src[record+1 : syntax.NameEnd(sc.Src, record+1)]
	before, _, found := strings.Cut(sc.Src[start:], "</"+name+">")
	return found && !strings.Contains(before, "<"+name+">") && !strings.Contains(before, "<"+name+" ")
}

// instruction reads a processing instruction or an XML declaration.
func (sc *Scanner) instruction(i int, t *Token) bool {
	target := syntax.NameEnd(sc.Src, i+2)
	if sc.At(i+1) != '?' || sc.At(target) == 0 || target == i+2 {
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
		t.End = end
		if sc.At(end) == '>' {
			t.End++
		}
	} else if t.End = end + 2; end < 0 {
		sc.Broken = true
		return false
	}
	t.Text = sc.Verbatim(min(sc.SkipSpace(target), end), end)
	if t.Kind == Declaration && !declaration.MatchString(sc.Src[i:t.End]) {
		sc.note(fault.BadDeclaration, i)
	} else if end > target && !syntax.IsSpace(sc.Src[target]) {
		sc.note(fault.MissingSpace, target, "", "after the target of a processing instruction")
	}
	return true
}

var declaration = regexp.MustCompile(strings.NewReplacer("S", "[ \t\r\n]").Replace(
	`^<\?xmlS+versionS*=S*("1\.\d+"|'1\.\d+')` +
		`(S+encodingS*=S*("[A-Za-z][\w.-]*"|'[A-Za-z][\w.-]*'))?` +
		`(S+standaloneS*=S*("(yes|no)"|'(yes|no)'))?S*\?>$`))

// IsStandalone reports whether an XML declaration says that the document is.
func IsStandalone(written string) bool {
	if !strings.Contains(written, "standalone") {
		return false
	}
	parts := declaration.FindStringSubmatch(written)
	return parts != nil && parts[6]+parts[7] == "yes"
}
