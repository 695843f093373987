package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// outcome is all that a run of the command gives.
type outcome struct {
	status         int
	stdout, stderr string
}

// inFolder makes a folder with these files the current one.
func inFolder(t *testing.T, files map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, content := range files {
		require.NoError(t, os.MkdirAll(filepath.Dir(name), 0o700))
		require.NoError(t, os.WriteFile(name, []byte(content), 0o600))
	}
}

// runLine runs a command line whose arguments have no spaces.
func runLine(line, stdin string) outcome {
	var stdout, stderr strings.Builder
	status := run(append([]string{}, strings.Fields(line)...), strings.NewReader(stdin), &stdout, &stderr)
	return outcome{status, stdout.String(), stderr.String()}
}

func TestEveryCommandHasHelpWithExamples(t *testing.T) {
	assert.Contains(t, runLine("--help", "").stdout, "Examples:")
	for _, cmd := range newRootCommand().Commands() {
		help := runLine(cmd.Name()+" --help", "")
		assert.Equal(t, statusDone, help.status)
		assert.Regexp(t, `Examples:\n.*atoll `+cmd.Name(), help.stdout)
	}
}

func TestVersionFlag(t *testing.T) {
	version = "v1.2.3"
	defer func() { version = "" }()
	assert.Equal(t, outcome{stdout: "atoll version v1.2.3\n"}, runLine("--version", ""))
}

func TestCompletion(t *testing.T) {
	inFolder(t, map[string]string{"g.peg": "s <- word\nword <- 'a'"})
	for _, shell := range []string{"bash", "zsh", "fish", "powershell"} {
		assert.Contains(t, runLine("completion "+shell, "").stdout, "__complete", shell)
	}
	for line, want := range map[string]string{
		"tr":                    "trace\t",
		"parse g":               "peg\n",
		"parse --memo a":        "auto\nall\noff\n",
		"parse g.peg --start w": "s\nword\n",
		"trace g.peg --rule w":  "s\nword\n",
	} {
		assert.Contains(t, runLine("__complete "+line, "").stdout, want, line)
	}
}

func TestWrongUsage(t *testing.T) {
	inFolder(t, map[string]string{"g.peg": "s <- 'a'", "bad.peg": "s <- vlaue\nvalue <- 'a'"})
	for line, want := range map[string]string{
		"prase":                           "Did you mean this?\n  parse",
		"parse":                           "usage: atoll parse",
		"find":                            "usage: atoll find",
		"view g.peg a b":                  "usage: atoll view",
		"parse --format xml g.peg":        "want tree, json, data or events",
		"parse -":                         "cannot both be standard input",
		"view - -":                        "cannot both be standard input",
		"parse missing.peg":               "missing.peg",
		"trace g.peg missing.txt":         "missing.txt",
		"parse --start x g.peg":           `g.peg has no rule "x"`,
		"trace --rule x g.peg":            `g.peg has no rule "x"`,
		"trace --profile --depth 1 g.peg": "[profile depth]",
		"parse bad.peg":                   `bad.peg:1:6: undefined rule "vlaue"`,
		"check bad.peg":                   `bad.peg:1:6: undefined rule "vlaue"`,
		"view bad.peg":                    `bad.peg:1:6: undefined rule "vlaue"`,
	} {
		got := runLine(line, "a")
		assert.Equal(t, statusTrouble, got.status, line)
		assert.Empty(t, got.stdout, line)
		assert.Contains(t, got.stderr, want, line)
	}
}
