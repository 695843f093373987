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
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/report"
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
	return compile(start, packageName, false)
}

// Standalone is [Source] for a file that imports only the standard library.
// Its Parse takes no options, and does not recover from mistakes.
func Standalone(start peg.Matcher, packageName string) ([]byte, error) {
	return compile(start, packageName, true)
}

// compile is the whole pipeline: types, nodes, facts, functions, the file.
func compile(start peg.Matcher, packageName string, isStandalone bool) ([]byte, error) {
	first := pegmodel.RuleOf(graph.Of(start))
	if first == nil {
		return nil, errors.New("the start is not a rule of a loaded grammar")
	}
	if !token.IsIdentifier(packageName) || packageName == "_" {
		return nil, fmt.Errorf("%q cannot be the name of a Go package", packageName)
	}
	types := gotypes.Of(first)
	translated, nodes := translateAll(first, types)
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
	g := newGenerator(translated, newFacts(nodes, translated.notes), isStandalone)
	g.writeFunctions()
	source, err := format.Source([]byte(g.file(first, packageName)))
	if err != nil {
		return nil, fmt.Errorf("the grammar cannot be written as Go: %w", err)
	}
	return source, nil
}

// generator writes one file.
type generator struct {
	*facts
	seas
	types        *gotypes.Types
	words        *vocabulary
	properties   []string
	isStandalone bool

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

func newGenerator(t *translator, known *facts, isStandalone bool) *generator {
	return &generator{
		facts: known, types: t.types, words: t.words, properties: t.properties, isStandalone: isStandalone,
		seas:    seas{linkNumbers: map[edge]int{}, itemNumbers: map[itemKey]int{}},
		members: maps.Clone(support().members), uses: map[use]*function{}, written: map[*node]bool{}, growing: map[*node]*node{},
		owners: map[ownerKey]*gotypes.Variant{},
		piles:  map[pileKey]*channel{}, slabs: map[*gotypes.Variant]bool{}, byteSets: map[charset.Symbols]string{}, classNames: map[string]string{},
	}
}

func (g *generator) writeFunctions() {
	g.writeStart("start", matching)
	if g.isStandalone {
		g.writeStart("explainFromStart", explaining)
	}
	// A rule that amounts to a class is tested in place, and a profile has no need of it. A reader has.
	for i := len(g.Nodes) - 1; i >= -1; i-- {
		for ; len(g.waiting) > 0; g.waiting = g.waiting[1:] {
			g.waiting[0]()
		}
		if i >= 0 && g.Nodes[i].Kind == graph.Rule && !g.written[g.Nodes[i]] {
			g.functionFor(use{node: g.Nodes[i]})
		}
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

func (g *generator) file(first *rule, packageName string) string {
	exported, limit := map[string]string{"span": "peg.Span"}, peg.DefaultMaxDepth/2 // The loaded grammar takes over from there.
	entry := g.entryWithGrammar
	if g.isStandalone {
		exported = map[string]string{"span": g.ownName("Span"), "syntaxError": g.ownName("Error"), "errTooDeep": g.ownName("ErrTooDeep")}
		entry, limit = g.entryAlone, peg.DefaultMaxDepth
	}
	var b strings.Builder
	b.WriteString(entry(first))
	for _, f := range g.functions {
		b.WriteString(f.source())
	}
	b.WriteString(g.words.tests() + g.seaTables() + g.storage())
	if strings.Contains(b.String(), wordClass) {
		g.tables = append(g.tables, classVariable(wordClass, 0, g.words.class))
	}
	fmt.Fprintf(&b, "type startValue = %s\n\nconst (\nmaxDepth = %d\nslotCount = %d\nclassCount = %d\nbyteSetCount = %d\npropertyCount = %d\n",
		g.startType(), g.depthLimit(limit), g.slots, len(g.classNames), len(g.byteSets), len(g.properties))
	for number, name := range g.properties {
		if !strings.HasPrefix(name, tablePrefix) {
			fmt.Fprintf(&b, "%s = %d\n", name, number)
		}
	}
	if len(g.byteSets) > 0 {
		g.tables = append(g.tables, "byteSets = byteSetsOf(\n"+strings.Join(g.byteRanges, "")+")")
	}
	b.WriteString(")\n\n")
	for _, table := range g.tables {
		b.WriteString("var " + table + "\n\n")
	}
	needed, used := support().usedBy(b.String() + strings.Join(slices.Collect(maps.Keys(exported)), " "))
	head := fmt.Sprintf("// Code generated by atoll gen from %s. DO NOT EDIT.\n\npackage %s\n\n", comment(filepath.Base(first.Origin.File)), packageName)
	return head + g.imports(used) + support().renamed(b.String()+needed, exported)
}

// ownName returns the name of something that the file exports beside the grammar's types. None of those has an underscore.
func (g *generator) ownName(name string) string {
	if g.types.Declares(name) {
		return name + "_"
	}
	return name
}

func (g *generator) startType() string { return g.types.InGo(g.types.OfRule(g.types.Start)) }

func (g *generator) entryAlone(first *rule) string {
	return fmt.Sprintf(`// Parse matches all of input as the rule %s. Its error is an [*%s]. It is safe for concurrent use.
func Parse(input string) (%s, error) {
	value, accepted, halted := parseDirectly(input)
	if accepted {
		return value, nil
	}
	return value, whyRejected(input, halted)
}

// span is a range of byte offsets. End is exclusive.
type span struct{ Start, End int }

%s`, first.Name, g.ownName("Error"), g.startType(), g.types.Declarations("span"))
}

func (g *generator) entryWithGrammar(first *rule) string {
	return fmt.Sprintf(`// Parse matches all of input as the rule %s. Its errors and options are those of [peg.Grammar.Parse].
// It is safe for concurrent use.
func Parse(input string, options ...peg.Option) (%s, error) {
	if embedded.AllowsDirect(options) {
		if value, accepted, _ := parseDirectly(input); accepted {
			return value, nil
		}
	}
	return compiledGrammar().Parse(input, options...)
}

// Grammar_ returns the grammar, for trees, documents, streams and editors. No rule can take this name.
func Grammar_() *peg.Grammar[%[2]s] { return compiledGrammar() }

%s
var compiledGrammar = sync.OnceValue(func() *peg.Grammar[%[2]s] {
	return embedded.Compile[%[2]s](%[4]s)
})

`, first.Name, g.startType(), g.types.Declarations("span"), g.embedded(first))
}

const module = "github.com/atoll-peg/atoll/"

func (g *generator) imports(used map[string]bool) string {
	var b strings.Builder
	b.WriteString("import (\n")
	for _, imported := range slices.Sorted(maps.Keys(support().imports)) {
		if used[path.Base(imported)] {
			fmt.Fprintf(&b, "%q\n", imported)
		}
	}
	if !g.isStandalone {
		fmt.Fprintf(&b, "\n%q\n%q\n", module+"peg", module+"peg/gen/embedded")
	}
	return b.String() + ")\n\n"
}

// comment returns text on one line, with nothing in it that a compiler or a terminal would act on.
func comment(text string) string {
	lines := strings.FieldsFunc(text, func(r rune) bool { return r == '\n' || r == '\r' })
	for i, line := range lines {
		lines[i] = strings.TrimSpace(line)
	}
	return report.Escape(strings.Join(lines, " "))
}
