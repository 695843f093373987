package lsp

import (
	"fmt"
	"slices"
	"sync"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/lsp/internal/language"
	"github.com/atoll-peg/atoll/peg/lsp/internal/service"
	"github.com/atoll-peg/atoll/peg/lsp/internal/watch"
	"github.com/atoll-peg/atoll/peg/notation"
)

// Load returns a server for the language of a grammar in the notation. Its errors are those of
// [notation.Load] and of [New], except that an option may name a hidden rule.
//
// The server loads the grammar again when its file changes, or one that it imports. If that fails,
// the editor is told why, and the last good grammar stays in use.
func Load(path string, options ...Option) (*Server, error) {
	g := &grammarFile{path: path, config: newConfig(options)}
	var err error
	if g.good, err = g.load(); err != nil {
		return nil, err
	}
	return g.config.serverOf(g.current), nil
}

// grammarFile is a grammar that may change.
type grammarFile struct {
	path    string
	config  *config
	files   watch.Files
	mutex   sync.Mutex
	good    *language.Language
	trouble error // with the newest version
}

func (g *grammarFile) current() (service.Language, error) {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	if g.files.Changed() {
		g.files.Forget()
		var newest *language.Language
		if newest, g.trouble = service.Guard(g.load); g.trouble == nil {
			g.good = newest
		}
	}
	return g.good, g.trouble
}

func (g *grammarFile) load() (*language.Language, error) {
	written, err := notation.Load(g.path, slices.Insert(slices.Clone(g.config.loading), 0, notation.WithReadFile(g.files.Read))...)
	if err != nil {
		return nil, err
	}
	start := written.Start()
	if name := g.config.start; name != "" {
		if start = written.Rule(name); start == nil {
			return nil, fmt.Errorf("%s has no rule %q without parameters", g.path, name)
		}
	}
	resolved, err := graph.Resolve(graph.Of(start))
	if err != nil {
		return nil, err
	}
	rules, err := language.ReadRules(resolved, g.config.wishes, true)
	if err != nil {
		return nil, err
	}
	grammar, err := peg.Compile[struct{}](graph.As[struct{}](resolved.Root))
	if err != nil {
		return nil, err
	}
	plain, err := peg.Compile(start)
	if err != nil {
		return nil, err
	}
	return languageOf(grammar, plain, rules, g.config)
}
