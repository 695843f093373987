package component

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/internal/values"
	"github.com/atoll-peg/atoll/peg"
)

// Link binds the components' imports to their exports, and returns the entry point called start,
// ready for [peg.Compile]. An import that is missing or of another type is an error, and so is a
// name that is exported twice. The root of a tree has no name, and holds the entry point's nodes.
func Link[T any](start string, components ...*Component) (peg.Parser[T], error) {
	n, err := link(entry{start, values.TypeOf[T]().Type}, components)
	if err != nil {
		return nil, err
	}
	return graph.As[T](n), nil
}

func link(start entry, components []*Component) (*graph.Node, error) {
	if slices.Contains(components, nil) {
		return nil, errors.New("a component is nil")
	}
	var problems []error
	exports := map[string]*graph.Export{}
	for _, component := range components {
		if component.name == "" {
			problems = append(problems, errors.New(`a component has no name; that of a stub is "component.entry"`))
		}
		for _, e := range component.exports {
			if exports[e.name] != nil {
				problems = append(problems, fmt.Errorf("%s is exported twice", e.name))
			}
			exports[e.name] = &graph.Export{Yields: e.yields, From: e.calledFrom}
		}
	}
	check := func(user string, wanted entry) {
		if found := exports[wanted.name]; found == nil {
			problems = append(problems, fmt.Errorf("%s %s, which no component exports%s", user, wanted.name, suggestion(wanted.name, exports)))
		} else if found.Yields != wanted.yields {
			problems = append(problems, mismatch(user, wanted, found))
		}
	}
	check("the grammar starts at", start)
	for _, component := range components {
		for _, wanted := range component.imports {
			check(component.name+" imports", wanted)
		}
	}
	if len(problems) > 0 {
		return nil, errors.Join(problems...)
	}
	return linked(start, &graph.Bindings{Exports: exports}), nil
}

// suggestion offers an entry point of the same component.
func suggestion(name string, exports map[string]*graph.Export) string {
	owner := name[:strings.LastIndexByte(name, '.')+1]
	for _, exported := range slices.Sorted(maps.Keys(exports)) {
		if entryName, ok := strings.CutPrefix(exported, owner); ok {
			if _, near := report.Near(name[len(owner):], entryName); near {
				return "; did you mean " + exported + "?"
			}
		}
	}
	return ""
}

func mismatch(user string, wanted entry, found *graph.Export) error {
	return fmt.Errorf("%s %s as %v, but its value is %v", user, wanted.name, wanted.yields.Reflect(), found.Yields.Reflect())
}

func linked(start entry, bindings *graph.Bindings) *graph.Node {
	return &graph.Node{Kind: graph.Late, Yields: start.yields, Expand: func(r *graph.Resolver) *graph.Node {
		if r.IsWithin(bindings) {
			return graph.Misuse("the grammar linked from %s contains itself: use an import for that", start.name)
		}
		call := func(*graph.Resolver) *graph.Node { return bindings.Exports[start.name].From(nil) }
		return &graph.Node{Kind: graph.Late, Yields: start.yields, Bindings: bindings, Expand: call}
	}}
}
