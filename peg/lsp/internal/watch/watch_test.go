package watch_test

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/peg/lsp/internal/watch"
)

func TestChangesAreSeenOnce(t *testing.T) {
	path := filepath.Join(t.TempDir(), "g.peg")
	write := func(text string, when time.Time) {
		require.NoError(t, os.WriteFile(path, []byte(text), 0o666))
		require.NoError(t, os.Chtimes(path, when, when))
	}
	var files watch.Files
	_, err := files.Read(path)
	assert.ErrorIs(t, err, os.ErrNotExist)
	assert.False(t, files.Changed())

	longAgo := time.Now().Add(-time.Hour)
	write("", longAgo)
	assert.Equal(t, []bool{true, false}, []bool{files.Changed(), files.Changed()}, "it appears")
	write("a", longAgo)
	assert.True(t, files.Changed(), "its size changes")
	write("a", longAgo.Add(time.Minute))
	assert.False(t, files.Changed(), "only its time changes")
	write("b", longAgo)
	assert.True(t, files.Changed(), "its content changes")

	files.Forget()
	require.NoError(t, os.Remove(path))
	assert.False(t, files.Changed())
}

func TestOnlySmallRegularFilesAreRead(t *testing.T) {
	var files watch.Files
	folder := t.TempDir()
	_, err := files.Read(folder)
	assert.ErrorContains(t, err, "not a regular file")

	large := filepath.Join(folder, "large")
	require.NoError(t, os.WriteFile(large, nil, 0o666))
	require.NoError(t, os.Truncate(large, watch.MaxFile+1))
	_, err = files.Read(large)
	assert.ErrorContains(t, err, "too large")
}
