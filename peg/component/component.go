// Package component builds one grammar from parts that are written and tested alone.
//
// A component has its own rule names, trivia and keywords. It exports entry points, and imports
// those of others by name; imports may be circular. Nothing is global, and linking changes no
// component, so one can serve in many grammars. The linked grammar is compiled as a whole: a call
// between components costs only the skipping of their trivia, trees join up, and an error is the
// furthest in any component and names it.
package component

import (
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
	exports []*export
	imports []entry
}

// entry is an export or an import, under the name "component.entry".
type entry struct {
	name   string
	yields reflect.Type
}

type export struct {
	entry
	lex  *c.Lexer
	body *graph.Node // its Tag is the export
	// before returns the body of a regular export, for a caller with trivia of its own.
	before func(caller *c.Lexer) *graph.Node
}

// New returns an empty component whose tokens come from lex, which may be nil.
// Components that share a lexer share its keywords.
//
// Its trivia is skipped when it is entered from another component, and when that returns to it.
// But the token before a call has skipped the caller's trivia by then, so where that could be
// mistaken for the start of the callee's text, write the token with [combinators.Lit].
func New(name string, lex *c.Lexer) *Component { return &Component{name: name, lex: lex} }

// Export makes p an entry point, which others import as "component.name". It is perfect:
// its match is final. A hand-written parser or a compiled grammar may be exported like any other.
func Export[T any](from *Component, name string, p peg.Parser[T]) { add(from, name, p) }

func add[T any](to *Component, name string, p peg.Parser[T]) *export {
	e := &export{entry: entry{to.name + "." + name, reflect.TypeFor[T]()}, lex: to.lex, body: ownedBy(to, p)}
	e.body.Tag = e
	to.exports = append(to.exports, e)
	return e
}

func ownedBy[T any](owner *Component, p peg.Parser[T]) *graph.Node {
	return &graph.Node{Kind: graph.Rule, Kids: graph.OfEach(p), Component: owner.name, Recognise: lower.RecogniseRule[T]()}
}

// ExportRegular is [Export] for a choice in which an option gives way to the next when what follows
// in the caller does not fit. It looks one item ahead, as [combinators.AtBoundary] describes.
// The last option is not tested. If it fails too, the first option that matched is taken after all.
func ExportRegular[T any](from *Component, name string, options ...peg.Parser[T]) {
	if len(options) < 2 {
		Export(from, name, c.Or(options...))
		return
	}
	last := options[len(options)-1]
	var tested []peg.Parser[T]
	for _, option := range options[:len(options)-1] {
		tested = append(tested, peg.Named("_"+name, option)) // as a rule, so that the memo has it the second time
	}
	choice := func(caller *c.Lexer) peg.Parser[T] {
		var all []peg.Parser[T]
		for _, option := range tested {
			all = append(all, c.Left(padded(nil, option, caller), c.AtBoundary()))
		}
		return c.Or(append(all, padded(nil, last, caller), padded(nil, c.Or(tested...), caller))...)
	}
	add(from, name, choice(nil)).before = func(caller *c.Lexer) *graph.Node { return ownedBy(from, choice(caller)) }
}

// Import returns a parser for the entry point "component.name", which [Link] binds.
func Import[T any](into *Component, name string) peg.Parser[T] {
	wanted := entry{name, reflect.TypeFor[T]()}
	if !slices.Contains(into.imports, wanted) {
		into.imports = append(into.imports, wanted)
	}
	return late[T](nil, func(r *graph.Resolver) *graph.Node {
		callee := exportOf(r.Bound(name))
		switch {
		case callee == nil:
			return graph.Misuse("the import of %s is not linked", name)
		case callee.yields != wanted.yields: // Link was not given the importer, or ran before the import
			return graph.Misuse("%v", mismatch(into.name+" imports", wanted, callee))
		default:
			return graph.Of(crossing[T](into.lex, callee))
		}
	})
}

func exportOf(body *graph.Node) *export {
	if body == nil {
		return nil
	}
	e, _ := body.Tag.(*export)
	return e
}

// crossing calls an export from a component whose tokens come from caller.
func crossing[T any](caller *c.Lexer, callee *export) peg.Parser[T] {
	switch {
	case callee.lex == caller:
		return graph.As[T](callee.body)
	case caller != nil && callee.before != nil:
		return padded(callee.lex, graph.As[T](callee.before(caller)), nil)
	default:
		return padded(callee.lex, graph.As[T](callee.body), caller)
	}
}

// padded matches p between the trivia of two lexers, which may be nil. Unlike in a sequence, the
// trivia is no part of p's boundary, or a sea or a recovery would stop at the first blank.
func padded[T any](before *c.Lexer, p peg.Parser[T], after *c.Lexer) peg.Parser[T] {
	if before == nil && after == nil {
		return p
	}
	n := graph.Of(c.Between(triviaOf(before), p, triviaOf(after)))
	n.Padded = true
	return graph.As[T](n)
}

func triviaOf(lex *c.Lexer) peg.Matcher {
	if lex == nil {
		return c.Lit("")
	}
	return lex.Trivia()
}

func late[T any](tag any, expand func(*graph.Resolver) *graph.Node) peg.Parser[T] {
	return graph.As[T](&graph.Node{Kind: graph.Late, Expand: expand, Tag: tag, Recognise: lower.RecogniseRule[T]()})
}

// Stub returns a component whose one entry point, "component.name", is p.
// It stands in for the real one, so that an importer can be tested alone.
func Stub[T any](name string, p peg.Parser[T]) *Component {
	dot := strings.LastIndexByte(name, '.')
	stub := New(name[:max(dot, 0)], nil)
	Export(stub, name[dot+1:], p)
	return stub
}
