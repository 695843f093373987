package pegfile

import (
	"context"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/pegsyntax"
	"github.com/atoll-peg/atoll/peg/lsp/internal/service"
)

func (a analysis) NameAt(_ context.Context, offset int) *service.Name {
	w, found := a.wordAt(offset)
	if !found {
		return nil
	}
	p, name := a.project(), &service.Name{Span: w.Span}
	if i := slices.IndexFunc(a.Imports, func(in pegsyntax.Import) bool { return in.Literal.Span == w.Span }); i >= 0 {
		if f := p.imported(a.file, a.Imports[i].Prefix.Text); f != nil {
			name.Declaration = new(f.place(peg.Span{}))
		}
		name.Fixed = service.Refuse("a file cannot be renamed from here")
		return name
	}
	s := p.meaning(a.file, w)
	if w.Role == pegsyntax.DirectiveWord {
		directive, _ := a.directiveOnLine(w.Span.Start)
		s = symbol{kind: aBuiltin, name: directive}
	}
	switch declaration, isDeclared := p.declaration(s); {
	case s.kind == 0:
		return nil
	case s.kind == aBuiltin:
		help, _ := pegsyntax.HelpOn(s.name)
		name.Help, name.Fixed = helpOf(help), service.Refuse("%s is part of the notation, and cannot be renamed", w.Text)
	case !isDeclared:
		name.Fixed = service.Refuse("rule %q is not defined", s.name)
	default:
		f := p.files[s.file]
		name.Declaration, name.Help = new(f.place(declaration.Span)), f.helpOn(declaration)
	}
	return name
}

func helpOf(help pegsyntax.Help) service.Help { return service.Help{Code: help.Form, Text: help.Text} }

// helpOn shows the rule or the import that a declaration is part of, with the comments right above a rule.
func (f *file) helpOn(declaration word) service.Help {
	if declaration.Role == pegsyntax.PrefixName {
		return service.Help{Code: "%import " + f.importAs(declaration.Text).Literal.Text + " as " + declaration.Text}
	}
	span := f.Rules[declaration.Rule].Span
	if declaration.Role == pegsyntax.ParameterName {
		return service.Help{Code: f.Slice(span), Text: "A parameter of this rule."}
	}
	words := f.wordsBefore(span.Start)
	for i := len(words) - 1; i >= 0 && f.isLineComment(i) && f.breaksBetween(words[i].Span.End, span.Start) == 1; i-- {
		span.Start = words[i].Span.Start
	}
	return service.Help{Code: f.Slice(span)}
}

// isLineComment reports whether a word is a comment with a line to itself.
func (f *file) isLineComment(i int) bool {
	return f.Words[i].Role == pegsyntax.Comment && (i == 0 || f.breaksBetween(f.Words[i-1].Span.End, f.Words[i].Span.Start) > 0)
}

func (f *file) breaksBetween(start, end int) int {
	return max(strings.Count(f.text[start:end], "\n"), strings.Count(f.text[start:end], "\r"))
}

func (a analysis) Uses(ctx context.Context, offset int, everywhere bool) (uses []service.Use, err error) {
	w, _ := a.wordAt(offset)
	p := a.project()
	found, err := p.mentions(ctx, p.meaning(a.file, w), everywhere)
	for _, m := range found {
		declares := m.Role == pegsyntax.RuleName || m.Role == pegsyntax.ParameterName || m.Role == pegsyntax.PrefixName
		uses = append(uses, service.Use{Place: m.in.place(m.Span), Declares: declares})
	}
	return uses, err
}

// mention is a word of a file.
type mention struct {
	word
	in *file
}

// mentions returns the words that mean a symbol, whether or not that is declared.
func (p *project) mentions(ctx context.Context, s symbol, everywhere bool) (found []mention, _ error) {
	if s.kind == 0 {
		return nil, nil
	}
	files := []*file{p.main}
	if everywhere && s.kind == aRule {
		paths, err := p.workspace.Find(ctx, ".peg", true, p.main.path, p.files[s.file].path)
		if err != nil {
			return nil, err
		}
		for _, path := range paths {
			files = append(files, p.open(path))
			if ctx.Err() != nil {
				return nil, ctx.Err()
			}
		}
		files = p.reachable(files...)
	}
	for _, f := range files {
		for _, w := range f.Words {
			if w.Text == s.name && p.meaning(f, w) == s {
				found = append(found, mention{w, f})
			}
		}
	}
	return found, nil
}
