package notation_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/notation"
	"github.com/atoll-peg/atoll/testdata/pegtest"
)

// eachStored calls check with every stored grammar that has a result with this extension.
func eachStored(t *testing.T, extension string, check func(stem string, rules *notation.Rules, input, want string)) {
	t.Helper()
	results, err := filepath.Glob("testdata/stored/*" + extension)
	require.NoError(t, err)
	require.NotEmpty(t, results)
	for _, path := range results {
		stem := strings.TrimSuffix(path, extension)
		rules, err := notation.Load(stem + ".peg")
		require.NoError(t, err)
		input, err := os.ReadFile(stem + ".txt")
		require.NoError(t, err)
		want, err := os.ReadFile(path)
		require.NoError(t, err)
		check(stem, rules, string(input), string(want))
	}
}

func TestGrammarsOfEarlierReleasesGiveTheSameTrees(t *testing.T) {
	eachStored(t, ".tree", func(stem string, rules *notation.Rules, input, want string) {
		tree, err := peg.MustCompile(rules.Start()).Tree(input)
		require.NotNil(t, tree, err) // it may have recovered
		var got strings.Builder
		require.NoError(t, tree.WriteOutline(&got))
		assert.Equal(t, want, got.String(), stem)
	})
}

func TestGrammarsOfEarlierReleasesGiveTheSameValues(t *testing.T) {
	eachStored(t, ".json", func(stem string, rules *notation.Rules, input, want string) {
		value, err := pegtest.Run(t, notation.Data(rules.Start()), input)
		require.NoError(t, err)
		assert.JSONEq(t, want, asJSON(t, value), stem)
	})
}
