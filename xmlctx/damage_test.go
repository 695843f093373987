package xmlctx_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/xmlctx"
)

// TestOneDamagedRecord puts each damaged record first, in the middle and last. The others must come
// out unchanged and unmarked.
func TestOneDamagedRecord(t *testing.T) {
	const (
		intact     = `<i><a>1</a><g><b>2</b><c>3</c></g><d>4</d></i>`
		intactJSON = `{"a":"1","g":{"b":"2","c":"3"},"d":"4"}`
		character  = xmlctx.CharacterFix
		structure  = xmlctx.StructuralGuess
	)
	for name, tc := range map[string]struct {
		input, want string
		kind        xmlctx.RepairKind
	}{
		"bare ampersand":            {`<i><a>R&D &c; &</a></i>`, `{"a":"R&D &c; &"}`, character},
		"bare less-than":            {`<i><a>1 <2 <= 3 <</a></i>`, `{"a":"1 <2 <= 3 <"}`, character},
		"address in angle brackets": {`<i><a>Kim <kim@example.org></a><d>4</d></i>`, `{"a":"Kim <kim@example.org>","d":"4"}`, character},
		"URL in angle brackets":     {`<i><a>see <http://example.org/></a></i>`, `{"a":"see <http://example.org/>"}`, character},
		"comparison of names":       {`<i><a>if a<b then c</a><d>4</d></i>`, `{"a":"if a<b then c","d":"4"}`, ""},
		"type argument":             {`<i><a>List<String> x</a><d>4</d></i>`, `{"a":"List<String> x","d":"4"}`, structure},
		"source code":               {`<i><a>if (i<n) v<int>();</a></i>`, `{"a":"if (i<n) v<int>();"}`, character},
		"HTML in a leaf":            {`<i><a><p>x<br>y</a><d>4</d></i>`, `{"a":"<p>x<br>y","d":"4"}`, structure},
		"end of CDATA in text":      {`<i><a>x[y[0]]>1</a></i>`, `{"a":"x[y[0]]>1"}`, character},
		"HTML entities":             {`<i><a>&euro;5&nbsp;&copy 1</a></i>`, "{\"a\":\"€5\u00a0&copy 1\"}", character},
		"control characters":        {"<i><a>\x01x&#2;</a></i>", `{"a":"\u0001x\u0002"}`, character},
		"surrogate references":      {`<i><a>&#xD83D;&#xDE00;</a></i>`, `{"a":"😀"}`, character},
		"bytes of Windows-1252":     {"<i><a>\x93é\xe9\x94</a></i>", `{"a":"“éé”"}`, character},

		"unquoted attributes":     {`<i k=v n=1><a>1</a></i>`, `{"@k":"v","@n":"1","a":"1"}`, ""},
		"unquoted URL":            {`<i><m u=http://x/y?a=b/><d>4</d></i>`, `{"m":{"@u":"http://x/y?a=b"},"d":"4"}`, ""},
		"closing quote lost":      {`<i k="v><a>1</a><d n="2">4</d></i>`, `{"@k":"v","a":"1","d":{"@n":"2","#text":"4"}}`, ""},
		"quote lost before more":  {`<i k="v n="1"><a>1</a></i>`, `{"@k":"v","@n":"1","a":"1"}`, ""},
		"opening quote lost":      {`<i k=v w" n="1"><a>1</a></i>`, `{"@k":"v w","@n":"1","a":"1"}`, ""},
		"inches in a value":       {`<i k="27" screen" n="1"/>`, `{"@k":"27\" screen","@n":"1"}`, ""},
		"apostrophe in a value":   {`<i k='it's' n='1'/>`, `{"@k":"it's","@n":"1"}`, ""},
		"attribute with no value": {`<i hidden n="1"/>`, `{"@hidden":"","@n":"1"}`, ""},
		"repeated attribute":      {`<i k="1" k="2"/>`, `{"@k":"1"}`, xmlctx.DataLoss},

		"unclosed leaf":            {`<i><a>1<g><b>2</b><c>3</c></g><d>4</d></i>`, intactJSON, structure},
		"unclosed last leaf":       {`<i><a>1</a><g><b>2</b><c>3</g><d>4</i>`, intactJSON, structure},
		"unclosed group":           {`<i><a>1</a><g><b>2</b><c>3</c><d>4</d></i>`, intactJSON, structure},
		"unclosed record":          {`<i><a>1</a><g><b>2</b><c>3</c></g><d>4</d>`, intactJSON, structure},
		"nothing closed":           {`<i><a>1<g><b>2<c>3<d>4`, intactJSON, structure},
		"interrupted record":       {`<i><a>1</a><g><b>2`, `{"a":"1","g":{"b":"2"}}`, structure},
		"lost slash of empty tag":  {`<i><m u="x"><d>4</d></i>`, `{"m":{"@u":"x"},"d":"4"}`, structure},
		"lost slash of leaf":       {`<i><a>1<a><g><b>2</b><c>3</c></g><d>4</d></i>`, intactJSON, structure},
		"lost slash of group":      {`<i><a>1</a><g><b>2</b><c>3</c><g><d>4</d></i>`, intactJSON, structure},
		"lost slash of record":     {`<i><a>1</a><g><b>2</b><c>3</c></g><d>4</d><i>`, intactJSON, structure},
		"misspelt leaf":            {`<i><a>1</z><g><b>2</b><c>3</c></g><d>4</d></i>`, intactJSON, structure},
		"misspelt group":           {`<i><a>1</a><g><b>2</b><c>3</c></gg><d>4</d></i>`, intactJSON, structure},
		"misspelt record":          {`<i><a>1</a><g><b>2</b><c>3</c></g><d>4</d></I>`, intactJSON, structure},
		"swapped end tags":         {`<i><a>1</a><g><b>2</b><c>3</g></c><d>4</d></i>`, intactJSON, structure},
		"end tag without its end":  {`<i><a>1</a<g><b>2</b><c>3</c></g><d>4</d></i>`, intactJSON, ""},
		"start tag without an end": {`<i><a>1</a><g<b>2</b><c>3</c></g><d>4</d></i>`, intactJSON, ""},
		"doubled end tag":          {`<i><a>1</a><g><b>2</b></b><c>3</c></g></g><d>4</d></i>`, intactJSON, structure},
		"stray end tag":            {`<i><a>1</a><g><b>2</b></p><c>3</c></g><d>4</d></i>`, intactJSON, structure},
		"stray end of the root":    {`<i><a>1</a></r><g><b>2</b><c>3</c></g><d>4</d></i>`, intactJSON, structure},
		"lost start of record":     {`<a>1</a><g><b>2</b><c>3</c></g><d>4</d></i>`, intactJSON, xmlctx.DataLoss},
		"unclosed CDATA":           {`<i><a><![CDATA[1</a><g><b>2</b><c>3</c></g><d>4</d></i>`, intactJSON, structure},
		"unclosed comment":         {`<i><a>1<!-- x</a><g><b>2</b><c>3</c></g><d>4</d></i>`, intactJSON, ""},
	} {
		for at := range 3 {
			t.Run(fmt.Sprint(name, " at ", at), func(t *testing.T) {
				records, want := []string{intact, intact, intact}, []string{intactJSON, intactJSON, intactJSON}
				records[at], want[at] = tc.input, tc.want
				input := "<r>" + strings.Join(records, "") + "</r>"
				got := extract(t, input, byI)
				requireRecords(t, got, want...)
				require.Equal(t, []int{at}, got.repaired())
				if tc.kind != "" {
					assert.Equal(t, tc.kind, got.repairs[at][0].Kind)
				}
				checkInvariants(t, input)
			})
		}
	}
}

func TestTheSameMistakeInEveryRecord(t *testing.T) {
	for name, tc := range map[string]struct {
		record, want string
		hints        []xmlctx.Option
	}{
		"no leaf closed":           {record: "<i><a>1<g><b>2<c>3</g><d>4</i>", want: `{"a":"1","g":{"b":"2","c":"3"},"d":"4"}`},
		"an empty leaf among them": {record: lines("<i>", "<a>1", "<m>", "<d>4", "</i>"), want: `{"a":"1","m":"","d":"4"}`},
		"no record closed":         {record: "<i><a>1</a>", want: `{"a":"1"}`},
		"no slashes at all":        {record: "<i><a>1<a><b>2<b><i>", want: `{"a":"1","b":"2"}`},
		"empty tags as HTML":       {record: `<i><m u="x"><m u="y"><d>4</d></i>`, want: `{"m":[{"@u":"x"},{"@u":"y"}],"d":"4"}`},
		"records as empty tag":     {record: `<i k="v">`, want: `{"@k":"v"}`},
		"wrong letter case":        {record: "<i><Name>1</name><d>4</D></i>", want: `{"Name":"1","d":"4"}`},
		"line breaks of HTML":      {record: "<i><a>x<br>y</a><d>4</d></i>", want: `{"a":"x<br>y","d":"4"}`},
		"group by indentation":     {record: lines("<i>", "  <g>", "    <b>2</b>", "  <d>4</d>", "</i>"), want: `{"g":{"b":"2"},"d":"4"}`},
		"hint of a leaf":           {record: "<i><a><d>4</d></i>", want: `{"a":"","d":"4"}`, hints: []xmlctx.Option{xmlctx.WithLeaf("a")}},
		"hint of an empty one":     {record: "<i><m>text</i>", want: `{"m":"","#text":"text","#xml":"<m/>text"}`, hints: []xmlctx.Option{xmlctx.WithEmpty("m")}},
		"hint over indentation": {
			record: lines("<i>", "  <m>", "    <b>2</b>", "</i>"), want: `{"m":"","b":"2"}`, hints: []xmlctx.Option{xmlctx.WithEmpty("m")},
		},
	} {
		t.Run(name, func(t *testing.T) {
			got := extract(t, lines("<r>", tc.record, tc.record, tc.record, "</r>"), append(tc.hints, byI)...)
			requireRecords(t, got, tc.want, tc.want, tc.want)
			assert.Equal(t, []int{0, 1, 2}, got.repaired())
		})
	}
}

func TestShapeCountsForMoreThanIndentation(t *testing.T) {
	got := extract(t, lines("<r>", "<i><g><b>2</b></g><d>4</d></i>", "<i>", "  <g>", "    <b>2</b>", "    <d>4</d>", "</i>", "</r>"), byI)
	requireRecords(t, got, `{"g":{"b":"2"},"d":"4"}`, `{"g":{"b":"2"},"d":"4"}`)
}

func TestACutAnywhereKeepsWholeRecords(t *testing.T) {
	const first, second = `<r><i><a>1</a></i>`, `<i k="v"><a>x &amp; y<!-- c --><![CDATA[z]]></a><b/></i>`
	for size := len(`<i k="`); size < len(second); size++ {
		got := extract(t, first+second[:size], byI)
		require.Len(t, got.records, 2, second[:size])
		assert.JSONEq(t, `{"a":"1"}`, got.records[0])
		assert.Equal(t, []int{1}, got.repaired(), second[:size])
	}
}

func TestACutInsideAStartTagIsReported(t *testing.T) {
	for _, cut := range []string{"<", "<i", "<i ", "<i k"} {
		got := extract(t, "<r><i>1</i>"+cut, byI)
		requireRecords(t, got, `{"#text":"1"}`)
		assert.NotEmpty(t, got.outside, cut)
	}
}

func TestDamageOutsideRecords(t *testing.T) {
	const records = "<i><a>1</a></i><i><a>2</a></i>"
	for name, input := range map[string]string{
		"unclosed header":    "<r><title>x" + records + "</r>",
		"bare ampersand":     "<r><title>a & b</title>" + records + "</r>",
		"surplus end tag":    "<r><i><a>1</a></i></i></x><i><a>2</a></i></r>",
		"no end of the root": "<r>" + records,
		"no root":            records,
		"two documents":      `<?xml version="1.0"?><r><i><a>1</a></i></r><?xml version="1.0"?><r><i><a>2</a></i></r>`,
		"junk":               "HTTP/1.1 200 OK\r\n\r\n<r>" + records + "</r>\x00\x00",
		"broken DTD":         "<!DOCTYPE r [<!ENTITY x <r>" + records + "</r>",
		"unclosed comment":   "<r><!-- head\n" + records + "</r>",
	} {
		t.Run(name, func(t *testing.T) {
			got := extract(t, input, byI)
			requireRecords(t, got, `{"a":"1"}`, `{"a":"2"}`)
			assert.Empty(t, got.repaired())
			assert.NotEmpty(t, got.outside)
			checkInvariants(t, input)
		})
	}
}

func TestARepairHasItsPlace(t *testing.T) {
	got := extract(t, "<r>\r\n<i k='é'><a>x & y\r\n<b>2</b></i></r>", byI)
	require.Len(t, got.repairs, 1)
	var places []string
	for _, repair := range got.repairs[0] {
		places = append(places, repair.Position.String())
	}
	assert.Equal(t, []string{"2:10", "2:15"}, places)
	assert.Equal(t, "2:10: <a> is never closed; it ends before <b>", got.repairs[0][0].String())
}

func TestALongListOfRepairsSaysThatThereAreMore(t *testing.T) {
	got := extract(t, "<i>"+strings.Repeat("<a>&</a>", 1000)+"</i>", byI)
	require.Len(t, got.repairs[0], 101)
	assert.Contains(t, got.repairs[0][100].Message, "more faults follow")
}

func TestStrictStopsAtTheFirstFault(t *testing.T) {
	got := extract(t, "<r>\n<i>1</i>\n<i><a>2</i>\n<i>3</i></r>", byI, xmlctx.WithStrict(), xmlctx.WithFile("f.xml"))
	assert.Equal(t, []string{`{"#text":"1"}`}, got.records)
	assert.Equal(t, "f.xml:3:8: got </i>, want </a> for the <a> at 3:4", got.err)
}

func TestABacktickInAWordHidesNoRecord(t *testing.T) {
	got := extract(t, "It`s <i>1</i>, isn`t it? Not 用`x <i>2</i>` but <i>3</i>", byI, xmlctx.WithMarkdown())
	requireRecords(t, got, `{"#text":"1"}`, `{"#text":"3"}`)
}
