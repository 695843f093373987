package xmlctx

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// Decode stores the element in the value that v points to, as [xml.Unmarshal] does, with the
// namespaces of the document around it. A ",innerxml" field gets the mended content, written afresh.
// A record keeps no comments, so a ",comment" field stays empty.
//
// It stops at the first value that does not fit its field, with a [*peg.Error] at that element.
// To keep the values after it, give the field a string type, or one with its own UnmarshalText.
func (e Element) Decode(v any) error {
	// The declarations go on a tag around the element, so that they do not become its attributes.
	around, seen := scan.Token{Kind: scan.Start, Name: "around"}, map[string]bool{}
	for attr, uri := range e.declarations {
		if !seen[attr] {
			around.Attrs, seen[attr] = append(around.Attrs, Attr{attr, uri}), true
		}
	}
	// Each token starts at some count of bytes or of tokens, which tells where a decoder has stopped.
	var (
		starts  []int
		owners  []Element
		decoder *xml.Decoder
		reached func() int
	)
	if wantsInnerXML(reflect.TypeOf(v)) {
		text := appendToken(nil, &around)
		e.tokens(new(scan.Token), func(owner Element, t *scan.Token) {
			starts, owners, text = append(starts, len(text)), append(owners, owner), appendToken(text, t)
		})
		decoder = xml.NewDecoder(bytes.NewReader(text))
		reached = func() int { return int(decoder.InputOffset()) }
	} else {
		all := appendStandard(nil, &around)
		e.tokens(new(scan.Token), func(owner Element, t *scan.Token) {
			starts, owners, all = append(starts, len(all)), append(owners, owner), appendStandard(all, t)
		})
		tokens := &tokenReader{batch: all}
		decoder, reached = xml.NewTokenDecoder(tokens), func() int { return len(all) - len(tokens.batch) }
	}
	_, err := decoder.Token()
	if err == nil {
		err = decoder.Decode(v)
	}
	if err == nil {
		return nil
	}
	unread, _ := slices.BinarySearch(starts, reached())
	culprit := owners[max(unread-1, 0)]
	return &peg.Error{File: e.tree.source.file, Position: culprit.Position(), Cause: culprit.misfit(err)}
}

// misfit words an error of encoding/xml, which says neither where it is nor which value it is about.
func (e Element) misfit(err error) error {
	place := "<" + scan.Clip(e.Name()) + ">"
	number, isNumber := errors.AsType[*strconv.NumError](err)
	if !isNumber {
		return fmt.Errorf("in %s: %w", place, err)
	}
	for name, value := range e.Attrs() {
		if strings.TrimSpace(value) == number.Num {
			place = "the attribute " + scan.Clip(name) + " of " + place
			break
		}
	}
	wanted := map[string]string{"ParseBool": "true or false", "ParseFloat": "a number", "ParseUint": "an integer without a sign"}
	return fmt.Errorf("in %s: got %q, want %s: %w", place, scan.Clip(number.Num), cmp.Or(wanted[number.Func], "an integer"), number.Err)
}

// tokens puts each token of the element in t, and yields that with the element that it belongs to.
func (e Element) tokens(t *scan.Token, yield func(Element, *scan.Token)) {
	*t = scan.Token{Kind: scan.Start, Name: e.Name()}
	for name, value := range e.Attrs() {
		t.Attrs = append(t.Attrs, Attr{name, value})
	}
	if e.isLeaf() && e.lead() == "" {
		t.Kind = scan.Empty
		yield(e, t)
		return
	}
	yield(e, t)
	text := func(s string) {
		if *t = (scan.Token{Kind: scan.Text, Text: s}); s != "" {
			yield(e, t)
		}
	}
	text(e.lead())
	for child := range e.Children() {
		child.tokens(t, yield)
		text(child.tail())
	}
	*t = scan.Token{Kind: scan.End, Name: e.Name()}
	yield(e, t)
}

var innerXMLTypes sync.Map // of reflect.Type to bool

func wantsInnerXML(t reflect.Type) bool {
	wants, known := innerXMLTypes.Load(t)
	if !known {
		wants = hasInnerXML(t, map[reflect.Type]bool{})
		innerXMLTypes.Store(t, wants)
	}
	return wants == true
}

func hasInnerXML(t reflect.Type, seen map[reflect.Type]bool) bool {
	if t == nil || seen[t] {
		return false
	}
	switch seen[t] = true; t.Kind() {
	case reflect.Pointer, reflect.Slice:
		return hasInnerXML(t.Elem(), seen)
	case reflect.Struct:
		for field := range t.Fields() {
			if strings.Contains(field.Tag.Get("xml"), ",innerxml") || hasInnerXML(field.Type, seen) {
				return true
			}
		}
	default:
	}
	return false
}
