package compare

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/notation"
)

// Annotations prints the first input whose nodes or comments differ from those of the loaded grammar.
// parse is a ParseWithComments of either kind of file.
func Annotations[Parse any, Node comparable](path string, inputs []string, parse Parse, inspect func(any, func(Node) bool)) {
	rules, err := notation.Load(path)
	if err != nil {
		panic(err)
	}
	loaded, call := peg.MustCompile(notation.Data(rules.Start())), reflect.ValueOf(parse)
	for _, input := range inputs {
		value, comments, err := loaded.ParseWithComments(input)
		results := call.Call([]reflect.Value{reflect.ValueOf(input)})
		if results[2].IsNil() != (err == nil) {
			fmt.Printf("%s on %q: with comments the error is %v, want %v\n", path, input, results[2], err)
			return
		} else if err != nil && !call.Type().IsVariadic() {
			continue
		}
		want := fmt.Sprint(comments) + loadedNodes(value, notation.AttachComments(value, input, comments))
		got := spansOf(results[1])
		inspect(results[0].Interface(), func(node Node) bool {
			if node == *new(Node) {
				got += ")"
			} else {
				fields := reflect.ValueOf(node).Elem()
				got += fmt.Sprint("(", fields.Field(0), spansOf(fields.FieldByName("CommentsBefore")), spansOf(fields.FieldByName("CommentsAfter")))
			}
			return true
		})
		if err == nil && call.Type().IsVariadic() { // This option leaves the input to the loaded grammar.
			converted := call.Call([]reflect.Value{reflect.ValueOf(input), reflect.ValueOf(peg.WithMaxDepth(1000))})
			want, got = want+shown(converted[0]), got+shown(results[0])
		}
		if got != want {
			fmt.Printf("%s on %q: the nodes and comments\n  want %s\n  got  %s\n", path, input, want, got)
			return
		}
	}
}

func spansOf(comments reflect.Value) string {
	var spans []any
	for i := range comments.Len() {
		spans = append(spans, comments.Index(i).Field(0).Interface())
	}
	return fmt.Sprint(spans)
}

func loadedNodes(value notation.Value, comments map[*notation.Object]notation.Comments) (shown string) {
	objects := nearest(value)
	slices.SortStableFunc(objects, func(a, b *notation.Object) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	for _, object := range slices.Compact(objects) {
		var inner notation.List
		for _, field := range object.Fields {
			inner = append(inner, field.Value)
		}
		shown += fmt.Sprint("(", object.Span, fmt.Sprint(comments[object].Before), fmt.Sprint(comments[object].After)) + loadedNodes(inner, comments) + ")"
	}
	return shown
}

func nearest(value notation.Value) (objects []*notation.Object) {
	switch value := value.(type) {
	case *notation.Object:
		objects = append(objects, value)
	case notation.List:
		for _, item := range value {
			objects = append(objects, nearest(item)...)
		}
	}
	return objects
}
