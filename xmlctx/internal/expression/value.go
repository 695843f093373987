package expression

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// This file compiles a term for a string, a number or a condition, with the conversions between them.

func (c *compiler) boolean(t *term, in scope) func(focus) bool {
	switch kind := t.kind(); {
	case t.form == operatorForm && t.text == "|" && t.args[0].kind() == Nodes && t.args[1].kind() == Nodes: // as "or"
	case kind == Nodes:
		set := c.nodes(t, in).cursor
		return func(f focus) bool {
			_, found := first(set, f)
			return found
		}
	case kind == String:
		text := c.string(t, in)
		return func(f focus) bool { return text(f) != "" }
	case kind == Number:
		number := c.number(t, in)
		return func(f focus) bool { return math.Abs(number(f)) > 0 } // which NaN is not
	case t.form == callForm:
		return c.booleanCall(t, in)
	case t.text != "and" && t.text != "or":
		return c.comparison(t, in)
	}
	left, right := c.boolean(t.args[0], in), c.boolean(t.args[1], in)
	if t.text == "and" {
		return func(f focus) bool { return left(f) && right(f) }
	}
	return func(f focus) bool { return left(f) || right(f) }
}

func first(c cursor, f focus) (node, bool) {
	c.start(f)
	return c.next()
}

// ofFirst compiles a property of the first node of a node-set.
func (c *compiler) ofFirst(t *term, in scope, property func(node) string) func(focus) string {
	set := c.nodes(t, in).sorted().cursor
	return func(f focus) string {
		if n, found := first(set, f); found {
			return property(n)
		}
		return ""
	}
}

// texts compiles the values of all the nodes of a node-set.
func (c *compiler) texts(t *term, in scope, valueOf func(node) string) func(focus) []string {
	set := c.nodes(t, in).sorted().cursor
	return func(f focus) []string {
		texts := []string{}
		for n, found := first(set, f); found; n, found = set.next() {
			texts = append(texts, valueOf(n))
		}
		return texts
	}
}

func (c *compiler) string(t *term, in scope) func(focus) string {
	switch kind := t.kind(); {
	case kind == Nodes:
		return c.ofFirst(t, in, c.stringValue)
	case kind == Number:
		number := c.number(t, in)
		return func(f focus) string { return formatNumber(number(f)) }
	case kind == Boolean:
		holds := c.boolean(t, in)
		return func(f focus) string { return strconv.FormatBool(holds(f)) }
	case t.form == callForm:
		return c.stringCall(t, in)
	case t.form == factForm:
		return func(focus) string { return c.doc.element.Setting().Source.File }
	default:
		return func(focus) string { return t.text }
	}
}

func (c *compiler) number(t *term, in scope) func(focus) float64 {
	switch kind := t.kind(); {
	case kind == Boolean:
		return asNumber(c.boolean(t, in))
	case kind != Number:
		text := c.string(t, in)
		return func(f focus) float64 { return parseNumber(text(f)) }
	case t.form == callForm:
		return c.numberCall(t, in)
	case t.form == factForm:
		return func(focus) float64 {
			return float64(c.doc.element.Setting().Source.Locate(c.doc.element.Offset()).Line)
		}
	case t.form == numberForm:
		constant := parseNumber(t.text)
		return func(focus) float64 { return constant }
	}
	left, right, apply := c.checkedNumber(t.args[0], in), c.checkedNumber(t.args[1], in), arithmetic[t.text]
	return func(f focus) float64 { return apply(left(f), right(f)) }
}

var arithmetic = map[string]func(a, b float64) float64{
	"+":   func(a, b float64) float64 { return a + b },
	"-":   func(a, b float64) float64 { return a - b },
	"*":   func(a, b float64) float64 { return a * b },
	"div": func(a, b float64) float64 { return a / b },
	"mod": math.Mod,
}

func asNumber(holds func(focus) bool) func(focus) float64 {
	return func(f focus) float64 {
		if holds(f) {
			return 1
		}
		return 0
	}
}

// checkedNumber is number for arithmetic, which warns of a text that it cannot take as it is.
func (c *compiler) checkedNumber(t *term, in scope) func(focus) float64 {
	if t.kind() == Number || t.kind() == Boolean {
		return c.number(t, in)
	}
	text := c.string(t, in)
	return func(f focus) float64 { return c.forArithmetic(text(f)) }
}

func (e *Expression) forArithmetic(text string) float64 {
	const largestExact = 1 << 53
	o := operand{text, parseNumber(text)}
	e.checkNumber(o)
	if math.Abs(o.number) >= largestExact && !strings.ContainsAny(text, "eE") {
		e.warn(longNumber, `calculates with "$", and keeps only its first 15 digits or so`, text)
	}
	return o.number
}

func (e *Expression) checkNumber(o operand) {
	if !o.isNumber() && !scan.IsBlank(o.text) {
		e.warn(noNumber, `needs a number, and gets values such as "$"; put a date in quotes, and take separators out with translate()`, o.text)
	}
}

// parseNumber takes XPath's numbers, and those with a "+" or an exponent. For all else it returns NaN.
func parseNumber(text string) float64 {
	text = scan.Trim(text)
	for i := range len(text) {
		// Package strconv would also take "1_0", "inf" and "0x1p4".
		if b := text[i]; (b < '0' || b > '9') && b != '.' && b != '-' && b != '+' && b|0x20 != 'e' {
			return math.NaN()
		}
	}
	number, err := strconv.ParseFloat(text, 64)
	if err != nil && !errors.Is(err, strconv.ErrRange) {
		return math.NaN()
	}
	return number
}

func formatNumber(number float64) string {
	switch {
	case number == 0: // which may be negative
		return "0"
	case math.IsInf(number, 1):
		return "Infinity"
	case math.IsInf(number, -1):
		return "-Infinity"
	default:
		return strconv.FormatFloat(number, 'f', -1, 64)
	}
}
