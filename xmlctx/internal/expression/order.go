package expression

import (
	"cmp"
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// This file has "<", "<=", ">" and ">=". The standard makes them false for all that is no number, and
// so for every date. Here two strings are compared as text, unless both are numbers.

// operand is one value on a side.
type operand struct {
	text   string
	number float64 // NaN if it is none
}

func operandOf(text string) operand {
	bare := scan.Trim(text)
	number, err := strconv.ParseFloat(bare, 64)
	if err != nil && !errors.Is(err, strconv.ErrRange) || strings.Trim(bare, "+-.0123456789eE") != "" {
		number = math.NaN()
	}
	return operand{text, number}
}

func (o operand) isNumber() bool { return !math.IsNaN(o.number) }

// operands compiles a side that is no Boolean. An empty string is no value.
func (f *formula) operands(t *term) func(focus) []operand {
	if t.form == numberForm || t.form == stringForm && t.text != "" {
		constant := []operand{operandOf(t.text)}
		return func(focus) []operand { return constant }
	}
	value := f.value(t, f.in)
	return func(at focus) (all []operand) {
		v := value(at)
		if v.Kind == Number {
			return []operand{{number: v.Number}}
		}
		for _, text := range v.Texts {
			if text != "" {
				all = append(all, operandOf(text))
			}
		}
		return all
	}
}

func (f *formula) writeOrdering(left *term, operator string, right *term) string {
	lefts, rights := f.operands(left), f.operands(right)
	numeric := left.kind() == Number || right.kind() == Number
	accepts := [...]bool{operator[0] == '<', strings.HasSuffix(operator, "="), operator[0] == '>'}
	holds := func(a, b operand) bool {
		switch {
		case a.isNumber() && b.isNumber():
			return accepts[1+cmp.Compare(a.number, b.number)]
		case numeric:
			f.checkNumber(a)
			f.checkNumber(b)
			return false
		default:
			return accepts[1+strings.Compare(a.text, b.text)]
		}
	}
	truth := []place{literal("")}
	return "boolean(" + f.variables.add(func(at focus) []place {
		others := rights(at)
		for _, a := range lefts(at) {
			for _, b := range others {
				if holds(a, b) {
					return truth
				}
			}
		}
		return nil
	}, false) + ")"
}

// writeForArithmetic returns a term as a number, and checks one that comes from the input.
func (f *formula) writeForArithmetic(t *term) string {
	if t.kind() != Nodes {
		return f.write(t, Number)
	}
	selected, _ := f.nodes(t, f.in)
	return "number(" + f.text(func(at focus) (text string) {
		if found := selected(at); len(found) > 0 {
			text = f.valueOf(&found[0])
			f.checkNumber(operandOf(text))
		}
		return text
	}) + ")"
}

func (e *Expression) checkNumber(o operand) {
	if !o.isNumber() && scan.Trim(o.text) != "" {
		e.warn(noNumber, `needs a number, and gets values such as "$"; put a date in quotes, and take separators out with translate()`, o.text)
	}
}
