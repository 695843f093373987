package main

import (
	"os"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const listsToFormat = "%skip _s\nlist <- '[' (list / word) ** ',' ']'\nword <- <[a-zé]+>\n_s   <- [ \\t\\r\\n]\n"

func contentOf(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(name)
	require.NoError(t, err)
	return string(data)
}

func TestFmtPrints(t *testing.T) {
	inFolder(t, map[string]string{"g.peg": listsToFormat, "a": "[a,b]", "bad": "[a b]", "c": "[\nc]"})
	assert.Equal(t, outcome{stdout: "[a, b]\n[\n  c\n]\n"}, runLine("fmt --grammar g.peg a c", ""))
	assert.Equal(t, outcome{stdout: "[\n\tc\n]\n"}, runLine("fmt -g g.peg --indent tab", "[\nc]"))
	assert.Equal(t, outcome{stdout: "a\n"}, runLine("fmt -g g.peg --start word -", " a"))
	assert.Equal(t, outcome{stdout: "a  <- b\nbb <- 'c'\n"}, runLine("fmt", "a<-b bb<-'c'"))

	got := runLine("fmt -g g.peg --indent 1 a bad c", "")
	assert.Equal(t, statusRejected, got.status)
	assert.Equal(t, "[a, b]\n[\n c\n]\n", got.stdout)
	assert.Contains(t, got.stderr, `bad:1:4: got "b"`)

	got = runLine("fmt -g g.peg missing a", "")
	assert.Equal(t, statusTrouble, got.status)
	assert.Equal(t, "[a, b]\n", got.stdout)
	assert.Contains(t, runLine("fmt a", "").stderr, "give --grammar")
}

func TestFmtChecks(t *testing.T) {
	inFolder(t, map[string]string{"g.peg": listsToFormat, "a": "[a,b]", "good": "[a]\n"})
	assert.Equal(t, outcome{}, runLine("fmt --check g.peg", ""))
	assert.Equal(t, outcome{statusRejected, "a\n", ""}, runLine("fmt -g g.peg --check good a", ""))
	assert.Equal(t, "[a,b]", contentOf(t, "a"))
	assert.Equal(t, outcome{statusRejected, "a\n", ""}, runLine("fmt -g g.peg --check --write good a", ""))
	assert.Equal(t, "[a, b]\n", contentOf(t, "a"))
}

func TestFmtWritesInTheFilesOwnEncoding(t *testing.T) {
	files := map[string][2]string{
		"marked":        {"\uFEFF[é,\r\nb]", "\uFEFF[\r\n  é,\r\n  b\r\n]\r\n"},
		"little-endian": {"\xff\xfe[\x00 \x00\xe9\x00]\x00", "\xff\xfe[\x00\xe9\x00]\x00\n\x00"},
		"big-endian":    {"\x00[\x00 \x00a\x00]", "\x00[\x00a\x00]\x00\n"},
		"bad":           {"[a b]", "[a b]"},
		"half-a-pair":   {"\xff\xfe[\x00 \x00\x00\xd8]\x00", "\xff\xfe[\x00 \x00\x00\xd8]\x00"},
	}
	line, before := "fmt -g g.peg --write", map[string]string{"g.peg": listsToFormat}
	for name, texts := range files {
		line, before[name] = line+" "+name, texts[0]
	}
	inFolder(t, before)
	got := runLine(line, "")
	assert.Equal(t, statusRejected, got.status)
	assert.Empty(t, got.stdout)
	assert.Contains(t, got.stderr, "half-a-pair looks like UTF-16")
	for name, texts := range files {
		assert.Equal(t, texts[1], contentOf(t, name), name)
	}
}

func TestFmtKeepsModesAndLinks(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("files have no such modes there")
	}
	inFolder(t, map[string]string{"g.peg": listsToFormat, "real/a": "[a,b]"})
	require.NoError(t, os.Chmod("real/a", 0o751))
	require.NoError(t, os.Symlink("real/a", "link"))
	assert.Equal(t, outcome{}, runLine("fmt -g g.peg -w link", ""))
	assert.Equal(t, "[a, b]\n", contentOf(t, "real/a"))
	info, err := os.Lstat("real/a")
	require.NoError(t, err)
	assert.Equal(t, os.FileMode(0o751), info.Mode())
	_, err = os.Readlink("link")
	assert.NoError(t, err)
}

func TestFmtRefusesWrongUsage(t *testing.T) {
	inFolder(t, map[string]string{"g.peg": listsToFormat, "bad.peg": "a <- b"})
	for line, want := range map[string]string{
		"fmt -g g.peg --write":    "cannot replace standard input",
		"fmt -g g.peg --indent 0": "from 1 to 16",
		"fmt --indent 2 g.peg":    "need --grammar",
		"fmt --grammar= g.peg":    "needs the name of a file",
		"fmt -g -":                "cannot both be standard input",
		"fmt -g bad.peg":          "undefined rule",
	} {
		got := runLine(line, "")
		assert.Equal(t, statusTrouble, got.status, line)
		assert.Contains(t, got.stderr, want, line)
	}
}
