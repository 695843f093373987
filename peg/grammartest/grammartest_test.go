package grammartest_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/grammartest"
	"github.com/atoll-peg/atoll/peg/notation"
)

const words = "%skip _s\nf <- (items:w ';')*\nw <- <[a-z]+>\n_s <- [ \\r\\n] / comment\ncomment <- '#' [^\\n]*\n"

// inFolder makes a folder with these files the current one, and returns its g.peg.
func inFolder(t *testing.T, files map[string]string) *peg.Grammar[struct{}] {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, content := range files {
		require.NoError(t, os.MkdirAll(filepath.Dir(name), 0o700))
		require.NoError(t, os.WriteFile(name, []byte(content), 0o600))
	}
	rules, err := notation.Load("g.peg")
	require.NoError(t, err)
	return peg.MustCompile(rules.Start())
}

func oneCase(attributes, input, result string) string {
	return "===\na\n" + attributes + "===\n" + input + "\n---\n" + result + "\n"
}

func check(t *testing.T, grammar *peg.Grammar[struct{}], options ...grammartest.Option) grammartest.Report {
	found, err := grammartest.Check(grammar, []string{"t.txt"}, options...)
	require.NoError(t, err)
	return found
}

func read(t *testing.T, name string) string {
	data, err := os.ReadFile(name)
	require.NoError(t, err)
	return string(data)
}

func TestOutcomes(t *testing.T) {
	const missing = `1:3: got "b", want ";"`
	const recovered = "f\n  w \"a\"\n  ERROR \"\"\n  w \"b\"\n"
	for _, test := range []struct {
		attributes, input, result string
		want                      grammartest.Outcome
	}{
		{"", "a;", "f\n  w \"a\"", grammartest.Passed},
		{"", "a;", "f\nw \"a\"", grammartest.Failed},
		{"", "a;", "", grammartest.Failed},
		{"", "a b", "", grammartest.Failed},
		{"", "a b", missing + "\n   1 | a b\n     |   ^", grammartest.Passed},
		{"", "a b", missing + "\n   1 | a c\n     |   ^", grammartest.Failed},
		{"", "a b", missing, grammartest.Passed},
		{"", "a b", "<stdin>:" + missing, grammartest.Passed},
		{"", "a  b", missing, grammartest.Failed},
		{":error\n", "a b", "", grammartest.Passed},
		{":error\n", "a  b", missing, grammartest.Failed},
		{":error\n", "a;", "f\n  w \"a\"", grammartest.Failed},
		{":recover\n", "a b;", recovered + missing, grammartest.Passed},
		{":recover\n", "a b;", recovered, grammartest.Failed},
		{":recover\n", "a b;", recovered + missing + "\n1:1: note: other", grammartest.Failed},
		{":data\n", "a;", "{ \"#rule\": \"f\",\n\"items\": [\"a\"] }", grammartest.Passed},
		{":data\n", "a;", `{"#rule":"f","items":["b"]}`, grammartest.Failed},
		{":data\n", "a;", `{"#rule":"f","items":["\u0061"]}`, grammartest.Passed},
		{":cst\n", "a;", "f\n  w \"a\"", grammartest.Passed},
		{":data\n:recover\n", "a b;", `{"#rule":"f","items":["a","b"]}` + "\n" + missing, grammartest.Passed},
		{":places\n", "a;", `{"#rule":"f","#line":1,"#column":1,"items":["a"]}`, grammartest.Passed},
		{":skip\n", "?", "", grammartest.Skipped},
		{":platform(plan9)\n", "?", "", grammartest.Skipped},
		{":platform(plan9)\n:platform(" + runtime.GOOS + ")\n", "?", "", grammartest.Failed},
		{":language(other)\n", "?", "", grammartest.Skipped},
		{":language(g)\n", "?", "", grammartest.Failed},
	} {
		text := oneCase(test.attributes, test.input, test.result)
		result := check(t, inFolder(t, map[string]string{"g.peg": words, "t.txt": text})).Results[0]
		assert.Equal(t, test.want, result.Outcome, "%s%s", text, result)
	}
}

func TestADifferenceShowsTheChangedLinesSafely(t *testing.T) {
	same := strings.Repeat("  w \"a\"\n", 8)
	text := "===\nred \x1b[31m\n===\nb;" + strings.Repeat("a;", 8) + "\n---\nf\n  w \"\x1b[2J\"\n" + same + "  w \"c\"\n"
	assert.Equal(t, `t.txt:2: failed: red \x1b[31m
  f
-   w "\x1b[2J"
+   w "b"
    w "a"
    w "a"
    w "a"
  …
    w "a"
    w "a"
    w "a"
-   w "c"`, check(t, inFolder(t, map[string]string{"g.peg": words, "t.txt": text})).Results[0].String())
}

func TestUpdateChangesOnlyResults(t *testing.T) {
	utf16 := func(ascii string) string { return "\xFF\xFE" + strings.Join(strings.Split(ascii, ""), "\x00") + "\x00" }
	const head, tree = "=====\na \n====\n\na;\n\n-------", "f\n  w \"a\""
	crlf := strings.NewReplacer("\n", "\r\n").Replace
	for before, after := range map[string]string{
		head:                                     head + "\n" + tree + "\n",
		head + "\n\n" + head + "\n\n\n":          head + "\n" + tree + "\n\n" + head + "\n\n" + tree + "\n\n",
		head + "\n\n; a\nx\n; b\ny\n; c\n":       head + "\n\n; a\n" + tree + "\n; b\n; c\n",
		"\uFEFF" + crlf(head+"\nx\n\n"):          "\uFEFF" + crlf(head+"\n"+tree+"\n\n"),
		utf16(head + "\nx"):                      utf16(head + "\n" + tree),
		oneCase("", "?", "x"):                    oneCase("", "?", "1:1: got \"?\", want w or end of input\n   1 | ?\n     | ^"),
		oneCase(":error\n", "?", ""):             oneCase(":error\n", "?", ""),
		oneCase(":error\n", "a;", "x"):           oneCase(":error\n", "a;", "x"),
		oneCase(":skip\n", "a;", "x"):            oneCase(":skip\n", "a;", "x"),
		oneCase(":data\n", "a;", "x"):            oneCase(":data\n", "a;", `{"#rule":"f","items":["a"]}`),
		oneCase("", "a;", "f  \n\n  w \"a\"\n "): oneCase("", "a;", "f  \n\n  w \"a\"\n "),
	} {
		check(t, inFolder(t, map[string]string{"g.peg": words, "t.txt": before}), grammartest.WithUpdate(true))
		assert.Equal(t, after, read(t, "t.txt"))
	}
}

func TestWhatIsUpdatedPassesAndStays(t *testing.T) {
	grammar := inFolder(t, map[string]string{"g.peg": words})
	pieces := rapid.SliceOfN(rapid.SampledFrom([]string{"a;", "b", " ", "\n", "\r\n", "\t", "---", "===", "; x", "1:1: ", "#\x1b\xff", strings.Repeat("long;", 20)}), 0, 6)
	for seed := range 100 { // Each writes files, so there are few.
		var text string
		for i := range 4 {
			attributes := []string{"", ":data\n", ":recover\n", ":comments\n:recover\n"}[i]
			text += "===|\na\n" + attributes + "===|\n" + strings.Join(pieces.Example(4*seed+i), "") + "\n---|\n"
		}
		require.NoError(t, os.WriteFile("t.txt", []byte(text), 0o600))
		check(t, grammar, grammartest.WithUpdate(true))
		updated := read(t, "t.txt")
		for _, result := range check(t, grammar, grammartest.WithUpdate(true)).Results {
			assert.Equal(t, grammartest.Passed, result.Outcome, result)
		}
		assert.Equal(t, updated, read(t, "t.txt"))
	}
}

func TestFoldersAreWalkedInOrder(t *testing.T) {
	fails := oneCase("", "a;", "")
	grammar := inFolder(t, map[string]string{
		"g.peg": words, "b.txt": fails, "a/z": fails, "c.txt": oneCase(":fail-fast\n", "?", "") + fails, "d.txt": fails,
		".hidden": "?", "b.txt~": "?", "none/.keep": "",
	})
	_ = os.Symlink("..", "a/circle") // where there are links
	found, err := grammartest.Check(grammar, []string{".", "b.txt"})
	require.NoError(t, err)
	var files []string
	for _, result := range found.Results {
		files = append(files, filepath.ToSlash(result.File))
	}
	assert.Equal(t, []string{"a/z", "b.txt", "c.txt"}, files)

	_, err = grammartest.Check(grammar, []string{"b.txt", "none"})
	assert.EqualError(t, err, "none has no files of cases")
	_, err = grammartest.Check(grammar, []string{"b.txt"}, grammartest.WithNames(regexp.MustCompile("z")))
	assert.EqualError(t, err, `no case has a name that matches "z"`)
	_, err = grammartest.Check(grammar, []string{"b.txt", ".hidden"}, grammartest.WithUpdate(true))
	assert.ErrorContains(t, err, ".hidden:1:1: want a case")
	assert.Equal(t, fails, read(t, "b.txt"))
}

func TestAGrammarInGo(t *testing.T) {
	inFolder(t, map[string]string{"g.peg": words, "t.txt": oneCase("", "12", "pair\n  digit \"1\"\n  digit \"2\"")})
	grammar := peg.MustCompile(peg.Named("pair", c.Many(peg.Named("digit", c.Class("0-9")))))
	grammartest.RunGrammar(t, grammar, "t.txt")
	_, err := grammartest.Check(grammar, []string{"t.txt"}, grammartest.WithCoverage())
	assert.ErrorContains(t, err, "not written in the notation")
}

// A failure of Run fails its test, so that runs in a process of its own.
func TestRunReportsSubtests(t *testing.T) {
	const variable = "GRAMMARTEST_UPDATE"
	if update := os.Getenv(variable); update != "" {
		grammartest.Run(t, "g.peg", "cases", grammartest.WithUpdate(update == "yes"), grammartest.WithCoverage())
		return
	}
	if testing.Short() {
		t.Skip("it starts processes")
	}
	self, err := os.Executable()
	require.NoError(t, err)
	inFolder(t, map[string]string{"g.peg": words, "cases/t.txt": "===\none\n===\na;\n---\n===\ntwo\n===\nb;\n---\n"})
	run := func(update, pattern string) string {
		t.Setenv(variable, update)
		out, _ := exec.Command(self, "-test.v", "-test.run", t.Name()+pattern).CombinedOutput() // the output has the verdict
		return string(out)
	}
	assert.Contains(t, run("yes", "/t.txt/two"), "--- PASS: TestRunReportsSubtests ")
	out := run("no", "")
	assert.Contains(t, out, "--- FAIL: TestRunReportsSubtests/t.txt/one")
	assert.Contains(t, out, "--- PASS: TestRunReportsSubtests/t.txt/two")
	assert.Contains(t, out, "--- FAIL: TestRunReportsSubtests/coverage")
	assert.Contains(t, out, "g.peg:5:1: no case matches rule `comment`")
}
