// Package transcode turns the bytes of an XML file, compressed or not, into UTF-8.
//
// Input that is meant to be UTF-8 passes unchanged, with its bad bytes. In other encodings, what
// cannot be decoded becomes one bad byte. Either way the scanner finds the place and reports it.
package transcode

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"

	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// Reader yields UTF-8.
type Reader struct {
	io.Reader
	// Faults is what has been found wrong with the declared encoding so far.
	Faults []scan.Fault
	// Truncated says that the input has ended in the middle of compressed data.
	Truncated bool
}

var (
	utf16LE = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	utf16BE = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	utf32LE = utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	utf32BE = utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)

	// ascii stands for a name that Lookup knows, and has no decoder of its own.
	ascii = encoding.Nop

	unicodeNames = map[string]encoding.Encoding{
		"utf8": unicode.UTF8, "utf8sig": unicode.UTF8, "ascii": ascii, "usascii": ascii,
		"utf16": utf16LE, "utf16le": utf16LE, "utf16be": utf16BE, "ucs2": utf16LE, "iso10646ucs2": utf16LE, "unicode": utf16LE,
		"utf32": utf32LE, "utf32le": utf32LE, "utf32be": utf32BE, "ucs4": utf32LE, "iso10646ucs4": utf32LE,
	}
	punctuation = strings.NewReplacer("-", "", "_", "", " ", "")
)

// ErrUnknown is the cause of the error from Lookup.
var ErrUnknown = errors.New("unknown encoding")

// Lookup returns the encoding with a name.
func Lookup(name string) (encoding.Encoding, error) {
	bare := punctuation.Replace(strings.ToLower(name))
	if found := unicodeNames[bare]; found != nil {
		return found, nil
	}
	for _, spelling := range []string{name, bare} {
		if found, _ := ianaindex.IANA.Encoding(spelling); found != nil {
			return found, nil
		}
		if found, _ := htmlindex.Get(spelling); found != nil && found != encoding.Replacement {
			return found, nil
		}
	}
	return nil, fmt.Errorf("%w %q", ErrUnknown, scan.Clip(name))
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

// Open detects the encoding of src, unless one is named. If literal is set, it takes a
// declaration at its word wherever the bytes allow that.
func Open(src io.Reader, name string, literal bool) (*Reader, error) {
	r := new(Reader)
	in := bufio.NewReader(&sticky{src: src})
	if magic, _ := in.Peek(2); string(magic) == "\x1f\x8b" {
		in = bufio.NewReader(&sticky{src: &unzipper{src: in, truncated: &r.Truncated}})
	}
	actual := sniff(in)
	if name != "" {
		named, err := Lookup(name)
		if err != nil {
			return nil, err
		}
		if unitSize(named) > 1 && unitSize(named) == unitSize(actual) && !strings.HasSuffix(strings.ToLower(name), "e") {
			named = actual // the name leaves the byte order open
		}
		r.Reader = decode(in, named)
		return r, nil
	}
	if actual != nil {
		in = bufio.NewReader(decode(in, actual))
	}
	r.Reader = in
	if name = declaredEncoding(in); name != "" {
		r.follow(in, name, actual, literal)
	}
	return r, nil
}

// follow obeys a declaration, unless the first bytes have shown an actual encoding.
func (r *Reader) follow(in *bufio.Reader, name string, actual encoding.Encoding, literal bool) {
	declared, err := Lookup(name)
	wrong := "the input is not in the declared encoding " + scan.Clip(name)
	switch {
	case actual != nil:
		if declared != actual && (unitSize(actual) == 1 || unitSize(declared) != unitSize(actual)) && (declared != ascii || actual != unicode.UTF8) {
			r.complain(wrong, "read as its first bytes show", false)
		}
	case err != nil:
		r.complain(err.Error(), "read as UTF-8", false)
	case unitSize(declared) > 1:
		r.complain(wrong, "read as UTF-8", false)
	case declared == unicode.UTF8:
	case literal && declared != ascii:
		r.Reader = decode(in, declared)
	default:
		if strings.Contains(name, "2022") || strings.HasPrefix(strings.ToUpper(name), "HZ") {
			r.Reader = decode(in, declared) // its characters are made of ASCII bytes
			return
		}
		r.Reader = &doubter{in: in, declared: declared, wrong: wrong, owner: r}
	}
}

func (r *Reader) complain(problem, remedy string, legal bool) {
	r.Faults = append(r.Faults, scan.Fault{Problem: problem, Remedy: remedy, Legal: legal})
}

// sniff knows Unicode by a byte-order mark, or by the zero bytes of the first characters.
func sniff(in *bufio.Reader) encoding.Encoding {
	first, _ := in.Peek(4)
	var b [4]byte
	switch size := copy(b[:], first); {
	case bytes.HasPrefix(first, []byte("\uFEFF")):
		return unicode.UTF8
	case size < 4:
		return nil
	case b[2] == 0 && b[3] == 0 && (b[0] == 0xFF && b[1] == 0xFE || b[0] != 0 && b[1] == 0):
		return utf32LE
	case b[0] == 0 && b[1] == 0 && (b[2] == 0xFE && b[3] == 0xFF || b[2] == 0 && b[3] != 0):
		return utf32BE
	case b[0] == 0xFF && b[1] == 0xFE, b[0] != 0 && b[1] == 0 && (b[3] == 0 || b[0] == '<'):
		return utf16LE
	case b[0] == 0xFE && b[1] == 0xFF, b[0] == 0 && b[1] != 0 && (b[2] == 0 || b[1] == '<'):
		return utf16BE
	default:
		return nil
	}
}

var encodingName = regexp.MustCompile(`(?i)<\?xml\s[^<>]*encoding\s*=\s*["']?([^\s"'?<>]+)`)

// declaredEncoding reads up to the end of the first tag, or of the declaration if junk comes first.
func declaredEncoding(in *bufio.Reader) string {
	const reach = 1024
	for size := 1; ; size++ {
		head, err := in.Peek(size)
		if err == nil && size < reach && head[size-1] != '>' {
			continue
		}
		if !bytes.HasPrefix(bytes.TrimLeft(head, "\uFEFF"+scan.Space), []byte("<")) {
			head, _ = in.Peek(reach)
		}
		if found := encodingName.FindSubmatch(head); found != nil {
			return strings.ToValidUTF8(string(found[1]), "?")
		}
		return ""
	}
}

func decode(in io.Reader, from encoding.Encoding) io.Reader {
	if from == unicode.UTF8 || from == ascii {
		return in
	}
	genuine, _ := from.NewEncoder().Bytes(replacement)
	return transform.NewReader(in, marker{from.NewDecoder(), genuine})
}

var replacement = []byte("\uFFFD")

// undecodable is no character in UTF-8, and none in Windows-1252 either.
const undecodable = 0x81

// marker tells the replacement characters that a decoder makes up from those in its input.
type marker struct {
	transform.Transformer
	genuine []byte
}

// Transform decodes up to each genuine one apart, so that any others in that stretch are made up.
func (m marker) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for least := 1; read < len(src) && err == nil; {
		rest, size := src[read:], len(src)-read
		if len(m.genuine) > 0 && bytes.HasPrefix(rest, m.genuine) {
			if len(dst)-written < len(replacement) {
				return written, read, transform.ErrShortDst
			}
			written, read = written+copy(dst[written:], replacement), read+len(m.genuine)
			continue
		}
		if next := bytes.Index(rest[least:], m.genuine); next >= 0 && len(m.genuine) > 0 {
			size = least + next
		}
		var made, taken int
		made, taken, err = m.Transformer.Transform(dst[written:], rest[:size], atEOF && size == len(rest))
		if part := dst[written : written+made]; bytes.Contains(part, replacement) {
			made = copy(part, bytes.ReplaceAll(part, replacement, []byte{undecodable}))
		}
		written, read, least = written+made, read+taken, 1
		if errors.Is(err, transform.ErrShortSrc) && size < len(rest) {
			// The stretch ended inside a character, so those bytes only looked like a genuine one.
			least, err = size-taken+1, nil
		}
	}
	return written, read, err
}

// sticky repeats an error, which bufio's Peek would otherwise use up.
type sticky struct {
	src io.Reader
	err error
}

func (s *sticky) Read(p []byte) (n int, err error) {
	if s.err == nil {
		n, s.err = s.src.Read(p)
	}
	return n, s.err
}

// unzipper reads gzip data as far as it goes.
type unzipper struct {
	src       io.Reader
	zip       *gzip.Reader
	truncated *bool
}

func (u *unzipper) Read(p []byte) (n int, err error) {
	if u.zip == nil {
		u.zip, err = gzip.NewReader(u.src)
	}
	if err == nil {
		n, err = u.zip.Read(p)
	}
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		*u.truncated, err = true, io.EOF
	case err != nil && !errors.Is(err, io.EOF):
		err = fmt.Errorf("cannot decompress: %w", err)
	}
	return n, err
}
