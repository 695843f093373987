package xmlctx

import (
	"encoding/xml"
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// This file is for a value with ",innerxml" fields, where an element has names or characters that XML forbids.
// Only markup can fill those fields, and only tokens can carry what is forbidden.

// innerXMLUse is how a type uses ",innerxml".
type innerXMLUse uint8

const (
	noInnerXML innerXMLUse = iota
	someInnerXML
	// nestedInnerXML may have one such field inside the element of another, at which a decoder of tokens panics.
	nestedInnerXML
)

var innerXMLUses sync.Map // of reflect.Type to innerXMLUse

func useOfInnerXML(t reflect.Type) innerXMLUse {
	cached, _ := innerXMLUses.Load(t)
	use, known := cached.(innerXMLUse)
	if !known {
		use = findInnerXML(visit{t, false}, map[visit]bool{})
		innerXMLUses.Store(t, use)
	}
	return use
}

// visit is a type, and whether a struct around it has a ",innerxml" field.
type visit struct {
	reflect.Type
	isInside bool
}

func findInnerXML(t visit, seen map[visit]bool) (use innerXMLUse) {
	if t.Type == nil || seen[t] {
		return noInnerXML
	}
	seen[t] = true
	switch kind := t.Kind(); {
	case t.isInside && (kind == reflect.Interface || reflect.PointerTo(t.Type).Implements(reflect.TypeFor[xml.Unmarshaler]())):
		return nestedInnerXML
	case kind == reflect.Pointer || kind == reflect.Slice:
		return findInnerXML(visit{t.Elem(), t.isInside}, seen)
	case kind != reflect.Struct:
		return noInnerXML
	}
	fields := slices.Collect(t.Fields())
	if slices.ContainsFunc(fields, isInnerXML) {
		if t.isInside {
			return nestedInnerXML
		}
		use, t.isInside = someInnerXML, true
	}
	for _, field := range fields {
		use = max(use, findInnerXML(visit{field.Type, t.isInside}, seen))
	}
	return use
}

func isInnerXML(field reflect.StructField) bool {
	return strings.Contains(field.Tag.Get("xml"), ",innerxml")
}

// eachField visits the strings and bytes of a value, beside those of a twin that is decoded from the same element.
func eachField(own, twin reflect.Value, isInner bool, take func(own, twin reflect.Value, isInner bool)) {
	switch kind := own.Kind(); {
	case kind == reflect.String || kind == reflect.Slice && own.Type().Elem().Kind() == reflect.Uint8:
		if own.CanSet() {
			take(own, twin, isInner)
		}
	case kind == reflect.Pointer && !own.IsNil() && !twin.IsNil():
		eachField(own.Elem(), twin.Elem(), isInner, take)
	case kind == reflect.Slice: // to which decoding appends
		for i := 1; i <= min(own.Len(), twin.Len()); i++ {
			eachField(own.Index(own.Len()-i), twin.Index(twin.Len()-i), isInner, take)
		}
	case kind == reflect.Struct:
		for i := range own.NumField() {
			if field := own.Type().Field(i); field.IsExported() && field.Tag.Get("xml") != "-" || field.Anonymous {
				eachField(own.Field(i), twin.Field(i), isInnerXML(field), take)
			}
		}
	}
}

// decodeWithInnerXML gives the other fields what they would get without those. Where they nest,
// it can only turn the pictures that markup has for control characters back.
func (e Element) decodeWithInnerXML(target reflect.Value, use innerXMLUse) (err error) {
	twin := reflect.New(target.Type().Elem())
	_ = e.decode(twin.Interface(), (*decoding).fromMarkup) // any error comes again
	if use == nestedInnerXML {
		err = e.decode(target.Interface(), (*decoding).fromMarkup)
	} else {
		err = e.decode(target.Interface(), (*decoding).fromTokens)
	}
	eachField(target, twin, false, func(own, twin reflect.Value, isInner bool) {
		if isInner {
			own.Set(twin)
		} else if use == nestedInnerXML {
			text := strings.Map(scan.ControlOfPicture, own.Convert(reflect.TypeFor[string]()).String())
			own.Set(reflect.ValueOf(text).Convert(own.Type()))
		}
	})
	return err
}
