package guess

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestRecord(t *testing.T) {
	for sample, want := range map[string]string{
		"<d><my row><a>1</a></my row><my row><a>2</a></my row></d>": "my row true",
		"<r><st\xfcck n='1'/><st\xfcck n='2'/></r>":                 "stück true",
		"<feed><title>t</title><entry><id>1</id></entry></feed>":    "entry false",
		"no tags": " false",
	} {
		name, repeated := Record(sample)
		assert.Equal(t, want, fmt.Sprint(name, " ", repeated))
	}
}

func TestFormatsAndShapes(t *testing.T) {
	const properties = "<properties><property name='a' value='1'/><property name='b' value='2'/></properties>"
	author := strings.Repeat("<author><first>Ann</first><last>Lee</last></author>", 6)
	for sample, want := range map[string]string{
		"<testsuite>" + properties + "<testcase name='t'/></testsuite>":                       "testcase false",
		"<testsuite>" + properties:                                                            "testsuite false",
		"<testsuites><testsuite name='a'/><testsuite name='b'/></testsuites>":                 "testsuite true",
		"<b>Warning</b><br><rss><item><d><p>a</p><p>b</p><p>c</p></d></item></rss>":           "item false",
		"<OFX><STATUS><CODE>0</STATUS><STATUS><CODE>0</STATUS><STMTTRN><NAME>a</STMTTRN>":     "STMTTRN false",
		"<Document><BkToCstmrStmt><Bal><A/></Bal><Bal><A/></Bal><Ntry><A/></Ntry>":            "Ntry false",
		"<D><xs:schema><xs:element n='a'/><xs:element n='b'/></xs:schema><T><a>1</a></T></D>": "T false",
		"<xs:schema><xs:element n='a'/><xs:element n='b'/></xs:schema>":                       "xs:element true",
		"<w:document><w:body><w:p><w:r><w:t>a</w:t></w:r><w:r><w:t>b</w:t></w:r></w:p>":       "w:p false",
		"<office:document><s:style n='a'/><s:style n='b'/><office:spreadsheet><t:table-row>":  "t:table-row false",
		"<feed><n v='1'/><n v='2'/></feed>":                                                   "n true",
		"<x>" + strings.Repeat("<book><id>1</id><year>2</year>"+author+"</book>", 3):          "book true",
		"<x>" + strings.Repeat("<team name='a'>"+author+"</team>", 3):                         "author true",
		"<x>" + strings.Repeat("<t>"+strings.Repeat("<v name='a'>1</v>", 9)+"</t>", 3):        "t true",
		"<parties><party><name>a</name><tel>1</tel><tel>2</tel></party></parties>":            "party false",
		"<x><n k='1'>a <ref k='1'/> b <ref k='2'/> c <ref k='3'/></n><n k='2'>d</n></x>":      "n true",
		"I will look.\n<tool_call><name>ls</name><arg>-l</arg><arg>/tmp</arg></tool_call>":    "tool_call false",
	} {
		name, repeated := Record(sample)
		assert.Equal(t, want, fmt.Sprint(name, " ", repeated), sample)
	}
}
