package mend

import (
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// This file knows HTML, which often strays into XML.

func set(names string) map[string]bool {
	members := map[string]bool{}
	for name := range strings.FieldsSeq(names) {
		members[name] = true
	}
	return members
}

var (
	// neverHasContent is the elements that HTML writes without a slash, and that data has no use for.
	neverHasContent = set("br hr img wbr BR HR IMG WBR")
	// onlyHTML is the elements that show content to be HTML.
	onlyHTML = set(`p br hr img wbr div span ul ol li dl dt dd h1 h2 h3 h4 h5 h6 strong em blockquote pre table thead tbody
		tfoot tr td th font center iframe figure figcaption sup sub tt kbd samp del ins strike html script noscript o:p`)
	// alsoHTML is the elements that may be in HTML, but are as likely the names of fields.
	alsoHTML = set(`a b i u s q abbr address area article aside audio big body button canvas caption cite code col colgroup
		details dfn embed footer form head header input label main mark meta nav object option param picture section select small
		source style summary svg textarea time var video`)
	// holdsHTML is the elements in which feeds and exports carry it.
	holdsHTML = set("description encoded summary body html longdescription long_description body_html")
)

// htmlLikeness is how far a tag suggests HTML.
type htmlLikeness uint8

const (
	notHTML htmlLikeness = iota
	maybeHTML
	surelyHTML
)

func likenessOf(it *Item) htmlLikeness {
	switch name := strings.ToLower(it.Name); {
	case onlyHTML[name], name == "a" && strings.Contains(strings.ToLower(firstTag(it.Piece.Written)), "href"):
		return surelyHTML
	case alsoHTML[name]:
		return maybeHTML
	default:
		return notHTML
	}
}

// NeverHasContent reports whether HTML writes an element with no slash and no end tag.
func NeverHasContent(name string) bool { return neverHasContent[name] }

func isVoid(it *Item) bool {
	return neverHasContent[it.Name] && it.Class != End && it.partner < 0 && !it.Fixed
}

// holdsOnlyHTML reports whether a kind has had several kinds of children, all of them HTML.
func (k *Kind) holdsOnlyHTML() bool {
	isForeign := func(e edge) bool { return !onlyHTML[e.name] && !alsoHTML[e.name] }
	isSure := func(e edge) bool { return onlyHTML[e.name] }
	return k != nil && len(k.edges) > 2 && !slices.ContainsFunc(k.edges, isForeign) && slices.ContainsFunc(k.edges, isSure)
}

func firstTag(written string) string {
	tag, _, _ := strings.Cut(written, ">")
	return tag
}

func isHTMLHolder(it *Item) bool {
	return holdsHTML[strings.ToLower(syntax.Local(it.Name))] || slices.Contains(it.Piece.Attrs, scan.Attr{Name: "type", Value: "html"})
}

// isHTMLHabit reports whether a fault is no mistake in HTML.
func isHTMLHabit(it *Item, f fault.Fault) bool {
	switch f.Kind {
	case fault.HTMLEntity:
		return true
	case fault.ValuelessAttr, fault.UnquotedValue, fault.BareAmpersand:
		return it.Class != Text && likenessOf(it) != notHTML
	default:
		return false
	}
}
