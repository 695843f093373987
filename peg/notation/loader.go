package notation

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/textfile"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
	"github.com/atoll-peg/atoll/peg/internal/pegsyntax"
)

type term = pegsyntax.Term

// loader reads the files of one grammar, and collects their mistakes.
type loader struct {
	read         func(name string) ([]byte, error)
	beside       func(importer, name string) string
	nonterminals map[string]peg.Matcher // added in Go
	combinators  map[string]combinator  // added in Go
	grammar      *pegmodel.Grammar
	files        []*file
	byUse        map[fileUse]*file
	problems     peg.ErrorList
	said         map[problem]bool
}

type problem struct {
	file, message string
	offset        int
}

// fileUse is a file under one prefix. Loading each only once lets imports be circular.
type fileUse struct{ name, prefix string }

// file is a grammar file with its names.
type file struct {
	*pegmodel.File
	name, source string
	syntax       pegsyntax.File
	heads        []pegsyntax.Definition // known before the file is parsed
	imports      map[string]*file       // nil for one that could not be loaded
	callable     map[string]combinator  // without its rules
	inOrder      []*definition
	rules        map[string]*definition
	isBroken     bool
	skips        bool // it has a %skip
	usesLayout   bool
	suggestions  map[string]string // for each undefined name so far
}

// definition is a rule as it is written, and the rules that are made of it.
type definition struct {
	pegsyntax.Definition
	file      *file
	origin    *graph.Origin
	instances []*pegmodel.Rule
}

// maxFiles ends a circle of imports that a link in the file system hides.
const maxFiles = 1000

func newLoader(options []Option) *loader {
	l := &loader{
		nonterminals: map[string]peg.Matcher{}, combinators: map[string]combinator{},
		grammar: new(pegmodel.Grammar), byUse: map[fileUse]*file{}, said: map[problem]bool{},
	}
	for _, option := range options {
		option(l)
	}
	return l
}

// load is the whole pipeline: text, terms, the model, parsers.
func (l *loader) load(name, source string) (*Rules, error) {
	main := l.loadFile(fileUse{name: name}, source)
	start := newResolver(l).resolveAll(main)
	if len(l.problems) > 0 {
		return nil, l.allProblems()
	}
	nameInErrors(l.grammar)
	findComments(l.grammar)
	return newBuilder(l.grammar).rulesOf(main, start), nil
}

func (l *loader) allProblems() error {
	if len(l.problems) == 1 {
		return l.problems[0]
	}
	rank := map[string]int{}
	for i, f := range slices.Backward(l.files) {
		rank[f.name] = i
	}
	slices.SortStableFunc(l.problems, func(a, b *peg.Error) int {
		return cmp.Or(cmp.Compare(rank[b.File], rank[a.File]), cmp.Compare(a.Position.Offset, b.Position.Offset))
	})
	return l.problems
}

// complain notes a mistake, once however many rules are made of its text.
func (l *loader) complain(f *file, at peg.Span, format string, args ...any) {
	if l.hasEnoughProblems() {
		return
	}
	cause := fmt.Errorf(format, args...)
	if p := (problem{f.name, cause.Error(), at.Start}); !l.said[p] {
		l.said[p], l.problems = true, append(l.problems, peg.NewError(f.name, f.source, at.Start, cause))
	}
}

// hasEnoughProblems bounds the work on messages, each of which may take a pass over the file or its names.
func (l *loader) hasEnoughProblems() bool { return len(l.problems) >= peg.DefaultMaxErrors }

func (f *file) origin(t term) *graph.Origin {
	return &graph.Origin{File: f.name, Source: f.source, Span: t.Span}
}

func (l *loader) loadFile(use fileUse, source string) *file {
	outline := pegsyntax.Scan(source)
	f := &file{
		File: &pegmodel.File{Grammar: l.grammar, Prefix: use.prefix}, name: use.name, source: source, heads: outline.Rules,
		imports: map[string]*file{}, rules: map[string]*definition{}, suggestions: map[string]string{},
	}
	l.byUse[use], l.files, l.grammar.Files = f, append(l.files, f), append(l.grammar.Files, f.File)
	for _, d := range outline.Directives {
		if d.Name == "import" {
			l.addImport(f, d.Arguments[0], d.Arguments[1].Text)
		}
	}
	f.callable = l.combinatorsBeside(f.heads)
	var err error
	f.syntax, err = pegsyntax.Parse(f.name, source, slices.Values(f.callableNames()))
	if problem, failed := errors.AsType[*peg.Error](err); failed {
		f.isBroken, l.problems = true, append(l.problems, problem)
		return f
	}
	l.declare(f)
	return f
}

// callableNames returns the names that take arguments in the file.
func (f *file) callableNames() []string {
	names := slices.Collect(maps.Keys(f.callable))
	add := func(prefix string, from *file) {
		for _, head := range from.heads {
			if len(head.Parameters) > 0 {
				names = append(names, prefix+head.Name.Text)
			}
		}
	}
	add("", f)
	for prefix, imported := range f.imports {
		if imported != nil {
			add(prefix+".", imported)
		}
	}
	return names
}

func (l *loader) declare(f *file) {
	lines := context.NewLocator(f.source)
	for _, written := range f.syntax.Rules {
		name := written.Name
		if earlier := f.rules[name.Text]; earlier != nil {
			l.complain(f, name.Span, "rule %q is already defined, on line %d", name.Text, lines.At(earlier.Name.Span.Start).Line)
			continue
		}
		seen := map[string]bool{}
		for _, parameter := range written.Parameters {
			if seen[parameter.Text] {
				l.complain(f, parameter.Span, "rule %q already has a parameter %q", name.Text, parameter.Text)
			}
			seen[parameter.Text] = true
		}
		d := &definition{Definition: written, file: f, origin: f.origin(name)}
		f.rules[name.Text], f.inOrder = d, append(f.inOrder, d)
	}
	for _, d := range f.inOrder {
		for t := range d.Body.All() {
			isName := t.Form == pegsyntax.Reference || t.Form == pegsyntax.Call
			f.usesLayout = f.usesLayout || isName && f.rules[t.Text] == nil && slices.Contains(lineForms, t.Text)
		}
	}
	f.skips = slices.ContainsFunc(f.syntax.Directives, func(d pegsyntax.Directive) bool { return d.Name == "skip" })
}

func (l *loader) addImport(f *file, path term, prefix string) {
	if _, taken := f.imports[prefix]; taken {
		l.complain(f, path.Span, "another import has the prefix %q", prefix)
		return
	}
	imported, err := l.importFile(f, path.Text, prefix)
	f.imports[prefix] = imported
	if err != nil {
		l.complain(f, path.Span, "%w", err)
	}
}

func (l *loader) importFile(importer *file, path, prefix string) (*file, error) {
	if l.read == nil {
		return nil, errors.New("a grammar in memory can import only with notation.WithFS")
	}
	use := fileUse{l.beside(importer.name, path), prefix}
	if f := l.byUse[use]; f != nil {
		return f, nil
	}
	if len(l.files) >= maxFiles {
		return nil, fmt.Errorf("too many imports: the limit is %d files", maxFiles)
	}
	data, err := l.read(use.name)
	if err != nil {
		if detail, ok := errors.AsType[*fs.PathError](err); ok {
			err = detail.Err
		}
		return nil, fmt.Errorf("cannot import %s: %w", use.name, err)
	}
	source, _ := textfile.Decode(data)
	return l.loadFile(use, source), nil
}
