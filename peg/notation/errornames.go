package notation

import (
	"slices"
	"strings"
	"unicode"

	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

// nameInErrors works out from its shape how errors should speak of each rule that does not say so itself.
// A hidden rule that skips white space is trivia. A rule that spells a token out of classes goes by
// its name, which says more than the classes do, unless it is hidden: whoever reads the error has never seen that name.
func nameInErrors(g *pegmodel.Grammar) {
	for _, rule := range g.Rules {
		if rule.Described {
			continue
		}
		first := opening{effort: openingEffort, file: rule.File, seen: map[*pegmodel.Rule]bool{rule: true}}
		optional := first.add(rule.Body)
		name := rule.Name[strings.LastIndexByte(rule.Name, '.')+1:]
		label := strings.TrimLeft(name, "_")
		mayBeTrivia := label != name && !rule.Lexical && !rule.File.Skips()
		switch {
		case mayBeTrivia && first.space && !first.class && (optional || !first.other && rule.Body.Op != pegmodel.Sequence):
			rule.IsTrivia = !holdsContent(rule)
		case first.class && !first.other && label == name:
			rule.ErrorName = label
		}
	}
}

// holdsContent tells _items <- _gap? (item ',')* from _gap <- ' '* (comment ' '*)*, which has the same shape:
// its visible rules are arguments, or lead back to it.
func holdsContent(rule *pegmodel.Rule) bool {
	if rule.Body.Items == pegmodel.None {
		return false
	}
	seen := map[*pegmodel.Rule]bool{}
	for waiting := []*expr{rule.Body}; len(waiting) > 0 && !seen[rule] && rule.Arguments == ""; waiting = waiting[1:] {
		waiting[0].Walk(func(e *expr) {
			if e.Op == pegmodel.Call && !seen[e.Rule] && (e.Rule != rule || waiting[0] != rule.Body) {
				seen[e.Rule], waiting = true, append(waiting, e.Rule.Body)
			}
		})
	}
	return seen[rule] || rule.Arguments != ""
}

// opening is what a rule can start with.
type opening struct {
	space bool // a literal or class of white space alone
	class bool // any other class, or the quote that opens a string
	other bool // a word, a visible rule or a nonterminal, which errors should name

	file   *pegmodel.File
	seen   map[*pegmodel.Rule]bool
	inside int // how many hidden rules have been entered and not left
	effort int // how many more of their expressions may be looked at
}

// openingEffort keeps many rules that start with one large hidden rule from costing quadratic time.
const openingEffort = 1000

var whiteSpace = charset.Of(" \t\r\n\f\v")

// add notes what e can start with, and reports whether it can be skipped.
func (o *opening) add(e *expr) (optional bool) {
	if o.inside > 0 {
		if o.effort--; o.effort < 0 {
			o.other = true
			return false
		}
	}
	switch e.Op {
	case pegmodel.Literal, pegmodel.Symbol, pegmodel.Keyword:
		o.space = o.space || e.Text == " " || e.Text == "\t"
		o.class = o.class || e.Text == `"` || e.Text == "'"
		o.other = o.other || strings.ContainsFunc(e.Text, unicode.IsLetter)
		return e.Text == ""
	case pegmodel.Class, pegmodel.AnyChar:
		chars, err := charset.Parse(e.Text)
		blank := err == nil && chars.Has(' ') && chars.Minus(whiteSpace).IsEmpty()
		o.space, o.class = o.space || blank, o.class || !blank
	case pegmodel.Call:
		if rule := e.Rule; rule.Hidden() && !rule.Described && rule.File == o.file && !o.seen[rule] {
			o.seen[rule] = true
			o.inside++
			optional = o.add(rule.Body)
			o.inside--
			return optional
		}
		o.other = true
	case pegmodel.Token, pegmodel.Name, pegmodel.Unreserved:
		if isFixed(e.Kids[0]) {
			return o.add(e.Kids[0])
		}
		o.class = true
	case pegmodel.And, pegmodel.Not:
		return true
	case pegmodel.Reject:
		return false
	case pegmodel.Label, pegmodel.Field, pegmodel.Item, pegmodel.Int, pegmodel.Float, pegmodel.Unquote, pegmodel.Tight, pegmodel.Loose:
		return o.add(e.Kids[0])
	case pegmodel.Repeat, pegmodel.List, pegmodel.Flag:
		return o.add(e.Kids[0]) || e.Min == 0
	case pegmodel.Sequence:
		for _, kid := range e.Kids {
			if !o.add(kid) {
				return false
			}
		}
		return true
	case pegmodel.Choice:
		for _, kid := range e.Kids {
			optional = o.add(kid) || optional
			if o.inside > 0 && o.effort < 0 {
				break
			}
		}
	default:
		o.other = true
	}
	return optional
}

// isFixed reports whether e is made of literals alone.
func isFixed(e *expr) bool {
	if len(e.Kids) == 0 {
		return e.Op == pegmodel.Literal
	}
	return !slices.ContainsFunc(e.Kids, func(kid *expr) bool { return !isFixed(kid) })
}
