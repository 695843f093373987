package mend

import (
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// This file decides whether the tags in a closed element are its children, or part of its text.

// contentKind is how the content of an element is read.
type contentKind uint8

const (
	asMarkup contentKind = iota
	asText               // one string, in which tags stay as they are written and references are decoded
	asHTML               // one string, all as it is written
	asWords              // one string, without the tags that are in pairs
)

// signs is what has been noticed anywhere inside an element.
type signs uint8

const (
	looseTag    signs = 1 << iota // a tag with no partner
	badWriting                    // any other fault
	htmlHabit                     // a fault that HTML allows
	runningText                   // text and tags side by side
	someHTML
	richHTML // one element of HTML in or beside another
	fixedItem
)

// The evidence that content is text, which is the cost of reading it as markup.
const (
	hintedLeaf     = costAgainstHint
	leafElsewhere  = 90
	startsWithText = 60
	looksLikeHTML  = 60
	hasHTMLHabits  = 90
	usualForHTML   = 110 // by the name of the element, or by the variety of its tags
	readsAsProse   = 30
)

// The evidence that content is markup, which is the cost of reading it as text.
const (
	hasTags         = 20
	namesAreKnown   = 60 // the document has elements with those names
	htmlIsKnown     = 50 // it has had that HTML as children of this element
	neverHadText    = 30
	fieldInARow     = 30 // for each element that comes first, or right after another
	maxFieldsInARow = 4
	headsFields     = 60
	writtenAsSGML   = 50 // each tag with no partner starts a line, and a value follows it
)

// survey is what the outermost items in an element show.
type survey struct {
	signs
	startsWithText, hasTags       bool
	loose, sgmlLike               int // tags with no partner; those of them that look like fields
	html, foreign                 int // tags that are surely HTML; tags that are not HTML
	fields                        int
	hasWholeField, textAfterField bool // a field is an element that is not HTML, with both its tags
	known, knownHTML              bool
	misnested                     bool // an end tag comes after a pair that has its start tag in running text
}

// isNameAndFields reports whether the only text comes first, as the name of a tool does before its arguments.
func (s *survey) isNameAndFields() bool {
	return s.startsWithText && s.hasWholeField && !s.textAfterField && s.foreign > s.html
}

// weighContent sets the content of each pair. It returns the name of an element that more evidence could read otherwise.
func (m *Mender) weighContent(setting Setting) (doubt string) {
	page := m.IsPage || setting.Parent.IsInHTML()
	for i := 0; i < len(m.items) && !page && !setting.Record; i++ {
		if it := &m.items[i]; it.Class == Start {
			page = strings.EqualFold(it.Name, "html")
			break
		}
	}
	for i := len(m.items) - 1; i >= 0; i-- {
		it := &m.items[i]
		if it.Class != Start || it.Piece == nil {
			continue
		}
		it.content = asMarkup
		if m.HTML.Has(it.Name) {
			it.content = asHTML
		} else if m.Text.Has(it.Name) {
			it.content = asWords
		}
		if it.partner < 0 {
			if it.content == asMarkup && !page && setting.Record && i > 0 && !setting.Cut && m.goesOnAfterHTML(i) {
				it.content = asHTML
			}
			if (i > 0 || !setting.Record) && m.afterTagsInValue(i) > i+1 {
				doubt = m.items[i+2].Name
				if it.content == asMarkup {
					it.content = asText
				}
			}
			continue
		}
		found := m.survey(i, page)
		it.signs = found.signs
		if found.signs&fixedItem != 0 {
			it.content = asMarkup
		} else if it.content == asMarkup && found.signs&(looseTag|badWriting) != 0 {
			forText, kind := m.evidenceForText(it, &found)
			if forText > m.evidenceForMarkup(it, &found, kind) {
				it.content = kind
			}
			if (forText > 0 || found.loose > found.sgmlLike && m.items[m.firstIn(i)].Class == Start) && !m.Shape.Knows(it.Name) && !m.Leaf.Has(it.Name) {
				doubt = it.Name
			}
		}
	}
	return doubt
}

// goesOnAfterHTML reports whether an unclosed element has text on both sides of a <br>, a <sup>…</sup> or the like.
func (m *Mender) goesOnAfterHTML(start int) bool {
	it, tag := &m.items[start], start+2
	return tag < len(m.items) && m.items[start+1].Class == Text && m.isInlineHTML(tag) &&
		likenessOf(it) != surelyHTML && !m.Shape.Allows(it.Name, m.items[tag].Name)
}

// isInlineHTML reports whether an item is a whole element of HTML, with text or a <br> after it.
func (m *Mender) isInlineHTML(i int) bool {
	it := &m.items[i]
	next := max(i, int(it.partner)) + 1
	isWhole := isVoid(it) || !it.Fixed && (it.Class == Whole || it.Class == Start && it.partner >= 0)
	return isWhole && likenessOf(it) != notHTML && next < len(m.items) && (m.items[next].Class == Text || isVoid(&m.items[next]))
}

// firstIn returns the first item that counts after a start tag.
func (m *Mender) firstIn(start int) int {
	first := start + 1
	for first < len(m.items) && m.items[first].Class == Ignored {
		first++
	}
	return first
}

// survey looks over the content of the pair that starts at an index. In a web page, HTML is markup like any other.
func (m *Mender) survey(start int, page bool) (found survey) {
	kind, first := m.Shape.kinds[m.items[start].Name], m.firstIn(start)
	found.startsWithText = m.items[first].Class == Text
	afterText, afterField, text, firstHTML := false, true, false, ""
	for i := start + 1; i < int(m.items[start].partner); i = max(i, int(m.items[i].partner)) + 1 {
		it := &m.items[i]
		found.signs |= m.signsOf(it)
		if it.Class == Ignored {
			continue
		}
		if end := m.endOfLostValue(start, i); end > 0 {
			i, found.fields, found.hasTags = end, found.fields+1, true
			continue
		}
		if it.Class == Text {
			found.textAfterField = found.textAfterField || found.hasWholeField && afterField
			afterText, afterField, text = true, false, true
			continue
		}
		isLoose, likeness := it.Class != Whole && it.partner < 0, notHTML
		if it.Piece != nil {
			likeness = likenessOf(it)
		}
		isChild := kind.find(it.Name, 0) >= 0
		switch {
		case page && likeness != notHTML:
			found.known = true
		case likeness == surelyHTML:
			found.html++
			if firstHTML == "" {
				firstHTML = it.Name
			}
			if it.Name != firstHTML || it.Class != End && it.signs&someHTML != 0 {
				found.signs |= richHTML
			}
			found.signs |= someHTML
			found.knownHTML = found.knownHTML || isChild
		case likeness == notHTML:
			found.foreign++
			found.hasWholeField = found.hasWholeField || !isLoose
			found.fields += count(it.Class != End && (afterField || !afterText && !found.startsWithText))
			found.known = found.known || it.Class != End && isLoose && m.Shape.Knows(it.Name)
		}
		found.known = found.known || isChild
		found.misnested = found.misnested || it.Class == End && found.loose == 0 && found.signs&runningText != 0
		if isLoose && (!page || likeness == notHTML) {
			found.loose++
			found.sgmlLike += count(likeness != surelyHTML && m.isSGMLField(i))
		}
		isStray := it.Class == End && afterField // and so parts no two fields
		afterText, afterField, found.hasTags = false, !isLoose || isStray, true
	}
	if text && found.hasTags {
		found.signs |= runningText
	}
	return found
}

func (m *Mender) signsOf(it *Item) (found signs) {
	if it.Fixed || it.Class == Reset {
		return fixedItem
	}
	switch {
	case it.Class == Whole && it.Piece.Written == "": // a raw element, whose faults say nothing of its parent
		return 0
	case it.Class == Start && it.partner >= 0:
		found = it.signs
		if m.items[it.partner].Role == Closer || len(m.items[it.partner].Piece.Faults) > 0 {
			found |= badWriting
		}
	case it.Piece.Kind == scan.Doctype:
		found = badWriting | htmlHabit
	case it.Class == Start && neverHasContent[it.Name]:
		found = looseTag | htmlHabit
	case it.Class == Start || it.Class == End:
		found = looseTag
	}
	for _, f := range it.Piece.Faults {
		if !f.Legal && !isAboutBytes(f) {
			found |= badWriting
		}
		if !f.Legal && isHTMLHabit(it, f) {
			found |= htmlHabit
		}
	}
	return found
}

func (m *Mender) isSGMLField(i int) bool {
	it, next := &m.items[i], &m.items[i+1]
	if it.Class != Start || next.Class != Text || it.Indent < 0 && !m.SGML {
		return false
	}
	line, _, _ := strings.Cut(next.Piece.Text, "\n")
	return scan.Trim(line) != ""
}

// evidenceForText also returns which kind of text it would be.
func (m *Mender) evidenceForText(it *Item, found *survey) (evidence int, _ contentKind) {
	kind := m.Shape.kinds[it.Name]
	isLeaf, isHolder, mismatched := kind.isLeaf(), isHTMLHolder(it), found.signs&looseTag != 0
	if !found.hasTags {
		return 0, asMarkup
	}
	isHTML := found.html > 0 && (found.foreign == 0 || mismatched && (found.startsWithText && !found.isNameAndFields() || isLeaf || isHolder)) ||
		found.foreign == 0 && mismatched && !found.known && (isHolder || found.misnested || found.startsWithText && found.loose == 0)
	evidence = hintedLeaf*count(m.Leaf.Has(it.Name)) + leafElsewhere*count(isLeaf && (found.loose > 0 || isHTML)) +
		startsWithText*count(found.startsWithText && found.loose > 0)
	if !isHTML {
		return evidence, asText
	}
	return evidence + looksLikeHTML + hasHTMLHabits*count(found.signs&htmlHabit != 0) + usualForHTML*count(isHolder || found.signs&(looseTag|htmlHabit) != 0 && found.foreign == 0 && (found.signs&richHTML != 0 || kind.holdsOnlyHTML())) +
		readsAsProse*count(found.signs&runningText != 0), asHTML
}

func (m *Mender) evidenceForMarkup(it *Item, found *survey, against contentKind) int {
	kind := m.Shape.kinds[it.Name]
	return hasTags + namesAreKnown*count(found.known) + htmlIsKnown*count(found.knownHTML && against == asHTML) +
		neverHadText*count(kind.known() && !kind.text && len(kind.edges) > 0) +
		headsFields*count(found.isNameAndFields()) +
		fieldInARow*min(found.fields, maxFieldsInARow) + writtenAsSGML*count(found.loose > 0 && found.sgmlLike == found.loose)
}

// count is 1 for true.
func count(holds bool) int {
	if holds {
		return 1
	}
	return 0
}
