package tree

import (
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// This file joins the texts of an element, so that the words on the two sides of a break stay two.

// textRole is what an element is known to do in a text.
type textRole uint8

const (
	unknownRole textRole = iota
	breaks               // no word runs into or out of it
	marks                // a part of a sentence, or even of a word
	spaceOrMark          // <s>: a space in OpenDocument, and struck text in HTML
	hyphen
)

// textRoles has the names of HTML; of Office Open XML; of OpenDocument; and of DocBook, TEI and JATS.
var textRoles = func() map[string]textRole {
	roles := map[string]textRole{"s": spaceOrMark, "nobreakhyphen": hyphen}
	for role, names := range map[textRole]string{
		breaks: `p br hr div ul ol li dl dt dd h1 h2 h3 h4 h5 h6 blockquote pre table caption tr td th figure figcaption
				section article aside header footer
			tab ptab cr tc
			h line-break list-item table-cell table-row note-citation
			para simpara listitem lb break`,
		marks: `a b i u q em strong span sub sup small big font code tt kbd mark ins del abbr cite
			r t hyperlink
			italic bold sc underline emphasis hi`,
	} {
		for name := range strings.FieldsSeq(names) {
			roles[name] = role
		}
	}
	return roles
}()

// roleOf ignores the prefix and the letter case.
func roleOf(name string) textRole {
	var lower [16]byte
	local := syntax.Local(name)
	if len(local) > len(lower) {
		return unknownRole
	}
	for i := range len(local) {
		lower[i] = local[i] | 0x20
	}
	return textRoles[string(lower[:len(local)])]
}

// IsTextMarkup reports whether an element is known to be a part of a text, and no field of data.
func IsTextMarkup(name string) bool { return roleOf(name) != unknownRole }

// Words is text under construction.
type Words struct {
	strings.Builder
	// Verbatim says to put nothing between the texts, as XPath does.
	Verbatim bool
	atBreak  bool
}

// Break keeps the next text apart from the last, by a space if neither has one.
func (w *Words) Break() { w.atBreak = !w.Verbatim }

// Tag is for each start tag and each end tag, and once for an element with no content.
func (w *Words) Tag(name string, isEmpty bool) {
	if w.Verbatim {
		return
	}
	switch role := roleOf(name); {
	case role == breaks, role == spaceOrMark && (isEmpty || name == "text:s"):
		w.Break()
	case role == hyphen && isEmpty:
		w.Text("-")
	}
}

// Text adds the text between two tags.
func (w *Words) Text(text string) {
	if text == "" {
		return
	}
	if before := w.String(); w.atBreak && before != "" && !syntax.IsSpace(before[len(before)-1]) && !syntax.IsSpace(text[0]) {
		w.WriteByte(' ')
	}
	w.atBreak = false
	w.WriteString(text)
}

// Element adds all of an element.
func (w *Words) Element(n Node) {
	isEmpty := n.IsLeaf() && n.Lead() == ""
	w.Tag(n.Name(), isEmpty)
	if !isEmpty {
		w.content(n)
		w.Tag(n.Name(), false)
	}
}

func (w *Words) content(n Node) {
	w.Text(n.Lead())
	for child := range n.Children() {
		w.Element(child)
		w.Text(child.Tail())
	}
}

// AllText returns the text with that of the children, in reading order. A space stands for each break.
func (n Node) AllText() string { return n.joinedText(false) }

// StringValue is AllText as XPath defines it, with nothing for a break.
func (n Node) StringValue() string { return n.joinedText(true) }

func (n Node) joinedText(verbatim bool) string {
	if n.IsLeaf() {
		return n.Trim(n.Lead())
	}
	words := Words{Verbatim: verbatim}
	words.content(n)
	return n.Trim(words.String())
}
