// Package generated checks the files that atoll gen has written.
package generated

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/peg/gen"
	"github.com/atoll-peg/atoll/peg/notation"
)

// IsCurrent checks that name.go, of the package name, is what name.peg gives now.
func IsCurrent(t *testing.T, name string) {
	t.Helper()
	rules, err := notation.Load(name + ".peg")
	require.NoError(t, err)
	want, err := gen.Source(rules.Start(), name)
	require.NoError(t, err)
	got, err := os.ReadFile(name + ".go")
	require.NoError(t, err)
	require.Equal(t, string(want), strings.ReplaceAll(string(got), "\r\n", "\n"), "run go generate")
}
