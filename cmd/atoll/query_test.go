package main

import (
	"archive/tar"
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

// wordsOf is for a command line whose words may be in single quotes.
func wordsOf(line string) (words []string) {
	for _, word := range shellWords.FindAllStringSubmatch(strings.ReplaceAll(line, "\\\n", ""), -1) {
		words = append(words, word[1]+word[2])
	}
	return words
}

// runQuoted runs a command line that starts with "atoll".
func runQuoted(line string) outcome {
	var stdout, stderr strings.Builder
	status := run(wordsOf(line)[1:], strings.NewReader(""), &stdout, &stderr)
	return outcome{status, stdout.String(), stderr.String()}
}

func pipeInto(t *testing.T, words []string, input string) string {
	t.Helper()
	program, err := exec.LookPath(words[0])
	if err != nil || os.PathSeparator != '/' {
		t.Skip("it needs " + words[0])
	}
	cmd := exec.Command(program, words[1:]...)
	cmd.Stdin = strings.NewReader(input)
	out, err := cmd.CombinedOutput()
	require.NoError(t, err, "%s", out)
	return string(out)
}

func TestCookbook(t *testing.T) {
	page, err := os.ReadFile("../../docs/xml-cookbook.md")
	require.NoError(t, err)
	t.Chdir("../../examples/xml")
	recipes := regexp.MustCompile("(?ms)^\\$ (.*?[^\\\\])\n(.*?)^```$").FindAllStringSubmatch(strings.ReplaceAll(string(page), "\r\n", "\n"), -1)
	require.GreaterOrEqual(t, len(recipes), 6)
	for _, recipe := range recipes {
		command, next, isPiped := strings.Cut(recipe[1], "\\\n    | ")
		t.Run(command, func(t *testing.T) {
			got := runQuoted(command)
			if isPiped {
				got.stdout = pipeInto(t, wordsOf(next), got.stdout)
			}
			assert.Equal(t, outcome{stdout: recipe[2]}, got)
		})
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
	assert.Equal(t, outcome{statusRejected, "", "atoll: x.zip: no <z> records; the elements are i, meta, r\n"}, runLine("extract -q -r z x.zip", ""))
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
	const command = "atoll extract --record i --raw z --format csv --field r=../@name,k=@k,a -- '-a b.xml'"
	assert.Equal(t, outcome{stdout: `count  path          sample
    1  r
    1    @name       n
    2    i (record)
    1      @k        1
    2      a         x \u009by  [1 repair]
    1      odd$      1  [1 repair]

2 repairs in all (--verbose)

The records have 1 more path; leave out --field for all.
` + command + "\n", stderr: "atoll: --raw z matches nothing in the input\n"}, got)
	assert.Equal(t, statusDone, runQuoted(command).status)

	assert.Contains(t, runLine("outline", "<OFX><STMTTRN><NAME>a</STMTTRN></OFX>").stdout, "extract --record STMTTRN --sgml --format csv --field NAME\n")
	assert.Contains(t, runLine("outline -v", "<a>&</a>").stderr, "<stdin>:1:4: bare")
	assert.Equal(t, outcome{statusRejected, "", "atoll: <stdin>: no records: the input has no XML elements\n"}, runLine("outline", "text"))
}

func TestTheSuggestedFieldsShowWhatTheRecordsHave(t *testing.T) {
	for records, want := range map[string]string{
		`<i k="a"><skipped/></i><i k="b"/>`:                  "k,skipped\na,1\nb,0\n",
		`<i>Hello <b>you</b> there</i><i>x</i>`:              "text,b\nHello you there,you\nx,\n",
		`<i><title>A</title></i><i><m:title>B</m:title></i>`: "title,m:title\nA,\n,B\n",
		`<i k="1"><k>2</k></i>`:                              "'@k,k\n1,2\n",
	} {
		inFolder(t, map[string]string{"a.xml": "<r>" + records + "</r>"})
		lines := strings.Split(strings.TrimSpace(runLine("outline -r i a.xml", "").stdout), "\n")
		assert.Equal(t, outcome{stdout: want}, runQuoted(lines[len(lines)-1]), records)
	}
	assert.Contains(t, runLine("outline -r i", `<i a="1" b="1" c="1" d="1" e="1" f="1" g="1" h="1"><x>1</x><y>1</y></i>`).stdout, "have 2 more paths; leave out --field")
}

func TestWarningsOutlastQuietAndFloods(t *testing.T) {
	assert.Equal(t, outcome{stdout: `{"../z":null}` + "\n", stderr: "<stdin>: the field ../z could not see <z> after the record; a stream has only what came before\n"},
		runLine("extract -q -r i --field ../z", "<r>&<i/><z>1</z></r>"))
	assert.Contains(t, runLine("extract -r g/i", "<r>"+strings.Repeat("<t>&</t>", 200)+"<g><i/></g><i/></g></r>").stderr, "such as /r/i; left out: 1\n")
	for _, record := range []string{"node|way", "{urn:x/y}i"} {
		assert.Equal(t, statusTrouble, runLine("extract -r "+record, "<i/>").status)
	}
}

func TestRepairKeepsTheMembersThatCanBeRead(t *testing.T) {
	const declaration, both = `<?xml version="1.0" encoding="UTF-8"?>`, "<document>\n<a/><b/></document>\n"
	got := runLine("repair", zipOf(t, "0.xml", declaration, "a.xml", declaration+"<a/>", "empty.xml", "", "b.xml", "<b/>"))
	assert.Equal(t, outcome{stdout: declaration + both, stderr: got.stderr}, got)
	assert.Contains(t, got.stderr, "members with no records: 0.xml, empty.xml")
	assert.Equal(t, statusRejected, runLine("repair", zipOf(t, "empty.xml", "")).status)

	var data strings.Builder
	w := tar.NewWriter(&data)
	for _, text := range []string{"<a/>", "<b/>", "<c/>"} {
		require.NoError(t, w.WriteHeader(&tar.Header{Name: "x.xml", Size: int64(len(text))}))
		_, err := io.WriteString(w, text)
		require.NoError(t, err)
	}
	got = runLine("repair", data.String()[:2100])
	assert.Equal(t, outcome{statusTrouble, both, got.stderr}, got)
}

func TestAnArchiveWithNoRecordsNamesTheElementsOfAllMembers(t *testing.T) {
	assert.Contains(t, runLine("extract -r z", zipOf(t, "a.xml", "<a/>", "b.xml", "<b><c/><c/></b>")).stderr, "the elements are a, c, b\n")
	assert.Contains(t, runLine("outline", "BZh91AY&SY").stderr, "the compressed data is cut off")
}

func TestJSONOnATerminalShowsInvisibleCharacters(t *testing.T) {
	const value = "é\u202e\u009b\U000e0001\x7f"
	got := escapeJSON([]byte(`{"a":"` + value + `"}`))
	assert.Equal(t, `{"a":"é\u202e\u009b\udb40\udc01\u007f"}`, string(got)) //nolint:testifylint // the spelling matters
}

func TestOFXWithoutSGMLGetsAHint(t *testing.T) {
	const ofx = "<OFX><STMTTRN><NAME>a</STMTTRN><STMTTRN><NAME>b</STMTTRN></OFX>"
	assert.Equal(t, 1, strings.Count(runLine("extract", ofx).stderr, "(--sgml)"))
	assert.NotContains(t, runLine("extract --sgml", ofx).stderr, "(--sgml)")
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

func TestFlagsThatShapeTheOutput(t *testing.T) {
	inFolder(t, map[string]string{"a.xml": `<r xmlns:p="u"><p:i><D N="x">1;5</D><p:t>a & b</p:t></p:i></r>`, "b.xml": "<i><e>2</e></i>"})
	const declaration = `<?xml version="1.0" encoding="UTF-8"?>` + "\n"
	for flags, want := range map[string]outcome{
		"--key D=@N --no-prefixes --format csv --delimiter tab a.xml": {stdout: "D/x\tt\n1;5\ta & b\n"},
		"--format xml a.xml b.xml": {stdout: declaration + `<records>
<p:i xmlns:p="u"><D N="x">1;5</D><p:t>a &amp; b</p:t></p:i>
<i><e>2</e></i>
</records>
`},
		"--format xml --where e=3 b.xml":     {stdout: declaration + "<records>\n</records>\n"},
		"--html e,f --list e b.xml":          {stdout: `{"e":["2"]}` + "\n", stderr: "atoll: --html f matches nothing in the input\n"},
		"--leaf e,t --where e=2 b.xml a.xml": {stdout: `{"e":"2"}` + "\n", stderr: "a.xml: the condition e=2 never found <e>\na.xml: repaired records that do not meet the condition: 1\n"},
		"--field v=e --list e,w b.xml":       {stdout: `{"v":["2"]}` + "\n", stderr: "atoll: --list w matches no field\n"},
	} {
		assert.Equal(t, want, runLine("extract -q -r i "+flags, ""), flags)
	}
	assert.Equal(t, "<a>\t&#x9B;&#x202E;</a>\n", string(escapeXML([]byte("<a>\t\u009b\u202e</a>\n"))))
}

func TestAnOfficeFileIsItsMainContent(t *testing.T) {
	docx := zipOf(t, "[Content_Types].xml", "<Types/>", "word/document.xml", "<w:document><w:p>a</w:p></w:document>", "word/styles.xml", "<s><t/><t/></s>")
	got := runLine("extract", docx)
	assert.JSONEq(t, `{"#text":"a"}`, got.stdout)
	assert.Contains(t, got.stderr, "read only with --record: [Content_Types].xml, word/styles.xml")
	assert.Contains(t, runLine("outline", docx).stdout, "--record w:p --format csv --field text=.")
	assert.Equal(t, "{}\n{}\n", runLine("extract -r t", docx).stdout)
}
