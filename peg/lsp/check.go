package lsp

import (
	"context"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/lsp/internal/service"
)

// Check finds the faults of a file that its grammar cannot. It is called after each change, with the
// editor's address of the file, and a tree that has [peg.ErrorNode]s where the text has mistakes.
//
// Calls may overlap. If one takes over 100 ms, the editor gets the other diagnostics and their fixes meanwhile.
// When a newer edit comes, ctx is done and the result is dropped.
type Check func(ctx context.Context, uri string, tree *peg.DocumentTree) []Diagnostic

// Diagnostic is a message about a part of a file. Its spans are offsets in the text of the tree.
type Diagnostic struct {
	Span     peg.Span
	Severity Severity
	Code     string // a short name for its kind, if any
	Message  string
	Notes    []Note
	Fixes    []peg.Fix // are offered as quick fixes, with their messages as titles
}

// Note is a second place that helps to understand a [Diagnostic].
type Note struct {
	Span    peg.Span
	Message string
}

// Severity says how much a [Diagnostic] matters.
type Severity uint8

// The severities.
const (
	Error Severity = iota
	Warning
	Information
	Hint
)

func (check Check) problems(ctx context.Context, uri string, tree *peg.DocumentTree) (problems []service.Problem) {
	for _, d := range check(ctx, uri, tree) {
		problem := service.Problem{Span: d.Span, Severity: service.Error + service.Severity(min(d.Severity, Hint)), Code: d.Code, Message: d.Message}
		for _, note := range d.Notes {
			problem.Notes = append(problem.Notes, service.Note{Place: service.Place{Span: note.Span}, Message: note.Message})
		}
		for _, fix := range d.Fixes {
			if fix.Message == "" {
				fix = service.FixOf(tree.Text(), fix.Span, fix.Text)
			}
			problem.Fixes = append(problem.Fixes, fix)
		}
		problems = append(problems, problem)
	}
	return problems
}
