package xmlctx_test

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/xmlctx"
)

func TestWellFormedDocuments(t *testing.T) {
	for name, tc := range map[string]struct{ input, want string }{
		"mapping":          {`<i k="v"> t <a>1</a><b/><a n="">2</a> u </i>`, `{"@k":"v","a":["1",{"@n":"","#text":"2"}],"b":"","#text":"t  u","#xml":"t <a>1</a><b/><a n=\"\">2</a> u"}`},
		"references":       {`<i>&lt;&gt;&amp;&quot;&apos;&#65;&#x1F600;</i>`, `{"#text":"<>&\"'A😀"}`},
		"sections":         {`<i>a<!--<i>--><?p <i>?><![CDATA[<i>&]]]>b</i>`, `{"#text":"a<i>&]b"}`},
		"line ends":        {"<i>a\r\nb\rc&#13;d</i>", `{"#text":"a\nb\nc\u000dd"}`},
		"values":           {"<i k='a\r\n\tb&#10;c'/>", `{"@k":"a  b\nc"}`},
		"names":            {`<i é·-.1="1"><名前>x</名前></i>`, `{"@é·-.1":"1","名前":"x"}`},
		"nesting":          {`<i><i><i/></i></i>`, `{"i":{"i":""}}`},
		"prefix":           {`<p:i xmlns:p="u"/>`, `{"@xmlns:p":"u"}`},
		"nested entities":  {`<!DOCTYPE i [<!ENTITY a "x"><!ENTITY b "&a;<c>&a;</c>">]><i k="&a;">&b;</i>`, `{"@k":"x","c":"x","#text":"x","#xml":"x<c>x</c>"}`},
		"record in entity": {`<!DOCTYPE r [<!ENTITY e "<i>1</i>">]><r>&e;</r>`, `{"#text":"1"}`},
		"parameter entity": {`<!DOCTYPE i [<!ENTITY % p "<!ENTITY e 'x'>">%p;]><i>&e;</i>`, `{"#text":"x"}`},
		"defaults":         {`<!DOCTYPE i [<!ATTLIST i d CDATA "1" t NMTOKENS #IMPLIED>]><i t=" a  b "/>`, `{"@t":"a b","@d":"1"}`},
		"deep":             {"<i>" + strings.Repeat("<a>", 300) + strings.Repeat("</a>", 300) + "</i>", strings.Repeat(`{"a":`, 300) + `""` + strings.Repeat("}", 300)},
	} {
		t.Run(name, func(t *testing.T) {
			for _, options := range [][]xmlctx.Option{{byI}, {byI, xmlctx.WithStrict()}} {
				got := extract(t, tc.input, options...)
				requireRecords(t, got, tc.want)
				assert.Empty(t, got.repaired())
				assert.Empty(t, got.outside)
			}
			output, _, err := mend(tc.input)
			require.NoError(t, err)
			if !strings.Contains(tc.input, "<!DOCTYPE") { // what a DTD adds is written out
				assert.Equal(t, tc.input, output)
			}
			requireRecords(t, extract(t, output, byI), tc.want)
		})
	}
}

func TestALongRecordInRunningTextIsNoMention(t *testing.T) {
	long := strings.Repeat("word ", 20_000) + "end"
	requireRecords(t, extract(t, "<r><i>1</i>see <i> "+long+"</i></r>", byI), `{"#text":"1"}`, `{"#text":"`+long+`"}`)
}

func TestAnEndTagFarFromItsStartIsNotTakenForASecondOne(t *testing.T) {
	got := extract(t, "<i><g>&"+strings.Repeat("<a>1</a>", 500)+"<g>x </g> y</g></i>", byI)
	require.Len(t, got.repairs[0], 1)
	assert.Equal(t, xmlctx.CharacterFix, got.repairs[0][0].Kind)
}

func TestAnExternalEntityIsNotReadAndThatIsSaid(t *testing.T) {
	got := extract(t, `<!DOCTYPE i [<!ENTITY e SYSTEM "doc.go">]><i>&e;</i>`, byI)
	requireRecords(t, got, `{"#text":"&e;"}`)
	assert.Equal(t, []int{0}, got.repaired())
}

func TestRawContent(t *testing.T) {
	got := extract(t, "<i><code>if a<b && <i>c</code><d>4</d></i>", byI, xmlctx.WithRaw("code"))
	requireRecords(t, got, `{"code":"if a<b && <i>c","d":"4"}`)
	assert.Empty(t, got.repaired())
}

func TestSeveralKindsOfRecord(t *testing.T) {
	requireRecords(t, extract(t, "<r><i>1</i><x/><j>2<j>3</j></r>", xmlctx.WithRecord("i", "j")), `{"#text":"1"}`, `{"#text":"2"}`, `{"#text":"3"}`)
}

func TestJSONOfManyKindsOfChild(t *testing.T) {
	input, want := "", map[string][]string{}
	for _, round := range []string{"1", "2"} {
		for name := range strings.SplitSeq("abcdefghjklmnopqrstu", "") {
			input, want[name] = input+"<"+name+">"+round+"</"+name+">", append(want[name], round)
		}
	}
	var got map[string][]string
	text, err := json.Marshal(onlyRecord(t, "<i>"+input+"</i>"))
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(text, &got))
	assert.Equal(t, want, got)
}

func TestListsAreAlwaysArrays(t *testing.T) {
	assert.JSONEq(t, `{"p:a":["1"],"b":{"a":["2"]}}`, string(onlyRecord(t, "<i><p:a>1</p:a><b><a>2</a></b></i>").AppendJSON(nil, "a")))
}

func TestGuessingTheRecord(t *testing.T) {
	for want, input := range map[string]string{
		"item":  "<rss><channel><title>t</title><item><tag>a</tag><tag>b</tag></item><item><tag>c</tag></item></channel></rss>",
		"entry": "<feed><title>only one</title><entry><id>1</id></entry></feed>",
		"book":  "<shelf><book><t>1<book><t>2<book><t>3</shelf>",
		"n":     `<list><n v="1"/><n v="2"/></list>`,
	} {
		var got string
		assert.NotEmpty(t, extract(t, input, xmlctx.WithGuess(func(name string) { got = name })).records)
		assert.Equal(t, want, got)
	}
}

func TestNoRecords(t *testing.T) {
	assert.Equal(t, "no <i> records; the elements are a, b, r", extract(t, "<r><a/><a><b/></a></r>", byI).err)
	assert.Equal(t, "no records: the input has no XML elements", extract(t, "").err)
}

func TestAnErrorInReadingFollowsTheRecordsBeforeIt(t *testing.T) {
	got := extractFrom(io.MultiReader(strings.NewReader("<r><i>1</i><i>2"), iotest.ErrReader(io.ErrClosedPipe)), byI)
	assert.Equal(t, []string{`{"#text":"1"}`}, got.records)
	assert.Equal(t, io.ErrClosedPipe.Error(), got.err)
}

// endless repeats a text for ever, and counts what has been read.
type endless struct {
	text string
	read int
}

func (e *endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = e.text[(e.read+i)%len(e.text)]
	}
	e.read += len(p)
	return len(p), nil
}

func TestRecordsComeOutAsTheyAreRead(t *testing.T) {
	for _, record := range []string{"<i><a>1</a></i>", "<i><a>1"} {
		source, count := &endless{text: record}, 0
		for got, err := range xmlctx.Records(io.MultiReader(strings.NewReader("<r>"), source), byI, xmlctx.WithMaxRecord(1<<20)) {
			require.NoError(t, err)
			require.Equal(t, "1", got.Value("a"))
			if count++; count == 1000 {
				break
			}
		}
		assert.Less(t, source.read, 4<<20)
	}
}

func TestLimits(t *testing.T) {
	laughs := `<!DOCTYPE i [<!ENTITY a "` + strings.Repeat("x", 100) + `">`
	for name := 'b'; name <= 'k'; name++ {
		laughs += `<!ENTITY ` + string(name) + ` "` + strings.Repeat("&"+string(name-1)+";", 10) + `">`
	}
	for name, tc := range map[string]struct {
		input  io.Reader
		option xmlctx.Option
		cause  error
		named  string
	}{
		"nesting":           {strings.NewReader("<i><a><b><c/></b></a></i>"), xmlctx.WithMaxDepth(3), peg.ErrTooDeep, "WithMaxDepth"},
		"default nesting":   {strings.NewReader("<i>" + strings.Repeat("<a>", 20_000) + strings.Repeat("</a>", 20_000)), byI, peg.ErrTooDeep, "10000"},
		"endless record":    {io.MultiReader(strings.NewReader("<i>"), &endless{text: "<a>1</a>"}), xmlctx.WithMaxRecord(1000), peg.ErrTooLarge, "WithMaxRecord"},
		"damaged record":    {strings.NewReader("<i>" + strings.Repeat("<a/>", 2_100_000)), byI, peg.ErrTooLarge, "2097152 parts"},
		"endless text":      {&endless{text: "x"}, xmlctx.WithMaxRecord(1000), peg.ErrTooLarge, "WithMaxRecord"},
		"entities in text":  {strings.NewReader(laughs + "]><i>&k;</i>"), byI, xmlctx.ErrExpansion, "WithMaxExpansion"},
		"entities in value": {strings.NewReader(laughs + `]><i k="&k;"/>`), xmlctx.WithMaxExpansion(1000), xmlctx.ErrExpansion, "1000 bytes"},
	} {
		t.Run(name, func(t *testing.T) {
			var last error
			for _, last = range xmlctx.Records(tc.input, byI, tc.option) {
				require.ErrorIs(t, last, tc.cause)
			}
			assert.ErrorContains(t, last, tc.named)
		})
	}
}

func TestUnclosedLeavesAreNoNesting(t *testing.T) {
	got := extract(t, "<i>"+strings.Repeat("<a>1", 500)+"</i>", byI, xmlctx.WithMaxDepth(2))
	requireRecords(t, got, `{"a":[`+strings.Repeat(`"1",`, 499)+`"1"]}`)
}

func TestTheLimitOnARecordMayFallAnywhere(t *testing.T) {
	const group = "<g k='v'><a>1</a>&lt;</g>"
	for limit := range len(group) {
		got := extract(t, "<i>"+strings.Repeat(group, 2000)+"</i>", byI, xmlctx.WithMaxRecord(limit+100))
		assert.Contains(t, got.err, "1:1: item too large")
	}
}

func TestRecordsStayAsTheyAreWhileLaterOnesAreRead(t *testing.T) {
	var input strings.Builder
	for n := range 5000 {
		fmt.Fprintf(&input, `<g xmlns:p="u%d"><i k="%[1]d" e="&lt;%[1]d"><p:a>%[1]d&amp;</p:a>%s</i></g>`, n, strings.Repeat("<b>", n%2))
	}
	var records []*xmlctx.Record
	for record, err := range xmlctx.Records(strings.NewReader("<r>"+input.String()+"</r>"), byI) {
		require.NoError(t, err)
		records = append(records, record)
	}
	require.Len(t, records, 5000)
	for n, record := range records {
		require.Equal(t, fmt.Sprintf("%d <%[1]d %[1]d&", n), record.Value("@k")+" "+record.Value("@e")+" "+record.Value(fmt.Sprintf("{u%d}a", n)))
	}
}
