package query_test

import (
	"fmt"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/atoll-peg/atoll/peg"
	_ "github.com/atoll-peg/atoll/testdata/pegtest/seeded"
	"github.com/atoll-peg/atoll/xmlctx"
	"github.com/atoll-peg/atoll/xmlctx/query"
)

const document = `<r k="root" xmlns="urn:default" xmlns:dc="urn:dc" xml:lang="en-GB">
<title>Top <![CDATA[&]]> more</title><head><who id="7">Bo</who></head>
<g k="outer"><h>first</h><h>second</h>
<i k="own" xmlns:q="urn:q" q:k="other"><n>3</n><n>1</n><n>x</n><dc:creator>Ann</dc:creator><m>a <b>é</b> c</m><padded> p q
</padded></i></g></r>`

// answer is all that a query gives.
type answer struct {
	rows, warnings []string
	err            error
}

func ask(input string, asked []query.Option, options ...xmlctx.Option) (a answer) {
	q, err := query.Compile(append(asked, query.WithWarnings(func(message string) { a.warnings = append(a.warnings, message) }))...)
	if err != nil {
		return answer{err: err}
	}
	for row, err := range q.Rows(strings.NewReader(input), append(options, xmlctx.WithRecord("i"), xmlctx.WithFile("in.xml"))...) {
		a.err = err
		if err == nil {
			a.rows = append(a.rows, string(row.AppendJSON(nil)))
		}
	}
	return a
}

func fields(lists ...string) []query.Option { return []query.Option{query.Fields(lists...)} }

func TestValues(t *testing.T) {
	cases, err := os.ReadFile("testdata/values.txt")
	require.NoError(t, err)
	for line := range strings.Lines(string(cases)) {
		if expression, want, isCase := strings.Cut(line, " => "); isCase && !strings.HasPrefix(line, "# ") {
			got := ask(document, fields("v="+expression))
			if assert.NoError(t, got.err, expression) {
				assert.JSONEq(t, `{"v":`+want+`}`, got.rows[0], expression)
			}
		}
	}
	assert.Equal(t, []string{`{"v":5}`}, ask(document, fields("v=string-length(padded)"), xmlctx.WithKeepSpace()).rows)
}

func TestFieldsAsTheyAreWritten(t *testing.T) {
	for list, want := range map[string][]string{
		"a, b/@c,n=count(d)":              {"a", "b/@c", "n"},
		`concat(a, ',', "]"),b[c=1],@d=2`: {`concat(a, ',', "]")`, "b[c=1]", "@d=2"},
		"{tag:x,2005:y=z}v,w":             {"{tag:x,2005:y=z}v", "w"},
		`"{tag:x,2005:y}v","w"`:           {"{tag:x,2005:y}v", "w"},
		"a = 1,a>=1,a!=1,x=a=1":           {"a = 1", "a>=1", "a!=1", "x"},
		"Price (EUR)=a,Buyer's note=b,c":  {"Price (EUR)", "Buyer's note", "c"},
		"first name,Qty#,1st":             {"first name", "Qty#", "1st"},
	} {
		q, err := query.Compile(query.Fields(list))
		require.NoError(t, err, list)
		assert.Equal(t, want, q.Names())
	}
	assert.Contains(t, ask("<i><first name>Ann</first name></i>", fields("first name")).rows[0], `{"first name":"Ann","#repairs":[`)
}

func TestMistakesHaveTheirPlace(t *testing.T) {
	for expression, want := range map[string]string{
		"a[":                      "1:3: got end of input",
		"a) or b":                 "1:2: got \")\"",
		"a == 1":                  "1:4: got \"=\"",
		"1 + upper(a)":            "1:5: there is no function upper",
		"contains(a)":             "1:1: too few arguments for contains: got 1, want 2",
		"not(a, b)":               "1:1: too many arguments",
		"count('a')":              "1:7: got a string, want a path",
		"a | 1":                   "1:5: got a number, want a path",
		"$a":                      "1:1: there are no variables",
		"a/comment()":             "1:3: comments and processing instructions are not kept",
		"a/namespace::*":          "1:3: namespaces are not kept",
		"sibling::a":              "1:1: there is no axis",
		"../following-sibling::a": "1:4: a stream has not read what follows",
		"position() = last()":     "1:14: a stream does not know",
		"matches(a, '(')":         "1:12: error parsing regexp",
		strings.Repeat("(", 1000): "nested too deeply",
	} {
		_, err := query.Compile(query.Where(expression))
		assert.ErrorAs(t, err, new(*peg.Error), expression)
		assert.ErrorContains(t, err, want, expression)
	}
	got := ask("<r><i>a</i>\n<i>(</i></r>", fields("m=matches('a', .)"))
	assert.Equal(t, []string{`{"m":true}`}, got.rows)
	assert.ErrorContains(t, got.err, "in.xml:2:1: the field matches('a', .): ")
}

func TestConditions(t *testing.T) {
	const input = "<r><i><a>1</a></i><i><a>2</a><p:b/></i><i><a>3 &</a></i></r>"
	for condition, want := range map[string]int{
		"b": 1, "a > 1": 1, "position() < 3": 2, "not(#repairs)": 2, "a - 1": 1, "a = 0" + strings.Repeat(" or a = 2", 500): 1,
	} {
		got := ask(input, []query.Option{query.Where(condition, "a")})
		require.NoError(t, got.err)
		assert.Len(t, got.rows, want, condition)
	}
	assert.Equal(t, []string{"repaired records that do not meet the condition: 1"}, ask(input, []query.Option{query.Where("number(a) < 9")}).warnings)
}

func TestWhatAStreamHidesIsWarnedOf(t *testing.T) {
	const input = "<r><t>top</t><g><i><f>1</f></i><i><f>2</f></i><late>z</late></g><end/></r>"
	for expression, want := range map[string]string{
		"../late":                         "could not see <late> after the record",
		"count(//end)":                    "could not see <end> after the record",
		"/r/t/following-sibling::*[2]":    "could not see <end> after the record",
		"f/following::late":               "sees nothing after the record",
		"count(preceding-sibling::i)":     "does not see the earlier records in <g>",
		"preceding::f":                    "does not see the earlier records in <g>",
		"//f":                             "sees one record at a time",
		"..":                              "takes the content of <g>, of which a stream has only a part",
		"count(x:f)":                      "never found <x:f>",
		"../@k":                           "never found @k",
		"g":                               "no record has the field g",
		"/r/t, //t, name(..), .//f, f/..": "",
	} {
		warnings := strings.Join(ask(input, fields(expression)).warnings, "\n")
		assert.Contains(t, warnings, want)
		assert.Equal(t, want == "", warnings == "", warnings)
	}
}

func TestLikelyMistakesAreWarnedOfOnce(t *testing.T) {
	const input = `<r><i k="x" a:n="1"><p>1,200.50</p><e/><title>A</title><w:t>post</w:t></i><i b:n="2"><p>n/a</p><m:title>B</m:title></i><z/></r>`
	const noNumber = ` needs a number, and gets values such as "1,200.50"; put a date in quotes, and take separators out with translate()`
	for expression, want := range map[string]string{
		"p > 5":          noNumber,
		"p * 2 > 5":      noNumber,
		"2021-01-01 < p": noNumber,
		`t = "post"`:     " never found <t> (there is w:t, and XPath needs the prefix)",
		"@k = x":         ` never found <x> (for a text, write "x")`,
		"../z":           " could not see <z> after the record; a stream has only what came before",
		"title":          " takes both title and m:title; in brackets, as (title), names are only as they are written",
		"@n":             " takes both @a:n and @b:n; in brackets, as (@n), names are only as they are written",
	} {
		assert.Equal(t, []string{"the field " + expression + want}, ask(input, fields(expression)).warnings)
	}
	assert.Empty(t, ask(input, fields(`e > 5, number(p) > 5, t, *, translate(e, ",", "") > 5`)).warnings)
	assert.Equal(t, answer{rows: []string{`{"a":"A","b":null}`, `{"a":null,"b":"B"}`}}, ask(input, fields("a=(title),b=m:title")))
}

func TestManyLeavesOutsideRecords(t *testing.T) {
	var input strings.Builder
	for n := range 20_000 {
		fmt.Fprintf(&input, "<x>%d</x>", n)
	}
	many := "<r><t>top</t>" + input.String() + "<u>near</u><i/></r>"
	assert.Equal(t, answer{rows: []string{`{"../t":"top","../u":"near"}`}}, ask(many, fields("../t,../u")))
	got := ask(many, fields("first=../x[1],last=../x[last()]"))
	assert.Equal(t, []string{`{"first":"0","last":"19999"}`}, got.rows)
	assert.Contains(t, got.warnings[0], "too much to keep")
}

func TestNoValueMovesFromADamagedRecordToItsParent(t *testing.T) {
	got := ask("<r><t>top</t><i><t>1</t></i><t>2</t></i><i><t>3</i><i><t>4</t></i></r>", fields("t,up=../t"))
	require.Len(t, got.rows, 4)
	for n, row := range got.rows {
		assert.Contains(t, row, fmt.Sprintf(`{"t":"%d","up":"top"`, n+1))
	}
	assert.Empty(t, got.warnings)
}

func TestValuesAroundRecordsAreThoseInRecords(t *testing.T) {
	for _, c := range []struct {
		element, want string
		option        xmlctx.Option
	}{
		{"<t>List<String> x</t>", "List<String> x", xmlctx.WithLeaf()},
		{"<t><String></t>", "<String>", xmlctx.WithLeaf("t")},
		{"<t>a<br>b</t>", "a<br>b", xmlctx.WithHTML("t")},
		{"<t>a<br>b", "a<br>b", xmlctx.WithHTML("t")},
		{"<t>a <b>x</b></t>", "a <b>x</b>", xmlctx.WithHTML("t")},
		{"<t><p>a</p><p>b</p></t>", "a b", xmlctx.WithText("t")},
		{"<t>PAY <ACME> LTD\n", "PAY <ACME> LTD", xmlctx.WithSGML()},
	} {
		for _, before := range []string{"\n", strings.Repeat("<x>"+strings.Repeat("y", 1000)+"</x>\n", 2500)} {
			got := ask("<r>"+before+c.element+"<i>\n"+c.element+"</i></r>", fields("t,up=../t"), c.option)
			require.Len(t, got.rows, 1)
			assert.Contains(t, got.rows[0], fmt.Sprintf(`{"t":%q,"up":%[1]q`, c.want), c.element)
		}
	}
	long := "<r><t>" + strings.Repeat("<p>"+strings.Repeat("y", 1000)+"</p>", 2500) + "</t><i/></r>"
	assert.Contains(t, strings.Join(ask(long, fields("../t"), xmlctx.WithHTML("t")).warnings, ""), "too much to keep")

	value := strings.Repeat("<p>"+strings.Repeat("y", 1000)+"</p>", 99)
	got := ask("<r>"+strings.Repeat("<t>"+value+"</t>", 35)+"<i/></r>", fields("n=count(../t[. = '"+value+"'])"), xmlctx.WithHTML("t"))
	assert.Equal(t, answer{rows: []string{`{"n":35}`}}, got)
}

func TestAncestorsInSGML(t *testing.T) {
	const input = "<r><s><cur>EUR<from><id>7<kind></from><list><start>1<end>2<i><n>a</i></list></s></r>"
	want := []string{`{"cur":"EUR","id":"7","end":"2"}`}
	assert.Equal(t, want, ask(input, fields("cur=../../cur,id=../../from/id,end=../end"), xmlctx.WithSGML()).rows)
}

func TestNestedRecordsSeeAllOfTheOuterOne(t *testing.T) {
	got := ask("<r k='1'><i><i><t>in</t></i><t>out</t></i></r>", fields("t,up=../t,k=/r/@k"), xmlctx.WithNested())
	assert.Equal(t, []string{`{"t":"out","up":null,"k":"1"}`, `{"t":"in","up":"out","k":"1"}`}, got.rows)
}

func TestRows(t *testing.T) {
	q, err := query.Compile(query.Fields("a,b,n=a * 2,is=not(b),#repairs"))
	require.NoError(t, err)
	var readers sync.WaitGroup
	for range 4 {
		readers.Go(func() {
			var got []string
			for row, err := range q.Rows(strings.NewReader("<r><i><a>1</a><a>2</a></i><i><b>&</b></i></r>")) {
				assert.NoError(t, err)
				got = append(got, strings.Join(row.Cells(), ";"), string(row.AppendJSON(nil, "b")))
			}
			const bare = `bare \"&\", want \"&amp;\"; kept as text`
			assert.Equal(t, []string{
				"1 | 2;;2;true;", `{"a":["1","2"],"b":[],"n":2,"is":true,"#repairs":null}`,
				";&;;false;1:33: " + strings.ReplaceAll(bare, `\`, ""),
				`{"a":null,"b":["&"],"n":null,"is":false,"#repairs":[{"kind":"character","line":1,"column":33,"message":"` + bare + `"}]}`,
			}, got)
		})
	}
	readers.Wait()
}

func TestAnExpressionThatCompilesCanBeEvaluated(t *testing.T) {
	steps := []string{"n", "m", "*", "@*", ".", "..", "text()", "node()", "#text", "#xml", "{urn:dc}*", "ancestor::*", "preceding::node()", "following::*", "preceding-sibling::*"}
	values := append([]string{"1", "0 div 0", "''", "#repairs", "#line", "/", "true()", "position()"}, steps...)
	forms := []string{
		"X/S", "X//S", "X[X]", "(X)", "X | X", "X = X", "X < X", "X or X", "X mod X", "-X", "sum(X)", "name(X)", "namespace-uri(X)",
		"substring(X, X)", "substring(X, X, X)", "substring-after(X, X)", "string-join(X, X)", "lang(X)", "translate(X, X, X)",
	}
	rapid.Check(t, func(t *rapid.T) {
		text := "X"
		for range rapid.IntRange(1, 5).Draw(t, "size") {
			text = strings.Replace(text, "X", rapid.SampledFrom(forms).Draw(t, "form"), 1)
		}
		for strings.ContainsAny(text, "XS") {
			text = strings.Replace(strings.Replace(text, "X", rapid.SampledFrom(values).Draw(t, "value"), 1), "S", rapid.SampledFrom(steps).Draw(t, "step"), 1)
		}
		if _, err := query.Compile(query.Fields("v=" + text)); err == nil {
			require.NoError(t, ask(strings.Replace(document, "Ann", "&", 1), fields("v="+text)).err)
		}
	})
}

func TestDoubtfulComparisonsAreWarnedOf(t *testing.T) {
	const input = `<i><iso>2024-01-05</iso><at>2024-01-05 10:00</at><mail>Tue, 05 Mar 2019 10:00:00 GMT</mail><us>1/5/2024</us>
		<ofx>20240105120000</ofx><p>1,200.50</p><p>2</p><e/><e>1</e><id>1234567890123456789</id><v>1.2.30</v></i>`
	for expression, want := range map[string]string{
		"iso = 2024-01-05":        "put a date in quotes",
		"ofx > 2024-01-05":        "put a date in quotes",
		"sum(p)":                  `such as "1,200.50"`,
		"round(p)":                `such as "1,200.50"`,
		"sum(e)":                  "where a value is empty",
		"id + 1":                  "only its first 15 digits",
		"mail >= '2024-01-01'":    `compares "Tue, 05 Mar 2019 10:00:00 GMT" with "2024-01-01"`,
		"us < '12/31/2023'":       "one form",
		"us = '2024-01-05'":       "one form",
		"at = '2024-01-05'":       "one form",
		"at > '2024-01-05T09:00'": "one form",
		"ofx >= '2024-01-01'":     "one form",
		"ofx <= 20241231":         "one form",
		"iso > '2024/01/01'":      "one form",
		"iso >= '2024', at > '2024-01', at > iso, us = '1/6/2024', v > '1.2.10', id > 20240101, ofx > '20240101000000', mail = 'x'": "",
	} {
		warnings := strings.Join(ask(input, fields(expression)).warnings, "\n")
		assert.Contains(t, warnings, want, expression)
		assert.Equal(t, want == "", warnings == "", "%s: %s", expression, warnings)
	}
}

func TestABreakIsASpaceInAResultAndNothingInXPath(t *testing.T) {
	got := ask("<r><d>1<br/>2</d><i><d>4<br/>5</d></i></r>", fields("a=d,b=d[1],c=../d,d=string(d),e=string(../d)"))
	assert.Equal(t, answer{rows: []string{`{"a":"4 5","b":"4 5","c":"1 2","d":"45","e":"12"}`}}, got)
}

func TestQueriesSeeKeysAndDroppedPrefixes(t *testing.T) {
	const input = `<r xmlns:a="u"><a:t>top</a:t><a:i a:k="1"><a:D N="x">2</a:D><D N="y z">3</D><P><k>c</k><v>4</v></P></a:i></r>`
	got := ask(input, fields(`D/x,D/y z,n=D/x * 2,old=D[@N="x"],P/c/v,c=P/c[1],../t,k=@k + 0,name(),u=namespace-uri(),a:D`),
		xmlctx.WithKey("D", "@N"), xmlctx.WithKey("P", "k"), xmlctx.WithoutPrefixes())
	const want = `{"D/x":"2","D/y z":"3","n":4,"old":"2","P/c/v":"4","c":"4","../t":"top","k":1,"name()":"i","u":"u","a:D":"2"}`
	assert.Equal(t, answer{rows: []string{want}}, got)
}

func TestEachRecordSeesItsOwnAncestors(t *testing.T) {
	const input = "<r><h>1</h><g><h>2</h><i/><h>3</h><i><i><h>x</h><i/></i></i></g><h>4</h><i/><g><i/></g><k><h>5</h><i/></k></r>"
	got := ask(input, fields("v=concat(name(..), preceding::h[1], count(../h), count(ancestor::*))"), xmlctx.WithNested())
	assert.Equal(t, strings.Fields(`{"v":"g212"} {"v":"g322"} {"v":"i303"} {"v":"ix14"} {"v":"r421"} {"v":"g402"} {"v":"k512"}`), got.rows)
}

func TestAKeyMayBeTheNameOfAChild(t *testing.T) {
	const input = `<i><P><k>k</k><v>1</v></P><P><k>v</k><v>2</v></P></i>`
	got := ask(input, fields(`P/k/v,P/v/v,a=P/k/v + P/v/v,P/k,b=P[k="k"]/v`), xmlctx.WithKey("P", "k"))
	assert.Equal(t, answer{rows: []string{`{"P/k/v":"1","P/v/v":"2","a":3,"P/k":["k","v"],"b":"1"}`}}, got)
}
