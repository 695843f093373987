package pegfile

import (
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
	"github.com/atoll-peg/atoll/peg/internal/pegsyntax"
	"github.com/atoll-peg/atoll/peg/lsp/internal/service"
)

// offers collects the completions that start with what has been typed, in any letter case.
type offers struct {
	span   peg.Span
	typed  string
	isCall bool // more of the word, or its bracket, is there already
	seen   map[string]bool
	list   []service.Completion
}

func (o *offers) add(text string, kind service.CompletionKind, help service.Help) {
	if !o.seen[text] && strings.HasPrefix(strings.ToLower(text), o.typed) {
		o.seen[text], o.list = true, append(o.list, service.Completion{Text: text, Kind: kind, Span: o.span, Help: help})
	}
}

func (o *offers) addRules(prefix string, f *file) {
	if f == nil {
		return
	}
	for _, rule := range f.Rules {
		o.add(prefix+rule.Name.Text, service.Function, f.helpOn(rule.Name))
	}
}

func (o *offers) addHelp(table []pegsyntax.Help) {
	for _, help := range table {
		count := len(o.list)
		o.add(help.Name(), service.Keyword, helpOf(help))
		if len(o.list) > count && help.TakesArguments() && !o.isCall {
			o.list[count].Snippet = help.Name() + "($1)"
		}
	}
}

func (p *project) complete(offset int) []service.Completion {
	f := p.main
	before, start := f.wordsBefore(offset), offset
	var typing word
	if n := len(before); n > 0 && before[n-1].Role != pegsyntax.Mark && (offset < before[n-1].Span.End || offset == before[n-1].Span.End && isOpenEnded(before[n-1])) {
		typing, before, start = before[n-1], before[:n-1], before[n-1].Span.Start
	}
	if typing.Role == pegsyntax.Quoted {
		start++
	}
	o := &offers{span: peg.Span{Start: start, End: offset}, typed: strings.ToLower(f.text[start:offset]), seen: map[string]bool{}}
	o.isCall = offset < typing.Span.End || strings.HasPrefix(f.text[offset:], "(")
	before = slices.DeleteFunc(slices.Clone(before), func(w word) bool { return w.Role == pegsyntax.Comment })
	back := func(n int) word {
		if n > len(before) {
			return word{Rule: -1}
		}
		return before[len(before)-n]
	}
	directive, given := f.directiveOnLine(start)

	switch {
	case typing.Role == pegsyntax.Quoted && directive == "%highlight":
		for _, kind := range pegmodel.HighlightTypes {
			o.add(kind, service.Constant, service.Help{})
		}
	case typing.Role == pegsyntax.DirectiveName:
		o.addHelp(pegsyntax.Directives)
	case typing.Role != pegsyntax.Mark && typing.Role < pegsyntax.NameUse || typing.Role == pegsyntax.ParameterName:
	case back(1).Text == "." && back(1).Span.End == start && (back(2).Role == pegsyntax.PrefixUse || start == offset):
		// After any other dot, which the editor asks about by itself, nothing is offered.
		if back(2).Role == pegsyntax.PrefixUse {
			o.addRules("", p.imported(f, back(2).Text))
		}
	case directive == "%format":
		p.offerStyle(o, given)
	case directive != "":
		p.offerArguments(o, directive, len(given))
	case back(1).Rule < 0:
		o.addHelp(pegsyntax.Directives)
	case back(1).Text == "(" && slices.Contains(pegsyntax.OnTables, back(2).Text):
		for _, w := range f.Words {
			if w.Role == pegsyntax.TableName && w.Span != typing.Span {
				o.add(w.Text, service.Variable, service.Help{})
			}
		}
	default:
		for _, parameter := range f.Rules[back(1).Rule].Parameters {
			o.add(parameter.Text, service.Variable, f.helpOn(parameter))
		}
		p.offerRules(o)
		o.addHelp(pegsyntax.Builtins)
	}
	return o.list
}

// isOpenEnded reports whether a character at the end of a word could be part of it.
func isOpenEnded(w word) bool {
	switch w.Role {
	case pegsyntax.Quoted:
		return !strings.HasSuffix(strings.TrimSuffix(w.Text[1:], "i"), w.Text[:1])
	case pegsyntax.ClassText:
		return !strings.HasSuffix(w.Text, "]")
	default:
		return true
	}
}

// directiveOnLine returns the directive that an offset goes on with, if any, and the tokens that it has by then.
func (f *file) directiveOnLine(offset int) (name string, given []word) {
	for _, d := range slices.Backward(f.Directives) {
		if d.Name.Span.End >= offset {
			continue
		}
		if f.breaksBetween(d.Name.Span.End, offset) > 0 || slices.ContainsFunc(f.wordsBefore(offset), func(w word) bool { return w.Rule >= 0 }) {
			break
		}
		return d.Name.Text, slices.DeleteFunc(slices.Clone(d.Arguments), func(w word) bool { return w.Span.End > offset })
	}
	return "", nil
}

func (p *project) offerArguments(o *offers, directive string, given int) {
	if given == 0 && (directive == "%skip" || directive == "%recover") {
		help, _ := pegsyntax.HelpOn(directive)
		o.add("indent", service.Keyword, helpOf(help))
	}
	switch {
	case directive == "%outline" || given == 0 && (directive == "%skip" || directive == "%highlight"):
		p.offerRules(o)
	case directive == "%import" && given == 1:
		o.add("as", service.Keyword, service.Help{})
	case directive == "%highlight":
		for _, kind := range pegmodel.HighlightTypes {
			o.add("'"+kind+"'", service.Constant, service.Help{})
		}
	}
}

// offerStyle offers what may follow some words of a %format.
func (p *project) offerStyle(o *offers, given []word) {
	help, _ := pegsyntax.HelpOn("%format")
	offer := func(words ...string) {
		for _, text := range words {
			o.add(text, service.Keyword, helpOf(help))
		}
	}
	if len(given) == 0 {
		offer("indent", "comment")
		offer(pegmodel.EffectNames...)
		return
	}
	isIn := func(w word) bool { return w.Text == "in" }
	switch effect := pegmodel.Effect(slices.Index(pegmodel.EffectNames, given[0].Text)); {
	case len(given) == 1 && given[0].Text == "indent":
		offer("tab")
		return
	case !slices.Contains(pegmodel.EffectNames, given[0].Text):
		return
	case len(given) == 1 && effect != pegmodel.Deeper && effect != pegmodel.Flush:
		offer("before", "after")
	case len(given) > 1 && !slices.ContainsFunc(given, isIn) && !slices.Contains([]string{"before", "after"}, given[len(given)-1].Text):
		offer("in")
	}
	p.offerRules(o)
}

func (p *project) offerRules(o *offers) {
	o.addRules("", p.main)
	for _, in := range p.main.Imports {
		o.addRules(in.Prefix.Text+".", p.imported(p.main, in.Prefix.Text))
	}
}
