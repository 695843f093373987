package main

import (
	"archive/zip"
	"io"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/xmlctx/archive"
)

var shellWords = regexp.MustCompile(`'([^']*)'|(\S+)`)

// runQuoted runs a command line that starts with "atoll", and whose words may be in single quotes.
func runQuoted(line string) outcome {
	var args []string
	for _, word := range shellWords.FindAllStringSubmatch(strings.ReplaceAll(line, "\\\n", ""), -1) {
		args = append(args, word[1]+word[2])
	}
	var stdout, stderr strings.Builder
	status := run(args[1:], strings.NewReader(""), &stdout, &stderr)
	return outcome{status, stdout.String(), stderr.String()}
}

func TestCookbook(t *testing.T) {
	page, err := os.ReadFile("../../docs/xml-cookbook.md")
	require.NoError(t, err)
	t.Chdir("../../examples/xml")
	recipes := regexp.MustCompile("(?ms)^\\$ (.*?[^\\\\])\n(.*?)^```$").FindAllStringSubmatch(strings.ReplaceAll(string(page), "\r\n", "\n"), -1)
	require.GreaterOrEqual(t, len(recipes), 6)
	for _, recipe := range recipes {
		assert.Equal(t, outcome{stdout: recipe[2]}, runQuoted(recipe[1]), recipe[1])
	}
}

func TestQueryFlags(t *testing.T) {
	inFolder(t, map[string]string{"a.xml": "<r k='1'><i><v>-2</v><i><v>+1 2</v></i></i></r>", "b.xml": "<r><g><i w='3'/></g></r>"})
	for flags, want := range map[string]outcome{
		"-r r/i --field v,k=../@k a.xml":                      {stdout: `{"v":"-2","k":"1"}` + "\n"},
		"-r i --nested --where not(i) a.xml":                  {stdout: `{"v":"+1 2"}` + "\n"},
		"-r i --format csv a.xml b.xml":                       {stdout: "v,i/v,'@w\n-2,'+1 2,\n,,3\n"},
		"-r i --format csv --verbatim --where i a.xml":        {stdout: "v,i/v\n-2,+1 2\n"},
		"-r i --format csv --field #file,#line a.xml b.xml":   {stdout: "#file,#line\na.xml,1\nb.xml,1\n"},
		"-r i --format csv --where z>1 b.xml":                 {stderr: "b.xml: the condition z>1 never found <z>\natoll: the table has no columns, since no record with a value was chosen\n"},
		"-r i --format csv --field n=@w*2 --where @w>1 b.xml": {stdout: "n\n6\n"},
		"-r r/i b.xml": {statusRejected, "", "atoll: b.xml: no <r/i> records; the elements are /r/g/i, g, r\n"},
	} {
		assert.Equal(t, want, runLine("extract "+flags, ""), flags)
	}
}

func zipOf(t *testing.T, namesAndTexts ...string) string {
	t.Helper()
	var out strings.Builder
	w := zip.NewWriter(&out)
	for i := 0; i < len(namesAndTexts); i += 2 {
		member, err := w.Create(namesAndTexts[i])
		require.NoError(t, err)
		_, err = io.WriteString(member, namesAndTexts[i+1])
		require.NoError(t, err)
	}
	require.NoError(t, w.Close())
	return out.String()
}

func TestMembersAreNamedInMessages(t *testing.T) {
	data := zipOf(t, "a.xml", "<r>&<i>1</i></r>", "\x1b[2J.png", "\x89PNG", "meta.xml", "<meta/>", "d/b.xml", "<i>2</i>")
	inFolder(t, map[string]string{"x.zip": data, "cut.zip": data[:len(data)-30]})
	const (
		bare   = "x.zip/a.xml:1:4: bare \"&\", want \"&amp;\"; kept as text\n"
		notXML = "x.zip: members that are not XML: \\x1b[2J.png\n"
	)
	assert.Equal(t, outcome{
		stdout: "#file,#text\nx.zip/a.xml,1\nx.zip/d/b.xml,2\n", stderr: bare + notXML + "x.zip: members with no records: meta.xml\n",
	}, runLine("extract -r i --format csv --field #file,#text x.zip", ""))
	assert.Equal(t, outcome{
		stdout: "<document>\n<r>&amp;<i>1</i></r><meta/><i>2</i></document>\n",
		stderr: bare + "x.zip/meta.xml: this and any later members are put under one root with the first\n" + notXML,
	}, runLine("repair x.zip", ""))
	assert.Equal(t, runLine("extract -r i x.zip", "").stdout, runLine("extract -r i", data).stdout)
	assert.Equal(t, outcome{statusRejected, "", "atoll: x.zip: no <z> records; the elements are i, r\n"}, runLine("extract -q -r z x.zip", ""))
	assert.Equal(t, statusRejected, runLine("extract --strict -r i x.zip", "").status)
	for _, command := range []string{"extract", "outline", "repair"} {
		got := runLine(command+" cut.zip", "")
		assert.Equal(t, statusTrouble, got.status)
		assert.Contains(t, got.stderr, "cut.zip: the zip archive is cut off")
	}
}

func TestASmallArchiveGetsAProgressBar(t *testing.T) {
	data := zipOf(t, "a.xml", strings.Repeat("<i>1</i>", 10_000))
	inFolder(t, map[string]string{"x.zip": data})
	var screen strings.Builder
	bar := &progress{w: &screen, total: smallPacked}
	documentWork{xmlFlags: new(xmlFlags), bar: bar, read: func(doc archive.Document, _ *repairNotes) error {
		_, err := io.Copy(io.Discard, doc.Content)
		return err
	}}.readPath(newRootCommand(), "x.zip", &xmlInput{afterRead: bar.add})
	assert.GreaterOrEqual(t, bar.done.Load(), int64(len(data)))
	bar.draw()
	assert.Contains(t, screen.String(), "% of 0.1 MB")
}

func TestOutline(t *testing.T) {
	inFolder(t, map[string]string{"-a b.xml": "<r name='n'><i><a>x\n\u009by</a></i><i k='1'><a>&</a><odd$>1</odd$></i></r>"})
	got := runQuoted("atoll outline --raw z -- '-a b.xml'")
	const command = "atoll extract --record i --raw z --format csv --field r=../@name,@k,a -- '-a b.xml'"
	assert.Equal(t, outcome{stdout: `count  path          sample
    1  r
    1    @name       n
    2    i (record)
    1      @k        1
    2      a         x \u009by  [1 repair]
    1      odd$      1  [1 repair]

2 repairs in all (--verbose)

` + command + "\n"}, got)
	assert.Equal(t, statusDone, runQuoted(command).status)

	assert.Contains(t, runLine("outline", "<OFX><STMTTRN><NAME>a</STMTTRN></OFX>").stdout, "extract --record STMTTRN --sgml --format csv --field NAME\n")
	assert.Contains(t, runLine("outline -v", "<a>&</a>").stderr, "<stdin>:1:4: bare")
	assert.Equal(t, outcome{statusRejected, "", "atoll: <stdin>: no records: the input has no XML elements\n"}, runLine("outline", "text"))
}

func TestAShellReadsQuotedWordsAsTheyWere(t *testing.T) {
	bash, err := exec.LookPath("bash")
	if err != nil || os.PathSeparator != '/' {
		t.Skip("it needs bash")
	}
	for _, word := range []string{"a.xml", "it's $(x) `y` *", "#text", "~", "é!", "\x1b[2J\n'\\1", "\xff", ""} {
		quoted := shellWord(word)
		assert.NotContains(t, quoted, "\x1b")
		out, err := exec.Command(bash, "-c", "printf %s "+quoted).Output()
		require.NoError(t, err)
		assert.Equal(t, word, string(out))
	}
}
