package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestRun(t *testing.T) {
	const broken = "class A {\n  void m() { ?? }\n  void n() { }\n}"
	good := filepath.Join(t.TempDir(), "Good.java")
	require.NoError(t, os.WriteFile(good, []byte("class G { class H { void m() { } } }"), 0o600))
	for _, test := range []struct {
		args           []string
		status         int
		stdout, stderr string
	}{
		{[]string{good}, done, good + "\tG.H.m\n", ""},
		{nil, rejected, "-\tA.m\n-\tA.n\n", `-:2:14: got "?"`},
		{[]string{"--islands", "-"}, done, "-\tA.m\n-\tA.n\n", ""},
		{[]string{good + ".absent", good}, failed, good + "\tG.H.m\n", "Good.java.absent"},
		{[]string{"--wrong"}, failed, "", "-islands"},
	} {
		var stdout, stderr strings.Builder
		require.Equal(t, test.status, run(test.args, strings.NewReader(broken), &stdout, &stderr), test.args)
		require.Equal(t, test.stdout, stdout.String())
		require.Contains(t, stderr.String(), test.stderr)
		require.Equal(t, test.stderr == "", stderr.Len() == 0)
	}
}
