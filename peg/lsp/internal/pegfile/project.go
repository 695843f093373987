package pegfile

import (
	"path/filepath"
	"slices"
	"sort"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/pegsyntax"
	"github.com/atoll-peg/atoll/peg/lsp/internal/service"
)

type word = pegsyntax.Word

// file is the sketch of a grammar file. It never changes.
type file struct {
	*pegsyntax.Sketch
	path, identity, text string
	source               *service.File  // nil for the document itself
	rules                map[string]int // the first of each name
}

func newFile(path, identity, text string, source *service.File) *file {
	f := &file{Sketch: pegsyntax.NewSketch(text), path: path, identity: identity, text: text, source: source, rules: map[string]int{}}
	for i, rule := range slices.Backward(f.Rules) {
		f.rules[rule.Name.Text] = i
	}
	return f
}

// Slice implements [service.Text].
func (f *file) Slice(span peg.Span) string {
	start := min(max(span.Start, 0), len(f.text))
	return f.text[start:min(max(span.End, start), len(f.text))]
}

func (f *file) place(span peg.Span) service.Place { return service.Place{File: f.source, Span: span} }

func (f *file) rule(name string) *pegsyntax.RuleSketch {
	if i, found := f.rules[name]; found {
		return &f.Rules[i]
	}
	return nil
}

func (f *file) importAs(prefix string) *pegsyntax.Import {
	if i := slices.IndexFunc(f.Imports, func(in pegsyntax.Import) bool { return in.Prefix.Text == prefix }); i >= 0 {
		return &f.Imports[i]
	}
	return nil
}

// wordsBefore returns the words that start before an offset.
func (f *file) wordsBefore(offset int) []word {
	return f.Words[:sort.Search(len(f.Words), func(i int) bool { return f.Words[i].Span.Start >= offset })]
}

// wordAt returns the word that holds an offset. If that is none or a mark, it is the one that ends there.
func (f *file) wordAt(offset int) (word, bool) {
	words := f.wordsBefore(offset + 1)
	for _, w := range slices.Backward(words[max(len(words)-2, 0):]) {
		if offset <= w.Span.End && w.Role != pegsyntax.Mark {
			return w, true
		}
	}
	return word{}, false
}

// project is the files that one question needs, each read once.
type project struct {
	workspace service.Workspace
	main      *file
	files     map[string]*file // by identity; nil for one that cannot be read
	byPath    map[string]*file
}

func (p *project) open(path string) *file {
	if f, known := p.byPath[path]; known {
		return f
	}
	identity := p.workspace.Identify(path)
	if _, known := p.files[identity]; !known {
		p.files[identity] = nil
		if source, err := p.workspace.Read(path); err == nil {
			p.files[identity] = newFile(source.Path, identity, source.Text.String(), source)
		}
	}
	p.byPath[path] = p.files[identity]
	return p.byPath[path]
}

// imported returns the file that a prefix stands for, or nil.
func (p *project) imported(f *file, prefix string) *file {
	in := f.importAs(prefix)
	if in == nil {
		return nil
	}
	if path := filepath.FromSlash(in.Path); !filepath.IsAbs(path) {
		return p.open(filepath.Join(filepath.Dir(f.path), path))
	}
	return p.open(in.Path)
}

// reachable returns some files, and all that they import. It leaves out nil.
func (p *project) reachable(pending ...*file) (all []*file) {
	for seen := map[*file]bool{nil: true}; len(pending) > 0; pending = pending[1:] {
		if f := pending[0]; !seen[f] {
			seen[f], all = true, append(all, f)
			for _, in := range f.Imports {
				pending = append(pending, p.imported(f, in.Prefix.Text))
			}
		}
	}
	return all
}

// symbol is what a word means. It is the zero value for a word that names nothing.
type symbol struct {
	kind symbolKind
	name string
	file string // the identity of the file that it belongs to
	rule int    // of a parameter
}

type symbolKind uint8

const (
	aRule symbolKind = iota + 1
	aParameter
	aPrefix
	aBuiltin // or a directive
)

func (p *project) meaning(f *file, w word) symbol {
	switch w.Role {
	case pegsyntax.RuleName:
		return symbol{kind: aRule, name: w.Text, file: f.identity}
	case pegsyntax.ParameterName, pegsyntax.ParameterUse:
		return symbol{kind: aParameter, name: w.Text, file: f.identity, rule: w.Rule}
	case pegsyntax.PrefixName, pegsyntax.PrefixUse:
		return symbol{kind: aPrefix, name: w.Text, file: f.identity}
	case pegsyntax.DirectiveName:
		return symbol{kind: aBuiltin, name: w.Text}
	case pegsyntax.NameUse:
		if w.Prefix != "" {
			f = p.imported(f, w.Prefix)
		} else if f.isBuiltin(w) {
			return symbol{kind: aBuiltin, name: w.Text}
		}
		if f != nil {
			return symbol{kind: aRule, name: w.Text, file: f.identity}
		}
	}
	return symbol{}
}

func (f *file) isBuiltin(w word) bool {
	if rule := f.rule(w.Text); rule != nil {
		return w.Called && len(rule.Parameters) == 0 && slices.Contains(pegsyntax.AlwaysCalled, w.Text)
	}
	_, found := pegsyntax.HelpOn(w.Text)
	return found
}

// declaration returns the word that declares a symbol.
func (p *project) declaration(s symbol) (word, bool) {
	switch f := p.files[s.file]; s.kind {
	case aRule:
		if rule := f.rule(s.name); rule != nil {
			return rule.Name, true
		}
	case aParameter:
		for _, parameter := range f.Rules[s.rule].Parameters {
			if parameter.Text == s.name {
				return parameter, true
			}
		}
	case aPrefix:
		if in := f.importAs(s.name); in != nil {
			return in.Prefix, true
		}
	}
	return word{}, false
}
