// Package write is the last stage. It writes a record as JSON or as markup, and a whole document
// as XML or as the tokens of encoding/xml.
package write

import (
	"bytes"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
	"github.com/atoll-peg/atoll/xmlctx/internal/tree"
)

// AppendContent appends all that is between an element's tags as well-formed markup, trimmed as a value is.
func AppendContent(out []byte, n tree.Node) []byte {
	start := len(out)
	out = appendInside(out, n)
	if n.Setting().KeepSpace {
		return out
	}
	return append(out[:start], bytes.Trim(out[start:], scan.Space)...)
}

func appendInside(out []byte, n tree.Node) []byte {
	out = scan.AppendText(out, n.Lead())
	for child := range n.Children() {
		out = scan.AppendText(AppendElement(out, child), child.Tail())
	}
	return out
}

// AppendElement appends an element as well-formed markup, written afresh.
func AppendElement(out []byte, n tree.Node) []byte {
	name := n.Name()
	if n.Written() == "" {
		name = scan.LegalName(name)
	}
	out = append(append(out, '<'), name...)
	for i := range n.AttrCount() {
		attr, value := n.Attr(i)
		out = scan.AppendAttr(out, attr, value)
	}
	if n.IsLeaf() && n.Lead() == "" {
		return append(out, "/>"...)
	}
	return append(append(append(appendInside(append(out, '>'), n), "</"...), name...), '>')
}

// Tokens yields each token of an element, with the element that it belongs to. For an element that
// is to be passed over, skip returns true, and one token of the kind Element stands for it.
func Tokens(n tree.Node, skip func(tree.Node) bool, yield func(tree.Node, *scan.Token)) {
	tokens(n, new(scan.Token), skip, yield)
}

func tokens(n tree.Node, t *scan.Token, skip func(tree.Node) bool, yield func(tree.Node, *scan.Token)) {
	*t = (scan.Token{Kind: scan.Element, Name: n.Name()})
	if skip(n) {
		yield(n, t)
		return
	}
	t.Kind, t.Attrs = scan.Empty, n.Attrs()
	if n.IsLeaf() && n.Lead() == "" {
		yield(n, t)
		return
	}
	t.Kind = scan.Start
	yield(n, t)
	text := func(s string) {
		*t = (scan.Token{Kind: scan.Text, Text: s})
		if s != "" {
			yield(n, t)
		}
	}
	text(n.Lead())
	for child := range n.Children() {
		tokens(child, t, skip, yield)
		text(child.Tail())
	}
	*t = scan.Token{Kind: scan.End, Name: n.Name()}
	yield(n, t)
}

// NeedsDTD reports whether written markup may mean something else without its definitions.
func NeedsDTD(written string, defs *scan.Definitions) bool {
	if defs == nil || defs.IsEmpty() {
		return false
	}
	for rest, found := written, len(defs.Entities) > 0; found; {
		_, rest, found = strings.Cut(rest, "&")
		if end := strings.IndexAny(rest, ";&"); end > 0 && defs.Entities[rest[:end]] != nil {
			return true
		}
	}
	if len(defs.Attributes) == 0 {
		return false
	}
	sc := scan.Scanner{Window: syntax.Window{Src: written}}
	for _, name, end := sc.NextTag(0, len(written)); name != ""; _, name, end = sc.NextTag(end, len(written)) {
		if defs.Attributes[name] != nil {
			return true
		}
	}
	return false
}

// AppendStandalone appends an element that means the same outside its document. What is intact stays as it is written.
func AppendStandalone(out []byte, n tree.Node) []byte {
	start, name := len(out), n.Name()
	if written := n.Written(); written != "" && !NeedsDTD(written, n.Setting().Defs) {
		out = append(out, written...)
	} else {
		out, name = AppendElement(out, n), scan.LegalName(name)
	}
	var declarations []byte
	declared := map[string]bool{}
	for i := range n.AttrCount() {
		attr, _ := n.Attr(i)
		declared[attr] = true
	}
	for attr, uri := range n.Declarations {
		// A prefix may be used in a value too, as in xsi:type="m:Order".
		prefix, isPrefixed := strings.CutPrefix(attr, "xmlns:")
		if !declared[attr] && uri != "" && (!isPrefixed || bytes.Contains(out[start:], []byte(prefix+":"))) {
			declarations = scan.AppendAttr(declarations, attr, uri)
		}
		declared[attr] = true
	}
	return slices.Insert(out, start+len("<")+len(name), declarations...)
}
