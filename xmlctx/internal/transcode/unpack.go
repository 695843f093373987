package transcode

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
)

// peeker reads no further ahead than it is asked to, and repeats an error.
type peeker struct {
	src   io.Reader
	held  []byte
	err   error
	empty int // reads in a row that gave nothing
}

const (
	peekSize = 512
	// maxEmptyReads is when a reader that returns neither data nor an error counts as stuck.
	maxEmptyReads = 100
)

func (p *peeker) readSource(into []byte) (n int) {
	for n == 0 && p.err == nil && len(into) > 0 {
		if n, p.err = p.src.Read(into); n > 0 {
			p.empty = 0
		} else if p.empty++; p.empty == maxEmptyReads && p.err == nil {
			p.err = io.ErrNoProgress
		}
	}
	return n
}

// peek returns all that is held: at least size bytes, unless the input ends first.
func (p *peeker) peek(size int) []byte {
	for len(p.held) < size && p.err == nil {
		if len(p.held) == cap(p.held) {
			p.held = slices.Grow(p.held, peekSize)
		}
		p.held = p.held[:len(p.held)+p.readSource(p.held[len(p.held):cap(p.held)])]
	}
	return p.held
}

// startsWith waits for more only as long as what has come fits.
func (p *peeker) startsWith(text string) bool {
	for len(p.held) < len(text) && p.err == nil && string(p.held) == text[:len(p.held)] {
		p.peek(len(p.held) + 1)
	}
	return bytes.HasPrefix(p.held, []byte(text))
}

func (p *peeker) Read(into []byte) (n int, err error) {
	if len(p.held) > 0 {
		n = copy(into, p.held)
		p.held = p.held[n:]
	} else if n = p.readSource(into); n == 0 {
		err = p.err
	}
	return n, err
}

// ErrNotXML is the cause of the error about input that is plainly in another format.
var ErrNotXML = errors.New("the input is not XML")

const (
	gzipMagic   = "\x1f\x8b"
	unpackFirst = "; unpack it first"
)

// otherFormats are known by their first bytes.
var otherFormats = [][2]string{
	{"\xfd7zXZ\x00", "xz data" + unpackFirst},
	{"\x28\xb5\x2f\xfd", "zstd data" + unpackFirst},
	{"\x04\x22\x4d\x18", "LZ4 data" + unpackFirst},
	{"LZIP\x01", "lzip data" + unpackFirst},
	{"\x1f\x9d", "data from compress" + unpackFirst},
	{"PK\x03\x04", "a zip archive" + unpackFirst},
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

// unpacker decompresses gzip data as far as it goes, and refuses what is not text.
type unpacker struct {
	in      peeker
	started bool
	flaw    *fault.Kind // what was wrong with the end of the compressed data
}

func (u *unpacker) Read(p []byte) (int, error) {
	if !u.started {
		// A server may compress a file that is compressed already.
		const layers = 2
		for n := 0; n < layers && u.in.startsWith(gzipMagic); n++ {
			packed := u.in
			u.in = peeker{src: &gunzipper{packed: &packed, in: bufio.NewReader(&packed), flaw: &u.flaw}}
		}
		if format := formatOf(&u.in); format != "" {
			u.in = peeker{err: fmt.Errorf("%w, but %s", ErrNotXML, format)}
		}
		u.started = true
	}
	return u.in.Read(p)
}

type gunzipper struct {
	packed *peeker
	in     *bufio.Reader
	member gzip.Reader
	inside bool
	flaw   **fault.Kind
}

func (g *gunzipper) Read(p []byte) (n int, err error) {
	for n == 0 && err == nil {
		if !g.inside {
			if err = g.nextMember(); err != nil {
				break
			}
		}
		n, err = g.member.Read(p)
		if g.inside = !isEnd(err); !g.inside {
			err = nil
		}
	}
	switch {
	case err == nil || isEnd(err):
	case !isEnd(g.packed.err) && errors.Is(err, g.packed.err): // the source has failed, not the data
	case errors.Is(err, io.ErrUnexpectedEOF):
		*g.flaw, err = fault.CutCompression, io.EOF
	default:
		err = fmt.Errorf("cannot decompress: %w", err)
	}
	return n, err
}

// nextMember passes over the zeros with which tapes and some programs pad a file.
func (g *gunzipper) nextMember() error {
	b, err := g.in.ReadByte()
	for err == nil && b == 0 {
		b, err = g.in.ReadByte()
	}
	if err != nil {
		return err
	}
	if b != gzipMagic[0] {
		*g.flaw = fault.AfterCompression
		return io.EOF
	}
	if err = g.in.UnreadByte(); err == nil {
		err = g.member.Reset(g.in)
	}
	g.member.Multistream(false)
	return err
}
