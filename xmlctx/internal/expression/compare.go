package expression

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// This file has the comparisons. They depart from the standard in two ways. That makes "<" false for all that is no
// number, and so for every date; here two strings are then ordered as text. And it rounds long numbers, such as ids.

// operand is one value on a side. A number that has been calculated has no text.
type operand struct {
	text   string
	number float64 // NaN if it is none
}

func (o operand) isNumber() bool { return !math.IsNaN(o.number) }

// comparer compares two operands.
type comparer struct {
	*Expression
	accepts    [3]bool // less, equal, greater
	isEquality bool
	isNumeric  bool // one side is a number, whatever the input
	hasDate    bool // one side is a date in quotes
}

var (
	accepted = map[string][3]bool{
		"=": {1: true}, "!=": {true, false, true}, "<": {true}, "<=": {true, true}, ">": {2: true}, ">=": {false, true, true},
	}
	bareDate = regexp.MustCompile(`^\d{4}-\d\d-\d\d\b`)
)

func (c *compiler) comparison(t *term, in scope) func(focus) bool {
	left, right := t.args[0], t.args[1]
	k := &comparer{Expression: c.Expression, accepts: accepted[t.text], isEquality: t.text == "=" || t.text == "!="}
	if k.isEquality && right.isLoneName() {
		c.compared = append(c.compared, right.steps[0].offset)
	}
	for _, side := range t.args {
		k.isNumeric = k.isNumeric || side.kind() == Number
		k.hasDate = k.hasDate || side.form == stringForm && formOfDate(side.text) != noDate
		if side.form == operatorForm {
			c.bareDate = cmp.Or(c.bareDate, bareDate.FindString(c.text[side.offset:]))
		}
	}
	if left.kind() == Boolean || right.kind() == Boolean {
		a, b := c.besideBoolean(left, k.isEquality, in), c.besideBoolean(right, k.isEquality, in)
		k.isNumeric = true
		return func(f focus) bool { return k.holds(operand{number: a(f)}, operand{number: b(f)}) }
	}
	// The left side is taken a node at a time, so it is the one that may be long.
	if left.kind() != Nodes || right.goesFar() && !left.goesFar() {
		left, right = right, left
		slices.Reverse(k.accepts[:])
	}
	others := c.operands(right, k, in)
	if left.kind() != Nodes {
		own := c.operands(left, k, in)
		return func(f focus) bool { return k.holds(own(f)[0], others(f)[0]) }
	}
	set := c.nodes(left, in).cursor
	return func(f focus) bool {
		all := others(f)
		for n, found := first(set, f); found; n, found = set.next() {
			if k.holdsForAny(k.operandOf(c.stringValue(n)), all) {
				return true
			}
		}
		return false
	}
}

func (c *compiler) besideBoolean(t *term, isEquality bool, in scope) func(focus) float64 {
	if isEquality || t.kind() == Nodes {
		return asNumber(c.boolean(t, in))
	}
	return c.number(t, in)
}

// operands compiles one side. Its values are sorted by their texts, and last until the next call.
func (c *compiler) operands(t *term, k *comparer, in scope) func(focus) []operand {
	all := []operand{k.operandOf(t.text)}
	switch {
	case t.form == numberForm || t.form == stringForm:
		return func(focus) []operand { return all }
	case t.kind() == Number:
		number := c.number(t, in)
		return func(f focus) []operand { return append(all[:0], operand{number: number(f)}) }
	case t.kind() == String:
		text := c.string(t, in)
		return func(f focus) []operand { return append(all[:0], k.operandOf(text(f))) }
	}
	set := c.nodes(t, in).cursor
	return func(f focus) []operand {
		all = all[:0]
		for n, found := first(set, f); found; n, found = set.next() {
			all = append(all, k.operandOf(c.stringValue(n)))
		}
		slices.SortFunc(all, byText)
		return slices.CompactFunc(all, func(a, b operand) bool { return a.text == b.text })
	}
}

func byText(a, b operand) int { return strings.Compare(a.text, b.text) }

func (k *comparer) operandOf(text string) operand {
	if k.isEquality && !k.isNumeric {
		return operand{text, math.NaN()}
	}
	return operand{text, parseNumber(text)}
}

func (k *comparer) holdsForAny(a operand, others []operand) bool {
	if len(others) > 1 && k.isEquality && k.accepts[1] {
		_, found := slices.BinarySearchFunc(others, a, byText)
		return found
	}
	return slices.ContainsFunc(others, func(b operand) bool { return k.holds(a, b) })
}

func (k *comparer) holds(a, b operand) bool {
	switch {
	case a.isNumber() && b.isNumber():
		if !k.isEquality && len(a.text) != len(b.text) && formOfDate(a.text) == digitsDate && formOfDate(b.text) == digitsDate {
			k.warnOfDates(a.text, b.text)
		}
		return k.accepts[1+compareNumbers(a, b)]
	case k.isNumeric:
		k.checkNumber(a)
		k.checkNumber(b)
		return k.isEquality && !k.accepts[1]
	case !k.isEquality && (a.text == "" || b.text == ""): // an empty value is never in order
		return false
	}
	if (k.hasDate || !k.isEquality) && !k.said[unlikeDates] && !datesCompare(a.text, b.text, k.isEquality) {
		k.warnOfDates(a.text, b.text)
	}
	return k.accepts[1+byText(a, b)]
}

func (e *Expression) warnOfDates(a, b string) {
	e.warn(unlikeDates, `compares "$" with "`+syntax.Clip(b)+`", but dates compare rightly only in one form that starts with the year`, a)
}

// compareNumbers goes by the digits, where two numbers are rounded to one.
func compareNumbers(a, b operand) int {
	if a.number != b.number || a.text == "" || b.text == "" || strings.ContainsAny(a.text, "eE") || strings.ContainsAny(b.text, "eE") {
		return cmp.Compare(a.number, b.number)
	}
	digits := func(o operand) (whole, fraction string) {
		whole, fraction, _ = strings.Cut(scan.Trim(o.text), ".")
		return strings.TrimLeft(whole, "+-0"), strings.TrimRight(fraction, "0")
	}
	wholeA, fractionA := digits(a)
	wholeB, fractionB := digits(b)
	order := cmp.Or(cmp.Compare(len(wholeA), len(wholeB)), strings.Compare(wholeA, wholeB), strings.Compare(fractionA, fractionB))
	if a.number < 0 {
		return -order
	}
	return order
}
