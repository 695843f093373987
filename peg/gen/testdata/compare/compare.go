// Package compare checks generated parsers against the grammar that they were generated from.
package compare

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/notation"
)

// Parsers prints the first ways in which a usual and a standalone parser differ from the loaded grammar.
func Parsers[T, S any](path string, inputs []string, parse func(string, ...peg.Option) (T, error), embedded *peg.Grammar[T], standalone func(string) (S, error)) {
	rules, err := notation.Load(path)
	if err != nil {
		panic(err)
	}
	loaded, accepted, faults := peg.MustCompile(notation.Data(rules.Start())), 0, 0
	trees := peg.MustCompile(rules.Start())
	for i, input := range inputs {
		same := func(what string, want, got any) {
			if want, got := fmt.Sprint(want), fmt.Sprint(got); want != got && faults < 3 {
				fmt.Printf("%s on %q: %s\n  want %s\n  got  %s\n", path, input, what, want, got)
				faults++
			}
		}
		want, wantErr := loaded.Parse(input)
		got, err := parse(input)
		same("the error", wantErr, err)
		same("the value", "", difference(want, reflect.ValueOf(&got).Elem()))
		alone, err := standalone(input)
		if wantErr == nil {
			accepted++
			converted, _ := embedded.Parse(input)
			same("the converted value", shown(reflect.ValueOf(&got).Elem()), shown(reflect.ValueOf(&converted).Elem()))
			same("the standalone value", shown(reflect.ValueOf(&got).Elem()), shown(reflect.ValueOf(&alone).Elem()))
			same("the standalone error", nil, err)
			same("the tree", outline(trees.Tree(input)), outline(embedded.Tree(input)))
			continue
		}
		if single, isSingle := wantErr.(*peg.Error); isSingle && err != nil { //nolint:errorlint // A list unwraps to one too.
			same("the standalone error", plainMessage(single, err), err)
		}
		same("whether the standalone parser fails", true, err != nil)
		if i%4 == 0 { // Recovery takes longest.
			want, wantErr = loaded.Parse(input, peg.WithRecovery(), peg.WithFile("in"))
			got, err = parse(input, peg.WithRecovery(), peg.WithFile("in"))
			same("the recovered errors", wantErr, err)
			same("the recovered value", "", difference(want, reflect.ValueOf(&got).Elem()))
		}
	}
	if accepted == 0 {
		fmt.Printf("%s accepts none of its inputs\n", path)
	}
}

func outline(n *peg.Node, err error) string {
	if err != nil {
		return err.Error()
	}
	parts := []string{fmt.Sprint(n.Kind, n.Name, n.Span)}
	for _, child := range n.Children {
		parts = append(parts, outline(child, nil))
	}
	return fmt.Sprint(parts)
}

// Verdict prints what is wrong if one of two parsers does not end with an error that holds some text, or with none if that is empty.
func Verdict[T, S any](input, want string, parse func(string, ...peg.Option) (T, error), standalone func(string) (S, error)) {
	_, usualErr := parse(input)
	_, standaloneErr := standalone(input)
	for _, err := range []error{usualErr, standaloneErr} {
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			fmt.Printf("%.40q: got %v, want %q\n", input, err, want)
		}
	}
}

// InParallel prints a difference between the values that some inputs have one by one, and on many goroutines at once.
// It looks at each value only after all parses, since a later one must not change it.
func InParallel[T any](inputs []string, parse func(string) (T, error)) {
	const rounds = 200
	var group sync.WaitGroup
	values := make([][rounds]T, len(inputs))
	for i, input := range inputs {
		group.Go(func() {
			for round := range rounds {
				values[i][round], _ = parse(input)
			}
		})
	}
	group.Wait()
	for i, input := range inputs {
		want, _ := parse(input)
		if slices.ContainsFunc(values[i][:], func(got T) bool { return !reflect.DeepEqual(got, want) }) {
			fmt.Printf("%q has another value among other parses\n", input)
		}
	}
}

// plainMessage returns what a standalone parser has to say. That suggests no keyword, and words the faults inside a tag in its own way.
func plainMessage(e *peg.Error, standalone error) string {
	plain, own := *e, standalone.Error()
	plain.Suggestion = ""
	for _, want := range []string{"a reference such as &amp;", "a character that XML allows", "each attribute once"} {
		if e.Cause != nil && strings.Contains(own, want) && strings.HasPrefix(own, e.Position.String()+": ") {
			return own
		}
	}
	if before, _, isCut := strings.Cut(plain.Error(), " is reserved here; want "); isCut { // what closes the bracket of a note
		return before + " is reserved here"
	}
	return plain.Error()
}

func plain(name string) string {
	return strings.ToLower(strings.NewReplacer("_", "", ".", "").Replace(name))
}

// difference returns "" if a typed value is the same as a loaded one. Go has one zero value for null and for what is empty.
func difference(want notation.Value, got reflect.Value) string {
	if got.Kind() == reflect.Interface && got.Elem().Kind() == reflect.Pointer && got.Elem().IsNil() {
		return "a nil pointer in an interface"
	}
	isField := got.Kind() == reflect.Slice
	for got.Kind() == reflect.Pointer || got.Kind() == reflect.Interface {
		got = got.Elem()
	}
	if isField && got.Len() == 1 && difference(want, got.Index(0)) == "" { // a label that can match several times in another call of its rule
		return ""
	}
	same := false
	switch want := want.(type) {
	case nil:
		same = !got.IsValid() || got.IsZero()
	case notation.Text:
		same = !got.IsValid() && want == "" || got.Kind() == reflect.String && got.String() == string(want)
	case notation.Int:
		same = got.Kind() == reflect.Int64 && got.Int() == int64(want)
	case notation.Float:
		same = got.Kind() == reflect.Float64 && got.Float() == float64(want)
	case notation.Bool:
		same = got.Kind() == reflect.Bool && got.Bool() == bool(want)
	case notation.List:
		same = !got.IsValid() && len(want) == 0 || got.Kind() == reflect.Slice && got.Len() == len(want) && (len(want) > 0 || got.IsNil())
		for i := 0; same && i < len(want); i++ {
			if d := difference(want[i], got.Index(i)); d != "" {
				return d
			}
		}
	case *notation.Object:
		same = got.Kind() == reflect.Struct && fmt.Sprint(got.Field(0)) == fmt.Sprint(want.Span) &&
			slices.Contains([]string{plain(want.Rule), plain(want.Rule) + "operation"}, plain(got.Type().Name()))
		for i := 1; same && i < got.NumField(); i++ {
			name := got.Type().Field(i).Name
			var value notation.Value
			if j := slices.IndexFunc(want.Fields, func(f notation.Field) bool { return plain(f.Label) == plain(name) }); j >= 0 {
				value = want.Fields[j].Value
			}
			if d := difference(value, got.Field(i)); d != "" {
				return name + ": " + d
			}
		}
	}
	if same {
		return ""
	}
	var loaded strings.Builder
	_ = notation.WriteJSON(&loaded, want) // A builder does not fail.
	if object, isObject := want.(*notation.Object); isObject {
		fmt.Fprint(&loaded, object.Span)
	}
	return shown(got) + " for " + loaded.String()
}

// shown writes a typed value with the names of its types. Nulls in a list are left out, since a loaded
// value does not say whether a label that is single in one call of a rule has matched.
func shown(v reflect.Value) string {
	var parts []string
	switch v.Kind() {
	case reflect.Interface, reflect.Pointer:
		return shown(v.Elem())
	case reflect.String:
		if v.Len() == 0 {
			return ""
		}
		return fmt.Sprintf("%s%q", v.Type().Name(), v)
	case reflect.Int64, reflect.Float64, reflect.Bool:
		if v.IsZero() && v.Type().PkgPath() == "" { // That is also a null, unless it is in an interface.
			return ""
		}
		return fmt.Sprintf("%s(%v)", v.Type().Name(), v)
	case reflect.Slice:
		for i := range v.Len() {
			if item := shown(v.Index(i)); item != "" {
				parts = append(parts, item)
			}
		}
	case reflect.Struct:
		parts = append(parts, fmt.Sprint(v.Field(0)))
		for i := 1; i < v.NumField(); i++ {
			if field := shown(v.Field(i)); field != "" {
				parts = append(parts, v.Type().Field(i).Name+":"+field)
			}
		}
	default:
		return ""
	}
	if len(parts) == 0 && v.Type().Name() == "" {
		return ""
	}
	return fmt.Sprint(v.Type().Name(), parts)
}
