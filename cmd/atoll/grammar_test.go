package main

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
)

var grammarFiles = map[string]string{
	"set.peg":  "file <- (RECOVER(set) '\\n')*\nset <- name '=' [0-9]+\nname <- [a-zé]+\n",
	"pair.peg": "pair <- '(' (pair / [^()])* ')'\n",
	"lint.peg": "s <- 'a' / 'ab'\n",
	"good.txt": "é=1\n",
	"bad.txt":  "a=1\nb=?\n",

	"src/a.c": "f(x) g((y),\n\x1b)", "src/sub/b.c": "é ()", "src/none.c": "(", "src/.git/c": "()",
}

const badValue = "bad.txt:2:3: got \"?\", want [0-9]\n   2 | b=?\n     |   ^\n"

func TestGrammarCommands(t *testing.T) {
	inFolder(t, grammarFiles)
	for _, test := range []struct {
		line, stdin string
		want        outcome
	}{
		{"parse set.peg good.txt", "", outcome{stdout: "file\n  set\n    name \"é\"\n"}},
		{"parse set.peg", "a=1\n", outcome{stdout: "file\n  set\n    name \"a\"\n"}},
		{"parse - good.txt", "s <- .*", outcome{stdout: "s \"é=1\\n\"\n"}},
		{"parse --start name --format json set.peg -", "é", outcome{stdout: `{"rule":"name","start":0,"end":2,"text":"é","children":[]}` + "\n"}},
		{"parse set.peg bad.txt", "", outcome{1, "file\n  set\n    name \"a\"\n  ERROR \"b=?\"\n", badValue}},
		{"parse --quiet set.peg bad.txt", "", outcome{1, "", badValue}},
		{"parse --format data --comments lint.peg", "a", outcome{0, "\"a\"\n",
			"warning: --comments finds none, since the grammar neither has a %comment nor skips a rule called comment\n"}},
		{"parse lint.peg", "a", outcome{stdout: "s \"a\"\n"}},
		{"parse --max-depth 2 pair.peg", "((()))", outcome{1, "",
			"<stdin>:1:3: nested too deeply: the depth limit is 2 rule calls (--max-depth)\n   1 | ((()))\n     |   ^\n"}},

		{"find pair.peg", "a (b) (c", outcome{stdout: "<stdin>:1:3: (b)\n"}},
		{"find pair.peg", "none", outcome{status: 1}},
		{"find pair.peg src", "", outcome{stdout: fmt.Sprintf("%s:1:2: (x)\n%[1]s:1:7: ((y),\\n\\x1b)\n%s:1:3: ()\n",
			filepath.FromSlash("src/a.c"), filepath.FromSlash("src/sub/b.c"))}},
		{"find --count pair.peg src/a.c src/none.c", "", outcome{stdout: "src/a.c:2\nsrc/none.c:0\n"}},
		{"find --count --format json pair.peg src/a.c", "", outcome{stdout: `{"file":"src/a.c","count":2}` + "\n"}},
		{"find --format json pair.peg src/sub/b.c", "", outcome{stdout: `{"file":"src/sub/b.c","line":1,"column":3,"start":3,"end":5,"text":"()"}` + "\n"}},
		{"find set.peg bad.txt", "", outcome{stdout: "bad.txt:1:1: a=1\\n\n"}},

		{"check set.peg pair.peg", "", outcome{}},
		{"check lint.peg set.peg", "", outcome{status: 1, stdout: "lint.peg:1:12: option `'ab'` is hidden: the earlier option `'a'` " +
			"matches first wherever it could [hidden-option]\n   1 | s <- 'a' / 'ab'\n     |            ^\n"}},
		{"check", "s <- 'a'\nb <- 'b'", outcome{status: 1,
			stdout: "<stdin>:2:1: rule \"b\" is unused: the start rule \"s\" does not lead to it [unused-rule]\n   2 | b <- 'b'\n     | ^\n"}},

		{"trace --rule set --depth 1 set.peg bad.txt", "", outcome{1,
			"1:1     set matched \"a=1\"\n2:1     set failed at \"b=?\\n\"\n", badValue}},
	} {
		assert.Equal(t, test.want, runLine(test.line, test.stdin), test.line)
	}
}

func TestFindGoesOnAfterAMissingFile(t *testing.T) {
	inFolder(t, grammarFiles)
	got := runLine("find pair.peg missing.c src/sub/b.c", "")
	assert.Equal(t, statusTrouble, got.status)
	assert.Equal(t, "src/sub/b.c:1:3: ()\n", got.stdout)
	assert.Contains(t, got.stderr, "missing.c")
}

func TestProfileFlag(t *testing.T) {
	inFolder(t, grammarFiles)
	got := runLine("trace --profile set.peg good.txt", "")
	assert.Equal(t, statusDone, got.status)
	assert.Regexp(t, `(?m)^ +2 +1 +1 +0 +4 .* set$`, got.stdout)
}

func TestViewCommand(t *testing.T) {
	inFolder(t, grammarFiles)
	alone := runLine("view -", "s <- 'a'\nspare <- s")
	assert.Equal(t, statusDone, alone.status)
	assert.Equal(t, 2, strings.Count(alone.stdout, "<svg"))
	assert.NotContains(t, alone.stdout, `id="text"`)

	broken := runLine("view set.peg bad.txt", "")
	assert.Equal(t, outcome{1, broken.stdout, badValue}, broken)
	assert.Contains(t, broken.stdout, `<span class="skipped">b=`)
}

func inUTF16(order binary.AppendByteOrder, text string) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

var savedAs = map[string]func(text string) string{
	"BOM":                func(text string) string { return "\uFEFF" + text },
	"CRLF":               func(text string) string { return strings.ReplaceAll(text, "\n", "\r\n") },
	"UTF-16LE":           func(text string) string { return inUTF16(binary.LittleEndian, "\uFEFF"+text) },
	"UTF-16BE":           func(text string) string { return inUTF16(binary.BigEndian, "\uFEFF"+text) },
	"UTF-16 with no BOM": func(text string) string { return inUTF16(binary.LittleEndian, text) },
	"UTF-16LE, with CRLFs": func(text string) string {
		return inUTF16(binary.LittleEndian, "\uFEFF"+strings.ReplaceAll(text, "\n", "\r\n"))
	},
}

func TestFilesAsEditorsSaveThem(t *testing.T) {
	files := map[string]string{
		"g.peg":    "%comment '#' # of the input\n%import 'word.peg' as w\nfile <- (ALIGN item)*\nitem <- w.word NEWLINE\n  (INDENT (ALIGN item)+ DEDENT)?\nspare <- 'a'\n",
		"word.peg": "word <- [a-zé]+\n",
		"in.txt":   "é # c\n  b\n",
		"bad.txt":  "é\n  é?\n",
	}
	results := func(t *testing.T, save func(string) string) (all []string) {
		saved := map[string]string{}
		for name, text := range files {
			saved[name] = save(text)
		}
		inFolder(t, saved)
		for _, line := range []string{"parse g.peg in.txt", "parse g.peg bad.txt", "parse g.peg", "find word.peg in.txt", "check g.peg", "trace g.peg in.txt", "view g.peg in.txt"} {
			all = append(all, strings.ReplaceAll(fmt.Sprint(runLine(line, saved["in.txt"])), `\r\n`, `\n`))
		}
		return all
	}
	want := results(t, strings.Clone)
	assert.Equal(t, "{0 file\n  item\n    w.word \"é\"\n    item\n      w.word \"b\"\n }", want[0])
	for name, save := range savedAs {
		t.Run(name, func(t *testing.T) { assert.Equal(t, want, results(t, save)) })
	}
}

func TestOffsetsAreThoseOfTheFile(t *testing.T) {
	inFolder(t, map[string]string{"g.peg": "s <- . . x\nx <- 'x'"})
	for name, want := range map[string]string{
		"BOM": `"start":9,"end":10`, "UTF-16LE": `"start":8,"end":10`, "UTF-16BE": `"start":8,"end":10`,
	} {
		assert.Contains(t, runLine("parse --format json g.peg", savedAs[name]("é😀x")).stdout, `"x",`+want, name)
		assert.Contains(t, runLine("find --format json --start x g.peg", savedAs[name]("é😀x")).stdout, `"column":3,`+want, name)
	}
}

type refusingWriter struct{ err error }

func (w refusingWriter) Write([]byte) (int, error) {
	return 0, &fs.PathError{Op: "write", Path: "out", Err: w.err}
}

func TestOutputThatCannotBeWritten(t *testing.T) {
	inFolder(t, map[string]string{
		"g.peg": "s <- a*\na <- 'a'\nspare <- 'a'", "short.txt": "a", "long.txt": strings.Repeat("a", 50_000),
		"short.xml": "<r><i/></r>", "long.xml": "<r>" + strings.Repeat("<i/>", 500_000) + "</r>",
		// Without the memo this would never end.
		"slow.peg": "s <- 'a' s 'b' / 'a' s 'c' / ''",
	})
	lines := []string{"check g.peg", "--version", "--help", "completion bash", "trace --memo off slow.peg long.txt"}
	for _, command := range []string{"parse", "parse --format json", "find --start a", "trace", "trace --profile", "view"} {
		lines = append(lines, command+" g.peg short.txt", command+" g.peg long.txt")
	}
	lines = append(lines, "extract -r i short.xml", "extract -r i long.xml long.xml", "repair short.xml", "repair long.xml")
	for _, line := range lines {
		for err, want := range map[error]outcome{
			syscall.EPIPE:           {},
			errors.New("disk full"): {status: statusTrouble, stderr: "atoll: cannot write the output: write out: disk full\n"},
		} {
			var stderr strings.Builder
			status := run(strings.Fields(line), nil, refusingWriter{err}, &stderr)
			assert.Equal(t, want, outcome{status: status, stderr: stderr.String()}, line)
		}
	}
}
