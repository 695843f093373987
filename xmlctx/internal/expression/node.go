package expression

import (
	"cmp"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/around"
	"github.com/atoll-peg/atoll/xmlctx/internal/namespace"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/tree"
	"github.com/atoll-peg/atoll/xmlctx/internal/write"
)

// This file reads the names and values of nodes, in a record or around it.

func (d *Document) end(at int32) int32 { return min(d.entries[at].end, int32(len(d.entries))) }

func (d *Document) inRecord(at int32) bool { return int(at) >= len(d.kept) }

func (d *Document) elementAt(at int32) tree.Node { return d.outermost.At(int(d.entries[at].element)) }

// openAt returns the ancestor at an entry, if the rest of it has yet to be read.
func (d *Document) openAt(at int32) *around.Ancestor {
	if d.entries[at].end != stillOpen {
		return nil
	}
	depth, _ := slices.BinarySearchFunc(d.spine, at, func(l level, at int32) int { return cmp.Compare(l.at, at) })
	return d.spine[depth].ancestor
}

// nameAt returns "" for a text and for the root.
func (d *Document) nameAt(at int32) string {
	switch {
	case !d.inRecord(at):
		return d.kept[at].Name
	case d.entries[at].role == wholeElement:
		return d.elementAt(at).Name()
	default:
		return ""
	}
}

func (d *Document) attrCount(at int32) int {
	switch {
	case !d.inRecord(at):
		return len(d.kept[at].Attrs)
	case d.entries[at].role == wholeElement:
		return d.elementAt(at).AttrCount()
	default:
		return 0
	}
}

func (d *Document) attr(at int32, i int) (name, value string) {
	if d.inRecord(at) {
		return d.elementAt(at).Attr(i)
	}
	return d.kept[at].Attrs[i].Name, d.kept[at].Attrs[i].Value
}

func (d *Document) name(n node) (name string) {
	switch {
	case n.at == repairEntry:
	case n.part > 0:
		name, _ = d.attr(n.at, int(n.part-1))
	default:
		name = d.nameAt(n.at)
	}
	return name
}

// inherited returns the nearest attribute with a name, from an entry outwards.
func (d *Document) inherited(at int32, wanted string) (value string, found bool) {
	for ; at > 0; at = d.entries[at].parent {
		for i := range d.attrCount(at) {
			if name, value := d.attr(at, i); name == wanted {
				return value, true
			}
		}
	}
	return "", false
}

func (d *Document) namespaceOf(n node) string {
	name := d.name(n)
	prefix := write.SplitName(name).Space
	switch {
	case prefix == "xml":
		return namespace.XML
	case name == "" || prefix == "" && n.part > 0:
		return ""
	}
	wanted := strings.TrimSuffix("xmlns:"+prefix, ":")
	uri, found := d.inherited(n.at, wanted)
	for outer := d.element.Setting().Namespaces; !found && outer != nil && d.inRecord(n.at); outer = outer.Outer {
		if found = outer.Name == wanted; found {
			uri = outer.Value
		}
	}
	return uri
}

// stringValue is that of XPath, but trimmed as the values of records are.
func (e *Expression) stringValue(n node) string { return e.valueOf(n, true) }

// shownValue is for a node that is the result. It keeps the words around a break apart.
func (e *Expression) shownValue(n node) string { return e.valueOf(n, false) }

func (e *Expression) valueOf(n node, verbatim bool) string {
	d := e.doc
	switch {
	case n.at == repairEntry:
		return d.repairs[n.part-1]
	case n.part > 0:
		_, value := d.attr(n.at, int(n.part-1))
		return value
	case !d.inRecord(n.at):
		return d.element.Trim(e.keptValue(n, verbatim))
	}
	element := d.elementAt(n.at)
	if n.part == keyedPart {
		key, _ := element.Key()
		element = element.Without(key)
	}
	switch role := d.entries[n.at].role; {
	case role == leadText:
		return element.Trim(element.Lead())
	case role == tailText:
		return element.Trim(element.Tail())
	case n.part == ownTextPart:
		return element.OwnText()
	case n.part == markupPart:
		return string(write.AppendContent(nil, element))
	case verbatim:
		return element.StringValue()
	default:
		return element.AllText()
	}
}

// keptValue is for what lies outside records.
func (e *Expression) keptValue(n node, verbatim bool) string {
	d, words := e.doc, tree.Words{Verbatim: verbatim}
	if len(d.kept[n.at].Children()) == 1 && d.end(n.at) == n.at+2 && n.part == 0 && len(d.thinned) == 0 && !d.inRecord(n.at+1) {
		return d.kept[n.at+1].Text // the usual leaf needs no copy
	}
	if n.part == ownTextPart {
		e.checkThinned(n.at, n.at+1)
		for _, child := range d.kept[n.at].Children() {
			words.Text(child.Text)
		}
		return words.String()
	}
	e.checkThinned(n.at, d.end(n.at))
	if open := max(n.at, 1); d.openAt(open) != nil {
		e.warn(partialText, "takes the content of <$>, of which a stream has only a part", d.nameAt(open))
	}
	if n.part == markupPart {
		return string(d.appendMarkup(nil, n.at))
	}
	d.addWords(&words, n.at)
	return words.String()
}

func (d *Document) addWords(words *tree.Words, at int32) {
	if d.inRecord(at) {
		words.Element(d.outermost)
		return
	}
	kept, isEmpty := d.kept[at], d.end(at) == at+1
	words.Tag(kept.Name, isEmpty)
	words.Text(kept.Text)
	for child := at + 1; child < d.end(at); child = d.end(child) {
		d.addWords(words, child)
	}
	if !isEmpty {
		words.Tag(kept.Name, false)
	}
}

// appendMarkup appends the content of an entry outside records.
func (d *Document) appendMarkup(out []byte, at int32) []byte {
	for child := at + 1; child < d.end(at); child = d.end(child) {
		switch {
		case d.inRecord(child):
			out = write.AppendElement(out, d.outermost)
		case d.kept[child].Name == "":
			out = scan.AppendText(out, d.kept[child].Text)
		default:
			tag := scan.Token{Kind: scan.Start, Name: d.kept[child].Name, Attrs: d.kept[child].Attrs}
			out = d.appendMarkup(tag.AppendXML(out), child)
			tag.Kind = scan.End
			out = tag.AppendXML(out)
		}
	}
	return out
}
