package xmlctx_test

import (
	"encoding/xml"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/xmlctx"
)

const product = `<r xmlns="urn:r" xmlns:g="http://example.org/g">
<i id="7" g:kind="tool">own <name>A <b>big</b> saw</name>
  <g:price currency="EUR">5</g:price><g:price currency="USD">6</g:price>
  <size xmlns:g="urn:other"><g:width>3</g:width></size>
</i></r>`

func TestPaths(t *testing.T) {
	record := onlyRecord(t, product)
	for path, want := range map[string][]string{
		"@id":                           {"7"},
		"@kind":                         {"tool"},
		"@{http://example.org/g}kind":   {"tool"},
		"#text":                         {"own"},
		"name":                          {"A big saw"},
		"name/#text":                    {"A  saw"},
		"./name/b":                      {"big"},
		"g:price":                       {"5", "6"},
		"price/@currency":               {"EUR", "USD"},
		"{http://example.org/g}price":   {"5", "6"},
		"*/{urn:other}width":            {"3"},
		"*/{http://example.org/g}width": nil,
		"missing/@id":                   nil,
	} {
		assert.Equal(t, want, slices.Collect(record.Values(path)), path)
	}
	assert.Empty(t, record.Value("missing"))
}

func TestElements(t *testing.T) {
	record := onlyRecord(t, product)
	assert.Equal(t, map[string]string{"id": "7", "g:kind": "tool"}, maps.Collect(record.Attrs()))
	var got []string
	for child := range record.Children() {
		got = append(got, child.Position().String()+" "+child.Name()+" "+child.Resolve(child.Name()).Space)
	}
	assert.Equal(t, []string{
		"2:29 name urn:r", "3:3 g:price http://example.org/g", "3:38 g:price http://example.org/g", "4:3 size urn:r",
	}, got)
}

func TestDecodeAgreesWithTheStandardLibrary(t *testing.T) {
	type item struct {
		XMLName xml.Name
		ID      int       `xml:"id,attr"`
		Prices  []float64 `xml:"http://example.org/g price"`
		Width   int       `xml:"size>width"`
		Own     string    `xml:",chardata"`
	}
	var want struct {
		Item item `xml:"i"`
	}
	require.NoError(t, xml.Unmarshal([]byte(product), &want))
	var got item
	require.NoError(t, onlyRecord(t, product).Decode(&got))
	assert.Equal(t, want.Item, got)
}

func TestDecodeFillsInnerXMLWithWhatIsMended(t *testing.T) {
	var got struct {
		Inner string `xml:",innerxml"`
	}
	require.NoError(t, onlyRecord(t, "<i><a>x & y</i>").Decode(&got))
	assert.Equal(t, "<a>x &amp; y</a>", got.Inner)
}

func TestAValueThatDoesNotFitIsAnErrorWithItsPlace(t *testing.T) {
	var got struct {
		ID    uint8 `xml:"id,attr"`
		Count int   `xml:"count"`
	}
	var messages []string
	for record, err := range xmlctx.Records(strings.NewReader("<r><i>\n <count>many</count><more/></i>\n<i id='300'/></r>"), byI, xmlctx.WithFile("f")) {
		require.NoError(t, err)
		messages = append(messages, peg.Describe(record.Decode(&got)))
	}
	assert.Equal(t, []string{
		`f:2:2: in <count>: got "many", want an integer: invalid syntax`,
		`f:3:1: in the attribute id of <i>: got "300", want an integer without a sign: value out of range`,
	}, messages)
}
