package notation

import (
	"errors"
	"fmt"
	"io/fs"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/indent"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/textfile"
	"github.com/atoll-peg/atoll/peg"
)

// loader is what the files of one grammar share.
type loader struct {
	read         func(name string) ([]byte, error)
	beside       func(importer, name string) string
	nonterminals map[string]peg.Matcher
	combinators  map[string]combinator
	stack        *context.Stack[string]
	tables       map[string]*context.Names
	files        map[fileUse]*Rules
	problems     peg.ErrorList
}

// fileUse is a file under one prefix. Loading each only once lets imports be circular.
type fileUse struct{ name, prefix string }

// maxFiles ends a circle of imports that a link in the file system hides.
const maxFiles = 1000

func newLoader(options []Option) *loader {
	l := &loader{stack: context.NewStack[string]("stack"), tables: map[string]*context.Names{}, files: map[fileUse]*Rules{}}
	l.addBuiltins()
	for _, option := range options {
		option(l)
	}
	return l
}

func (l *loader) load(name, source string) (*Rules, error) {
	rules := l.loadFile(fileUse{name: name}, source)
	switch len(l.problems) {
	case 0:
		return rules, nil
	case 1:
		return nil, l.problems[0]
	default:
		return nil, l.problems
	}
}

// loadFile returns nil if the file cannot be read as a grammar.
func (l *loader) loadFile(use fileUse, source string) *Rules {
	parsed, callable, err := l.parse(use.name, source)
	if problem, failed := errors.AsType[*peg.Error](err); failed {
		if errors.Is(problem, peg.ErrTooDeep) {
			problem.Cause = fmt.Errorf("%w: the limit is %d brackets", peg.ErrTooDeep, maxNesting/2)
		}
		l.problems = append(l.problems, problem)
		return nil
	}
	b := &builder{
		loader: l, file: use.name, source: source, callable: callable, lines: context.NewLocator(source),
		imports: map[string]*Rules{}, bodies: map[string]term{}, suggestions: map[string]string{},
	}
	b.declare(parsed.rules, use.prefix)
	l.files[use] = b.rules
	b.follow(parsed.directives, b.linePrefixes(parsed.rules))
	for _, rule := range parsed.rules {
		b.rules.byName[rule.name.text].Define(b.ruleBody(rule))
	}
	return b.rules
}

// parse reads a file, and returns the combinators that it can call. Those depend on its rules, which
// may come after their uses, so a file with a rule that hides one is read again.
func (l *loader) parse(name, source string) (file, map[string]combinator, error) {
	read := func(callable map[string]combinator) (file, error) {
		return syntax().Parse(source, peg.WithFile(name), peg.WithSetup(func(ctx *context.Context) {
			for name := range callable {
				callables.Add(ctx, name)
			}
		}))
	}
	all := l.combinatorsBeside(nil)
	parsed, err := read(all)
	callable := l.combinatorsBeside(parsed.rules)
	if len(callable) < len(all) {
		parsed, err = read(callable)
	}
	return parsed, callable, err
}

func (b *builder) declare(definitions []definition, prefix string) {
	if prefix != "" {
		prefix += "."
	}
	b.rules = &Rules{byName: map[string]*peg.Rule[struct{}]{}}
	for _, d := range definitions {
		name := d.name.text
		if earlier := b.rules.byName[name]; earlier != nil {
			line := b.lines.At(graph.Of(earlier).Origin.Span.Start).Line
			b.complain(d.name, "rule %q is already defined, on line %d", name, line)
			continue
		}
		rule := peg.NewRule[struct{}](prefix + name)
		graph.Of(rule).Origin = b.origin(d.name)
		b.rules.byName[name], b.bodies[name] = rule, d.body
		b.rules.inOrder = append(b.rules.inOrder, rule)
	}
}

func (b *builder) follow(directives []directive, linePrefixes []string) {
	var comments []peg.Matcher
	layout := []indent.Option{indent.WithPrefixes(linePrefixes...)}
	for _, d := range directives {
		_, taken := b.imports[d.prefix]
		switch {
		case d.recovers:
			layout = append(layout, indent.WithRecovery())
		case taken:
			b.complain(d.argument, "another import has the prefix %q", d.prefix)
		case d.prefix != "":
			b.imports[d.prefix] = b.importFile(d)
		case d.argument.text == "":
			b.complain(d.argument, "the comment marker is empty")
		default:
			comments = append(comments, c.LineComment(d.argument.text))
		}
	}
	b.layout = indent.New(append(layout, indent.WithComment(c.Alt(comments...)))...)
}

func (b *builder) importFile(d directive) *Rules {
	if b.read == nil {
		b.complain(d.argument, "a grammar in memory can import only with notation.WithFS")
		return nil
	}
	use := fileUse{b.beside(b.file, d.argument.text), d.prefix}
	if rules := b.files[use]; rules != nil {
		return rules
	}
	if len(b.files) >= maxFiles {
		b.complain(d.argument, "too many imports: the limit is %d files", maxFiles)
		return nil
	}
	data, err := b.read(use.name)
	if err != nil {
		if detail, ok := errors.AsType[*fs.PathError](err); ok {
			err = detail.Err
		}
		b.complain(d.argument, "cannot import %s: %w", use.name, err)
		return nil
	}
	source, _ := textfile.Decode(data)
	return b.loadFile(use, source)
}
