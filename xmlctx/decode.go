package xmlctx

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
	"github.com/atoll-peg/atoll/xmlctx/internal/tree"
	"github.com/atoll-peg/atoll/xmlctx/internal/write"
)

// Decode stores the element in the value that v points to, as [xml.Unmarshal] does, with the
// namespaces of the document around it. What is intact is decoded as it is written, so it gives
// just what encoding/xml would. An element that has been mended is written afresh for a
// ",innerxml" field, and has no comments.
//
// It stops at the first value that does not fit its field, with a [*peg.Error] at that element.
// To keep the values after it, give the field a string type, or one with its own UnmarshalText.
func (e Element) Decode(v any) error {
	if fitsInMarkup(e.node()) {
		return e.decode(v, (*decoding).fromMarkup)
	}
	if target := reflect.ValueOf(v); target.Kind() == reflect.Pointer && !target.IsNil() {
		if use := useOfInnerXML(target.Type()); use != noInnerXML {
			return e.decodeWithInnerXML(target, use)
		}
	}
	return e.decode(v, (*decoding).fromTokens)
}

func (e Element) decode(v any, prepare func(d *decoding, around *scan.Token, root tree.Node)) error {
	// The declarations go on a tag around the element, so that they do not become its attributes.
	around, seen := &scan.Token{Kind: scan.Start, Name: "around"}, map[string]bool{}
	for attr, uri := range e.node().Declarations {
		if !seen[attr] {
			around.Attrs, seen[attr] = append(around.Attrs, Attr{attr, uri}), true
		}
	}
	var d decoding
	prepare(&d, around, e.node())
	_, err := d.decoder.Token()
	if err == nil {
		err = d.decoder.Decode(v)
	}
	if err == nil {
		return nil
	}
	culprit := Element(d.culprit())
	return &peg.Error{File: e.node().Setting().Source.File, Position: culprit.Position(), Cause: culprit.misfit(err)}
}

// decoding is a decoder of one element, which can tell where it has stopped.
type decoding struct {
	decoder *xml.Decoder
	reached func() int // a count of bytes or of tokens
	starts  []int      // the count at which each part starts
	owners  []tree.Node
}

func (d *decoding) add(start int, owner tree.Node) {
	d.starts, d.owners = append(d.starts, start), append(d.owners, owner)
}

func isSelfContained(n tree.Node) bool {
	return n.Written() != "" && !write.NeedsDTD(n.Written(), n.Setting().Defs)
}

func (d *decoding) fromMarkup(around *scan.Token, root tree.Node) {
	text := around.AppendXML(nil)
	searches := 16 * int64(len(root.Setting().Source.Text)) // so that deep nesting does not take quadratic time
	asWritten := func(n tree.Node) bool {
		searches -= int64(len(n.Written()))
		return searches >= 0 && isSelfContained(n)
	}
	write.Tokens(root, asWritten, func(owner tree.Node, t *scan.Token) {
		d.add(len(text), owner)
		if t.Kind == scan.Element {
			text = append(text, owner.Written()...)
		} else {
			text = t.AppendXML(text)
		}
	})
	d.decoder = xml.NewDecoder(bytes.NewReader(text))
	d.reached = func() int { return int(d.decoder.InputOffset()) }
}

func (d *decoding) fromTokens(around *scan.Token, root tree.Node) {
	list := &tokenList{tokens: write.AppendStandard(nil, around)}
	write.Tokens(root, func(tree.Node) bool { return false }, func(owner tree.Node, t *scan.Token) {
		d.add(len(list.tokens), owner)
		list.tokens = write.AppendStandard(list.tokens, t)
	})
	d.decoder, d.reached = xml.NewTokenDecoder(list), func() int { return list.taken }
}

type tokenList struct {
	tokens []xml.Token
	taken  int
}

func (l *tokenList) Token() (xml.Token, error) {
	if l.taken == len(l.tokens) {
		return nil, io.EOF
	}
	l.taken++
	return l.tokens[l.taken-1], nil
}

// culprit returns the element of the last token that was read.
func (d *decoding) culprit() tree.Node {
	unread, _ := slices.BinarySearch(d.starts, d.reached())
	last := max(unread-1, 0)
	owner := d.owners[last]
	offset := owner.Offset() + d.reached() - d.starts[last]
	for inner := isSelfContained(owner); inner; {
		inner = false
		for child := range owner.Children() {
			if child.Offset() < offset && offset <= child.Offset()+len(child.Written()) {
				owner, inner = child, true
			}
		}
	}
	return owner
}

// fitsInMarkup reports whether encoding/xml could read all the names and characters of an element.
func fitsInMarkup(n tree.Node) bool {
	fits := func(text string) bool {
		return n.Written() != "" || !strings.ContainsFunc(text, func(r rune) bool { return !syntax.IsChar(r) })
	}
	for i := range n.AttrCount() {
		if name, value := n.Attr(i); !write.IsStandardName(name) || !fits(value) {
			return false
		}
	}
	for child := range n.Children() {
		if !fitsInMarkup(child) || !fits(child.Tail()) {
			return false
		}
	}
	return write.IsStandardName(n.Name()) && fits(n.Lead())
}

// misfit words an error of encoding/xml, which says neither where it is nor which value it is about.
func (e Element) misfit(err error) error {
	place := "<" + syntax.Clip(e.Name()) + ">"
	number, isNumber := errors.AsType[*strconv.NumError](err)
	if !isNumber {
		return fmt.Errorf("in %s: %w", place, err)
	}
	for name, value := range e.Attrs() {
		if strings.TrimSpace(value) == number.Num {
			place = "the attribute " + syntax.Clip(name) + " of " + place
			break
		}
	}
	wanted := map[string]string{"ParseBool": "true or false", "ParseFloat": "a number", "ParseUint": "an integer without a sign"}
	return fmt.Errorf("in %s: got %q, want %s: %w", place, syntax.Clip(number.Num), cmp.Or(wanted[number.Func], "an integer"), number.Err)
}
