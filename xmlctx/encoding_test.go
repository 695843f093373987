package xmlctx_test

import (
	"bytes"
	"compress/gzip"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/atoll-peg/atoll/xmlctx"
)

func saved(t *testing.T, in encoding.Encoding, declared, text string) string {
	t.Helper()
	if declared != "" {
		declared = `<?xml version="1.0" encoding="` + declared + `"?>`
	}
	file, err := in.NewEncoder().String(declared + "<r>\r\n<i>" + text + "</i></r>")
	require.NoError(t, err)
	return file
}

func TestEncodings(t *testing.T) {
	little, big := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	for name, tc := range map[string]struct {
		in             encoding.Encoding
		declared, text string
		wrong          bool
	}{
		"UTF-8 with a mark":        {unicode.UTF8BOM, "", "é😀", false},
		"UTF-16 with a mark":       {little, "UTF-16", "é😀", false},
		"UTF-16 without":           {big, "", "é😀", false},
		"UTF-32":                   {utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), "", "é😀", false},
		"Latin-1":                  {charmap.ISO8859_1, "iso-8859-1", "é", false},
		"Cyrillic":                 {charmap.Windows1251, "windows-1251", "ёж", false},
		"Shift JIS":                {japanese.ShiftJIS, "Shift_JIS", "表", false},
		"ISO-2022":                 {japanese.ISO2022JP, "ISO-2022-JP", "表", false},
		"UTF-16 said to be UTF-8":  {little, "UTF-8", "é", true},
		"UTF-8 said to be UTF-16":  {unicode.UTF8, "UTF-16", "é", true},
		"UTF-8 said to be Latin-1": {unicode.UTF8, "ISO-8859-1", "é€", true},
		"1252 said to be Latin-1":  {charmap.Windows1252, "ISO-8859-1", "é€", true},
		"an unknown name":          {unicode.UTF8, "klingon", "é", true},
	} {
		t.Run(name, func(t *testing.T) {
			file := saved(t, tc.in, tc.declared, tc.text)
			got := extract(t, file, byI)
			requireRecords(t, got, `{"#text":"`+tc.text+`"}`)
			assert.Equal(t, tc.wrong, len(got.outside) > 0, got.outside)

			mended, _, err := mend(file)
			require.NoError(t, err)
			requireRecords(t, extract(t, mended, byI, xmlctx.WithStrict()), got.records...)
		})
	}
}

func TestAPlaceCountsCharactersInAnyEncoding(t *testing.T) {
	got := extract(t, saved(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "", "é😀&"), byI)
	assert.Equal(t, "2:6", got.repairs[0][0].Position.String())
}

func TestANamedEncodingOverrules(t *testing.T) {
	file := saved(t, charmap.KOI8R, "UTF-8", "ёж")
	requireRecords(t, extract(t, file, byI, xmlctx.WithEncoding("koi8-r")), `{"#text":"ёж"}`)
	assert.Equal(t, `unknown encoding "klingon"`, extract(t, file, xmlctx.WithEncoding("klingon")).err)
}

func TestGzip(t *testing.T) {
	var packed bytes.Buffer
	zip := gzip.NewWriter(&packed)
	_, err := zip.Write([]byte("<r>" + strings.Repeat("<i>1</i>", 3) + "</r>"))
	require.NoError(t, err)
	require.NoError(t, zip.Close())

	const one = `{"#text":"1"}`
	whole, cut := extract(t, packed.String(), byI), extract(t, packed.String()[:packed.Len()-4], byI)
	requireRecords(t, whole, one, one, one)
	assert.Empty(t, whole.outside)
	requireRecords(t, cut, one, one, one)
	require.Len(t, cut.outside, 1)
	assert.Equal(t, xmlctx.DataLoss, cut.outside[0].Kind)
}

func TestAnUndecodableCharacterIsToldFromAGenuineReplacement(t *testing.T) {
	file := saved(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "", "\uFFFD\uFD41\u00FF?x\uFFFD")
	got := extract(t, strings.Replace(file, "?\x00", "\x00\xD8", 1), byI)
	requireRecords(t, got, "{\"#text\":\"\uFFFD\uFD41\u00FF\uFFFDx\uFFFD\"}")
	require.Len(t, got.repairs[0], 1)
	assert.Equal(t, "2:7", got.repairs[0][0].Position.String())
}

func TestADeclarationInMarkdownChangesNoEncoding(t *testing.T) {
	for _, code := range []string{"`<?xml version='1.0' encoding='Shift_JIS'?>`", "```xml\n<?xml version='1.0' encoding='ISO-8859-1'?>\n<a/>\n```"} {
		requireRecords(t, extract(t, "Write\n"+code+"\n<i>é</i>", byI, xmlctx.WithMarkdown()), `{"#text":"é"}`)
	}
}
