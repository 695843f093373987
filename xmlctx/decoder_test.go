package xmlctx_test

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/xmlctx"
)

func TestADecoderReadsIntactInputAsTheStandardOneDoes(t *testing.T) {
	const input = "\uFEFF<?xml version='1.0' encoding='utf-8'?>\r\n<!DOCTYPE r>\n<r  k='a\nb'><!--c--><i><![CDATA[<]]>&#65;</i><i/></r >\n"
	standard, tolerant := xml.NewDecoder(strings.NewReader(input)), xmlctx.NewDecoder(strings.NewReader(input))
	for {
		want, wantErr := standard.Token()
		got, err := tolerant.Token()
		require.Equal(t, wantErr, err)
		require.Equal(t, want, got)
		require.Equal(t, standard.InputOffset(), tolerant.InputOffset())
		if err != nil {
			return
		}
	}
}

func TestADecoderKeepsTheLinesOfDamagedInput(t *testing.T) {
	decoder := xmlctx.NewDecoder(strings.NewReader("<r a=1\n b=2>\n<i>R&D\n<j>2</j></x\n>\n<last/></r>"))
	for {
		token, err := decoder.Token()
		require.NoError(t, err)
		if start, ok := token.(xml.StartElement); ok && start.Name.Local == "last" {
			line, _ := decoder.InputPos()
			assert.Equal(t, 6, line)
			return
		}
	}
}

func TestEntitiesAddNoLines(t *testing.T) {
	const doctype = "<!DOCTYPE r [<!ENTITY e 'a\nb'><!ENTITY m '<b>\n</b>'>]>\n"
	for _, body := range []string{"<r>&e;&e;\n<z/></r>", "<r>&m;\n<z/></r>", "<r><i>&e;<a\n/><z/>&#10;</i></r>"} {
		decoder := xmlctx.NewDecoder(strings.NewReader(doctype + body))
		for name := ""; name != "z"; {
			token, err := decoder.Token()
			require.NoError(t, err)
			if start, ok := token.(xml.StartElement); ok {
				name = start.Name.Local
			}
		}
		line, _ := decoder.InputPos()
		assert.Equal(t, 5, line, body)
	}
}

func TestADecoderKnowsEntitiesAndEncodings(t *testing.T) {
	decoder := xmlctx.NewDecoder(strings.NewReader(
		`<?xml version="1.1" encoding="latin1"?><!DOCTYPE r [<!ENTITY own "x"><!ATTLIST a k CDATA "v">]>` + "<r><a>&own;&given;\xe9</a><b>&given; & &nbsp;</b></r>"))
	decoder.Entity = map[string]string{"given": "<y>", "nbsp": "_"}
	type value struct {
		K    string `xml:"k,attr"`
		Text string `xml:",chardata"`
	}
	var got struct {
		Values []value `xml:",any"`
	}
	require.NoError(t, decoder.Decode(&got))
	assert.Equal(t, []value{{"v", "x<y>é"}, {"", "<y> & _"}}, got.Values)
}

// decoders are the two ways to get an *xml.Decoder.
var decoders = map[string]func(io.Reader, ...xmlctx.Option) *xml.Decoder{
	"NewDecoder": xmlctx.NewDecoder,
	"NewTokenReader": func(r io.Reader, options ...xmlctx.Option) *xml.Decoder {
		return xml.NewTokenDecoder(xmlctx.NewTokenReader(r, options...))
	},
}

// tagsOf lists the tags that a decoder gives, up to its error or a count.
func tagsOf(decoder *xml.Decoder, count int) (tags []string, err error) {
	for len(tags) != count && err == nil {
		var token xml.Token
		switch token, err = decoder.Token(); tag := token.(type) {
		case xml.StartElement:
			tags = append(tags, tag.Name.Local)
		case xml.EndElement:
			tags = append(tags, "/"+tag.Name.Local)
		}
	}
	return tags, err
}

func TestWhatCameBeforeAnErrorInReadingIsPassedOn(t *testing.T) {
	lost := fmt.Errorf("connection lost: %w", io.EOF)
	cut := func() io.Reader {
		return io.MultiReader(strings.NewReader("<r><i>1</i><i>&</i><i><a>2</a><b k="), iotest.ErrReader(lost))
	}
	for name, open := range decoders {
		tags, err := tagsOf(open(cut()), -1)
		assert.Equal(t, []string{"r", "i", "/i", "i", "/i", "i", "a", "/a"}, tags, name)
		assert.Same(t, lost, err, name)
	}
	var out strings.Builder
	assert.Same(t, lost, xmlctx.Mend(&out, cut()))
	assert.Equal(t, "<r><i>1</i><i>&amp;</i><i><a>2</a>", out.String())

	got := extractFrom(cut(), byI)
	assert.Equal(t, []string{`{"#text":"1"}`, `{"#text":"&"}`}, got.records)
	assert.Equal(t, lost.Error(), got.err)
}

func TestADroppedDecoderIsStoppedFromAnyThread(t *testing.T) {
	long := "<r>" + strings.Repeat("<i>1</i>", 300_000)
	for _, open := range decoders {
		source, collected := strings.NewReader(long), make(chan struct{})
		runtime.AddCleanup(source, func(done chan struct{}) { close(done) }, collected)
		runtime.LockOSThread()
		_, err := open(source, byI).Token()
		runtime.UnlockOSThread()
		require.NoError(t, err)
		for waiting := true; waiting; runtime.GC() {
			select {
			case <-collected: // so its goroutine has ended
				waiting = false
			default:
			}
		}
	}
}

func TestDecodeGivesWhatIsIntactAsItIsWritten(t *testing.T) {
	const content = "<![CDATA[<p>]]><!--c--><b  k='v'></b>"
	type value struct {
		Inner   string `xml:",innerxml"`
		Comment string `xml:",comment"`
	}
	for _, input := range []string{"<i><a>" + content + "</a></i>", "<i>&<a>" + content + "</a></i>", "<!DOCTYPE i [<!ENTITY e 'x'>]><i>&e;<a>" + content + "</a></i>"} {
		var got struct {
			A value `xml:"a"`
		}
		require.NoError(t, onlyRecord(t, input).Decode(&got))
		assert.Equal(t, value{content, "c"}, got.A, input)
	}
}

func TestDecodeKeepsWhatMarkupCannotHold(t *testing.T) {
	var got struct {
		Text  string `xml:"a"`
		First string `xml:"1st"`
	}
	require.NoError(t, onlyRecord(t, "<i><a>\x1b[0m</a><1st>x</1st></i>").Decode(&got))
	assert.Equal(t, "\x1b[0m", got.Text)
	assert.Equal(t, "x", got.First)
}

func TestAutoClose(t *testing.T) {
	tokens := func(d *xml.Decoder) (all []xml.Token) {
		d.Strict, d.AutoClose, d.Entity = false, xml.HTMLAutoClose, xml.HTMLEntity
		for token, err := d.Token(); !errors.Is(err, io.EOF); token, err = d.Token() {
			require.NoError(t, err)
			all = append(all, xml.CopyToken(token))
		}
		return all
	}
	for _, input := range []string{
		`<p>a<br>b<img src="x">c</p>`, `<d><p>a&nbsp;<BR>b</p><p><input name=x><hr></hr><br/></p></d>`,
		"<html><head><meta\ncharset='x'><link rel='y'><title>t</title></head></html>",
	} {
		assert.Equal(t, tokens(xml.NewDecoder(strings.NewReader(input))), tokens(xmlctx.NewDecoder(strings.NewReader(input))), input)
	}
}

func TestInnerXMLChangesNoOtherField(t *testing.T) {
	type child struct {
		Text  string `xml:",chardata"`
		Inner []byte `xml:",innerxml"`
	}
	var flat struct {
		A     string `xml:"a"`
		First string `xml:"1st"`
		Inner string `xml:",innerxml"`
	}
	var nested struct {
		A     []*child `xml:"a"`
		Inner string   `xml:",innerxml"`
	}
	record := onlyRecord(t, "<i><a>x\x01</a><1st>y</1st></i>")
	require.NoError(t, record.Decode(&flat))
	require.NoError(t, record.Decode(&nested))
	const inner = "<a>x␁</a><_1st>y</_1st>"
	assert.Equal(t, []string{"x\x01", "y", inner, inner}, []string{flat.A, flat.First, flat.Inner, nested.Inner})
	assert.Equal(t, []*child{{"x\x01", []byte("x␁")}}, nested.A)
}
