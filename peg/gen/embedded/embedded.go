// Package embedded loads the grammar that a file from atoll gen holds. Such a file reads valid input by
// itself, and leaves errors, recovery and trees to that grammar. Other code has no need of this package.
package embedded

import (
	"fmt"
	"io/fs"
	"path/filepath"
	"reflect"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/memo"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
	"github.com/atoll-peg/atoll/peg/notation"
)

// Grammar is a grammar's text, with the Go types that were generated for it.
type Grammar struct {
	Files map[string]string // by their names, with slashes
	File  string            // the one that imports the others
	Start string            // a rule of that
	Added map[string]int    // how many arguments each nonterminal takes that was added in Go; the start leads to none
	Types []any             // a value of each struct, named list and named text

	HasPlaces bool // texts and numbers are structs with spans
}

// Compile returns the grammar, with values of the generated types. It panics if g is not as it was generated.
func Compile[T any](g Grammar) *peg.Grammar[T] {
	data, convert, err := g.load()
	if err != nil {
		panic("embedded: " + err.Error())
	}
	typed := c.Map(data, func(value notation.Value) (converted T) {
		convert.into(reflect.ValueOf(&converted).Elem(), value)
		return converted
	})
	// The start rule makes the root of a tree, as it does with nothing around it.
	for n := graph.Of(typed); n.Kind != graph.Rule; n = n.Kids[n.Pick] {
		n.Leads = true
	}
	return peg.MustCompile(typed)
}

func (g Grammar) load() (peg.Parser[notation.Value], *converter, error) {
	options := []notation.Option{notation.WithReadFile(func(name string) ([]byte, error) {
		if text, known := g.Files[filepath.ToSlash(name)]; known {
			return []byte(text), nil
		}
		return nil, fs.ErrNotExist
	})}
	for name, arity := range g.Added {
		if arity == 0 {
			options = append(options, notation.WithNonterminal(name, c.Any()))
		} else {
			options = append(options, notation.WithCombinator(name, arity, func(...peg.Parser[struct{}]) peg.Matcher { return c.Any() }))
		}
	}
	rules, err := notation.Parse(filepath.FromSlash(g.File), g.Files[g.File], options...)
	if err != nil {
		return nil, nil, err
	}
	for _, rule := range rules.All() {
		if start := pegmodel.RuleOf(graph.Of(rule)); start.Name == g.Start {
			start.File.Grammar.HasPlaces = g.HasPlaces
			convert, err := newConverter(start, g.Types)
			return notation.Data(pegmodel.NewParser(start)), convert, err
		}
	}
	return nil, nil, fmt.Errorf("%s has no rule %q", g.File, g.Start)
}

// AllowsDirect reports whether options change nothing about a parse of valid input.
func AllowsDirect(options []peg.Option) bool {
	return len(options) == 0 || reflect.DeepEqual(settingsOf(options), plainSettings)
}

var (
	// harmless overwrites every setting that the direct code need not know. An option that is not listed goes to the loaded grammar.
	harmless      = []peg.Option{peg.WithFile(""), peg.WithRecovery(), peg.WithMaxErrors(1), peg.WithMaxItemSize(1), peg.WithMemo(memo.Auto)}
	plainSettings = settingsOf(nil)
)

func settingsOf(options []peg.Option) any {
	return applied([]peg.Option{peg.WithMaxDepth(peg.DefaultMaxDepth)}, options, harmless)
}

func applied[Settings any, Option ~func(*Settings)](lists ...[]Option) *Settings {
	settings := new(Settings)
	for _, options := range lists {
		for _, option := range options {
			option(settings)
		}
	}
	return settings
}
