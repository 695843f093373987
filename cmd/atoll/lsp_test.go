package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// Editors start the test's own program as atoll.
const asAtoll = "ATOLL_TEST_RUNS_MAIN"

func init() {
	if os.Getenv(asAtoll) != "" {
		main()
	}
}

func TestLSPExitStatus(t *testing.T) {
	inFolder(t, map[string]string{"g.peg": "s <- 'a'\nt <- 'b'", "bad.peg": "s <- x"})
	frames := func(methods ...string) (all string) {
		for i, method := range methods {
			body := fmt.Sprintf(`{"jsonrpc":"2.0","id":%d,"method":%q,"params":{}}`, i, method)
			all += fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body)
		}
		return all
	}
	for _, line := range []string{"lsp", "lsp --stdio g.peg", "lsp g.peg --start t --clientProcessId=7"} {
		got := runLine(line, frames("initialize", "shutdown"))
		assert.Equal(t, []any{statusDone, 2, ""}, []any{got.status, strings.Count(got.stdout, `"result"`), got.stderr}, line)
	}
	got := runLine("lsp", frames("initialize"))
	assert.Equal(t, []any{statusRejected, "atoll: the editor left without a shutdown request\n"}, []any{got.status, got.stderr})

	for line, want := range map[string]string{
		"lsp bad.peg":         `bad.peg:1:6: undefined rule "x"`,
		"lsp none.peg":        "none.peg",
		"lsp -":               "must be a file",
		"lsp --start s":       "needs a grammar",
		"lsp --start x g.peg": `has no rule "x"`,
		"lsp g.peg g.peg":     "usage: atoll lsp",
	} {
		got := runLine(line, "")
		assert.Equal(t, []any{statusTrouble, ""}, []any{got.status, got.stdout}, line)
		assert.Contains(t, got.stderr, want, line)
	}
}

// inEditor runs a script of testdata/editors on the manual's example, after the manual's set-up in a language.
func inEditor(t *testing.T, language, script string, command ...string) string {
	if _, err := exec.LookPath(command[0]); err != nil {
		t.Skip(err)
	}
	manual, err := os.ReadFile("../../docs/editors.md")
	require.NoError(t, err)
	block := func(language string) string {
		return regexp.MustCompile("(?s)```" + language + "\r?\n(.*?)```").FindStringSubmatch(string(manual))[1]
	}
	steps, err := os.ReadFile(filepath.Join("testdata/editors", script))
	require.NoError(t, err)
	self, err := os.Executable()
	require.NoError(t, err)

	inFolder(t, map[string]string{
		"jobs.peg": block("peg"), "plan.jobs": strings.ReplaceAll(block("text"), "\n", "\r\n"),
		"user.peg": "%import 'jobs.peg' as jobs\ns <- jobs.word ('<' / '<=')\n",
		script:     string(steps), "setup." + language: strings.ReplaceAll(block(language), "/path/to/", ""),
	})
	home, err := os.Getwd()
	require.NoError(t, err)
	t.Setenv("PATH", home+string(os.PathListSeparator)+os.Getenv("PATH"))
	t.Setenv(asAtoll, "yes")
	t.Setenv("LC_ALL", "C.UTF-8")
	for _, name := range []string{"HOME", "XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"} {
		t.Setenv(name, home)
	}
	if os.Symlink(self, "atoll") != nil || exec.Command("./atoll", "--version").Run() != nil {
		t.Skip("an editor cannot start this program, as under an emulator")
	}
	var messages strings.Builder
	editor := exec.Command(command[0], command[1:]...)
	editor.Stderr = &messages
	seen, err := editor.Output()
	require.NoError(t, err, "%s%s", seen, &messages)
	return string(seen)
}

func TestNeovim(t *testing.T) {
	assert.Equal(t, `problem: biuld - got "biuld", want a name declared in jobs
text: job build:|  say "compiling", build|run build
definition: plan.jobs 1 build
problem: x - got "x", want a name declared in jobs
completion: build
text: job make:|  say "compiling", make|run make|say "é😀", make
outline: make
fold: 1
tokens: 10
reloaded: got "run", want "job", "start", "say" or end of input
problem: '<=' - option `+"`'<='` is hidden: the earlier option `'<'`"+` matches first wherever it could
definition: jobs.peg 11 word
importer: %import 'jobs.peg' as jobs|s <- jobs.title ('<' / '<=')
hover: After a `+"`NEWLINE`\n",
		inEditor(t, "lua", "neovim.lua", "nvim", "--headless", "-n", "-i", "NONE", "-u", "setup.lua", "-c", "luafile neovim.lua", "-c", "cquit"))
}

func TestEmacs(t *testing.T) {
	const withPackages = "(package-initialize)"
	if err := exec.Command("emacs", "--batch", "--eval", withPackages, "--eval", "(require 'eglot)").Run(); err != nil {
		t.Skip("there is no Emacs with Eglot: ", err)
	}
	assert.Equal(t, `problem: biuld
text: job make:|  say "compiling", make|run make|say "é😀", make|
outline: make
problem: '<='
definition: jobs.peg 11
`, inEditor(t, "elisp", "emacs.el", "emacs", "--batch", "--eval", withPackages, "-l", "setup.elisp", "-l", "emacs.el"))
}
