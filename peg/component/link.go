package component

import (
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/peg"
)

// Link binds the components' imports to their exports, and returns the entry point called start,
// ready for [peg.Compile]. An import that is missing or of another type is an error, and so is a
// name that is exported twice. The root of a tree has no name, and holds the entry point's nodes.
func Link[T any](start string, components ...*Component) (peg.Parser[T], error) {
	if slices.Contains(components, nil) {
		return nil, errors.New("a component is nil")
	}
	var problems []error
	bindings := graph.Bindings{}
	for _, component := range components {
		if component.name == "" {
			problems = append(problems, errors.New(`a component has no name; that of a stub is "component.entry"`))
		}
		for _, e := range component.exports {
			if bindings[e.name] != nil {
				problems = append(problems, fmt.Errorf("%s is exported twice", e.name))
			}
			bindings[e.name] = e.body
		}
	}
	check := func(user string, wanted entry) {
		if found := exportOf(bindings[wanted.name]); found == nil {
			problems = append(problems, fmt.Errorf("%s %s, which no component exports%s", user, wanted.name, suggestion(wanted.name, bindings)))
		} else if found.yields != wanted.yields {
			problems = append(problems, mismatch(user, wanted, found))
		}
	}
	check("the grammar starts at", entry{start, reflect.TypeFor[T]()})
	for _, component := range components {
		for _, wanted := range component.imports {
			check(component.name+" imports", wanted)
		}
	}
	if len(problems) > 0 {
		return nil, errors.Join(problems...)
	}
	return linked[T](start, bindings), nil
}

// suggestion offers an entry point of the same component.
func suggestion(name string, bindings graph.Bindings) string {
	owner := name[:strings.LastIndexByte(name, '.')+1]
	for _, exported := range slices.Sorted(maps.Keys(bindings)) {
		if entryName, ok := strings.CutPrefix(exported, owner); ok {
			if _, near := report.Near(name[len(owner):], entryName); near {
				return "; did you mean " + exported + "?"
			}
		}
	}
	return ""
}

func mismatch(user string, wanted entry, found *export) error {
	return fmt.Errorf("%s %s as %v, but its value is %v", user, wanted.name, wanted.yields, found.yields)
}

// enclosingLinks is bound, under a name that no export has, to a node whose kids stand for
// the linked grammars that are being compiled around it.
const enclosingLinks = ""

func linked[T any](start string, bindings graph.Bindings) peg.Parser[T] {
	self := new(graph.Node)
	return late[T](nil, func(r *graph.Resolver) *graph.Node {
		var links []*graph.Node
		if outer := r.Bound(enclosingLinks); outer != nil {
			links = outer.Kids
		}
		if slices.Contains(links, self) {
			return graph.Misuse("the grammar linked from %s contains itself: use an import for that", start)
		}
		inner := maps.Clone(bindings)
		inner[enclosingLinks] = &graph.Node{Kids: append(slices.Clip(links), self)}
		return graph.Of(late[T](inner, func(*graph.Resolver) *graph.Node { return graph.Of(crossing[T](nil, exportOf(inner[start]))) }))
	})
}
