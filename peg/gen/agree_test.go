package gen_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
	"github.com/atoll-peg/atoll/peg/notation"
)

var (
	randomGrammars = flag.Int("grammars", len(styles), "how many random grammars to generate, compile and compare")
	seed           = flag.Uint64("seed", 1, "the seed of those grammars")
)

const (
	partsPerGrammar = 14
	textsPerPart    = 12
	slipsPerText    = 4
)

// randomGrammar writes a grammar whose parts all load and accept something, and returns inputs for it.
func randomGrammar(t *testing.T, random *rand.Rand, s style, path string) (inputs []string) {
	t.Helper()
	head := s.directives + "%contextual 'get'\n%import 'other.peg' as other\n"
	require.NoError(t, os.WriteFile(filepath.Join(filepath.Dir(path), "other.peg"), []byte(importedGrammar), 0o600))
	var options []string
	var all strings.Builder
	for tries := 0; len(options) < partsPerGrammar; tries++ {
		number := len(options)
		rules, start := randomPart(random, s, number)
		option := fmt.Sprintf("<'%d\\n'> %s", number, start.written)
		loaded, err := notation.Parse(path, head+"start <- "+option+"\n"+rules+sharedRules, notation.WithReadFile(os.ReadFile))
		require.Less(t, tries, 100*partsPerGrammar, "too few random parts load and accept their texts: %v", err)
		if err != nil {
			continue
		}
		grammar, accepted := peg.MustCompile(loaded.Start()), 0
		var texts []string
		for range textsPerPart {
			text := start.text(random.IntN(5))
			text = text[:min(len(text), 200)]
			texts = append(texts, fmt.Sprint(number, "\n", text))
			if grammar.Recognize(texts[len(texts)-1]) == nil {
				accepted++
			}
			for range slipsPerText {
				texts = append(texts, fmt.Sprint(number, "\n", slip(random, text)))
			}
		}
		if accepted >= textsPerPart/4 {
			options, inputs = append(options, option), append(inputs, texts...)
			all.WriteString(rules)
		}
	}
	require.NoError(t, os.WriteFile(path, []byte(head+"start <- "+strings.Join(options, " / ")+"\n"+all.String()+sharedRules), 0o600))
	return inputs
}

// noteForms adds the operations and the built-in nonterminals of a grammar to a set.
func noteForms(t *testing.T, path string, seen map[string]bool) {
	t.Helper()
	rules, err := notation.Load(path)
	require.NoError(t, err)
	for _, rule := range pegmodel.RuleOf(graph.Of(rules.Start())).File.Grammar.Rules {
		for _, top := range append([]*pegmodel.Expr{rule.Body}, rule.File.Skipped...) {
			top.Walk(func(e *pegmodel.Expr) {
				seen[fmt.Sprint(e.Op)] = true
				if e.Op == pegmodel.Builtin {
					seen[e.Text] = true
				}
			})
		}
	}
}

func requireEveryForm(t *testing.T, seen map[string]bool) {
	t.Helper()
	for op := range pegmodel.Operations {
		require.True(t, seen[fmt.Sprint(op)] || op == pegmodel.Added, "no random grammar has operation %d; add its form to random_test.go", op)
	}
	for name := range strings.FieldsSeq("EOF OPENTAG CLOSETAG EMPTYTAG PEEK POP DROP NEWLINE INDENT ALIGN DEDENT DEQUEUE TOUCHING SAME_LINE") {
		require.True(t, seen[name], "no random grammar has %s", name)
	}
}

func TestGeneratedParsersAgreeWithLoadedOnes(t *testing.T) {
	p := newProgram(t)
	samples, err := filepath.Glob("../notation/testdata/stored/*.txt")
	require.NoError(t, err)
	random := rand.New(rand.NewPCG(*seed, 0))
	for _, sample := range samples {
		input, err := os.ReadFile(sample)
		require.NoError(t, err)
		inputs := []string{string(input)}
		for range 100 {
			inputs = append(inputs, slip(random, inputs[0]))
		}
		p.compare(strings.TrimSuffix(sample, ".txt")+".peg", inputs)
	}
	samples, err = filepath.Glob("testdata/grammars/*.txt")
	require.NoError(t, err)
	for _, sample := range samples {
		lines, err := os.ReadFile(sample)
		require.NoError(t, err)
		inputs := strings.FieldsFunc(string(lines), func(r rune) bool { return r == '\n' || r == '\r' })
		for i, input := range inputs {
			if unquoted, err := strconv.Unquote(input); err == nil {
				inputs[i] = unquoted
			}
			inputs = append(inputs, slip(random, inputs[i]), slip(random, inputs[i]))
		}
		p.compare(strings.TrimSuffix(sample, ".txt")+".peg", inputs)
	}
	random, seen := rand.New(rand.NewPCG(*seed, 1)), map[string]bool{}
	for i := range *randomGrammars {
		path := filepath.Join(p.dir, fmt.Sprint("random", i, ".peg"))
		p.compare(path, randomGrammar(t, random, styles[i%len(styles)], path))
		noteForms(t, path, seen)
	}
	if *randomGrammars > 0 {
		requireEveryForm(t, seen)
	}
	assert.Empty(t, p.run())
}
