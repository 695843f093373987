package conformance

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/pegtest"
	_ "github.com/atoll-peg/atoll/internal/pegtest/seeded"
	"github.com/atoll-peg/atoll/peg"
)

func TestEngineAgreesWithNaiveInterpreter(t *testing.T) { rapid.Check(t, agreesWithNaive) }

func FuzzEngine(f *testing.F) { f.Fuzz(rapid.MakeFuzz(agreesWithNaive)) }

func agreesWithNaive(t *rapid.T) {
	random := drawGrammar(t)
	g := peg.MustCompile(random.parser())
	for range 4 {
		input := drawInput(t)
		if want, finished := interpret(random, input); finished {
			checkCase(t, g, input, want, fmt.Sprintf("%#v on %q", random, input))
		}
	}
}

func checkCase(t *rapid.T, g *peg.Grammar[string], input string, want outcome, name string) {
	var messages, trees []string
	for _, mode := range pegtest.Modes {
		var final world
		value, rest, err := g.ParsePrefix(input, peg.WithMemo(mode), peg.WithFinish(func(ctx *context.Context) {
			final.stack, final.key = slices.Collect(stack.All(ctx)), key.Get(ctx)
			slices.Reverse(final.stack)
			final.names = slices.DeleteFunc(substrings(input), func(name string) bool { return !names.Has(ctx, name) })
		}))
		recovered, _ := errors.AsType[peg.ErrorList](err)
		require.Equal(t, want.ok, err == nil || recovered != nil, "%s, memo %v: %v", name, mode, err)
		if want.ok {
			declared := slices.Compact(slices.Sorted(slices.Values(want.names)))
			require.Equal(t,
				fmt.Sprintf("%s %q %q %q %q %d", want.value, input[want.pos:], want.stack, declared, want.key, want.errors),
				fmt.Sprintf("%s %q %q %q %q %d", value, rest, final.stack, final.names, final.key, len(recovered)),
				"%s, memo %v", name, mode)
		}

		_, err = g.Parse(input, peg.WithMemo(mode))
		require.Equal(t, want.ok && want.pos == len(input) && want.errors == 0, err == nil, "%s, memo %v", name, mode)
		_, tracedErr := g.Parse(input, peg.WithMemo(mode), peg.WithTracer(func(peg.Call) {}))
		tree, treeErr := g.Tree(input, peg.WithMemo(mode))
		for _, err := range []error{err, tracedErr, treeErr, g.Recognize(input, peg.WithMemo(mode))} {
			messages = append(messages, peg.Describe(err))
		}
		if tree != nil {
			trees = append(trees, pegtest.Outline(tree))
			var printed strings.Builder
			for leaf := range tree.Leaves() {
				printed.WriteString(leaf.Text)
			}
			require.Equal(t, input, printed.String(), name)
		}
	}
	require.Len(t, slices.Compact(messages), 1, name)
	require.LessOrEqual(t, len(slices.Compact(trees)), 1, name)
}

func substrings(text string) (all []string) {
	for from := range len(text) + 1 {
		for to := from; to <= len(text); to++ {
			all = append(all, text[from:to])
		}
	}
	slices.Sort(all)
	return slices.Compact(all)
}

func TestStreamAgreesWithRepetition(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random, input := drawGrammar(t), drawInput(t)
		item := random.parser()
		want, _, err := peg.MustCompile(c.Many(item)).ParsePrefix(input)
		if _, recovered := errors.AsType[peg.ErrorList](err); err != nil && !recovered {
			return // a cut failed the repetition, after items that a stream has already yielded
		}
		var got []string
		for v, err := range peg.MustCompile(item).Items(iotest.OneByteReader(strings.NewReader(input))) {
			if _, recovered := errors.AsType[peg.ErrorList](err); err == nil || recovered {
				got = append(got, v)
			}
		}
		require.Equal(t, want, got, "%#v on %q", random, input)
	})
}
