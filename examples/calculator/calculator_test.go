package calculator_test

import (
	"math"
	"testing"

	"github.com/atoll-peg/atoll/examples/calculator"
	"github.com/atoll-peg/atoll/testdata/pegtest"
)

func TestResults(t *testing.T) {
	for input, want := range map[string]float64{
		" 1 + 2*3 ": 7, "7-2-1": 4, "2^3^2": 512, "-2^2 * (1 + sqrt(9))": -16, "2^-1": 0.5,
		"200 * 50%": 100, "1.5e2 / 3": 50, "--pi": math.Pi,
	} {
		pegtest.Accepts(t, calculator.Grammar, input, want)
	}
}

func TestErrors(t *testing.T) {
	for input, want := range map[string]string{
		"1 +":     `1:4: got end of input, want "-", number, "pi", "sqrt" or "("`,
		"(1 2":    `1:4: got "2", want operator or ")"`,
		"sqr(4)":  `1:1: got "sqr", want "-", number, "pi", "sqrt" or "("; did you mean "sqrt"?`,
		"1+1e999": `1:3: the number is out of range`,
	} {
		pegtest.Rejects(t, calculator.Grammar, input, want)
	}
}
