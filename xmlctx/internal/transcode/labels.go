package transcode

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

var (
	utf16LE = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	utf16BE = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	utf32LE = utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	utf32BE = utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)

	// ascii stands for a name that Lookup knows, and has no decoder of its own.
	ascii = encoding.Nop
)

// aliases has what Python, Java and Windows write, and the indexes of IANA and HTML do not know.
// Names have no punctuation here, and a number stands for a code page.
var aliases = []struct {
	encoding encoding.Encoding
	names    string
}{
	{unicode.UTF8, "utf8 utf8sig utf8bom utf8n utf8mb3 utf8mb4 al32utf8 u8 cesu8 65001"},
	{ascii, "ascii usascii 646 ansix341968 20127"},
	{utf16LE, "utf16 utf16le utf16lebom ucs2 ucs2le iso10646ucs2 unicode unicodelittle unicodelittleunmarked 1200"},
	{utf16BE, "utf16be ucs2be unicodebig unicodebigunmarked unicodefffe bigendianunicode 1201"},
	{utf32LE, "utf32 utf32le ucs4 iso10646ucs4 12000"},
	{utf32BE, "utf32be 12001"},
	{japanese.ShiftJIS, "shiftjis sjis windows31j mskanji pck 932 943"},
	{japanese.EUCJP, "eucjp ujis eucjpms eucjplinux eucjpopen 20932 51932"},
	{japanese.ISO2022JP, "iso2022jp jis 50220 50221"},
	{korean.EUCKR, "euckr uhc ksc5601 ksc56011987 ksx1001 949 51949"},
	{simplifiedchinese.GB18030, "gb18030 gbk gb2312 euccn 936 54936"},
	{simplifiedchinese.HZGB2312, "hz hzgb2312 52936"},
	{traditionalchinese.Big5, "big5 big5hkscs big5tw ms950hkscs 950"},
	{charmap.Windows874, "tis620 iso885911 874"},
	{charmap.Windows1252, "ansi"},
	{charmap.Macintosh, "macroman 10000"},
	{charmap.MacintoshCyrillic, "maccyrillic macukraine macukrainian 10007"},
	{charmap.KOI8R, "koi8r 878 20866"},
	{charmap.KOI8U, "koi8u 21866"},
	{charmap.ISO8859_1, "latin 28591"},
	{charmap.ISO8859_2, "28592"},
	{charmap.ISO8859_5, "28595"},
	{charmap.ISO8859_7, "28597"},
	{charmap.ISO8859_9, "28599"},
	{charmap.ISO8859_13, "latin7"},
	{charmap.ISO8859_15, "latin9 latin0 iso885915fdis 28605"},
	{charmap.ISO8859_16, "iso885916"},
	{charmap.CodePage858, "858"},
	{charmap.CodePage037, "ebcdic 37"},
	{charmap.CodePage1047, "1047"},
	{charmap.CodePage1140, "1140"},
	{codePage500, "ebcdiccpbe ebcdiccpch 500"},
}

// windowsSupersets have printable characters where these have control characters that nobody means.
var windowsSupersets = map[encoding.Encoding]encoding.Encoding{
	charmap.ISO8859_1: charmap.Windows1252,
	charmap.ISO8859_9: charmap.Windows1254,
}

// ErrUnknown is the cause of the error from Lookup.
var ErrUnknown = errors.New("unknown encoding")

var (
	punctuation = strings.NewReplacer("-", "", "_", "", " ", "", ".", "")
	codePage    = regexp.MustCompile(`^(?:cp|ms|mswin|win|windows|ibm|dos|ansi)?0*(\d+)$`)
	isoPart     = regexp.MustCompile(`^(?:iso)?8859(\d+)$`)
)

// Lookup returns the encoding with a name.
func Lookup(name string) (encoding.Encoding, error) {
	if strings.EqualFold(name, "UTF-8") {
		return unicode.UTF8, nil
	}
	bare := punctuation.Replace(strings.TrimPrefix(strings.ToLower(name), "x-"))
	spellings := []string{name, bare}
	if part := isoPart.FindStringSubmatch(bare); part != nil {
		spellings = append(spellings, "iso-8859-"+part[1])
	} else if page := codePage.FindStringSubmatch(bare); page != nil {
		bare, spellings = page[1], append(spellings, "windows-"+page[1], "ibm"+page[1])
	}
	for _, alias := range aliases {
		if strings.Contains(" "+alias.names+" ", " "+bare+" ") {
			return alias.encoding, nil
		}
	}
	// IANA comes first, because HTML takes some names for others.
	for _, index := range []func(string) (encoding.Encoding, error){ianaindex.IANA.Encoding, htmlindex.Get} {
		for _, spelling := range spellings {
			if found, _ := index(spelling); found == simplifiedchinese.GBK {
				return simplifiedchinese.GB18030, nil // what is saved under the older name often needs the newer
			} else if found != nil && found != encoding.Replacement {
				return found, nil
			}
		}
	}
	return nil, fmt.Errorf("%w %q", ErrUnknown, syntax.Clip(name))
}

// unitSize returns the bytes that an encoding takes for an ASCII character.
func unitSize(e encoding.Encoding) int {
	switch e {
	case utf16LE, utf16BE:
		return 2
	case utf32LE, utf32BE:
		return 4
	default:
		return 1
	}
}

func isMadeOfASCII(e encoding.Encoding) bool {
	return e == japanese.ISO2022JP || e == simplifiedchinese.HZGB2312
}
