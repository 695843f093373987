// Package language serves the files of any grammar, from the trees of a [peg.Document].
package language

import (
	"context"
	"errors"
	"strings"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/format"
	"github.com/atoll-peg/atoll/peg/lsp/internal/service"
)

// Language is a grammar with what editors need to know of it.
type Language struct {
	Rules
	// Parse returns a document that recovers from mistakes.
	Parse func(text string) *peg.Document
	// Format returns the edits that format the lines of a span.
	Format func(ctx context.Context, text string, within peg.Span, indent format.Option) ([]format.Edit, error)
	// Checks are the author's own.
	Checks []func(ctx context.Context, uri string, tree *peg.DocumentTree) []service.Problem
}

// Open implements [service.Language].
func (l *Language) Open(file service.File, _ service.Workspace) service.Document {
	return &document{language: l, uri: file.URI, parsed: l.Parse(file.Text.String())}
}

// Triggers implements [service.Language].
func (*Language) Triggers() []string { return nil }

type document struct {
	language *Language
	uri      string
	parsed   *peg.Document
	analysed *analysis // nil after an edit
}

func (d *document) Edit(replaced peg.Span, text string) error {
	d.analysed = nil
	return d.parsed.Edit(replaced, text)
}

func (d *document) Analyse(ctx context.Context) (service.Analysis, error) {
	if d.analysed != nil {
		return d.analysed, nil
	}
	tree, err := d.parsed.Tree(ctx)
	a := &analysis{Language: d.language, uri: d.uri, text: d.parsed.Text(), tree: tree, errors: service.Errors(err)}
	if ctx.Err() != nil || err != nil && len(a.errors) == 0 {
		return nil, errors.Join(ctx.Err(), err)
	}
	d.analysed = a
	return a, nil
}

func (d *document) Complete(ctx context.Context, offset int) (offered []service.Completion, err error) {
	completions, err := d.parsed.Complete(ctx, offset)
	for _, c := range completions {
		kind := service.Keyword
		if c.Kind == peg.NameCompletion {
			kind = service.Variable
		}
		// A mark is typed sooner than it is picked from a list, and the protocol replaces only within a line.
		if c.Kind != peg.SymbolCompletion && !strings.ContainsAny(d.parsed.Text().Slice(c.Span), "\r\n") {
			offered = append(offered, service.Completion{Text: c.Text, Kind: kind, Span: c.Span})
		}
	}
	return offered, err
}

func (d *document) Format(ctx context.Context, within peg.Span, indent format.Option) ([]format.Edit, error) {
	return d.language.Format(ctx, d.parsed.Text().String(), within, indent)
}

// analysis is one version of a document.
type analysis struct {
	*Language
	uri    string
	text   peg.Text
	tree   *peg.DocumentTree // nil if a limit stopped the parse
	errors peg.ErrorList
	names  []peg.NameUse // once they are needed
}

func (a *analysis) Problems(context.Context) (problems []service.Problem) {
	for i, e := range a.errors {
		// Two recoveries can stumble over the same thing.
		if i == 0 || e.Error() != a.errors[i-1].Error() {
			problems = append(problems, service.ProblemOf(e, a.text))
		}
	}
	return problems
}

func (a *analysis) SlowChecks() (checks []func(context.Context) []service.Problem) {
	if a.tree == nil {
		return nil
	}
	for _, check := range a.Checks {
		checks = append(checks, func(ctx context.Context) []service.Problem { return check(ctx, a.uri, a.tree) })
	}
	return checks
}
