package transcode

import (
	"bytes"
	"regexp"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// This file reads what the start of a document says about its encoding.

const (
	sniffSize = 4
	utf8Mark  = "\uFEFF"
	ofxStart  = "OFXHEADER:"
	// maxHeader is how long a declaration or an OFX header may be, in characters.
	maxHeader = 1024
)

// sniff knows Unicode by a byte-order mark or by zero bytes, and EBCDIC by a first tag.
func sniff(first []byte) encoding.Encoding {
	var b [sniffSize]byte
	switch size := copy(b[:], first); {
	case bytes.HasPrefix(first, []byte(utf8Mark)):
		return unicode.UTF8
	case size < sniffSize:
		return nil
	case b[2] == 0 && b[3] == 0 && (b[0] == 0xFF && b[1] == 0xFE || b[0] != 0 && b[1] == 0):
		return utf32LE
	case b[0] == 0 && b[1] == 0 && (b[2] == 0xFE && b[3] == 0xFF || b[2] == 0 && b[3] != 0):
		return utf32BE
	case b[0] == 0xFF && b[1] == 0xFE, b[0] != 0 && b[1] == 0 && (b[3] == 0 || b[0] == '<'):
		return utf16LE
	case b[0] == 0xFE && b[1] == 0xFF, b[0] == 0 && b[1] != 0 && (b[2] == 0 || b[1] == '<'):
		return utf16BE
	case string(b[:]) == "\x4c\x6f\xa7\x94": // "<?xm"
		return charmap.CodePage037
	default:
		return nil
	}
}

var (
	encodingName = regexp.MustCompile(`(?i)\sencoding\s*=\s*(?:\\?["']|“|”)?\s*([^\s"'?<>\\”]+)`)
	ofxEncoding  = regexp.MustCompile(`ENCODING:\s*(UTF-?8|UNICODE)`)
	ofxCharset   = regexp.MustCompile(`CHARSET: *([\w-]+?)(?:[^\w-]|COMPRESSION|$)`)
)

// headerOf returns the declaration or the OFX header with which a document starts, if any.
func headerOf(in *peeker, shown encoding.Encoding) string {
	text := func(size int) (_ string, more bool) {
		held := in.peek(size)
		held, more = held[:min(len(held), size)], len(held) >= size
		if shown != nil && shown != unicode.UTF8 {
			held, _ = shown.NewDecoder().Bytes(held)
		}
		return strings.TrimPrefix(string(held), utf8Mark), more
	}
	const usual = 64
	unit := unitSize(shown)
	for size := max(min(len(in.held), usual*unit)/unit, 1) * unit; ; size = max(size+unit, min(len(in.held), 2*size)/unit*unit) {
		head, more := text(size)
		closer := byte('>')
		if mayStart(head, ofxStart) {
			closer = '<'
		} else if !mayStart(head, "<?xml") {
			return ""
		}
		if end := strings.IndexByte(head, closer); end >= 0 {
			return head[:end+1]
		}
		if !more || size >= maxHeader*unit {
			return head
		}
	}
}

func mayStart(text, start string) bool {
	size := min(len(text), len(start))
	return strings.EqualFold(text[:size], start[:size])
}

func labelIn(header string) string {
	if strings.Contains(header, ` encoding="UTF-8"`) { // the usual one costs a short document nothing
		return "UTF-8"
	}
	pattern := encodingName
	if strings.HasPrefix(header, ofxStart) {
		pattern = ofxCharset
		if ofxEncoding.MatchString(header) {
			return ""
		}
	}
	if found := pattern.FindStringSubmatch(header); found != nil && found[1] != "NONE" {
		return strings.ToValidUTF8(found[1], "?")
	}
	return ""
}
