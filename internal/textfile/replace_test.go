package textfile_test

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/internal/textfile"
)

func TestEncodeLikeUndoesDecode(t *testing.T) {
	for _, data := range []string{"", "aé", "\uFEFFaé", "\xFF\xFEa\x00\x3D\xD8\x00\xDE", "\xFE\xFF\x00a", "a\x00b\x00c\x00", "\x00a\x00b\x00c"} {
		text, _ := textfile.Decode([]byte(data))
		assert.Equal(t, data, string(textfile.EncodeLike([]byte(data), text)))
	}
}

func TestReplaceKeepsLinksAndPermissions(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("links need a privilege")
	}
	folder := t.TempDir()
	file, link := filepath.Join(folder, "file"), filepath.Join(folder, "link")
	require.NoError(t, os.WriteFile(file, []byte("old"), 0o700))
	require.NoError(t, os.Symlink("file", link))

	require.NoError(t, textfile.Replace(link, []byte("new")))
	info, err := os.Stat(file)
	require.NoError(t, err)
	assert.Equal(t, os.FileMode(0o700), info.Mode())

	require.NoError(t, os.Chmod(file, 0o400))
	assert.ErrorContains(t, textfile.Replace(file, nil), "read-only")
	assert.ErrorContains(t, textfile.Replace(folder, nil), "no regular file")
	data, err := os.ReadFile(file)
	require.NoError(t, err)
	assert.Equal(t, "new", string(data))
	entries, err := os.ReadDir(folder)
	require.NoError(t, err)
	assert.Len(t, entries, 2)
}
