package xmlctx_test

import (
	"fmt"
	"maps"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/atoll-peg/atoll/xmlctx"
)

// placesOf returns the path and the attribute n of each record.
func placesOf(t require.TestingT, input string, options ...xmlctx.Option) (places []string) {
	for record, err := range xmlctx.Records(strings.NewReader(input), append(options, xmlctx.WithAncestors())...) {
		require.NoError(t, err)
		place := record.Name() + record.Value("@n")
		for a := record.Parent(); a != nil; a = a.Parent() {
			place = a.Name() + maps.Collect(a.Attrs())["n"] + "/" + place
		}
		places = append(places, place)
	}
	return places
}

func TestRecordsByPath(t *testing.T) {
	const input = `<r><a><i n="1"><i n="2"/></i></a><p:b><i n="3"/><c><i n="4"/></c></p:b><i n="5"/></r>`
	for path, want := range map[string]string{
		"i":      "r/a/i1 r/p:b/i3 r/p:b/c/i4 r/i5",
		"//i":    "r/a/i1 r/p:b/i3 r/p:b/c/i4 r/i5",
		"a/i":    "r/a/i1",
		"b/i":    "r/p:b/i3",
		"b//i":   "r/p:b/i3 r/p:b/c/i4",
		"/r/i":   "r/i5",
		"/r/*/i": "r/a/i1 r/p:b/i3",
		"i/i":    "r/a/i1/i2",
		"/r":     "r",
	} {
		assert.Equal(t, want, strings.Join(placesOf(t, input, xmlctx.WithRecord(path)), " "), path)
	}
	assert.Equal(t, "no </a/i> records; the elements are /r/a/i, /r/a/i/i, /r/p:b/i, /r/p:b/c/i, /r/i, a, r", extract(t, input, xmlctx.WithRecord("/a/i")).err)
}

func TestNestedRecordsHaveTheirOwnRepairs(t *testing.T) {
	const input = "<r><i><i>a & b</i><i>c</i></i></r>"
	assert.Equal(t, []int{0, 1}, extract(t, input, byI, xmlctx.WithNested()).repaired())

	got := extract(t, "<r><i><t>&</t><i>c</i></i></r>", xmlctx.WithRecord("i/i"))
	requireRecords(t, got, `{"#text":"c"}`)
	assert.Empty(t, got.repaired())
	assert.Len(t, got.outside, 1, "the damage is in no record")
}

func TestAncestorsInDamagedDocuments(t *testing.T) {
	for input, want := range map[string]string{
		"<r><g><t>unclosed<i/></g></r>":                                        "r/g/i",
		"<r><g><t>cut off<i/>":                                                 "r/g/i",
		"<r>&<g>closed<i/></g></r>":                                            "r/g/i",
		"<r><g><br><i/></g></r>":                                               "r/g/i",
		"<r><g><t>a<t><i/></g></r>":                                            "r/g/i",
		`<r><g n="1"><i/><g n="2"><i/></g></r>`:                                "r/g1/i r/g2/i",
		`<r><g n="1"><i/><g n="2"><i/></g>`:                                    "r/g1/i r/g2/i",
		"<r>\n <g>\n  <i/>\n  <g>\n   <i/>":                                    "r/g/i r/g/g/i",
		`<r><g n="1"><i/></q><h><i/></h></r>`:                                  "r/g1/i r/h/i",
		"<r>\n <g>\n  <i/>\n <h>\n  <i/>\n </h>\n</r>":                         "r/g/i r/h/i",
		"<r>\n <g>\n <i/>\n </g>\n</r>":                                        "r/g/i",
		`<r><g n="1"><i><a>1</g><g n="2"><i/></g></r>`:                         "r/g1/i r/g2/i",
		`<r><g><i><a>1</a></i><a>2</a></i></g></r>`:                            "r/g/i r/g/i",
		`<?xml version="1.0"?><r n="1"><i/><?xml version="1.0"?><r n="2"><i/>`: "r1/i r2/i",
	} {
		assert.Equal(t, want, strings.Join(placesOf(t, input, byI), " "), input)
	}
}

func TestEndTagsThatAreOutOfSight(t *testing.T) {
	const count = 5000
	items := strings.Repeat("  <i>"+strings.Repeat("x", 60)+"</i>\n", count)
	for input, want := range map[string]string{
		"<r><g>text" + items + "</g></r>":                         "r/g/i",
		"<r><g><t>text<i><t>a</t></i>" + items + "</g></r>":       "r/g/i",
		"<r>\n <g>\n <g>\n" + items + " </g>\n</r>":               "r/g/i",
		"<r>" + strings.Repeat("<g><i/>", 8*count) + "</r>":       "r/g/i",
		"<r>" + strings.Repeat("<t k='1'>", 8*count) + "<i/></r>": "r/i",
		"<r>" + strings.Repeat("<t>1\n<i/>", 8*count) + "</r>":    "r/i",
	} {
		assert.Equal(t, []string{want}, slices.Compact(placesOf(t, input, byI)), input[:30])
	}
}

func TestAnEndTagThatIsMissedTooLateIsReported(t *testing.T) {
	groups := `<r><g><i>0</i>` + strings.Repeat(`<g><i>1</i></g>`, 20_000)
	last := func(input string, options ...xmlctx.Option) string {
		got := extract(t, input, options...).outside
		require.NotEmpty(t, got)
		return got[len(got)-1].String()
	}
	for _, end := range []string{"</r>", ""} {
		assert.Equal(t, "1:18: damage may have moved records to other paths, such as /r/g/g/i; left out: 20000", last(groups+end, xmlctx.WithRecord("/r/g/i")))
		assert.Equal(t, "1:18: the end tag of <g> was found to be missing too late; records that may wrongly have it as an ancestor: 20000",
			last(groups+end, byI, xmlctx.WithAncestors()))
	}
	assert.Empty(t, extract(t, groups+"</g></r>", xmlctx.WithRecord("/r/g/i"), xmlctx.WithAncestors()).outside)
}

func TestAncestorsChangeNoRecordOfADamagedDocument(t *testing.T) {
	parts := []string{"<g>", "</g>", "<t>", "</t>", "<p>", "</p>", "<br>", "<i>1</i>", "<i>", "</i>", "</r>", "<t>a <b>c</b></t>", "x ", "&", "\n ", `<?xml version="1.0"?>`}
	options := []xmlctx.Option{byI, xmlctx.WithHTML("t"), xmlctx.WithText("t"), xmlctx.WithSGML(), xmlctx.WithLeaf("t")}
	rapid.Check(t, func(t *rapid.T) {
		input := "<r>" + strings.Join(rapid.SliceOfN(rapid.SampledFrom(parts), 0, 30).Draw(t, "parts"), "")
		option := options[rapid.IntRange(0, len(options)-1).Draw(t, "option")]
		values := func(more xmlctx.Option) (all []string) {
			for record, err := range xmlctx.Records(strings.NewReader(input), byI, option, more) {
				if err == nil {
					all = append(all, string(record.AppendJSON(nil)))
				}
			}
			return all
		}
		require.Equal(t, values(option), values(xmlctx.WithAncestors()), input)
	})
}

func TestAHintedElementEndsBeforeARecord(t *testing.T) {
	for _, hint := range []xmlctx.Option{xmlctx.WithEmpty("link"), xmlctx.WithLeaf("link"), xmlctx.WithSGML()} {
		var out strings.Builder
		require.NoError(t, xmlctx.Mend(&out, strings.NewReader(`<c><link href="x"><i>a</i></c>`), byI, hint))
		assert.Equal(t, `<c><link href="x"></link><i>a</i></c>`, out.String())
	}
}

func TestRecordsOfAnyTreeHaveTheirAncestors(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var input strings.Builder
		var all []string
		var element func(path string, depth int)
		element = func(path string, depth int) {
			name, n := rapid.SampledFrom([]string{"i", "g", "br"}).Draw(t, "name"), input.Len()
			path += fmt.Sprint(name, n)
			if name == "i" {
				all = append(all, path)
			}
			fmt.Fprintf(&input, `<%s n="%d">`, name, n)
			for range rapid.IntRange(0, min(depth, 3)).Draw(t, "children") {
				input.WriteString(rapid.SampledFrom([]string{"", "\n", "\n  ", "text", "<!-- </g> -->"}).Draw(t, "gap"))
				element(path+"/", depth-1)
			}
			fmt.Fprintf(&input, "</%s>", name)
		}
		element("", 5)
		if len(all) > 0 {
			require.Equal(t, all, placesOf(t, input.String(), byI, xmlctx.WithNested()), input.String())
			outermost := slices.DeleteFunc(all, func(path string) bool { return strings.Count(path, "i") > 1 })
			require.Equal(t, outermost, placesOf(t, input.String(), byI), input.String())
		}
	})
}

func TestAnUnclosedValueBeforeARecordKeepsItsText(t *testing.T) {
	for _, gap := range []string{"", "\n  "} {
		var out strings.Builder
		input := "<r>\n <g>" + gap + "<from>1" + gap + "<to>2" + gap + "<i>3</i>" + gap + "<i>4</i></g></r>"
		require.NoError(t, xmlctx.Mend(&out, strings.NewReader(input)))
		assert.Contains(t, out.String(), "<from>1</from>"+gap+"<to>2</to>"+gap+"<i>")
	}
}

func TestRecordsNeedNeitherXPathNorOtherDecompressors(t *testing.T) {
	if _, err := exec.LookPath("go"); err != nil {
		t.Skip("it needs the go command")
	}
	imports := func(pkg string) string {
		out, err := exec.Command("go", "list", "-deps", pkg).Output()
		require.NoError(t, err)
		return string(out)
	}
	const xpath, decompressors = "internal/expression", "klauspost|ulikunitz|bzip2|archive/"
	assert.NotRegexp(t, xpath+"|"+decompressors, imports("."))
	assert.Regexp(t, xpath, imports("./query"))
	assert.NotRegexp(t, decompressors, imports("./query"))
	assert.Regexp(t, decompressors, imports("./archive"))
	assert.NotRegexp(t, xpath, imports("./archive"))
}
