package lint_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/lint"
	"github.com/atoll-peg/atoll/peg/notation"
	_ "github.com/atoll-peg/atoll/testdata/pegtest/seeded"
)

var (
	leaves = []string{"'a'", "'b'", "'ab'", "'A'i", "[ab]", "[^a]", ".", "''", "EOF", "x", "y", "x", "y", "PEEK", "POP"}
	forms  = []string{
		"(%s %s)", "(%s %s)", "(%s %s)", "(%s / %s)", "(%s / %s)", "(%s ^ %s)",
		"(%s)?", "(%s)*", "(%s)+", "(&%s)", "(!%s)", "~%s~", "PUSH(%s)", "RECOVER(%s)",
	}
	// inputs is every string of up to four of a, b and c.
	inputs = func() []string {
		all := []string{""}
		for i := 0; len(all[i]) < 4; i++ {
			all = append(all, all[i]+"a", all[i]+"b", all[i]+"c")
		}
		return all
	}()
)

func drawExpression(t *rapid.T, depth int) string {
	if depth == 0 || rapid.IntRange(0, 3).Draw(t, "leaf") == 3 {
		return rapid.SampledFrom(leaves).Draw(t, "leaf")
	}
	form := rapid.SampledFrom(forms).Draw(t, "form")
	for strings.Contains(form, "%s") {
		form = strings.Replace(form, "%s", drawExpression(t, depth-1), 1)
	}
	return form
}

// ends returns how far a grammar matches each input without recovery, or -1.
func ends(t *rapid.T, source string) []int {
	rules, err := notation.Parse("", source)
	require.NoError(t, err)
	g, reached := peg.MustCompile(rules.Start(), peg.WithMaxErrors(0)), make([]int, len(inputs))
	for i, input := range inputs {
		_, rest, err := g.ParsePrefix(input)
		reached[i] = len(input) - len(rest)
		if err != nil {
			reached[i] = -1
		}
	}
	return reached
}

// What lint says of random grammars must be what the engine does with them.
func TestFindingsAreTrue(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, b := drawExpression(t, 2), drawExpression(t, 2)
		others := fmt.Sprintf("\nx <- %s\ny <- %s", drawExpression(t, 3), drawExpression(t, 2))
		says := func(source string, kind lint.Kind, line int) bool {
			return slices.ContainsFunc(findingsOf(t, source), func(f lint.Finding) bool {
				return f.Kind == kind && f.Position.Line == line && f.Position.Column == 1
			})
		}
		if source := "s <- " + a + " /\n" + b + others; says(source, lint.HiddenOption, 2) && !strings.HasPrefix(b, "(") ||
			says("s <- "+a+" /\n'' "+b+others, lint.HiddenOption, 2) {
			require.Equal(t, ends(t, "s <- "+a+" / !''"+others), ends(t, source), source)
		}
		if source := "s <-\n" + a + " " + b + others; slices.ContainsFunc(findingsOf(t, source), func(f lint.Finding) bool {
			return strings.HasPrefix(f.Message, `rule "s" can never match`)
		}) {
			require.Equal(t, -1, slices.Max(ends(t, source)), source)
		}
		if source := "s <-\nz*\nz <- " + a + others; says(source, lint.EmptyLoop, 2) {
			reached := ends(t, "s <- "+a+others)
			require.True(t, slices.Contains(reached, 0) || slices.Max(reached) < 0, source)
		}
	})
}
