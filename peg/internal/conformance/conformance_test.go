package conformance

import (
	stdcontext "context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/iotest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/memo"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/testdata/pegtest"
	_ "github.com/atoll-peg/atoll/testdata/pegtest/seeded"
)

func TestEngineAgreesWithNaiveInterpreter(t *testing.T) { rapid.Check(t, agreesWithNaive) }

func FuzzEngine(f *testing.F) { f.Fuzz(rapid.MakeFuzz(agreesWithNaive)) }

func TestGapsAgreeWithNaiveInterpreter(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) { checkAgainstNaive(t, drawGrammarWithGaps(t)) })
}

func agreesWithNaive(t *rapid.T) { checkAgainstNaive(t, drawGrammar(t)) }

func checkAgainstNaive(t *rapid.T, random grammar) {
	g := peg.MustCompile(random.parser(), patiently(t))
	for range 4 {
		input := drawInput(t)
		if want, finished := interpret(random, input); finished {
			name := fmt.Sprintf("%#v on %q", random, input)
			checkPrefix(t, g, input, want, name)
			err := checkModes(t, g, input, name)
			withinLimits(t, err, name)
			if want.ok && want.pos == len(input) {
				require.NoError(t, err, name)
			} else if !random.has("recover", "recoverBy", "resync") {
				require.ErrorAs(t, err, new(*peg.Error), name)
			}
		}
	}
}

func (g grammar) has(ops ...string) bool {
	var holds func(e *expr) bool
	holds = func(e *expr) bool { return slices.Contains(ops, e.op) || slices.ContainsFunc(e.kids, holds) }
	return slices.ContainsFunc(g, holds)
}

// patience is far more than any of these small cases needs, on any machine. It turns a hang into a failure.
const patience = time.Minute

func patiently(t *rapid.T) peg.Option {
	ctx, cancel := stdcontext.WithTimeout(t.Context(), patience)
	t.Cleanup(cancel)
	return peg.WithCancel(ctx)
}

// withinLimits fails on a time-out, and on a depth that no small input can have earned.
func withinLimits(t *rapid.T, err error, name string) {
	require.NotErrorIs(t, err, stdcontext.DeadlineExceeded, name)
	require.NotErrorIs(t, err, peg.ErrTooDeep, name)
}

func checkPrefix(t *rapid.T, g *peg.Grammar[string], input string, want outcome, name string) {
	for _, mode := range pegtest.Modes {
		var final world
		value, rest, err := g.ParsePrefix(input, peg.WithMemo(mode), peg.WithFinish(func(ctx *context.Context) {
			final.stack, final.key = slices.Collect(stack.All(ctx)), key.Get(ctx)
			slices.Reverse(final.stack)
			final.names = slices.DeleteFunc(substrings(input), func(name string) bool { return !names.Has(ctx, name) })
		}))
		withinLimits(t, err, name)
		if !want.ok {
			// Only a Recover inside a lookahead leaves no error.
			require.True(t, err != nil || strings.Contains(name, "and[") || strings.Contains(name, "not[") || strings.Contains(name, "ea[") ||
				strings.Contains(name, "until[") || strings.Contains(name, "water") || strings.Contains(name, "boundary"), name)
			continue
		}
		declared := slices.Compact(slices.Sorted(slices.Values(want.names)))
		require.Equal(t,
			fmt.Sprintf("%s %q %q %q %q <nil>", want.value, input[want.pos:], want.stack, declared, want.key),
			fmt.Sprintf("%s %q %q %q %q %v", value, rest, final.stack, final.names, final.key, err),
			"%s, memo %v", name, mode)
	}
}

// checkModes returns the error on which every way to parse a whole input agrees.
func checkModes(t *rapid.T, g *peg.Grammar[string], input, name string, options ...peg.Option) (err error) {
	var values, messages, trees []string
	for _, mode := range pegtest.Modes {
		inMode := slices.Clip(append([]peg.Option{peg.WithMemo(mode)}, options...))
		var value string
		value, err = g.Parse(input, inMode...)
		traced, tracedErr := g.Parse(input, append(inMode, peg.WithTracer(func(peg.Call) {}))...)
		tree, treeErr := g.Tree(input, inMode...)
		for _, err := range []error{err, tracedErr, treeErr, g.Recognize(input, inMode...)} {
			messages = append(messages, peg.Describe(err))
		}
		values = append(values, value, traced)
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
	require.Len(t, slices.Compact(values), 1, name)
	require.LessOrEqual(t, len(slices.Compact(trees)), 1, name)
	return err
}

func TestRandomGrammarsHaveEveryKindOfNode(t *testing.T) {
	// Resolve leaves none of these.
	seen := [graph.Kinds]bool{graph.Invalid: true, graph.Late: true}
	for seed := range 300 {
		g, err := graph.Resolve(graph.Of(rapid.Custom(drawGrammar).Example(seed).parser()))
		require.NoError(t, err)
		for _, n := range g.Nodes {
			seen[n.Kind] = true
		}
	}
	require.Equal(t, -1, slices.Index(seen[:], false), "this kind of node is missing")
}

func TestTheDepthLimitIsTheSameInEveryMode(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random, input := drawGrammar(t), drawInput(t)
		if _, finished := interpret(random, input); finished {
			limit := peg.WithMaxDepth(rapid.IntRange(0, 4).Draw(t, "limit"))
			_ = checkModes(t, peg.MustCompile(random.parser(), limit), input, fmt.Sprintf("%#v on %q", random, input))
		}
	})
}

func TestRecoveryChangesNoMatchAndAlwaysEnds(t *testing.T) { rapid.Check(t, recoversSoundly) }

func FuzzRecovery(f *testing.F) { f.Fuzz(rapid.MakeFuzz(recoversSoundly)) }

func recoversSoundly(t *rapid.T) {
	random, input := drawGrammar(t), drawInput(t)
	want, finished := interpret(random, input)
	if !finished {
		return
	}
	g, name := peg.MustCompile(random.parser(), peg.WithRecovery(), patiently(t)), fmt.Sprintf("%#v on %q", random, input)
	value, err := g.Parse(input)
	withinLimits(t, err, name)
	if want.ok && want.pos == len(input) {
		require.NoError(t, err, name)
		require.Equal(t, want.value, value, name)
	}
	if list, _ := errors.AsType[peg.ErrorList](err); list != nil {
		require.True(t, slices.IsSortedFunc(list, func(a, b *peg.Error) int { return a.Position.Offset - b.Position.Offset }), name)
	}
	if tree, _ := g.Tree(input); tree != nil {
		var printed strings.Builder
		for leaf := range tree.Leaves() {
			printed.WriteString(leaf.Text)
		}
		require.Equal(t, input, printed.String(), name)
	}
	for _, err := range g.Items(strings.NewReader(input)) {
		withinLimits(t, err, name)
	}
	for _, err := range g.FindAll(input) {
		withinLimits(t, err, name)
	}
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
		item, name := random.parser(), fmt.Sprintf("%#v on %q", random, input)
		g := peg.MustCompile(item)
		read := func(r io.Reader, options ...peg.Option) (values []string, all string) {
			for v, err := range g.Items(r, options...) {
				if err == nil && !strings.Contains(all, "error:") {
					values = append(values, v)
				} else {
					all += "error:" + peg.Describe(err)
				}
				all += v + ";"
			}
			return values, all
		}
		got, whole := read(strings.NewReader(input))
		_, byBytes := read(iotest.OneByteReader(strings.NewReader(input)))
		require.Equal(t, whole, byBytes, name)
		// A cut fails a repetition after items that a stream has already yielded.
		if want, _, err := peg.MustCompile(c.Many(item)).ParsePrefix(input); err == nil && !random.has("recover", "recoverBy", "resync") {
			require.Equal(t, want, got, name)
		}
	})
}

func TestOneGrammarOnManyGoroutines(t *testing.T) {
	for seed := range 40 {
		random := rapid.Custom(drawGrammar).Example(seed)
		input := rapid.Custom(drawInput).Example(seed)
		if _, finished := interpret(random, input); !finished {
			continue
		}
		everyMode := func(g *peg.Grammar[string], first int) []string {
			ways := []func() string{
				func() string { return fmt.Sprint(g.Parse(input)) },
				func() string { return fmt.Sprint(g.Recognize(input, peg.WithMemo(memo.All))) },
				func() string { return fmt.Sprint(g.Parse(input, peg.WithTracer(func(peg.Call) {}))) },
				func() string { return fmt.Sprint(g.Parse(input, peg.WithRecovery())) },
				func() string {
					tree, err := g.Tree(input, peg.WithRecovery())
					return fmt.Sprint(tree != nil && tree.Text == input, err)
				},
				func() (all string) {
					for v, err := range g.Items(strings.NewReader(input)) {
						all += fmt.Sprint(v, err)
					}
					return all
				},
				func() (all string) {
					for found, err := range g.FindAll(input) {
						all += fmt.Sprint(found, err)
					}
					return all
				},
			}
			results := make([]string, len(ways))
			for i := range ways {
				way := (first + i) % len(ways)
				results[way] = ways[way]()
			}
			return results
		}
		// Each goroutine starts with another mode, so that they are lowered while others run.
		want, shared := everyMode(peg.MustCompile(random.parser()), 0), peg.MustCompile(random.parser())
		var group sync.WaitGroup
		for first := range 8 {
			group.Go(func() { assert.Equal(t, want, everyMode(shared, first), "%#v on %q", random, input) })
		}
		group.Wait()
	}
}
