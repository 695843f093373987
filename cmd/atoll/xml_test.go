package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const shop = "<r>\n<i k='1'><a>x</a></i>\n<i><a>=1+1<b>-2</b><b>a,\"b\"</b></i>\n</r>\n"

func TestXMLCommands(t *testing.T) {
	const (
		first    = `{"@k":"1","a":"x"}` + "\n"
		repaired = `<a> is never closed; it ends before <b>`
		second   = `{"a":"=1+1","b":["-2","a,\"b\""],"#repairs":[{"kind":"structure","line":3,"column":4,"message":"` + repaired + `"}]}` + "\n"
		fault    = "<stdin>:3:32: got </i>, want </a> for the <a> at 3:4\n   3 | <i><a>=1+1<b>-2</b><b>a,\"b\"</b></i>\n     |                                ^\n"
	)
	for line, want := range map[string]outcome{
		"extract -r i":                           {stdout: first + second},
		"extract":                                {stdout: first + second, stderr: "<stdin>: taking <i> as the record (--record)\n"},
		"extract -q --intact-only --list a":      {stdout: `{"@k":"1","a":["x"]}` + "\n"},
		"extract -r i --intact-only":             {stdout: first, stderr: "<stdin>: repaired records left out: 1 (--intact-only)\n"},
		"extract -r i --strict":                  {statusRejected, first, fault},
		"extract -q -r item":                     {statusRejected, "", "atoll: <stdin>: no <item> records; the elements are a, b, i, r\n"},
		"extract -q --format csv --field a,b,@k": {stdout: "a,b,'@k\nx,,1\n'=1+1,\"'-2 | a,\"\"b\"\"\",\n"},
		"extract -r i --format csv --field z":    {stdout: "z\n\"\"\n\"\"\n", stderr: "<stdin>:3:4: " + repaired + "\n<stdin>: no record has the field z\n"},
		"repair":                                 {stdout: strings.Replace(shop, "+1", "+1</a>", 1), stderr: "<stdin>:3:4: " + repaired + "\n"},
		"repair --strict":                        {statusRejected, "", fault},
	} {
		assert.Equal(t, want, runLine(line, shop), line)
	}
}

func TestFlagsAboutValues(t *testing.T) {
	const input = "<i><t> 10<sup>6</sup> </t><p:n>1</i>"
	for flags, want := range map[string]string{
		"":                            `{"t":{"sup":"6","#text":"10","#xml":"10<sup>6</sup>"},"p:n":"1"}`,
		"--text t --keep-space":       `{"t":" 106 ","p:n":"1"}`,
		"--html t":                    `{"t":"10<sup>6</sup>","p:n":"1"}`,
		"--format csv --field t/#xml": "t/#xml\n10<sup>6</sup>",
	} {
		assert.Equal(t, outcome{stdout: want + "\n"}, runLine("extract -r i --sgml "+flags, input), flags)
	}
	assert.Contains(t, runLine("repair --sgml --namespaces", input).stdout, "<p:n xmlns:p=")
	assert.Contains(t, runLine("repair --sgml --namespaces --strict", input).stderr, "1:27: the prefix p is not declared")
}

func TestWhatIsNotXMLOrNotWesternIsNamed(t *testing.T) {
	assert.Equal(t, outcome{statusRejected, "", "atoll: <stdin>: the input is not XML, but a PNG picture\n"}, runLine("repair", "\x89PNG\r\n<a/>"))
	assert.Equal(t, 1, strings.Count(runLine("extract -r i", "<r><i>\xec\xe8\xf0\xe0</i><i>\xe4\xee\xec\xe0</i></r>").stderr, "--encoding"))
}

func TestOtherCommandsWarnOfInputThatIsNotUTF8(t *testing.T) {
	inFolder(t, map[string]string{"any.peg": "all <- .+"})
	for _, command := range []string{"parse", "find"} {
		got := runLine(command+" any.peg", "one\ncaf\xe9")
		assert.Contains(t, got.stderr, "<stdin>:2: warning: the input is not UTF-8")
		assert.NotEmpty(t, got.stdout)
	}
}

func TestARecordIsPrintedWhileItsPipeIsOpen(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		stdin, feed := io.Pipe()
		printed, stdout := io.Pipe()
		cmd := newExtractCommand()
		cmd.SetArgs([]string{"-q", "-r", "i"})
		cmd.SetIn(stdin)
		cmd.SetOut(stdout)
		go func() { stdout.CloseWithError(cmd.Execute()) }()
		_, err := io.WriteString(feed, "<r><i><t>List<T></t></i>")
		require.NoError(t, err)
		lines := bufio.NewReader(printed)
		line, err := lines.ReadString('\n')
		require.NoError(t, errors.Join(err, feed.Close()))
		assert.Contains(t, line, `{"t":"List<T>",`)
		_, err = io.Copy(io.Discard, lines)
		assert.NoError(t, err)
	})
}

func TestLimitsNameTheirFlags(t *testing.T) {
	for _, flag := range []string{"--max-record", "--max-depth", "--max-expansion"} {
		got := runLine("extract -r i "+flag+" 1", `<!DOCTYPE i [<!ENTITY e "xyz">]><i><a>&e;</a></i>`)
		assert.Equal(t, statusRejected, got.status)
		assert.Contains(t, got.stderr, "("+flag+")")
	}
}

func TestWrongUsageOfXMLCommands(t *testing.T) {
	for line, want := range map[string]string{
		"extract --field a[":                  "--field:1:3: got end of input",
		"extract --where a==1":                "--where:1:3: got",
		"extract --field a,a=b":               `two fields are called "a"`,
		"extract -r i[@k]":                    "give that to --where",
		`extract -r i[@k="x"]`:                "give that to --where",
		"extract --key Data":                  "want a name and the path",
		"extract --key a=b[1]":                "want a name and the path",
		"extract --key a=../b":                "want a name and the path",
		"extract --delimiter ;":               "needs --format csv",
		"extract --format csv --delimiter ab": "one character",
		"extract --format xml --field a":      "takes no --field",
		"outline -r r/":                       "a path that ends in one",
		"extract - -":                         "only once",
		"extract -r <i>":                      "not the name of an element",
		"extract --max-record lots":           "want a size",
		"repair --encoding klingon":           "unknown encoding",
		"repair nowhere/missing.xml":          "missing.xml",
	} {
		got := runLine(line, shop)
		assert.Equal(t, statusTrouble, got.status, line)
		assert.Contains(t, got.stderr, want, line)
	}
}

func TestFilesComeOutInOrderPastAnUnreadableOne(t *testing.T) {
	files, line, want := map[string]string{}, "extract -r i", ""
	for n := range 12 {
		name, count := fmt.Sprint(n, ".xml"), 1+20_000*(n%3)
		line += " " + name
		if n != 5 {
			files[name] = "<r>" + strings.Repeat(fmt.Sprintf("<i>%d</i>", n), count) + "</r>"
			want += strings.Repeat(fmt.Sprintf(`{"#text":"%d"}`+"\n", n), count)
		}
	}
	inFolder(t, files)
	got := runLine(line, "")
	assert.Equal(t, statusTrouble, got.status)
	assert.Contains(t, got.stderr, "5.xml")
	assert.Equal(t, want, got.stdout)
}

func TestXMLAsEditorsSaveIt(t *testing.T) {
	for name, save := range savedAs {
		assert.Equal(t, runLine("extract", shop), runLine("extract", save(shop)), name)
		assert.Equal(t, runLine("repair", shop).stdout, strings.ReplaceAll(runLine("repair", save(shop)).stdout, "\r", ""), name)
	}
}

func TestInputCannotActOnATerminal(t *testing.T) {
	got := runLine("extract -r i", "<r>\x1b]0;x\a<i k='\u009b'>\x1b[2J</i></r>")
	assert.Contains(t, got.stdout, `"@k":"\u009b","#text":"\u001b[2J"`)
	assert.NotContains(t, got.stdout+got.stderr, "\x1b")
}

func TestProgressBar(t *testing.T) {
	var screen strings.Builder
	bar := &progress{w: &screen, total: 10e6, next: time.Now().Add(-time.Second)}
	bar.add(5e6)
	bar.draw()
	bar.clear()
	const shown = "[###############               ]  50% of 10 MB"
	assert.Equal(t, "\r"+shown+"\r"+strings.Repeat(" ", len(shown))+"\r", screen.String())
}
