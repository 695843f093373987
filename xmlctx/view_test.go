package xmlctx_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/atoll-peg/atoll/xmlctx"
)

func TestKeys(t *testing.T) {
	for input, want := range map[string]string{
		`<i><D N="a">1</D><x/><D N='b"' u="s">2</D><D N="a"/></i>`: `{"D":{"a":["1",""],"b\"":{"@u":"s","#text":"2"}},"x":""}`,
		`<i><g><p:D N="a">1</p:D></g><D>2</D></i>`:                 `{"g":{"p:D":{"a":"1"}},"D":{"":"2"}}`,
		`<i><P>x<k>a</k>y</P><P><k>b</k><D N="c">1</D></P></i>`:    `{"P":{"a":"xy","b":{"D":{"c":"1"}}}}`,
		`<i>ls<D N="a">1</D></i>`:                                  `{"D":{"a":"1"},"#text":"ls","#xml":"ls<D N=\"a\">1</D>"}`,
	} {
		requireRecords(t, extract(t, input, byI, xmlctx.WithKey("D", "@N"), xmlctx.WithKey("P", "k")), want)
	}
	requireRecords(t, extract(t, `<i><D N="a">1</D></i>`, byI, xmlctx.WithKey("D", "@N"), xmlctx.WithList("D")), `{"D":{"a":["1"]}}`)
}

func TestListsTakePaths(t *testing.T) {
	const input = "<r><i><n>1</n><g><p:n>2</p:n><h><n>3</n></h></g></i></r>"
	for path, want := range map[string][3]any{
		"n": {`["1"]`, `["2"]`, `["3"]`}, "g/n": {`"1"`, `["2"]`, `"3"`}, "g//n": {`"1"`, `["2"]`, `["3"]`},
		"/r/i/n": {`["1"]`, `"2"`, `"3"`}, "g/*/n": {`"1"`, `"2"`, `["3"]`},
	} {
		requireRecords(t, extract(t, input, byI, xmlctx.WithList(path)), fmt.Sprintf(`{"n":%s,"g":{"p:n":%s,"h":{"n":%s}}}`, want[:]...))
	}
}

func TestWithoutPrefixes(t *testing.T) {
	const input = `<r xmlns:a="u" xmlns:b="u" xmlns:c="v"><a:i a:k="1"><a:n xmlns="w">2</a:n><b:n>3</b:n></a:i>
		<b:i k="4" c:k="5"><c:n>6</c:n><c:n>7</c:n></b:i></r>`
	var warnings []string
	got := extractFrom(strings.NewReader(input), byI, xmlctx.WithoutPrefixes(), xmlctx.WithReadAhead(),
		xmlctx.WithWarnings(func(message string) { warnings = append(warnings, message) }))
	requireRecords(t, got, `{"@k":"1","n":["2","3"]}`, `{"@k":"4","@c:k":"5","n":["6","7"]}`)
	assert.Equal(t, []string{
		`without prefixes, @a:k ("u") and @k ("") are both @k`, `without prefixes, a:n ("u") and c:n ("v") are both n`,
	}, warnings)
}

func TestNamesThatMatchNothing(t *testing.T) {
	var unmatched []string
	got := extractFrom(strings.NewReader(`<r><head/><i><c:encoded><p>a</p></c:encoded><D N="1"/>title</i></r>`), byI,
		xmlctx.WithHTML("encoded", "coded"), xmlctx.WithEmpty("head", "hea"), xmlctx.WithRaw("title"), xmlctx.WithList("i/D", "x/D"),
		xmlctx.WithKey("D", "@n"), xmlctx.WithKey("D", "@N"),
		xmlctx.WithUnmatched(func(option, name string) { unmatched = append(unmatched, option+" "+name) }))
	assert.Contains(t, got.records[0], `"c:encoded":"<p>a</p>"`)
	assert.Equal(t, []string{"empty hea", "html coded", "key D=@n", "list x/D", "raw title"}, unmatched)
}

func TestWordsStayApart(t *testing.T) {
	for content, want := range map[string]string{
		"<w:p><w:r><w:t>1</w:t></w:r><w:r><w:t>2</w:t><w:tab/><w:t>3</w:t><w:br/><w:t>4</w:t><w:noBreakHyphen/><w:t>5</w:t></w:r></w:p><w:p>6</w:p>": "12 3 4-5 6",
		"<text:h>1</text:h><text:p>2<text:s/>3<text:tab/>4<text:line-break/>5<text:span>6</text:span></text:p>":                                      "1 2 3 4 56",
		"<h:DIV>1</h:DIV>2<h:br/>3<s>4</s>": "1 2 34",
	} {
		input := "<i><d>" + content + "</d></i>"
		requireRecords(t, extract(t, input, byI, xmlctx.WithText("d")), `{"d":"`+want+`"}`)
		assert.Equal(t, want, onlyRecord(t, input).Value("d"))
	}
}

func TestARecordAsXML(t *testing.T) {
	for input, want := range map[string]string{
		`<r xmlns="d" xmlns:a="u" xmlns:b="v" xmlns:c="w"><g xmlns:a="x"><i t='c:T'><a:n/><!--c--></i></g></r>`: `<i xmlns:a="x" xmlns:c="w" xmlns="d" t='c:T'><a:n/><!--c--></i>`,
		`<r xmlns="d"><i xmlns="">a & b<1 x>&#1;</1 x></i></r>`:                                                 `<i xmlns="">a &amp; b<_1_x>␁</_1_x></i>`,
		`<!DOCTYPE i [<!ENTITY e "x"><!ATTLIST i k CDATA "1">]><i>&e;</i>`:                                      `<i k="1">x</i>`,
	} {
		assert.Equal(t, want, string(onlyRecord(t, input).AppendXML(nil)))
	}
}

func TestAPathThatEndsInAStar(t *testing.T) {
	star := func(input, path string) outcome { return extract(t, input, xmlctx.WithRecord(path)) }
	requireRecords(t, star("<r><a>1</a><b><a>2</a></b><r>3</r><c/></r>", "/r/*"), `{"#text":"1"}`, `{"a":"2"}`, `{"#text":"3"}`, `{}`)
	requireRecords(t, star("<r><h><a>0</a></h><g><a>1</a></g><a>0</a><g><b>2</b></g></r>", "g/*"), `{"#text":"1"}`, `{"#text":"2"}`)
	requireRecords(t, star("<r><h>x<g><a>1</a></g></r>", "/r/g/*"), `{"#text":"1"}`)
	requireRecords(t, star("<a>1</a><b>2</b>", "*"), `{"#text":"1"}`, `{"#text":"2"}`)

	got := star(lines("<r>", " <a>", "  <t>1</t>", " <a>", "  <t>2</t>", " <b>", "  <t>3</t>", " </b>", " <a><t>4</a>", "</r>"), "/r/*")
	requireRecords(t, got, `{"t":"1"}`, `{"t":"2"}`, `{"t":"3"}`, `{"t":"4"}`)
	assert.Equal(t, []int{0, 1, 3}, got.repaired())

	large := "<r>" + strings.Repeat("<a>"+strings.Repeat("x", 100)+"</a><b/>", 100) + "</r>"
	assert.Len(t, extract(t, large, xmlctx.WithRecord("/r/*"), xmlctx.WithMaxRecord(200)).records, 200, "the parent is not held whole")
}
