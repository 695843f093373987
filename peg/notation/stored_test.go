package notation_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/internal/pegtest"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/notation"
)

func TestGrammarsOfEarlierReleasesGiveTheSameTrees(t *testing.T) {
	trees, err := filepath.Glob("testdata/stored/*.tree")
	require.NoError(t, err)
	require.NotEmpty(t, trees)
	for _, path := range trees {
		stem := strings.TrimSuffix(path, ".tree")
		rules, err := notation.Load(stem + ".peg")
		require.NoError(t, err)
		input, err := os.ReadFile(stem + ".txt")
		require.NoError(t, err)
		want, err := os.ReadFile(path)
		require.NoError(t, err)

		tree, err := peg.MustCompile(rules.Start()).Tree(string(input))
		require.NotNil(t, tree, err) // it may have recovered
		var got strings.Builder
		require.NoError(t, tree.WriteOutline(&got))
		assert.Equal(t, string(want), got.String(), stem)
	}
}

func TestGrammarsOfEarlierReleasesGiveTheSameValues(t *testing.T) {
	values, err := filepath.Glob("testdata/stored/*.json")
	require.NoError(t, err)
	require.NotEmpty(t, values)
	for _, path := range values {
		stem := strings.TrimSuffix(path, ".json")
		rules, err := notation.Load(stem + ".peg")
		require.NoError(t, err)
		input, err := os.ReadFile(stem + ".txt")
		require.NoError(t, err)
		want, err := os.ReadFile(path)
		require.NoError(t, err)

		value, err := pegtest.Run(t, notation.Data(rules.Start()), string(input))
		require.NoError(t, err)
		assert.JSONEq(t, string(want), asJSON(t, value), stem)
	}
}
