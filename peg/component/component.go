// Package component builds one grammar from parts that are written and tested alone.
//
// A component has its own rule names, trivia and keywords. It exports entry points, and imports
// those of others by name; imports may be circular. Nothing is global, and linking changes no
// component, so one can serve in many grammars. The linked grammar is compiled as a whole: trees
// join up, and an error is the furthest in any component and names it.
package component

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/peg"
)

// Component is a named part of a grammar. In trees and traces its rules are called "name.rule".
type Component struct {
	name    string
	lex     *c.Lexer
	exports []entry
	imports []entry
}

// entry is an export or an import, under the name "component.entry".
type entry struct {
	name   string
	yields reflect.Type
	body   *graph.Node // of an export
}

// export is the Tag of what an import is bound to.
type export struct{ lex *c.Lexer }

// New returns an empty component whose tokens come from lex, which may be nil.
// Its trivia is skipped when it is entered from another component, and when that returns to it.
func New(name string, lex *c.Lexer) *Component { return &Component{name: name, lex: lex} }

// Export makes p an entry point, which others import as "component.name". It is perfect:
// its match is final. A hand-written parser or a compiled grammar may be exported like any other.
func Export[T any](from *Component, name string, p peg.Parser[T]) {
	body := &graph.Node{
		Kind: graph.Rule, Kids: graph.OfEach(p), Component: from.name,
		Recognise: lower.RecogniseRule[T](), Tag: export{from.lex},
	}
	from.exports = append(from.exports, entry{from.name + "." + name, reflect.TypeFor[T](), body})
}

// ExportRegular is [Export] for a choice in which an option gives way to the next when what follows
// in the caller does not fit. It looks one item ahead, as [combinators.AtBoundary] describes.
// The last option has nothing to give way to, so its match is final.
func ExportRegular[T any](from *Component, name string, options ...peg.Parser[T]) {
	fitting := make([]peg.Parser[T], len(options))
	for i, option := range options {
		if fitting[i] = option; i < len(options)-1 {
			fitting[i] = c.Left(option, c.AtBoundary())
		}
	}
	Export(from, name, c.Or(fitting...))
}

// Import returns a parser for the entry point "component.name", which [Link] binds.
func Import[T any](into *Component, name string) peg.Parser[T] {
	into.imports = append(into.imports, entry{name: name, yields: reflect.TypeFor[T]()})
	return late[T](nil, func(r *graph.Resolver) *graph.Node {
		bound := r.Bound(name)
		if bound == nil {
			return graph.Misuse("the import of %s is not linked", name)
		}
		return crossing[T](into.lex, bound)
	})
}

// crossing calls an export from a component whose tokens come from caller.
func crossing[T any](caller *c.Lexer, bound *graph.Node) *graph.Node {
	callee, _ := bound.Tag.(export)
	var p peg.Parser[T] = graph.As[T](bound)
	if callee.lex != nil && callee.lex != caller {
		p = c.Right(callee.lex.Trivia(), p)
	}
	if caller != nil && callee.lex != caller {
		p = c.Left(p, caller.Trivia())
	}
	return graph.Of(p)
}

func late[T any](tag any, expand func(*graph.Resolver) *graph.Node) peg.Parser[T] {
	return graph.As[T](&graph.Node{Kind: graph.Late, Expand: expand, Tag: tag, Recognise: lower.RecogniseRule[T]()})
}

// Stub returns a component whose one entry point, "component.name", is p.
// It stands in for the real one, so that an importer can be tested alone.
func Stub[T any](name string, p peg.Parser[T]) *Component {
	owner, entryName, _ := strings.Cut(name, ".")
	stub := New(owner, nil)
	Export(stub, entryName, p)
	return stub
}

// Link binds the components' imports to their exports, and returns the entry point called start,
// ready for [peg.Compile]. An import that is missing or of another type is an error,
// and so is a name that is exported twice.
func Link[T any](start string, components ...*Component) (peg.Parser[T], error) {
	if slices.Contains(components, nil) {
		return nil, errors.New("a component is nil")
	}
	var problems []error
	exports, bindings := map[string]entry{}, graph.Bindings{}
	for _, component := range components {
		for _, e := range component.exports {
			if bindings[e.name] != nil {
				problems = append(problems, fmt.Errorf("%s is exported twice", e.name))
			}
			exports[e.name], bindings[e.name] = e, e.body
		}
	}
	check := func(user string, wanted entry) {
		if found, ok := exports[wanted.name]; !ok {
			problems = append(problems, fmt.Errorf("%s %s, which no component exports", user, wanted.name))
		} else if found.yields != wanted.yields {
			problems = append(problems, fmt.Errorf("%s %s as %v, but its value is %v", user, wanted.name, wanted.yields, found.yields))
		}
	}
	check("the grammar starts at", entry{name: start, yields: reflect.TypeFor[T]()})
	for _, component := range components {
		for _, wanted := range component.imports {
			check(component.name+" imports", wanted)
		}
	}
	if len(problems) > 0 {
		return nil, errors.Join(problems...)
	}
	return late[T](bindings, func(*graph.Resolver) *graph.Node { return crossing[T](nil, bindings[start]) }), nil
}
