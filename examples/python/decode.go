package python

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"

	"github.com/atoll-peg/atoll/peg"
)

// codingLine matches a declaration in the first line, or in the second if the first has no code.
var codingLine = regexp.MustCompile(`\A(?:[ \t\f]*(?:#[^\r\n]*)?(?:\r\n?|\n))??[ \t\f]*#[^\r\n]*?coding[:=][ \t]*([-\w.]+)`)

const byteOrderMark = "\uFEFF"

// Decode returns the text of a source file, which is UTF-8 unless it declares another encoding in
// a comment such as "# coding: latin-1". It knows the encodings of golang.org/x/text, which
// are the common ones. The error is a [*peg.Error] about file.
func Decode(file string, data []byte) (string, error) {
	source := string(data)
	if at := strings.IndexByte(source, 0); at >= 0 {
		return "", peg.NewError(file, source, at, errors.New("source code cannot have a NUL byte"))
	}
	unmarked := strings.TrimPrefix(source, byteOrderMark)
	found := codingLine.FindStringSubmatchIndex(unmarked)
	if found == nil {
		return source, nil
	}
	declared := unmarked[found[2]:found[3]]
	refuse := func(format string) error {
		return peg.NewError(file, source, len(source)-len(unmarked)+found[2], fmt.Errorf(format, declared))
	}
	name := strings.ReplaceAll(strings.ToLower(declared), "_", "-")
	if isVariantOf(name, "utf-8") {
		return source, nil
	}
	if len(unmarked) < len(source) {
		return "", refuse(`after a byte-order mark the encoding must be "utf-8", not %.100q`)
	}
	charset := encodingNamed(name)
	if charset == nil {
		return "", refuse("unknown encoding %.100q")
	}
	decoded, err := charset.NewDecoder().Bytes(data)
	if err != nil || lostBytes(charset, data, decoded) {
		return "", refuse("the file has bytes that are not valid in %.100q")
	}
	return string(decoded), nil
}

// lostBytes reports whether a decoder has put U+FFFD in place of bytes that it could not read.
func lostBytes(charset encoding.Encoding, data, decoded []byte) bool {
	if !bytes.ContainsRune(decoded, utf8.RuneError) {
		return false
	}
	again, err := charset.NewEncoder().Bytes(decoded)
	return err != nil || !bytes.Equal(again, data)
}

// isVariantOf allows for the suffixes that Emacs adds, as in "utf-8-unix".
func isVariantOf(name, base string) bool { return strings.HasPrefix(name+"-", base+"-") }

// ianaSpelling turns Python's own names for encodings into registered ones.
var ianaSpelling = strings.NewReplacer(
	"iso8859", "iso-8859", "latin-", "latin", "cp125", "windows-125", "cp874", "windows-874", "cp932", "shift_jis",
	"cp936", "gbk", "cp949", "euc-kr", "cp950", "big5", "eucjp", "euc-jp", "euckr", "euc-kr", "iso2022", "iso-2022",
	"mac-roman", "macintosh", "macroman", "macintosh", "mac-cyrillic", "x-mac-cyrillic", "utf8", "utf-8", "cp858", "ibm00858")

func encodingNamed(name string) encoding.Encoding {
	switch {
	case isVariantOf(name, "latin-1"), isVariantOf(name, "iso-8859-1"), isVariantOf(name, "iso-latin-1"), name == "latin":
		return charmap.ISO8859_1
	case name == "ascii":
		name = "us-ascii"
	case name == "utf", name == "u8":
		name = "utf-8"
	}
	name = ianaSpelling.Replace(strings.Join(strings.FieldsFunc(name, func(r rune) bool { return r == '-' }), "-"))
	// The web's index comes second because it takes Latin-1 and ASCII to mean Windows-1252.
	if charset, _ := ianaindex.IANA.Encoding(name); charset != nil {
		return charset
	}
	charset, _ := htmlindex.Get(name)
	return charset
}
