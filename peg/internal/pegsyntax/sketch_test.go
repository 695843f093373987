package pegsyntax_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/pegsyntax"
	_ "github.com/atoll-peg/atoll/testdata/pegtest/seeded"
)

func TestRolesOfNames(t *testing.T) {
	roles := map[pegsyntax.Role]string{
		pegsyntax.NameUse: "use", pegsyntax.DirectiveWord: "word", pegsyntax.RuleName: "rule", pegsyntax.ParameterName: "parameter",
		pegsyntax.ParameterUse: "argument", pegsyntax.PrefixName: "import", pegsyntax.PrefixUse: "prefix", pegsyntax.LabelName: "label", pegsyntax.TableName: "table",
	}
	for source, want := range map[string]string{
		"a <- x:b 'c'i [d]i # e":            "rule:a label:x use:b use:i",
		`f(p, q) "an f" ← p (q) g <- p`:     "rule:f parameter:p parameter:q argument:p argument:q rule:g use:p",
		"%import 'e' as e s <- e.a f.a e.":  "word:as import:e rule:s prefix:e use:a use:f use:a prefix:e",
		"%skip indent s <- SCOPE(t, t)":     "word:indent rule:s use:SCOPE table:t use:t",
		"%skip indent indent <- ' '":        "use:indent rule:indent",
		"SCOPE(a, b) <- a s <- SCOPE(t, t)": "rule:SCOPE parameter:a parameter:b argument:a rule:s use:SCOPE use:t use:t",
		"a <- ('x b\nb <- [y c\nc <- ) a":   "rule:a rule:b rule:c use:a",
	} {
		var got []string
		for _, word := range pegsyntax.NewSketch(source).Words {
			if role := roles[word.Role]; role != "" {
				got = append(got, role+":"+word.Text)
			}
		}
		assert.Equal(t, want, strings.Join(got, " "), source)
	}
}

func TestSketchAgreesWithParse(t *testing.T) {
	paths, err := filepath.Glob("../../../examples/*/*.peg")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		data, err := os.ReadFile(path)
		require.NoError(t, err)
		sketch := pegsyntax.NewSketch(string(data))
		var callable []string
		for _, help := range pegsyntax.Builtins {
			if help.TakesArguments() {
				callable = append(callable, help.Name())
			}
		}
		var got, want []int
		for _, word := range sketch.Words {
			if word.Role == pegsyntax.RuleName && len(sketch.Rules[word.Rule].Parameters) > 0 {
				callable = append(callable, word.Text)
			}
			if word.Rule >= 0 && word.Role >= pegsyntax.NameUse && word.Role != pegsyntax.ParameterName {
				got = append(got, word.Span.Start)
			}
		}
		file, err := pegsyntax.Parse(path, string(data), slices.Values(callable))
		require.NoError(t, err)
		for _, rule := range file.Rules {
			want = append(want, rule.Name.Span.Start)
			for term := range rule.Body.All() {
				if term.Form == pegsyntax.Reference || term.Form == pegsyntax.Call || term.Form == pegsyntax.Label {
					want = append(want, term.Span.Start)
				}
			}
		}
		assert.Equal(t, want, got, path)
	}
}

func TestWordsHoldAllButSpace(t *testing.T) {
	pieces := []string{"a", "i", " ", "\n", "\r", "<-", "(", ")", ",", "'", `"`, `\`, "[", "]", "#", ".", ":", "%import", "%", "as", "é", "\xff", "1"}
	rapid.Check(t, func(t *rapid.T) {
		source := strings.Join(rapid.SliceOf(rapid.SampledFrom(pieces)).Draw(t, "pieces"), "")
		last := peg.Span{}
		for _, word := range pegsyntax.NewSketch(source).Words {
			require.Empty(t, strings.TrimSpace(source[last.End:word.Span.Start]))
			require.Equal(t, source[word.Span.Start:word.Span.End], word.Text)
			last = word.Span
		}
		require.Empty(t, strings.TrimSpace(source[last.End:]))
	})
}

func TestEveryDirectiveParsesAsItsHelpShows(t *testing.T) {
	for _, help := range pegsyntax.Directives {
		file, err := pegsyntax.Parse("g.peg", strings.TrimSuffix(help.Form, "…")+" s <- ''", slices.Values([]string{}))
		require.NoError(t, err)
		assert.Equal(t, help.Name(), "%"+file.Directives[0].Name)
	}
}
