package notation

import (
	"maps"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/atoll-peg/atoll/peg/internal/pegsyntax"
)

func TestEveryBuiltinHasHelp(t *testing.T) {
	var plain, called []string
	for _, help := range pegsyntax.Builtins {
		assert.NotEmpty(t, help.Text, help.Form)
		if help.TakesArguments() {
			called = append(called, help.Name())
		} else {
			plain = append(plain, help.Name())
		}
	}
	assert.ElementsMatch(t, builtinNonterminals, plain)
	assert.ElementsMatch(t, slices.Collect(maps.Keys(newLoader(nil).combinatorsBeside(nil))), called)
	assert.ElementsMatch(t, slices.Collect(maps.Keys(firstCombinators())), pegsyntax.AlwaysCalled)
}
