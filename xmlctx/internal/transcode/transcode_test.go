package transcode

import (
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
	"golang.org/x/text/encoding/unicode"
)

func inEncoding(t *testing.T, e encoding.Encoding, text string) string {
	t.Helper()
	saved, err := e.NewEncoder().String(text)
	require.NoError(t, err)
	return saved
}

func document(label, text string) string {
	return `<?xml version="1.0" encoding="` + label + `"?><r>` + text + "</r>\n"
}

// read also checks that the result does not depend on how the input arrives.
func read(t *testing.T, input string) (text string, notes []Note, err error) {
	t.Helper()
	for i, wrap := range []func(io.Reader) io.Reader{iotest.DataErrReader, iotest.HalfReader, iotest.OneByteReader} {
		r, _ := NewReader(wrap(strings.NewReader(input)), "", false)
		all, failure := io.ReadAll(r)
		if i == 0 {
			text, notes, err = string(all), r.TakeNotes(), failure
			continue
		}
		require.Equal(t, text, string(all))
		require.Equal(t, notes, r.TakeNotes())
	}
	return text, notes, err
}

func TestLabels(t *testing.T) {
	for want, labels := range map[encoding.Encoding]string{
		japanese.ShiftJIS:         "cp932 MS932 shift_jis SJIS windows-31j x-sjis",
		japanese.EUCJP:            "euc_jp EUC-JP",
		korean.EUCKR:              "cp949 euc_kr MS949 x-windows-949 ks_c_5601-1987",
		simplifiedchinese.GB18030: "GBK gb2312 cp936 MS936 GB_2312-80",
		traditionalchinese.Big5:   "cp950 Big5_HKSCS",
		charmap.Windows1251:       "Windows1251 Cp1251 win-1251 1251",
		charmap.Windows874:        "cp874 TIS-620",
		charmap.Macintosh:         "MacRoman mac_roman x-mac-roman macintosh",
		charmap.MacintoshCyrillic: "MacCyrillic mac_cyrillic x-mac-cyrillic",
		charmap.ISO8859_1:         "latin_1 ISO8859_1 8859-1 iso-8859-1",
		charmap.ISO8859_15:        "ISO8859_15 latin9",
		charmap.CodePage850:       "cp850 IBM850",
		charmap.CodePage866:       "cp866",
		charmap.CodePage037:       "cp037 IBM037 ebcdic-cp-us",
		charmap.CodePage1140:      "IBM01140 cp1140",
		unicode.UTF8:              "utf_8 UTF8 cp65001 utf-8-sig",
	} {
		for label := range strings.FieldsSeq(labels) {
			got, err := Lookup(label)
			assert.NoError(t, err)
			assert.Equal(t, fmt.Sprint(want), fmt.Sprint(got), label)
		}
	}
	_, err := Lookup("cp99999")
	assert.ErrorIs(t, err, ErrUnknown)
}

func TestEachDocumentHasItsEncoding(t *testing.T) {
	docs := []struct {
		encoding.Encoding
		text string
	}{
		{charmap.ISO8859_1, document("ISO-8859-1", "café")},
		{unicode.UTF8, document("UTF-8", "café")},
		{unicode.UTF8, `<?xml version="1.0"?><r>ёж</r>`},
		{charmap.Windows1251, document("cp1251", "ёж <![CDATA[</a>"+document("UTF-8", "ёж")+"]]><!--"+document("UTF-8", "")+"--> ёж")},
		{japanese.ShiftJIS, document("cp932", "表<v>"+document("UTF-8", "表")+"</v>")},
		{simplifiedchinese.GB18030, document("GBK", "中😀")},
		{unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "\uFEFF" + document("UTF-16", "é")},
		{unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "\uFEFF" + document("UTF-16", "é")},
	}
	for _, first := range docs {
		for _, second := range docs {
			text, notes, err := read(t, inEncoding(t, first, first.text)+inEncoding(t, second, second.text))
			require.NoError(t, err)
			assert.Equal(t, first.text+second.text, text)
			assert.Empty(t, notes)
		}
	}
}

func TestOFXHeaders(t *testing.T) {
	const header = "OFXHEADER:100\r\nENCODING:%s\r\nCHARSET:%s\r\n\r\n<OFX>ёж</OFX>\r\n"
	first, second := "HTTP/1.1 200 OK\r\n\r\n"+fmt.Sprintf(header, "USASCII", "1251"), fmt.Sprintf(header, "UTF-8", "1252")
	text, notes, err := read(t, inEncoding(t, charmap.Windows1251, first)+second)
	require.NoError(t, err)
	assert.Equal(t, first+second, text)
	assert.Empty(t, notes)
}

func TestEBCDIC(t *testing.T) {
	for label, want := range map[string]string{"IBM037": "ö¢|!\n", "cp500": "ö[!]\n"} {
		text, _, err := read(t, inEncoding(t, charmap.CodePage037, document(label, "ö¢|!\u0085")))
		require.NoError(t, err)
		assert.Equal(t, document(label, want), text)
	}
}

func TestWhatOverrulesADeclaration(t *testing.T) {
	for _, text := range []string{"café", "£5", "it’s", "Привет", "日本", "😀", "É" + strings.Repeat(" ", 5000) + "déjà"} {
		got, notes, _ := read(t, document("latin1", text))
		assert.Contains(t, got, strings.TrimLeft(text, "É "))
		require.NotEmpty(t, notes, text)
		assert.True(t, notes[len(notes)-1].Guess)
	}
	for _, text := range []string{"NESCAFÉ®, NESCAFÉ®, NESCAFÉ®", "Fuß» CAFÉ\u00a0", "été\u00a0»", "é\u00a0»"} {
		got, notes, _ := read(t, inEncoding(t, charmap.ISO8859_1, document("latin1", text)))
		assert.Equal(t, document("latin1", text), got)
		assert.Empty(t, notes)
	}
}

func gzipped(t *testing.T, text string) string {
	t.Helper()
	var packed strings.Builder
	zip := gzip.NewWriter(&packed)
	_, err := io.WriteString(zip, text)
	require.NoError(t, errors.Join(err, zip.Close()))
	return packed.String()
}

func TestGzipInPartsAndLayersAndWithPadding(t *testing.T) {
	text, notes, err := read(t, gzipped(t, gzipped(t, "<a>")+gzipped(t, "</a>"))+strings.Repeat("\x00", 500))
	require.NoError(t, err)
	assert.Equal(t, "<a></a>", text)
	assert.Empty(t, notes)
}

func TestOtherFormatsAreNamed(t *testing.T) {
	for input, want := range map[string]string{
		"BZh91AY&SY": "bzip2", "\x89PNG\r\n": "PNG", "RIFF....WEBP<i>": "WebP", gzipped(t, "%PDF-1.7"): "PDF",
	} {
		text, _, err := read(t, input)
		assert.Empty(t, text)
		assert.ErrorIs(t, err, ErrNotXML)
		assert.ErrorContains(t, err, want)
	}
}
