package xmlctx

import (
	"bytes"
	"encoding/xml"
	"reflect"
	"strings"
	"sync"

	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// Decode stores the element in the value that v points to, as [xml.Unmarshal] does, with the
// namespaces of the document around it. A ",innerxml" field gets the mended content, written afresh.
// A record keeps no comments, so a ",comment" field stays empty.
func (e Element) Decode(v any) error {
	// The declarations go on a tag around the element, so that they do not become its attributes.
	around, seen := scan.Token{Kind: scan.Start, Name: "around"}, map[string]bool{}
	for attr, uri := range e.declarations {
		if !seen[attr] {
			around.Attrs, seen[attr] = append(around.Attrs, Attr{attr, uri}), true
		}
	}
	var decoder *xml.Decoder
	if wantsInnerXML(reflect.TypeOf(v)) {
		text := appendToken(nil, &around)
		e.tokens(new(scan.Token), func(t *scan.Token) { text = appendToken(text, t) })
		decoder = xml.NewDecoder(bytes.NewReader(text))
	} else {
		tokens := &tokenReader{batch: appendStandard(nil, &around)}
		e.tokens(new(scan.Token), func(t *scan.Token) { tokens.batch = appendStandard(tokens.batch, t) })
		decoder = xml.NewTokenDecoder(tokens)
	}
	if _, err := decoder.Token(); err != nil {
		return err
	}
	return decoder.Decode(v)
}

// tokens puts each token of the element in t, and yields that.
func (e Element) tokens(t *scan.Token, yield func(*scan.Token)) {
	*t = scan.Token{Kind: scan.Start, Name: e.Name()}
	for name, value := range e.Attrs() {
		t.Attrs = append(t.Attrs, Attr{name, value})
	}
	if e.isLeaf() && e.lead() == "" {
		t.Kind = scan.Empty
		yield(t)
		return
	}
	yield(t)
	text := func(s string) {
		if *t = (scan.Token{Kind: scan.Text, Text: s}); s != "" {
			yield(t)
		}
	}
	text(e.lead())
	for child := range e.Children() {
		child.tokens(t, yield)
		text(child.tail())
	}
	*t = scan.Token{Kind: scan.End, Name: e.Name()}
	yield(t)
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
