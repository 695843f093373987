package session

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"go.lsp.dev/protocol"

	"github.com/atoll-peg/atoll/peg/lsp/internal/service"
)

// patience is how long the problems so far wait for a slow check. Without it, the findings of a quick one would flicker at each key.
const patience = 100 * time.Millisecond

// check is the search for the problems of one version of a document.
type check struct {
	stop    context.CancelFunc
	settled chan struct{} // closed once problems are published, or none will be
	shown   atomic.Pointer[[]service.Problem]
}

// recheck publishes the problems of a document. It stops the search for those of an older version.
func (s *session) recheck(d *document) {
	if d.check != nil {
		d.check.stop()
	}
	ctx, stop := context.WithCancel(s.ctx)
	c, v := &check{stop: stop, settled: make(chan struct{})}, s.viewOf(d)
	d.check = c
	settle := sync.OnceFunc(func() { close(c.settled) })
	show := func(problems []service.Problem) {
		defer settle()
		if ctx.Err() == nil {
			c.shown.Store(&problems)
			s.publish(ctx, v, problems)
		}
	}
	d.work.add(func() {
		if ctx.Err() != nil {
			settle()
			return
		}
		d.workspace.forget()
		analysis, err := service.Guard(func() (service.Analysis, error) { return d.served.Analyse(ctx) })
		if err != nil {
			show([]service.Problem{service.Failure(err)})
			return
		}
		// Requests need not wait for the search.
		s.busy.Go(func() { findProblems(ctx, analysis, show) })
	})
}

// findProblems shows all the problems, and before that those so far whenever a check is slow.
func findProblems(ctx context.Context, analysis service.Analysis, show func([]service.Problem)) {
	run := func(search func(context.Context) []service.Problem) []service.Problem {
		found, err := service.Guard(func() ([]service.Problem, error) { return search(ctx), nil })
		if err != nil {
			return []service.Problem{service.Failure(err)}
		}
		return found
	}
	problems := run(analysis.Problems)
	for _, search := range analysis.SlowChecks() {
		if ctx.Err() != nil {
			break
		}
		soFar, shown := problems, make(chan struct{})
		early := time.AfterFunc(patience, func() {
			defer close(shown)
			show(soFar)
		})
		problems = slices.Concat(soFar, run(search))
		if !early.Stop() {
			<-shown // The fuller list must come last.
		}
	}
	show(problems)
}

func (s *session) publish(ctx context.Context, v view, problems []service.Problem) {
	diagnostics := make([]protocol.Diagnostic, len(problems))
	for i, problem := range problems {
		diagnostics[i] = v.diagnostic(problem)
		if problem.Detail != "" {
			s.out.logError(problem.Detail)
		}
	}
	s.out.notify(ctx, protocol.MethodTextDocumentPublishDiagnostics,
		&protocol.PublishDiagnosticsParams{URI: uriOf(&v.File), Version: protocol.NewOptional(*v.Version), Diagnostics: diagnostics})
}

func (v view) diagnostic(problem service.Problem) protocol.Diagnostic {
	d := protocol.Diagnostic{
		Range: v.Text.Range(problem.Span), Severity: protocol.DiagnosticSeverity(problem.Severity),
		Source: protocol.NewOptional(v.source),
	}
	if problem.Code != "" {
		d.Code = protocol.String(problem.Code)
	}
	if problem.Unused && v.fadesUnused {
		d.Tags = protocol.NewDiagnosticTags(protocol.DiagnosticTagUnnecessary)
	}
	message := problem.Message
	for _, note := range problem.Notes {
		at := v.location(note.Place)
		switch {
		case v.takesNotes:
			d.RelatedInformation = append(d.RelatedInformation, protocol.DiagnosticRelatedInformation{Location: at, Message: note.Message})
		case note.File == nil: // A problem that is about another file has that place in its message.
			message += fmt.Sprintf("\nline %d: %s", at.Range.Start.Line+1, note.Message)
		}
	}
	d.Message = protocol.String(message)
	return d
}

// problems returns those that are published for the request's version. One that was superseded first has no slow checks.
func (r *request) problems() ([]service.Problem, error) {
	select {
	case <-r.ctx.Done():
		return nil, r.ctx.Err()
	case <-r.check.settled:
	}
	if shown := r.check.shown.Load(); shown != nil {
		return *shown, nil
	}
	return r.analysis.Problems(r.ctx), nil
}
