package pegfile

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/pegsyntax"
	"github.com/atoll-peg/atoll/peg/lint"
	"github.com/atoll-peg/atoll/peg/lsp/internal/service"
	"github.com/atoll-peg/atoll/peg/notation"
)

// mostSyntaxErrors bounds how often a file is read again for one more.
const mostSyntaxErrors = 20

func (a analysis) Problems(ctx context.Context) []service.Problem {
	a.loading.Lock()
	defer a.loading.Unlock()
	if ctx.Err() != nil {
		return nil
	}
	p := a.project()
	rules, err := p.load(a.text)
	if err == nil && ctx.Err() == nil {
		err = lint.Check(rules.Start(), rules.All()...)
	}
	if findings, found := errors.AsType[lint.Findings](err); found {
		isUnused := func(finding lint.Finding) bool { return finding.Kind == lint.UnusedRule }
		if slices.ContainsFunc(findings, isUnused) && p.isImported(ctx) { // Then any rule may be a start.
			findings = slices.DeleteFunc(findings, isUnused)
		}
		return p.warnings(findings)
	}
	mistakes := service.Errors(err)
	if err != nil && len(mistakes) == 0 {
		return []service.Problem{{Severity: service.Error, Message: err.Error()}}
	}
	var problems []service.Problem
	seen := map[string]bool{} // A file that imports itself has its mistakes twice.
	for _, e := range slices.Concat(mistakes, p.laterSyntaxErrors(ctx, mistakes)) {
		if !seen[e.Error()] {
			seen[e.Error()], problems = true, append(problems, p.problemOf(e))
		}
	}
	return problems
}

func (analysis) SlowChecks() []func(context.Context) []service.Problem { return nil }

// isImported reports whether another file imports the document. This is asked after each change, so the editor's folders are not searched.
func (p *project) isImported(ctx context.Context) bool {
	paths, _ := p.workspace.Find(ctx, ".peg", false, p.main.path) // It fails only once the answer is not wanted.
	return slices.ContainsFunc(paths, func(path string) bool {
		f := p.open(path)
		return f != nil && f != p.main && slices.ContainsFunc(f.Imports, func(in pegsyntax.Import) bool { return p.imported(f, in.Prefix.Text) == p.main })
	})
}

// load loads a text in the place of the document.
func (p *project) load(text string) (*notation.Rules, error) {
	return notation.Parse(p.main.path, text, notation.WithReadFile(func(path string) ([]byte, error) {
		switch f := p.open(path); f {
		case p.main:
			return []byte(text), nil
		case nil:
			_, err := p.workspace.Read(path) // for the reason
			return nil, cmp.Or(err, fs.ErrNotExist)
		default:
			return []byte(f.text), nil
		}
	}))
}

// laterSyntaxErrors finds the errors after the one at which loading stopped, by blanking each broken rule in turn.
func (p *project) laterSyntaxErrors(ctx context.Context, mistakes peg.ErrorList) (later peg.ErrorList) {
	isSyntax := func(e *peg.Error) bool { return e.Cause == nil && e.File == p.main.path }
	text, done := []byte(p.main.text), 0
	for range mostSyntaxErrors {
		i := slices.IndexFunc(mistakes, isSyntax)
		if i < 0 || mistakes[i].Position.Offset <= done || ctx.Err() != nil {
			break
		}
		if done > 0 {
			later = append(later, mistakes[i])
		}
		done = mistakes[i].Position.Offset
		if !p.main.blankRuleBefore(done, text) {
			break
		}
		_, err := p.load(string(text))
		mistakes = service.Errors(err)
	}
	return later
}

// blankRuleBefore makes "." the body of the last rule that starts before an offset. The offsets in text stay the same.
func (f *file) blankRuleBefore(offset int, text []byte) bool {
	for _, rule := range slices.Backward(f.Rules) {
		if body := rule.Body; rule.Span.Start < offset {
			if body.End == body.Start && body.End < len(text) && text[body.End] != '#' {
				body.End++
			}
			copy(text[body.Start:body.End], "."+strings.Repeat(" ", body.End-body.Start))
			return true
		}
	}
	return false
}

// problemOf shows an error in another file at the import that leads to it.
func (p *project) problemOf(e *peg.Error) service.Problem {
	f := p.open(e.File)
	if f == p.main {
		problem := service.ProblemOf(e, f)
		problem.Span = f.underline(e.Position.Offset)
		return problem
	}
	problem := service.Problem{Severity: service.Error, Message: filepath.Base(e.File) + ":" + e.Position.String() + ": " + e.Message()}
	if f != nil {
		problem.Notes = []service.Note{{Place: f.place(f.underline(e.Position.Offset)), Message: e.Message()}}
	}
	for _, in := range slices.Backward(p.main.Imports) {
		if imported := p.imported(p.main, in.Prefix.Text); slices.Contains(p.reachable(imported), f) {
			problem.Span = in.Literal.Span
			if imported == f {
				break
			}
		}
	}
	return problem
}

// warnings leaves the findings in other files to those.
func (p *project) warnings(findings lint.Findings) (problems []service.Problem) {
	for _, finding := range findings {
		if finding.File == "" || p.open(finding.File) == p.main {
			problems = append(problems, service.Problem{
				Span: p.main.underline(finding.Position.Offset), Severity: service.Warning,
				Code: string(finding.Kind), Message: finding.Message, Unused: finding.Kind == lint.UnusedRule,
			})
		}
	}
	return problems
}

// underline returns the word that starts at an offset, with the name after it if it is a prefix.
func (f *file) underline(offset int) peg.Span {
	w, found := f.wordAt(offset)
	if !found || w.Span.Start != offset {
		return service.FoundAt(f, offset)
	}
	if w.Role == pegsyntax.PrefixUse {
		w.Span.End = service.WordAt(f, w.Span.End+len(".")).End
	}
	return w.Span
}
