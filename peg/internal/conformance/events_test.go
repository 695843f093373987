package conformance

import (
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/internal/events"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/testdata/pegtest"
)

// shaped returns a random grammar with what the notation adds to trees: labels, hidden rules, nodes for
// operators, and nodes that end before their trivia. Some are made to take more inputs, and longer ones.
func shaped(t *rapid.T, random grammar) peg.Parser[struct{}] {
	start := c.Skip(random.parser())
	switch rapid.IntRange(0, 4).Draw(t, "start") {
	case 0:
		start = c.Skip(c.Many(c.Alt(start, c.Any())))
	case 1:
		start = c.Skip(c.Seq(c.Many(start), c.Run("abcé")))
	case 2:
		start = c.Skip(c.Many(start))
	default:
		start = graph.As[struct{}](graph.Of(random.parser()))
	}
	copied, err := graph.Resolve(graph.Of(start))
	require.NoError(t, err)
	dice := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "shapes"), 0))
	for _, n := range copied.Nodes {
		switch {
		case n.Kind == graph.Rule && n.Name != "" && dice.IntN(5) == 0:
			n.Name = "_" + n.Name
		case n.Kind == graph.Map && dice.IntN(5) == 0:
			n.Field = fmt.Sprint("f", n.ID)
		case n.Kind == graph.Operators:
			n.MakesNode = dice.IntN(2) == 0
		}
		n.Trims = (n.Kind == graph.Rule || n.Field != "" || n.MakesNode) && dice.IntN(4) > 0
	}
	// As in the notation, mostly nothing trims inside trivia.
	seen := map[*graph.Node]bool{}
	var insideTrivia func(n *graph.Node)
	insideTrivia = func(n *graph.Node) {
		if !seen[n] {
			seen[n], n.Trims = true, false
			for _, kid := range n.Kids {
				insideTrivia(kid)
			}
		}
	}
	for _, n := range copied.Nodes {
		if n.Kind == graph.Trivia && dice.IntN(4) > 0 {
			insideTrivia(n)
		}
	}
	// The root covers its trivia anyway, and a tree would put trivia that has nodes but no text out of order in it.
	copied.Root.Trims = false
	return graph.As[struct{}](copied.Root)
}

// ofTrivia has only what makes the end of a node depend on what follows it.
var ofTrivia = [][]string{{"trivia", "trivia", "trivia", "lit"}, {"trivia", "trivia", "trivia", "class"}, {"trivia", "cut", "label", "and"}}

// drawCase returns a grammar and some inputs that it parses in good time.
func drawCase(t *rapid.T) (g *peg.Grammar[struct{}], random grammar, inputs []string) {
	random = drawGrammarOf(t, rapid.SampledFrom([][][]string{families, ofTrivia}).Draw(t, "families"))
	g = peg.MustCompile(shaped(t, random), patiently(t))
	for range 6 {
		input := drawInput(t)
		if _, finished := interpret(random, input); !finished {
			continue
		}
		inputs = append(inputs, input)
		if stray := input + rapid.SampledFrom([]string{"\xa9", "\xc3", "\xe2\x82a"}).Draw(t, "stray"); len(inputs) == 1 && len(input) < 6 {
			inputs = append(inputs, stray)
		}
		if _, rest, err := g.ParsePrefix(input); err == nil && rest != "" {
			inputs = append(inputs, strings.TrimSuffix(input, rest))
		}
	}
	return g, random, inputs
}

func inRandomPieces(t *rapid.T, input string) io.Reader {
	var pieces []io.Reader
	for input != "" {
		size := rapid.IntRange(1, min(len(input), 5)).Draw(t, "piece")
		pieces, input = append(pieces, strings.NewReader(input[:size])), input[size:]
	}
	return io.MultiReader(pieces...)
}

func cuttings(t *rapid.T, input string) []io.Reader {
	whole := func() io.Reader { return strings.NewReader(input) }
	return []io.Reader{whole(), iotest.DataErrReader(whole()), iotest.OneByteReader(whole()), inRandomPieces(t, input)}
}

func TestEventsAreAWalkOfTheTreeForAnyCutting(t *testing.T) { rapid.Check(t, eventsAreAWalk) }

func FuzzEvents(f *testing.F) { f.Fuzz(rapid.MakeFuzz(eventsAreAWalk)) }

func eventsAreAWalk(t *rapid.T) {
	g, random, inputs := drawCase(t)
	limit := peg.WithMaxDepth(rapid.SampledFrom([]int{1000, 1000, 1000, 3}).Draw(t, "limit"))
	for _, input := range inputs {
		name := fmt.Sprintf("%#v on %q", random, input)
		tree, wantErr := g.Tree(input, limit)
		var walks []string
		for _, r := range cuttings(t, input) {
			walk, err := pegtest.Events(t, g.Events(r, limit))
			walks = append(walks, walk+peg.Describe(err))
			switch {
			case wantErr == nil:
				require.NoError(t, err, name)
				require.Equal(t, pegtest.Walk(tree), walk, name)
			case !random.has("recover", "recoverBy", "resync"):
				require.Equal(t, peg.Describe(wantErr), peg.Describe(err), name)
			}
		}
		require.Len(t, slices.Compact(walks), 1, name)
	}
}

// What is given at a pause has to start the walk of every tree that the input can still turn out to have.
func TestWhatIsGivenBeforeAPauseHoldsWhateverFollows(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, random, inputs := drawCase(t)
		for _, input := range inputs {
			prefix := input[:rapid.IntRange(0, len(input)).Draw(t, "pause")]
			given := pegtest.EventsSoFar(t, g, prefix)
			for _, rest := range []string{"", input[len(prefix):], "a", "b", "c", "ab", "ba", "é", drawInput(t)} {
				if _, finished := interpret(random, prefix+rest); !finished {
					continue
				}
				if tree, err := g.Tree(prefix + rest); err == nil {
					require.True(t, strings.HasPrefix(pegtest.Walk(tree), given), "%#v: after %q it gave %s, and with %q the tree is %s", random, prefix, given, rest, pegtest.Walk(tree))
				}
			}
		}
	})
}

// moveWindowOften makes checkpoints so dense that short inputs are dropped too.
func moveWindowOften(t *testing.T, margin, behind int) {
	usual := events.Spacing
	events.Spacing.Between, events.Spacing.Margin, events.Spacing.Behind = 1, margin, behind
	t.Cleanup(func() { events.Spacing = usual })
}

func TestEventsAreTheSameWhenTheWindowMoves(t *testing.T) {
	moveWindowOften(t, 1, 4)
	rapid.Check(t, func(t *rapid.T) {
		g, random, inputs := drawCase(t)
		for _, input := range inputs {
			if longer := strings.Repeat(input, 3); len(longer) < 16 || !random.has("call") {
				input = longer
			}
			if _, finished := interpret(random, input); !finished {
				continue
			}
			name := fmt.Sprintf("%#v on %q", random, input)
			tree, wantErr := g.Tree(input)
			walk, err := pegtest.Events(t, g.Events(iotest.OneByteReader(strings.NewReader(input))))
			if wantErr == nil {
				require.NoError(t, err, name)
				require.Equal(t, pegtest.Walk(tree), walk, name)
			} else if !random.has("recover", "recoverBy", "resync") {
				require.Error(t, err, name)
			}
		}
	})
}

func TestEventsWithRecoveryAreWholeAndReviseNothing(t *testing.T) {
	moveWindowOften(t, 1, 4)
	rapid.Check(t, func(t *rapid.T) {
		g, random, inputs := drawCase(t)
		for _, input := range inputs {
			name := fmt.Sprintf("%#v on %q", random, input)
			strict, strictErr := pegtest.Events(t, g.Events(strings.NewReader(input)))
			var walks []string
			for _, r := range cuttings(t, input) {
				walk, err := pegtest.Events(t, g.Events(r, peg.WithRecovery()))
				withinLimits(t, err, name)
				require.Equal(t, input, pegtest.TextOf(walk), name)
				require.Equal(t, strings.Count(walk, "‹"), strings.Count(walk, "›"), name)
				require.Equal(t, strictErr != nil, err != nil, name)
				require.Equal(t, err != nil, strings.Contains(walk, "ERROR"), name)
				require.True(t, strings.HasPrefix(walk, strict) || random.has("recover", "recoverBy", "resync"), "%s: %s, and then %s", name, strict, walk)
				walks = append(walks, walk)
			}
			require.Len(t, slices.Compact(walks), 1, name)
		}
	})
}
