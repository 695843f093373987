package scan

import (
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// This file finds the end of a CDATA section that has no closer, or too many.

// quoteReach is how far a value may go on after the end that it quotes.
const quoteReach = 64 << 10

// firstCloser returns where a section ends by the standard, or -1, and whether no other opens before that.
func (sc *Scanner) firstCloser(start int, opener, closer string) (end int, plain bool) {
	if end = sc.plainCloser(start, opener, closer); end >= 0 || sc.Broken {
		return end, end >= 0
	}
	if end = sc.find(closer, start, len(sc.Src)); end < 0 {
		sc.awaitCloser(start)
	}
	return end, end >= 0 && !strings.Contains(sc.Src[start:end], opener)
}

func (sc *Scanner) looseCDATA(i int, t *Token) {
	start := i + len(cdataOpener)
	end, closed := sc.cdataEnd(i, start)
	t.End = end
	if closed {
		t.End += len(cdataCloser)
	} else if typo := mistypedCloser(sc.Src[start:end]); typo != "" {
		end = start + strings.LastIndex(sc.Src[start:end], typo)
		sc.note(fault.MistypedCDATA, end, typo)
	} else {
		sc.note(fault.UnclosedCDATA, i)
	}
	t.Text = sc.Verbatim(start, end)
}

func (sc *Scanner) cdataEnd(i, start int) (end int, closed bool) {
	end, plain := sc.firstCloser(start, cdataOpener, cdataCloser)
	from := start
	if plain {
		from = end + len(cdataCloser)
	}
	if last := sc.laterCloser(from, sc.Place); last >= 0 {
		sc.note(fault.QuotedCDATAEnd, start+strings.Index(sc.Src[start:], cdataCloser))
		return last, true
	}
	if plain {
		return end, true
	}
	// The first closer may belong to a later section.
	exit, closed := sc.sectionExit(start, cdataCloser)
	if closed {
		return exit, true
	}
	if end >= 0 && (sc.Vouched || sc.isWellFormedAround(i, end)) {
		sc.Vouched = true
		if sc.Has(exit, "</") {
			sc.note(fault.SuspectCDATA, i)
		}
		return end, true
	}
	sc.Broken = true
	return exit, false
}

// mistypedCloser returns what was meant as "]]>" at the end of an unclosed section, if anything.
func mistypedCloser(text string) string {
	text = strings.TrimRight(text, Space)
	for _, typo := range [...]string{"]]", "]>", "]] >", "] ]>", "]]&gt;", "]]/>"} {
		if strings.HasSuffix(text, typo) && strings.Count(text, "]") != strings.Count(text, "[") {
			return typo
		}
	}
	return ""
}

// laterCloser returns the position of a "]]>" that no section from i on accounts for, if the end tag of
// the element around them follows it, or else -1. Without a place, any unmatched end tag is that one.
func (sc *Scanner) laterCloser(i int, place Place) int {
	const maxTags, sectionCost = 128, 32 // so that a row of sections do not each look at all the others
	var inside map[string]int
	for limit, tags := i+quoteReach, 0; tags < maxTags; tags++ {
		at := sc.find("<", i, limit)
		if at < 0 {
			return -1
		}
		before := strings.TrimRight(sc.Src[i:at], Space)
		closer := i + len(before) - len(cdataCloser)
		name, end := sc.EndTagName(at)
		switch i = max(end, at+1); {
		case name == "" && (sc.At(i) == '!' || sc.At(i) == '?'):
			if place == nil {
				return -1
			}
			i, tags = sc.skipSection(at), tags+sectionCost
		case name == "":
			end = syntax.NameEnd(sc.Src, i)
			if inside == nil {
				inside = map[string]int{}
			}
			if end > i && !sc.IsEmptyTag(end) {
				inside[sc.Src[i:end]]++
			}
		case inside[name] > 0:
			inside[name]--
		case place != nil && !place.IsOpen(name):
		case strings.HasSuffix(before, cdataCloser):
			return closer
		default:
			return -1
		}
	}
	return -1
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
		i = exit + 1
		if exit == len(sc.Src) {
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

// isWellFormedAround reports whether the standard finds no fault from the start of the record that has
// the section between two positions, up to the horizon after it.
func (sc *Scanner) isWellFormedAround(start, end int) (well bool) {
	if record := sc.Place.RecordStart(); record >= 0 {
		start = record
	}
	defs := *sc.Defs // what entities add here is not kept
	strict := Scanner{Window: syntax.Window{Src: sc.Src[:min(end+Horizon, len(sc.Src))]}, Defs: &defs, Place: sc.Place}
	sc.Glance(func() {
		well = strict.hasNoFault(start)
		sc.Starved = strict.Starved && len(strict.Src) < end+Horizon
	})
	return well
}

// hasNoFault gives the benefit of the doubt to what is cut off by the end of Src.
func (sc *Scanner) hasNoFault(i int) bool {
	var (
		open []string
		tag  syntax.Tag
	)
	for !sc.Starved {
		_, i = sc.Content(i, i)
		name, end := sc.EndTagName(i)
		switch last := len(open) - 1; {
		case sc.Has(i, cdataOpener):
			i = sc.find(cdataCloser, i, sc.beyond()) + len(cdataCloser)
		case sc.Has(i, "<?") && !sc.hasInAnyCase(i, "<?xml "):
			i = sc.find("?>", i, sc.beyond()) + len("?>")
		case sc.Has(i, "<!DOCTYPE") && last < 0 && !sc.Place.InRoot():
			return true
		case sc.At(i) == '&' && sc.Defs.Entities[sc.Src[i+1:syntax.NameEnd(sc.Src, i+1)]] != nil, sc.At(i) == '&' && sc.Defs.Partial:
			i++
		case name != "" && last >= 0 && open[last] == name:
			i, open = end, open[:last]
		case name != "" && last < 0 && sc.Place.IsOpen(name):
			i = end
		case name == "" && sc.At(i) == '<' && sc.StartTag(i, &tag):
			i = tag.End
			if !tag.Empty {
				open = append(open, tag.Name)
			}
		default:
			return sc.Starved
		}
	}
	return true
}
