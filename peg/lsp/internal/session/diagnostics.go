package session

import (
	"context"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/lsp/internal/service"
)

// check is the search for the problems of one version of a document.
type check struct {
	stop     context.CancelFunc
	done     chan struct{} // closed when it has ended, in whatever way
	complete bool
	problems []service.Problem
}

// recheck publishes the problems of a document. It stops the search for those of an older version.
func (s *session) recheck(d *document) {
	if d.check != nil {
		d.check.stop()
	}
	ctx, stop := context.WithCancel(s.ctx)
	c, v := &check{stop: stop, done: make(chan struct{})}, s.viewOf(d)
	d.check = c
	d.work.add(func() {
		if ctx.Err() != nil {
			close(c.done)
			return
		}
		d.workspace.forget()
		analysis, err := service.Guard(func() (service.Analysis, error) { return d.served.Analyse(ctx) })
		// The author's own checks may be slow, and requests need not wait for them.
		s.busy.Go(func() {
			defer close(c.done)
			if err == nil {
				c.problems, err = service.Guard(func() ([]service.Problem, error) { return analysis.Problems(ctx), nil })
			}
			if err != nil {
				c.problems = []service.Problem{service.Failure(err)}
			}
			if c.complete = ctx.Err() == nil; c.complete {
				s.publish(ctx, v, c.problems)
			}
		})
	})
}

func (s *session) publish(ctx context.Context, v view, problems []service.Problem) {
	diagnostics := make([]protocol.Diagnostic, len(problems))
	for i, problem := range problems {
		if diagnostics[i] = v.diagnostic(problem); problem.Detail != "" {
			s.out.logError(problem.Detail)
		}
	}
	s.out.notify(ctx, protocol.MethodTextDocumentPublishDiagnostics,
		&protocol.PublishDiagnosticsParams{URI: uriOf(&v.File), Version: protocol.NewOptional(v.version), Diagnostics: diagnostics})
}

func (v view) diagnostic(problem service.Problem) protocol.Diagnostic {
	d := protocol.Diagnostic{
		Range: v.Text.Range(problem.Span), Severity: protocol.DiagnosticSeverity(problem.Severity),
		Source: protocol.NewOptional(v.source), Message: protocol.String(problem.Message),
	}
	if problem.Code != "" {
		d.Code = protocol.String(problem.Code)
	}
	if problem.Unused {
		d.Tags = protocol.NewDiagnosticTags(protocol.DiagnosticTagUnnecessary)
	}
	for _, note := range problem.Notes {
		d.RelatedInformation = append(d.RelatedInformation, protocol.DiagnosticRelatedInformation{Location: v.location(note.Place), Message: note.Message})
	}
	return d
}

// problems returns those that were published for the request's version, or would have been.
func (r *request) problems() ([]service.Problem, error) {
	select {
	case <-r.ctx.Done():
		return nil, r.ctx.Err()
	case <-r.check.done:
	}
	if r.check.complete {
		return r.check.problems, nil
	}
	return r.analysis.Problems(r.ctx), nil
}

// These bound the search for names that a word nearly is, since each takes a completion.
const (
	mostRespelt    = 10 // problems in one request
	mostSpellings  = 3
	longestRespelt = 100 // bytes
)

// quickFixes offers the mends of the problems on the lines of a range.
func quickFixes(r *request) (any, error) {
	actions := []protocol.CodeAction{}
	only := r.params.Context.Only
	if len(only) > 0 && !slices.Contains(only, protocol.CodeActionKindQuickFix) && !slices.Contains(only, protocol.CodeActionKindEmpty) {
		return actions, nil
	}
	problems, err := r.problems()
	asked, respelt := r.Text.Range(r.span()), 0
	isAsked := func(span peg.Span) bool {
		lines := r.Text.Range(span)
		return lines.Start.Line <= asked.End.Line && asked.Start.Line <= lines.End.Line
	}
	for _, problem := range problems {
		fixes := problem.Fixes
		if !isAsked(problem.Span) && !slices.ContainsFunc(fixes, func(fix peg.Fix) bool { return isAsked(fix.Span) }) {
			continue
		}
		if respelt++; problem.Misspelt && respelt <= mostRespelt {
			spellings := slices.DeleteFunc(r.spellings(problem.Span), func(fix peg.Fix) bool { return slices.Contains(fixes, fix) })
			fixes = append(spellings, fixes...)
		}
		for i, fix := range fixes {
			actions = append(actions, protocol.CodeAction{
				Title: fix.Message, Kind: new(protocol.CodeActionKindQuickFix), IsPreferred: new(i == 0),
				Diagnostics: []protocol.Diagnostic{r.diagnostic(problem)}, Edit: r.edit([]service.Place{{Span: fix.Span}}, fix.Text),
			})
		}
	}
	return actions, err
}

// spellings returns fixes that put in a word's place one that may stand there, and that it nearly is.
func (r *request) spellings(span peg.Span) (fixes []peg.Fix) {
	word := r.Text.Slice(span)
	if len(word) < 2 || len(word) > longestRespelt {
		return nil
	}
	completions, _ := r.document.Complete(r.ctx, span.Start) // without any, there are only the other fixes
	for _, completion := range completions {
		slips, near := report.Near(word, completion.Text)
		// A slip of the fingers does not also put a whole word in capitals.
		inOtherCase := word == strings.ToLower(word) && completion.Text == strings.ToUpper(completion.Text)
		if near && (slips == 0 || !inOtherCase) && completion.Span.Start == span.Start && len(fixes) < mostSpellings {
			fixes = append(fixes, service.FixOf(r.Text, span, completion.Text))
		}
	}
	return fixes
}
