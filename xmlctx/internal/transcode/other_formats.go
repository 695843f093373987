package transcode

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
)

// ErrNotXML is the cause of the error about input that is plainly in another format.
var ErrNotXML = errors.New("the input is not XML")

const unpackFirst = "; unpack it first"

// otherFormats are known by their first bytes.
var otherFormats = [][2]string{
	{"\xfd7zXZ\x00", "xz data" + unpackFirst},
	{"\x28\xb5\x2f\xfd", "zstd data" + unpackFirst},
	{"\x04\x22\x4d\x18", "LZ4 data" + unpackFirst},
	{"\x5d\x00\x00", "LZMA data" + unpackFirst},
	{"LZIP\x01", "lzip data" + unpackFirst},
	{"\x1f\x9d", "data from compress" + unpackFirst},
	{"PK\x03\x04", "a zip archive" + unpackFirst},
	{"PK\x07\x08", "a zip archive" + unpackFirst},
	{"!<arch>\n", "an ar archive" + unpackFirst},
	{"0707010", "a cpio archive" + unpackFirst}, {"0707070", "a cpio archive" + unpackFirst},
	{"MSCF\x00", "a cabinet archive" + unpackFirst},
	{"PK\x05\x06", "an empty zip archive"},
	{"7z\xbc\xaf\x27\x1c", "a 7z archive" + unpackFirst},
	{"Rar!\x1a\x07", "a RAR archive" + unpackFirst},
	{"\x89PNG", "a PNG picture"},
	{"\xff\xd8\xff", "a JPEG picture"},
	{"GIF87a", "a GIF picture"}, {"GIF89a", "a GIF picture"},
	{"II*\x00", "a TIFF picture"}, {"MM\x00*", "a TIFF picture"},
	{"%PDF-", "a PDF document"},
	{"\xd0\xcf\x11\xe0", "a binary Microsoft Office document"},
	{"SQLite format 3\x00", "an SQLite database"},
	{"PAR1\x15", "a Parquet table"},
	{"bplist0", "a binary property list"},
	{"\x03\x00\x08\x00", "Android's binary XML"},
	{"\x7fELF", "an ELF program"},
	{"MZ\x90\x00", "a Windows program"},
	{"OggS\x00", "an Ogg recording"},
}

var riffFormats = map[string]string{"WEBP": "a WebP picture", "WAVE": "a WAV recording", "AVI": "an AVI film"}

func formatOf(in *peeker) string {
	for _, format := range otherFormats {
		if in.startsWith(format[0]) {
			return format[1]
		}
	}
	if in.startsWith("BZh") && len(in.peek(4)) >= 4 && '1' <= in.held[3] && in.held[3] <= '9' {
		return "bzip2 data" + unpackFirst
	}
	if in.startsWith("RIFF") && len(in.peek(12)) >= 12 {
		return riffFormats[string(bytes.TrimSpace(in.held[8:12]))]
	}
	return ""
}

// textBytes is the input without its gzip. It refuses what is not text, and ends quietly at a flaw.
type textBytes struct {
	src  io.Reader
	in   *Unpacked
	flaw *fault.Kind
}

func (t *textBytes) Read(p []byte) (int, error) {
	if t.in == nil {
		t.in = Unpack(t.src, Gzip)
		if format := formatOf(&t.in.peeker); format != "" {
			t.in.peeker = peeker{err: fmt.Errorf("%w, but %s", ErrNotXML, format)}
		}
	}
	n, err := t.in.Read(p)
	if found, ok := errors.AsType[flaw](err); ok {
		t.flaw, t.in.err, err = found.Kind, io.EOF, io.EOF
	}
	return n, err
}
