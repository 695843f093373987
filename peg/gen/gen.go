// Package gen compiles a grammar in the notation to Go source, with a type for each kind of value
// and a function for each rule.
//
// The generated parser has the values and the errors of the loaded grammar, and takes linear time where
// that does. The same grammar always gives the same bytes. docs/generating.md says how things are named.
package gen

import (
	"errors"
	"fmt"
	"go/format"
	"go/token"
	"maps"
	"slices"

	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/gen/internal/gotypes"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

type (
	expr = pegmodel.Expr
	rule = pegmodel.Rule
	node = graph.Node
)

// Source returns a Go file of a package, whose function Parse starts at a rule of a loaded grammar.
// The file also holds the grammar's text, which it loads to explain and to recover from mistakes.
//
// Names that would be the same in Go are a [*peg.Error] or a [peg.ErrorList], and so are
// nonterminals that were added in Go.
func Source(start peg.Matcher, packageName string) ([]byte, error) {
	return Options{Package: packageName}.Source(start)
}

// Standalone is [Source] for a file that imports only the standard library.
// Its Parse takes no options, and does not recover from mistakes.
func Standalone(start peg.Matcher, packageName string) ([]byte, error) {
	return Options{Package: packageName, Standalone: true}.Source(start)
}

// Options is what a file has beside its types and Parse.
type Options struct {
	Package    string
	Standalone bool // as for the function [Standalone]
	Inspect    bool // adds Inspect, Node and SpanOf
	Comments   bool // adds those, ParseWithComments, and two fields of comments to each struct
	Places     bool // makes each text and number a struct with its Span; a standalone file gets NewError
}

// Source is the function [Source], with the options.
func (o Options) Source(start peg.Matcher) ([]byte, error) {
	// This is the whole pipeline: types, nodes, facts, functions, the file.
	first := pegmodel.RuleOf(graph.Of(start))
	if first == nil {
		return nil, errors.New("the start is not a rule of a loaded grammar")
	}
	if !token.IsIdentifier(o.Package) || o.Package == "_" {
		return nil, fmt.Errorf("%q cannot be the name of a Go package", o.Package)
	}
	o.Inspect = o.Inspect || o.Comments
	types := gotypes.Of(first, o.Places)
	translated, nodes := translateAll(first, types, o.Comments)
	problems := types.Problems
	for _, e := range translated.added[:min(len(translated.added), peg.DefaultMaxErrors)] {
		cause := fmt.Errorf("%s was added in Go, so it cannot be generated", e.Text)
		problems = append(problems, peg.NewError(e.Origin.File, e.Origin.Source, e.Origin.Span.Start, cause))
	}
	if len(problems) == 1 {
		return nil, problems[0]
	} else if len(problems) > 1 {
		return nil, problems
	}
	g := newGenerator(translated, newFacts(nodes, translated.notes), o)
	g.writeFunctions()
	source, err := format.Source([]byte(g.file(first)))
	if err != nil {
		return nil, fmt.Errorf("the grammar cannot be written as Go: %w", err)
	}
	return source, nil
}

// generator writes one file.
type generator struct {
	*facts
	seas
	types      *gotypes.Types
	words      *vocabulary
	properties []string
	options    Options

	members   gotypes.Namespace // the parser's methods and fields
	functions []*function
	uses      map[use]*function
	written   map[*node]bool  // those that have a function
	waiting   []func()        // each writes one
	growing   map[*node]*node // the left-recursive rule whose body is a choice, by that choice
	slots     int

	owners       map[ownerKey]*gotypes.Variant
	piles        map[pileKey]*channel
	pilesInOrder []*channel
	slabs        map[*gotypes.Variant]bool
	byteSets     map[charset.Symbols]string
	classNames   map[string]string
	byteRanges   []string // the arguments for each of the byte sets
	tables       []string // the declarations of the classes
}

func newGenerator(t *translator, known *facts, options Options) *generator {
	return &generator{
		facts: known, types: t.types, words: t.words, properties: t.properties, options: options,
		seas:    seas{linkNumbers: map[edge]int{}, itemNumbers: map[itemKey]int{}},
		members: maps.Clone(support().members), uses: map[use]*function{}, written: map[*node]bool{}, growing: map[*node]*node{},
		owners: map[ownerKey]*gotypes.Variant{},
		piles:  map[pileKey]*channel{}, slabs: map[*gotypes.Variant]bool{}, byteSets: map[charset.Symbols]string{}, classNames: map[string]string{},
	}
}

func (g *generator) writeFunctions() {
	g.writeStart("start", matching)
	if g.options.Standalone {
		g.writeStart("explainFromStart", explaining)
	}
	g.writeWaiting()
	// Every rule has a function, also one that amounts to a class and so is tested in place. The linker drops those.
	for _, n := range slices.Backward(g.Nodes) {
		if n.Kind == graph.Rule && !g.written[n] {
			g.functionFor(use{node: n})
			g.writeWaiting()
		}
	}
}

func (g *generator) writeWaiting() {
	for ; len(g.waiting) > 0; g.waiting = g.waiting[1:] {
		g.waiting[0]()
	}
}

func (g *generator) writeStart(name string, in mode) {
	f := g.newFunction(use{mode: in}, name)
	f.name = name
	if in == matching {
		f.item = f.variable("value", g.types.OfRule(g.types.Start))
		f.results, f.variables = []*channel{f.item}, nil
	}
	f.toEnd(func(at site) { f.emit(g.Root, at) })
	f.say("%s", f.returning("pos"))
}
