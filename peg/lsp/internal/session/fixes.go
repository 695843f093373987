package session

import (
	"cmp"
	"encoding/json"
	"math"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/lsp/internal/service"
)

// These bound the search for names that a word nearly is, since each takes a completion.
const (
	mostRespelt    = 10 // problems in one request
	mostSpellings  = 3
	longestRespelt = 100 // bytes
)

// mostTried is the most mistakes in a file whose fixes are tried out. Each trial is an edit, which searches for them all.
const mostTried = 3

// quickFixes offers the mends of the problems on the lines of a range.
func quickFixes(r *request) (any, error) {
	actions := []protocol.CommandOrCodeAction{}
	only := r.params.Context.Only
	isWanted := len(only) == 0 || slices.Contains(only, protocol.CodeActionKindQuickFix) || slices.Contains(only, protocol.CodeActionKindEmpty)
	if !isWanted || !r.takesActions && !r.appliesEdits {
		return actions, nil
	}
	problems, err := r.problems()
	asked, respelt := r.Text.Range(r.span()), 0
	isAsked := func(span peg.Span) bool {
		lines := r.Text.Range(span)
		return lines.Start.Line <= asked.End.Line && asked.Start.Line <= lines.End.Line
	}
	areFew := mistakesIn(problems) <= mostTried
	for _, problem := range problems {
		fixes := slices.Concat(problem.Guesses, problem.Fixes)
		if !isAsked(problem.Span) && !slices.ContainsFunc(fixes, func(fix peg.Fix) bool { return isAsked(fix.Span) }) {
			continue
		}
		guesses := problem.Guesses
		if respelt++; problem.Misspelt && respelt <= mostRespelt {
			guesses = slices.Concat(r.spellings(problem.Span), guesses)
		}
		if areFew && len(guesses) > 0 {
			fixes = r.bestFirst(distinct(guesses, problem.Fixes))
		} else {
			fixes = distinct(problem.Fixes, guesses)
		}
		for i, fix := range fixes {
			actions = append(actions, r.action(problem, fix, i == 0))
		}
	}
	return actions, err
}

func (v view) action(problem service.Problem, fix peg.Fix, isBest bool) protocol.CommandOrCodeAction {
	if v.needsCommands() {
		argument, _ := json.Marshal(fixArgument{v.URI, *v.Version, textRange(v.Text.Range(fix.Span)), fix.Text}) // Strings and numbers cannot fail.
		return &protocol.Command{Title: fix.Message, Command: fixCommand, Arguments: []protocol.LSPAny{argument}}
	}
	action := &protocol.CodeAction{
		Title: fix.Message, Kind: new(protocol.CodeActionKindQuickFix),
		Diagnostics: []protocol.Diagnostic{v.diagnostic(problem)}, Edit: v.edit([]service.Place{{Span: fix.Span}}, fix.Text),
	}
	if v.takesPreferred {
		action.IsPreferred = &isBest
	}
	return action
}

func distinct(lists ...[]peg.Fix) (fixes []peg.Fix) {
	for _, fix := range slices.Concat(lists...) {
		if !slices.Contains(fixes, fix) {
			fixes = append(fixes, fix)
		}
	}
	return fixes
}

// mistakesIn counts the errors of the parse, which are the problems that may be misspelt.
func mistakesIn(problems []service.Problem) (count int) {
	for _, problem := range problems {
		if problem.Misspelt {
			count++
		}
	}
	return count
}

// bestFirst sorts fixes by the mistakes that they leave.
func (r *request) bestFirst(fixes []peg.Fix) []peg.Fix {
	if len(fixes) < 2 {
		return fixes
	}
	left := map[peg.Fix]int{}
	for _, fix := range fixes {
		left[fix] = r.mistakesAfter(fix)
	}
	slices.SortStableFunc(fixes, func(a, b peg.Fix) int { return cmp.Compare(left[a], left[b]) })
	return fixes
}

// mistakesAfter tries a fix on the document itself, which is parsed again only in part, and takes it back.
func (r *request) mistakesAfter(fix peg.Fix) int {
	if r.document.Edit(fix.Span, fix.Text) != nil {
		return math.MaxInt
	}
	defer func() {
		// This cannot fail, since it restores a text that the document has held.
		_ = r.document.Edit(peg.Span{Start: fix.Span.Start, End: fix.Span.Start + len(fix.Text)}, r.Text.Slice(fix.Span))
	}()
	analysis, err := r.document.Analyse(r.ctx)
	if err != nil {
		return math.MaxInt
	}
	return mistakesIn(analysis.Problems(r.ctx))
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
