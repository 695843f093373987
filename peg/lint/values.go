package lint

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
	"github.com/atoll-peg/atoll/peg/internal/written"
)

// valueChecker finds what a grammar matches and its values then lack. Punctuation and hidden rules
// of text are there to be left out, so it says nothing of them.
type valueChecker struct {
	*linter
	seen map[*pegmodel.Rule]bool // the hidden rules that have been searched as part of a list
}

func (v valueChecker) check(rule *pegmodel.Rule) {
	switch {
	case rule.Hidden():
	case rule.Body.HasLabels():
		v.checkOptionsOf(rule, rule.Body, map[*pegmodel.Rule]bool{})
	case rule.Body.Items == pegmodel.Several:
		v.checkList(rule, rule.Body)
	}
	rule.Body.Walk(func(e *pegmodel.Expr) {
		if e.Op != pegmodel.Label {
			return
		}
		if kid := e.Kids[0]; kid.Items == pegmodel.Several && !kid.HasLabels() {
			v.checkList(rule, kid)
		} else if !kid.Captures() {
			v.checkText(rule, e.Text, kid)
		}
	})
}

func (v valueChecker) lose(rule *pegmodel.Rule, e *pegmodel.Expr, format string, args ...any) {
	v.add(Finding{Kind: LostValue, Rule: rule.Name, origin: e.Origin, Message: fmt.Sprintf(format, args...)})
}

// checkOptionsOf reports the options of a whole rule that would give an object with nothing in it.
func (v valueChecker) checkOptionsOf(rule *pegmodel.Rule, e *pegmodel.Expr, seen map[*pegmodel.Rule]bool) {
	switch {
	case !e.HasLabels():
		if e.Items != pegmodel.None || isOpenToken(e) {
			v.lose(rule, e, "option `%s` has no label, so the object of %q has nothing of it; label it, or move the labelled options into a rule of their own", textOf(e), rule.Name)
		}
	case e.Op == pegmodel.Choice, e.Op == pegmodel.Recover:
		for _, option := range e.Kids {
			v.checkOptionsOf(rule, option, seen)
		}
	case callsHidden(e) && !seen[e.Rule]:
		seen[e.Rule] = true
		v.checkOptionsOf(rule, e.Rule.Body, seen)
	}
}

// checkList reports the text that stands beside the items of a list as if it were one.
func (v valueChecker) checkList(rule *pegmodel.Rule, e *pegmodel.Expr) {
	switch {
	case e.Items == pegmodel.None, e.IsLeaf(), e.Op == pegmodel.Operators && e.Rule != nil:
		return
	case callsHidden(e) && !v.seen[e.Rule]:
		v.seen[e.Rule] = true
		v.checkList(e.Rule, e.Rule.Body)
	case e.Op == pegmodel.Operators:
		if i := slices.IndexFunc(e.Kids[1:], func(operator *pegmodel.Expr) bool { return !operator.Captures() }); i >= 0 {
			v.lose(rule, e, "a table in a hidden rule gives a flat list of its operands, without `%s`; give the rule a name that does not start with _", textOf(e.Kids[i+1]))
		}
	case e.Op == pegmodel.Choice:
		for _, option := range e.Kids {
			if !option.Captures() && isContent(option) {
				v.lose(rule, option, "option `%s` calls no visible rule, so it is left out of the list; make the choice a visible rule, or the option a hidden one to drop it", textOf(option))
			}
		}
	}
	for i, kid := range e.Kids {
		if i == 0 || e.Op != pegmodel.Sea {
			v.checkList(rule, kid)
		}
	}
}

// checkText reports a label on a repetition of tokens, which is one string.
func (v valueChecker) checkText(rule *pegmodel.Rule, label string, e *pegmodel.Expr) {
	repeats := e.Op == pegmodel.Repeat && e.Max > 1 ||
		slices.Contains([]pegmodel.Op{pegmodel.List, pegmodel.Lines, pegmodel.Block, pegmodel.Hanging}, e.Op)
	if repeats && e.Trims && isOpenToken(throughHidden(e.Kids[0])) {
		v.lose(rule, e, "`%s` calls no visible rule, so %q is one string and no list; label each token, as in `(%s:%s)`, or for one string make this a rule of its own",
			textOf(e), label, label, textOf(e.Kids[0]))
	}
}

func callsHidden(e *pegmodel.Expr) bool {
	return e.Op == pegmodel.Call && e.Rule.Hidden() && !e.Rule.Lexical
}

// throughHidden returns the expression that e only stands for.
func throughHidden(e *pegmodel.Expr) *pegmodel.Expr {
	for range deepestLook {
		switch {
		case callsHidden(e):
			e = e.Rule.Body
		case e.Op == pegmodel.Recover:
			e = e.Kids[0]
		default:
			return e
		}
	}
	return e
}

// isOpenToken reports whether e is a token with a class or a rule in it, whose text the grammar does not fix.
func isOpenToken(e *pegmodel.Expr) (open bool) {
	if e.Op != pegmodel.Token && e.Op != pegmodel.Name {
		return false
	}
	e.Walk(func(part *pegmodel.Expr) { open = open || part.Op == pegmodel.Class || part.Op == pegmodel.Call })
	return open
}

// isContent reports whether e has a word or an open token of its own.
func isContent(e *pegmodel.Expr) bool {
	switch e.Op {
	case pegmodel.Literal, pegmodel.Symbol, pegmodel.Keyword:
		return strings.ContainsFunc(e.Text, unicode.IsLetter)
	case pegmodel.And, pegmodel.Not, pegmodel.Reject:
		return false
	default:
		return isOpenToken(e) || slices.ContainsFunc(e.Kids, isContent)
	}
}

// longestShown is the characters that an expression gets in a message.
const longestShown = 48

func textOf(e *pegmodel.Expr) string {
	for e.Origin == nil {
		e = e.Kids[0]
	}
	return written.Clip(e.Origin.Source[e.Origin.Span.Start:e.Origin.Span.End], longestShown)
}
