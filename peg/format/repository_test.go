package format_test

import (
	"io/fs"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/format"
)

// Test data is exempt: some of it is stored from earlier releases, and some is odd on purpose.
func TestTheProjectsGrammarsAreFormatted(t *testing.T) {
	paths, err := filepath.Glob("testdata/*.peg")
	require.NoError(t, err)
	own := len(paths)
	require.NoError(t, filepath.WalkDir("../..", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && (entry.Name() == "testdata" || entry.Name() == "node_modules" || entry.Name() == ".git"):
			return fs.SkipDir
		case strings.HasSuffix(path, ".peg"):
			paths = append(paths, path)
		}
		return nil
	}))
	require.Greater(t, len(paths), own)
	for _, path := range paths {
		text := file(t, path)
		formatted, err := format.Notation().Text(text, peg.WithFile(path))
		require.NoError(t, err)
		assert.Equal(t, formatted, text, "run: atoll fmt --write %s", path)
	}
}
