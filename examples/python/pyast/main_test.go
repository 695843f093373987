package main

import (
	"bufio"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func printed(t *testing.T, file string, recovers bool) (string, error) {
	t.Helper()
	var line strings.Builder
	out := bufio.NewWriter(&line)
	err := printFile(out, file, recovers)
	require.NoError(t, out.Flush())
	require.Equal(t, 1, strings.Count(line.String(), "\n"))
	return line.String(), err
}

func TestEveryFormAgreesWithCPython(t *testing.T) {
	want, err := os.ReadFile("../testdata/syntax.json")
	require.NoError(t, err)
	for _, recovers := range []bool{false, true} {
		got, err := printed(t, "../testdata/syntax.py", recovers)
		require.NoError(t, err)
		require.JSONEq(t, string(want), got)
	}
}

func TestErrors(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("bad.py", []byte("a =\npass\n"), 0o600))
	const message = `"bad.py:1:4: got end of line, want an expression"`

	got, err := printed(t, "bad.py", false)
	require.Error(t, err)
	require.JSONEq(t, `{"error":`+message+`}`, got)

	got, err = printed(t, "bad.py", true)
	require.Error(t, err)
	require.JSONEq(t, `{"_type":"Module","errors":[`+message+`],"body":[
		{"_type":"BadStmt","lineno":1,"end_lineno":1},{"_type":"Pass","lineno":2,"end_lineno":2}]}`, got)

	got, err = printed(t, filepath.Join("no", "such.py"), false)
	require.ErrorIs(t, err, os.ErrNotExist)
	require.Contains(t, got, `{"error":`)
}
