// Package compare checks a generated parser against the grammar that it was generated from.
package compare

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/notation"
)

// Grammar prints each way in which parse differs from the loaded grammar, and returns how many inputs both accept.
func Grammar[T any](path string, inputs []string, parse func(string, ...peg.Option) (T, error)) (accepted int) {
	rules, err := notation.Load(path)
	if err != nil {
		panic(err)
	}
	data := peg.MustCompile(notation.Data(rules.Start()))
	for _, input := range inputs {
		want, wantErr := data.Parse(input)
		got, gotErr := parse(input)
		if wantErr == nil {
			accepted++
		}
		a, b := fmt.Sprint(wantErr), fmt.Sprint(gotErr)
		if a == b {
			a, b = ofData(want), ofTyped(reflect.ValueOf(&got).Elem())
		}
		if a != b {
			fmt.Printf("%s on %q:\n  loaded    %s\n  generated %s\n", path, input, a, b)
			break
		}
	}
	return accepted
}

// Go has one zero value for null and for what is empty, so all of those are written alike.
const nothing = "-"

func list(items []string) string {
	if len(items) == 0 {
		return nothing
	}
	return "[" + strings.Join(items, " ") + "]"
}

func text(s string) string {
	if s == "" {
		return nothing
	}
	return fmt.Sprintf("%q", s)
}

func plain(name string) string {
	return strings.ToLower(strings.NewReplacer("_", "", ".", "").Replace(name))
}

func object(name string, span peg.Span, fields []string) string {
	fields = slices.DeleteFunc(fields, func(field string) bool { return strings.HasSuffix(field, ":"+nothing) })
	slices.Sort(fields)
	return fmt.Sprint(plain(name), span, fields)
}

func ofData(value notation.Value) string {
	var parts []string
	switch v := value.(type) {
	case notation.Text:
		return text(string(v))
	case notation.List:
		for _, item := range v {
			parts = append(parts, ofData(item))
		}
	case *notation.Object:
		for _, field := range v.Fields {
			parts = append(parts, plain(field.Label)+":"+ofData(field.Value))
		}
		return object(v.Rule, v.Span, parts)
	}
	return list(parts)
}

func ofTyped(v reflect.Value) string {
	var parts []string
	switch v.Kind() {
	case reflect.String:
		return text(v.String())
	case reflect.Interface, reflect.Pointer:
		if v.Kind() == reflect.Interface && v.Elem().Kind() == reflect.Pointer && v.Elem().IsNil() {
			return "a nil pointer in an interface"
		}
		return ofTyped(v.Elem())
	case reflect.Slice:
		for i := range v.Len() {
			parts = append(parts, ofTyped(v.Index(i)))
		}
	case reflect.Struct:
		for i := 1; i < v.NumField(); i++ {
			parts = append(parts, plain(v.Type().Field(i).Name)+":"+ofTyped(v.Field(i)))
		}
		return object(strings.TrimSuffix(v.Type().Name(), "Operation"), v.Field(0).Interface().(peg.Span), parts)
	}
	return list(parts)
}

// Sentences returns every row of at most so many words.
func Sentences(longest int, words ...string) []string {
	all := []string{""}
	for from := 0; longest > 0; longest-- {
		shorter := all[from:]
		from = len(all)
		for _, start := range shorter {
			for _, word := range words {
				all = append(all, start+word)
			}
		}
	}
	return all
}
