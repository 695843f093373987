package pegfile

import (
	"context"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/pegsyntax"
	"github.com/atoll-peg/atoll/peg/lsp/internal/service"
)

func (a analysis) Outline(context.Context) []service.Symbol {
	symbols := make([]service.Symbol, len(a.Rules))
	for i, rule := range a.Rules {
		symbols[i] = service.Symbol{Name: rule.Name.Text, Span: rule.Span, NameSpan: rule.Name.Span}
		var parameters []string
		for _, parameter := range rule.Parameters {
			parameters = append(parameters, parameter.Text)
		}
		if len(parameters) > 0 {
			symbols[i].Detail = "(" + strings.Join(parameters, ", ") + ")"
		}
	}
	return symbols
}

func (a analysis) Folds(context.Context) (folds []service.Fold) {
	extend := func(kind string, span peg.Span) {
		if n := len(folds); n > 0 && folds[n-1].Kind == kind && a.isNextLine(folds[n-1].Span.End, span.Start) {
			folds[n-1].Span.End = span.End
		} else {
			folds = append(folds, service.Fold{Span: span, Kind: kind})
		}
	}
	for i, w := range a.Words {
		if a.isLineComment(i) {
			extend("comment", w.Span)
		}
	}
	for _, directive := range a.Directives {
		if directive.Name.Text == "%import" {
			extend("imports", directive.Span)
		}
	}
	for _, rule := range a.Rules {
		folds = append(folds, service.Fold{Span: rule.Span})
	}
	return folds
}

func (f *file) isNextLine(end, start int) bool {
	return strings.TrimSpace(f.text[end:start]) == "" && f.breaksBetween(end, start) == 1
}

// Enclosing returns the rule or directive, the brackets and the word at an offset.
func (a analysis) Enclosing(offset int) (spans []peg.Span) {
	holds := func(span peg.Span) bool { return span.Start <= offset && offset <= span.End }
	for _, directive := range a.Directives {
		if holds(directive.Span) {
			spans = append(spans, directive.Span)
		}
	}
	for _, rule := range a.Rules {
		if holds(rule.Span) {
			spans = append(spans, rule.Span)
			brackets := a.brackets(rule.Body)
			for i := len(brackets) - 1; i >= 0; i-- {
				if holds(brackets[i]) {
					spans = append(spans, brackets[i])
				}
			}
		}
	}
	if w, found := a.wordAt(offset); found {
		spans = append(spans, w.Span)
	}
	return spans
}

// brackets returns the groups, calls and tokens in a span, in the order in which they end.
func (f *file) brackets(within peg.Span) (spans []peg.Span) {
	var open []int
	words := f.wordsBefore(within.End)
	for i := len(f.wordsBefore(within.Start)); i < len(words); i++ {
		switch w := words[i]; {
		case w.Text == "(" && words[i-1].Called && words[i-1].Span.End == w.Span.Start:
			open = append(open, words[i-1].Span.Start)
		case w.Text == "(" || w.Text == "<":
			open = append(open, w.Span.Start)
		case (w.Text == ")" || w.Text == ">") && len(open) > 0:
			spans, open = append(spans, peg.Span{Start: open[len(open)-1], End: w.Span.End}), open[:len(open)-1]
		}
	}
	return spans
}

// operators are the marks that get a colour.
var operators = strings.Fields("<- ← / ? * + & ! ^ ~ < >")

var colours = map[pegsyntax.Role]string{
	pegsyntax.Mark: "operator", pegsyntax.Comment: "comment", pegsyntax.Quoted: "string", pegsyntax.ClassText: "regexp", pegsyntax.Count: "number",
	pegsyntax.DirectiveName: "keyword", pegsyntax.DirectiveWord: "keyword", pegsyntax.NameUse: "function", pegsyntax.RuleName: "function",
	pegsyntax.ParameterName: "parameter", pegsyntax.ParameterUse: "parameter", pegsyntax.PrefixName: "namespace", pegsyntax.PrefixUse: "namespace",
	pegsyntax.LabelName: "property", pegsyntax.TableName: "variable",
}

func (a analysis) Colours(_ context.Context, within peg.Span) (all []service.Colour) {
	for _, w := range a.wordsBefore(within.End)[max(len(a.wordsBefore(within.Start))-1, 0):] {
		switch {
		case w.Role == pegsyntax.Mark && !slices.Contains(operators, w.Text):
		case w.Role == pegsyntax.NameUse && w.Prefix == "" && a.isBuiltin(w):
			all = append(all, service.Colour{Span: w.Span, Type: "macro"})
		default:
			all = append(all, service.Colour{Span: w.Span, Type: colours[w.Role]})
		}
	}
	return all
}
