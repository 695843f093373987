// Package component builds one grammar from parts that are written and tested alone.
//
// A component has its own rule names, trivia and keywords. It exports entry points, and imports
// those of others by name; imports may be circular. Nothing is global, and linking changes no
// component, so one can serve in many grammars. The linked grammar is compiled as a whole: a call
// between components costs only the skipping of their trivia, trees join up, and an error is the
// furthest in any component and names it.
package component

import (
	"cmp"
	"slices"
	"strings"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/values"
	"github.com/atoll-peg/atoll/peg"
)

// Component is a named part of a grammar. In trees and traces its rules are called "name.rule".
type Component struct {
	name    string
	trivia  *graph.Node // of its lexer, which it identifies; nil if it has none
	exports []*export
	imports []entry
}

// entry is an export or an import, under the name "component.entry".
type entry struct {
	name   string
	yields values.Type
}

type export struct {
	entry
	trivia *graph.Node // that its component's tokens skip, or nil
	body   *graph.Node
	// before returns the body of a regular export, for a caller with trivia of its own.
	before func(callersTrivia *graph.Node) *graph.Node
}

// New returns an empty component whose tokens come from lex, which may be nil.
// Components that share a lexer share its keywords.
//
// Its trivia is skipped when it is entered from another component, and when that returns to it.
// But the token before a call has skipped the caller's trivia by then, so where that could be
// mistaken for the start of the callee's text, write the token with [combinators.Lit].
func New(name string, lex *c.Lexer) *Component {
	made := &Component{name: name}
	if lex != nil {
		made.trivia = graph.Of(lex.Trivia())
	}
	return made
}

// Export makes p an entry point, which others import as "component.name". It is perfect:
// its match is final. A hand-written parser or a compiled grammar may be exported like any other.
func Export[T any](from *Component, name string, p peg.Parser[T]) {
	from.add(name, values.TypeOf[T]().Type, graph.Of(p))
}

func (owner *Component) add(name string, yields values.Type, body *graph.Node) *export {
	e := &export{entry: entry{owner.name + "." + name, yields}, trivia: owner.trivia, body: owner.own(yields, body)}
	owner.exports = append(owner.exports, e)
	return e
}

func (owner *Component) own(yields values.Type, body *graph.Node) *graph.Node {
	return &graph.Node{Kind: graph.Rule, Kids: []*graph.Node{body}, Component: owner.name, Yields: yields}
}

// ExportRegular is [Export] for a choice in which an option gives way to the next when what follows
// in the caller does not fit. It looks one item ahead, as [combinators.AtBoundary] describes.
// The last option is not tested. If it fails too, the first option that matched is taken after all.
func ExportRegular[T any](from *Component, name string, options ...peg.Parser[T]) {
	from.addRegular(name, values.TypeOf[T]().Type, graph.OfEach(options...))
}

func (owner *Component) addRegular(name string, yields values.Type, options []*graph.Node) {
	if len(options) < 2 {
		owner.add(name, yields, choiceOf(options))
		return
	}
	last := options[len(options)-1]
	var tested []*graph.Node
	for _, option := range options[:len(options)-1] {
		// As a rule, so that the memo has it the second time.
		tested = append(tested, &graph.Node{Kind: graph.Rule, Name: "_" + name, Kids: []*graph.Node{option}, Yields: yields})
	}
	choice := func(callersTrivia *graph.Node) *graph.Node {
		var all []*graph.Node
		for _, option := range tested {
			all = append(all, &graph.Node{Kind: graph.Seq, Kids: []*graph.Node{padded(nil, option, callersTrivia), graph.Of(c.AtBoundary())}})
		}
		return choiceOf(append(all, padded(nil, last, callersTrivia), padded(nil, choiceOf(tested), callersTrivia)))
	}
	owner.add(name, yields, choice(nil)).before = func(callersTrivia *graph.Node) *graph.Node {
		return owner.own(yields, choice(callersTrivia))
	}
}

func choiceOf(options []*graph.Node) *graph.Node {
	return &graph.Node{Kind: graph.Choice, Kids: options}
}

// Import returns a parser for the entry point "component.name", which [Link] binds.
func Import[T any](into *Component, name string) peg.Parser[T] {
	return graph.As[T](into.importing(entry{name, values.TypeOf[T]().Type}))
}

func (owner *Component) importing(wanted entry) *graph.Node {
	if !slices.Contains(owner.imports, wanted) {
		owner.imports = append(owner.imports, wanted)
	}
	return &graph.Node{Kind: graph.Late, Yields: wanted.yields, Expand: func(r *graph.Resolver) *graph.Node {
		switch callee := r.Bound(wanted.name); {
		case callee == nil:
			return graph.Misuse("the import of %s is not linked", wanted.name)
		case callee.Yields != wanted.yields: // Link was not given the importer, or ran before the import
			return graph.Misuse("%v", mismatch(owner.name+" imports", wanted, callee))
		default:
			return callee.From(owner.trivia)
		}
	}}
}

// calledFrom returns the call from a component whose tokens skip callersTrivia.
func (e *export) calledFrom(callersTrivia *graph.Node) *graph.Node {
	switch {
	case e.trivia == callersTrivia:
		return e.body
	case callersTrivia != nil && e.before != nil:
		return padded(e.trivia, e.before(callersTrivia), nil)
	default:
		return padded(e.trivia, e.body, callersTrivia)
	}
}

// padded matches n between two kinds of trivia, which may be nil. Unlike in a sequence, the
// trivia is no part of n's boundary, or a sea or a recovery would stop at the first blank.
func padded(before, n, after *graph.Node) *graph.Node {
	if before == nil && after == nil {
		return n
	}
	nothing := graph.Of(c.Lit(""))
	return &graph.Node{Kind: graph.Seq, Kids: []*graph.Node{cmp.Or(before, nothing), n, cmp.Or(after, nothing)}, Pick: 1, Padded: true}
}

// Stub returns a component whose one entry point, "component.name", is p.
// It stands in for the real one, so that an importer can be tested alone.
func Stub[T any](name string, p peg.Parser[T]) *Component {
	dot := strings.LastIndexByte(name, '.')
	stub := New(name[:max(dot, 0)], nil)
	Export(stub, name[dot+1:], p)
	return stub
}
