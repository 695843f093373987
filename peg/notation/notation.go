// Package notation loads grammars that are written as text, at run time.
//
// A loaded grammar runs on the same engine as one written in Go, and its rules are parsers like any
// other. For their results, use [peg.Grammar.Tree] or [Data]. Every mistake in the text is reported
// with its place. A grammar looks like this, and docs/notation.md has the rest:
//
//	list   <- '[' (number (',' number)*)? ']'
//	number <- '-'? [0-9]+
package notation

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/textfile"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

// Rules is the rules of one grammar file.
type Rules struct {
	start   peg.Parser[struct{}]
	inOrder []peg.Matcher
	byName  map[string]peg.Parser[struct{}]
}

// Start returns the first rule that has no parameters, for [peg.Compile].
func (r *Rules) Start() peg.Parser[struct{}] { return r.start }

// Rule returns the rule with a name, or nil if there is none or it has parameters.
// Under %skip it first skips trivia, as the start does.
func (r *Rules) Rule(name string) peg.Parser[struct{}] { return r.byName[name] }

// All returns the rules in the order in which they are written, without imported ones.
func (r *Rules) All() []peg.Matcher { return slices.Clone(r.inOrder) }

// Option changes how a grammar is loaded.
type Option func(*loader)

// WithFS reads the grammar's files from fsys, such as an [embed.FS].
func WithFS(fsys fs.FS) Option {
	return func(l *loader) {
		l.read = func(name string) ([]byte, error) { return fs.ReadFile(fsys, name) }
		l.beside = func(importer, name string) string { return path.Join(path.Dir(importer), name) }
	}
}

// WithReadFile reads the grammar's files through read, in place of [os.ReadFile]. Unlike those of
// [WithFS], the names are paths of the operating system. A tool can use it to serve unsaved
// text, or to learn which files a grammar imports.
func WithReadFile(read func(name string) ([]byte, error)) Option {
	return func(l *loader) {
		fromDisk(l)
		l.read = read
	}
}

// WithNonterminal adds a nonterminal that is written as its name alone, as NEWLINE is.
// A rule of the same name hides it.
func WithNonterminal(name string, p peg.Matcher) Option {
	return func(l *loader) { l.nonterminals[name] = p }
}

// WithCombinator adds a nonterminal that takes a number of expressions, as PUSH(a) does.
// In [Data], its value is its text.
func WithCombinator(name string, arity int, build func(arguments ...peg.Parser[struct{}]) peg.Matcher) Option {
	return func(l *loader) {
		l.combinators[name] = combinator{exactly(arity), func(r *resolver, call term, at scope) *expr {
			return &expr{Op: pegmodel.Added, Text: name, Kids: r.each(call.Parts, at), Make: func(kids []graph.Typed[struct{}]) graph.Untyped {
				arguments := make([]peg.Parser[struct{}], len(kids))
				for i, kid := range kids {
					arguments[i] = kid
				}
				return build(arguments...)
			}}
		}}
	}
}

// Load reads a grammar from a file, in UTF-8 or UTF-16, together with those that it imports.
// A mistake in them is a [*peg.Error] or a [peg.ErrorList].
func Load(name string, options ...Option) (*Rules, error) {
	l := newLoader(slices.Insert(slices.Clone(options), 0, fromDisk))
	data, err := l.read(name)
	if err != nil {
		return nil, err
	}
	source, _ := textfile.Decode(data)
	return l.load(name, source)
}

// Parse is [Load] for a grammar that is in memory; name is for errors. It reads no file,
// so the grammar can import others only through [WithFS] or [WithReadFile].
func Parse(name, source string, options ...Option) (*Rules, error) {
	return newLoader(options).load(name, strings.TrimPrefix(source, "\uFEFF"))
}

func fromDisk(l *loader) {
	l.read = os.ReadFile
	l.beside = func(importer, name string) string {
		if filepath.IsAbs(name) {
			return name
		}
		return filepath.Join(filepath.Dir(importer), filepath.FromSlash(name))
	}
}
