package notation

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
	"github.com/atoll-peg/atoll/peg/internal/pegsyntax"
)

type expr = pegmodel.Expr

// resolver turns terms into the model.
type resolver struct {
	*loader
	instances
	contextual []*expr // the words of %contextual, as literals
}

// scope is where a term is resolved.
type scope struct {
	file      *file
	rule      *pegmodel.Rule
	arguments map[string]*argument
	inToken   bool // rules make no nodes, and as a rule nothing is skipped
	isSilent  bool // labels are dropped
	spacing   spacing
}

// spacing is what TIGHT and LOOSE have changed about skipping.
type spacing uint8

const (
	asUsual spacing = iota
	tight           // only outside tokens
	loose           // only inside them
)

func (at scope) isInPlainToken() bool { return at.inToken && at.spacing != loose }
func (at scope) isTight() bool        { return at.isInPlainToken() || at.spacing == tight }
func (at scope) skips() bool          { return at.file.skips && !at.isTight() }

func (at scope) insideToken() scope {
	at.inToken, at.spacing = true, asUsual
	return at
}

func newResolver(l *loader) *resolver {
	return &resolver{loader: l, instances: newInstances()}
}

// resolveAll resolves every rule, used or not, and returns the start.
func (r *resolver) resolveAll(main *file) (start *definition) {
	for _, f := range r.files {
		r.follow(f)
	}
	if first := slices.IndexFunc(main.inOrder, func(d *definition) bool { return len(d.Parameters) == 0 }); first >= 0 {
		start = main.inOrder[first]
		r.instance(start, nil, manner{})
	} else if !main.isBroken {
		r.complain(main, main.inOrder[0].Name.Span, "every rule has parameters, so none can be the start")
	}
	r.defineWaiting()
	// Under %skip, a rule that only tokens use may have bare classes, so its users must come first.
	mentioned := r.mentionedRules()
	for _, wanted := range []bool{false, true} {
		for _, f := range r.files {
			for _, d := range f.inOrder {
				if mentioned[d] == wanted && (len(d.instances) == 0 || !f.skips && len(d.Parameters) == 0) {
					r.instance(d, r.placeholders(d), manner{})
					r.defineWaiting()
				}
			}
		}
	}
	for _, f := range r.files {
		r.noteForEditors(f)
	}
	if len(r.problems) == 0 {
		r.findKeywords()
		r.grammar.Analyse()
		r.checkTables()
		r.checkCounts()
	}
	if len(r.problems) == 0 {
		keepTriviaGoing(r.grammar)
		placeValues(r.grammar)
	}
	return start
}

func (r *resolver) mentionedRules() map[*definition]bool {
	mentioned := map[*definition]bool{}
	for _, f := range r.files {
		for _, user := range f.inOrder {
			for t := range user.Body.All() {
				if t.Form != pegsyntax.Reference && t.Form != pegsyntax.Call {
					continue
				}
				if d, _ := f.definitionOf(t.Text); d != user {
					mentioned[d] = true
				}
			}
		}
	}
	return mentioned
}

// refuse notes a mistake, and returns something to go on with.
func (r *resolver) refuse(t term, at scope, format string, args ...any) *expr {
	r.complain(at.file, t.Span, format, args...)
	return &expr{Op: pegmodel.Literal}
}

// complainOf notes a mistake that shows only in the model.
func (r *resolver) complainOf(e *expr, format string, args ...any) {
	r.complain(&file{name: e.Origin.File, source: e.Origin.Source}, e.Origin.Span, format, args...)
}

func (r *resolver) resolve(t term, at scope) *expr {
	t, at = at.through(t)
	if at.skips() && t.Form != pegsyntax.Lookahead && isSpelling(t) {
		r.refuseBareClass(t.Span, at)
		at = at.insideToken()
	}
	e := r.meaning(t, at)
	if e.Origin == nil {
		e.Origin = at.file.origin(t)
	}
	e.File, e.Trims = at.file.File, at.file.skips
	return insideLoose(e)
}

func (r *resolver) each(terms []term, at scope) []*expr {
	all := make([]*expr, len(terms))
	for i, t := range terms {
		all[i] = r.resolve(t, at)
	}
	return all
}

func (r *resolver) meaning(t term, at scope) *expr {
	over := func(op pegmodel.Op, at scope) *expr {
		return &expr{Op: op, Text: t.Text, Min: t.Min, Max: t.Max, Kids: r.each(t.Parts, at)}
	}
	switch t.Form {
	case pegsyntax.Literal, pegsyntax.FoldedLiteral:
		e := &expr{Op: pegmodel.Literal, Text: t.Text, Fold: t.Form == pegsyntax.FoldedLiteral}
		if at.skips() && t.Text != "" {
			e.Op = pegmodel.Symbol
		}
		return e
	case pegsyntax.Class:
		if _, err := charset.Parse(t.Text); err != nil {
			return r.refuse(t, at, "%w", err)
		}
		return over(pegmodel.Class, at)
	case pegsyntax.AnyChar:
		return over(pegmodel.AnyChar, at)
	case pegsyntax.Reference, pegsyntax.Call:
		return r.name(t, at)
	case pegsyntax.Choice:
		return over(pegmodel.Choice, at)
	case pegsyntax.Sea:
		return over(pegmodel.Sea, at)
	case pegsyntax.Repeat:
		return over(pegmodel.Repeat, at)
	case pegsyntax.List:
		return shown(over(pegmodel.List, at), t, at, [...]string{"**", "++"}[t.Min])
	case pegsyntax.Lookahead:
		if t.Text == "&" {
			return over(pegmodel.And, at)
		}
		return over(pegmodel.Not, at)
	case pegsyntax.Label:
		if at.isSilent {
			return over(pegmodel.Sequence, at)
		}
		return over(pegmodel.Label, at)
	case pegsyntax.Token:
		if at.isInPlainToken() {
			return over(pegmodel.Sequence, at)
		}
		e := shown(over(pegmodel.Token, at.insideToken()), t, at, "<>")
		e.Bound = at.isTight()
		return e
	case pegsyntax.Number:
		return r.refuse(t, at, "got a number, want an expression; to match this text, write '%s'", t.Text)
	default:
		return r.sequence(t.Parts, at)
	}
}

func (r *resolver) sequence(terms []term, at scope) *expr {
	e, committed := &expr{Op: pegmodel.Sequence}, false
	for i := 0; i < len(terms); i++ {
		if run := spelledRun(terms[i:], at); run > 1 {
			i += run - 1
			span := terms[i-run+1].Span
			span.End = terms[i].Span.End
			r.refuseBareClass(span, at)
			continue
		}
		switch t := terms[i]; {
		case t.Form == pegsyntax.CutMark:
			committed = true
		case committed:
			e.Kids = append(e.Kids, &expr{Op: pegmodel.Cut, Kids: []*expr{r.resolve(t, at)}})
		default:
			e.Kids = append(e.Kids, r.resolve(t, at))
		}
	}
	return e
}

// definitionOf returns the rule that a name means in f, or nil. The answer is not known if its file is broken.
func (f *file) definitionOf(name string) (d *definition, known bool) {
	if prefix, own, imported := strings.Cut(name, "."); imported {
		if f, name = f.imports[prefix], own; f == nil || f.isBroken {
			return nil, false
		}
	}
	return f.rules[name], true
}

// name resolves a reference or a call.
func (r *resolver) name(t term, at scope) *expr {
	isCall := t.Form == pegsyntax.Call
	d, known := at.file.definitionOf(t.Text)
	called, isCombinator := at.file.callable[t.Text]
	switch {
	case !known:
		return &expr{Op: pegmodel.Literal}
	case at.arguments[t.Text] != nil:
		return r.refuse(t, at, "%s is a parameter here, and takes no arguments", t.Text)
	case isCall && isCombinator:
		if problem := called.arity.refuses(len(t.Parts)); problem != "" {
			return r.refuse(t, at, "%s %s", t.Text, problem)
		}
		return called.resolve(r, t, at)
	case d != nil:
		if problem := exactly(len(d.Parameters)).refuses(len(t.Parts)); problem != "" {
			return r.refuse(t, at, "%s %s", t.Text, problem)
		}
		return r.call(d, t, at)
	}
	switch e := r.nonterminal(t, at); {
	case e != nil && isCall:
		return r.refuse(t, at, "%s takes no arguments", t.Text)
	case e != nil:
		return e
	case isCombinator:
		return r.refuse(t, at, "%s %s", t.Text, called.arity.refuses(0))
	}
	r.undefined(at.file, t)
	return &expr{Op: pegmodel.Literal}
}

// call resolves a use of a rule. Each file skips its own trivia, so a call from one to another may need some around it.
func (r *resolver) call(d *definition, t term, at scope) *expr {
	arguments := make([]*argument, len(t.Parts))
	for i, part := range t.Parts {
		arguments[i] = r.argumentOf(part, at)
	}
	if r.areTooLarge(d, arguments) {
		r.complain(at.file, t.Span, "the arguments of %q grow without end, or beyond the limit of %d terms", t.Text, maxExpansion)
	}
	if r.overflowed && len(arguments) > 0 {
		return &expr{Op: pegmodel.Literal}
	}
	e := &expr{Op: pegmodel.Call, Rule: r.instance(d, arguments, manner{at.inToken, at.spacing})}
	switch {
	case at.isTight() || d.file == at.file || d.file.usesLayout: // Trivia would take the indentation of a line.
		return e
	case at.file.skips:
		return withTrivia(e, t, at)
	case d.file.skips:
		e.Origin, e.File = at.file.origin(t), at.file.File
		return &expr{Op: pegmodel.Sequence, Kids: []*expr{{Op: pegmodel.Trivia, File: d.file.File}, e}}
	default:
		return e
	}
}

// withTrivia makes e skip what a token would.
func withTrivia(e *expr, t term, at scope) *expr {
	if !at.skips() {
		return e
	}
	e.Origin, e.File = at.file.origin(t), at.file.File
	return &expr{Op: pegmodel.Padded, Kids: []*expr{e}}
}

func (r *resolver) undefined(f *file, t term) {
	if _, sought := f.suggestions[t.Text]; !sought && !r.hasEnoughProblems() {
		f.suggestions[t.Text] = r.suggest(f, t.Text)
	}
	switch suggestion := f.suggestions[t.Text]; {
	case t.Text == "i" && strings.HasSuffix(f.source[:t.Span.Start], "]"):
		r.complain(f, t.Span, `undefined rule "i"; only a literal takes i, so write both cases in a class, as in [a-zA-Z]`)
	case suggestion != "":
		r.complain(f, t.Span, "undefined rule %q; did you mean %q?", t.Text, suggestion)
	default:
		r.complain(f, t.Span, "undefined rule %q", t.Text)
	}
}

// longestTypo bounds the comparison of two names, which takes time in the product of their lengths.
const longestTypo = 100

// suggest returns a rule or a built-in of which name may be a mistyping, or "".
func (r *resolver) suggest(f *file, name string) string {
	if prefix, own, imported := strings.Cut(name, "."); imported {
		if rule := firstNear(own, slices.Sorted(maps.Keys(f.imports[prefix].rules))); rule != "" {
			return prefix + "." + rule
		}
		return ""
	}
	builtins := slices.Concat(builtinNonterminals, slices.Sorted(maps.Keys(f.callable)))
	if name == strings.ToLower(name) { // Many short words are near one of them.
		builtins = slices.DeleteFunc(builtins, func(builtin string) bool { return !strings.EqualFold(builtin, name) })
	}
	return firstNear(name, slices.Concat(slices.Sorted(maps.Keys(f.rules)), slices.Sorted(maps.Keys(r.nonterminals)), builtins))
}

func firstNear(name string, candidates []string) string {
	if len(name) > longestTypo {
		return ""
	}
	for _, candidate := range candidates {
		if _, near := report.Near(name, candidate); near {
			return candidate
		}
	}
	return ""
}

// arity is how many arguments something takes.
type arity struct{ count, most int }

func exactly(count int) arity { return arity{count, count} }
func atLeast(count int) arity { return arity{count, math.MaxInt} }

// refuses says what is wrong with so many arguments, or returns "".
func (a arity) refuses(given int) string {
	wanted := fmt.Sprint(a.count, " arguments")
	if a.count == 1 {
		wanted = "1 argument"
	}
	if a.most == math.MaxInt {
		wanted = "at least " + wanted
	} else if a.most > a.count {
		wanted = fmt.Sprint(a.count, " or ", a.most, " arguments")
	}
	switch {
	case a.count <= given && given <= a.most:
		return ""
	case a.count == 0:
		return "takes no arguments"
	case given == 0:
		return "takes " + wanted + " in brackets"
	default:
		return fmt.Sprintf("takes %s, not %d", wanted, given)
	}
}
