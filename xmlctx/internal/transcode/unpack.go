package transcode

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
)

// Compression is a format that is known by its first bytes.
type Compression struct {
	Name   string
	Starts []string
	Open   func(*bufio.Reader) (io.Reader, error)
}

// Gzip is the one compression that the reader knows by itself.
var Gzip = Compression{"gzip", []string{gzipMagic}, func(in *bufio.Reader) (io.Reader, error) { return &gunzipper{in: in}, nil }}

const gzipMagic = "\x1f\x8b"

// Unpacked is data without its compression, as far as that goes.
type Unpacked struct {
	peeker
	// WasCompressed says that this is not the source as it is.
	WasCompressed bool
	// MayPause is what the function of that name says of it.
	MayPause bool
}

// Unpack reads only as much as it takes to know the compression.
func Unpack(src io.Reader, known ...Compression) *Unpacked {
	const layers = 2 // a server may compress a file that is compressed already
	u := &Unpacked{peeker: peeker{src: src}, MayPause: MayPause(src)}
	for range layers {
		i := slices.IndexFunc(known, func(c Compression) bool { return slices.ContainsFunc(c.Starts, u.StartsWith) })
		if i < 0 {
			break
		}
		u.peeker, u.WasCompressed = peeker{src: &decompressor{Compression: known[i], packed: u.peeker}}, true
	}
	return u
}

// StartsWith waits for more only as long as what has come fits.
func (u *Unpacked) StartsWith(text string) bool { return u.startsWith(text) }

// Peek returns at least size bytes, unless the data ends first, and whether reading has failed.
func (u *Unpacked) Peek(size int) (start []byte, failed bool) {
	return u.peek(size), u.err != nil && !isEnd(u.err)
}

// MayPause reports whether a Read may have to wait for another program.
func MayPause(r io.Reader) bool {
	switch r := r.(type) {
	case *strings.Reader, *bytes.Reader, *bytes.Buffer:
		return false
	case *Unpacked:
		return r.MayPause
	case interface{ Stat() (fs.FileInfo, error) }:
		info, err := r.Stat()
		return err != nil || !info.Mode().IsRegular()
	default:
		return true
	}
}

// flaw is what is wrong with the end of compressed data. To a [Reader] it is a note, and no error.
type flaw struct{ *fault.Kind }

func (f flaw) Error() string { return f.Problem }

type decompressor struct {
	Compression
	packed   peeker
	unpacked io.Reader
	size     int64
}

func (d *decompressor) Read(p []byte) (n int, err error) {
	if d.unpacked == nil {
		if d.unpacked, err = d.Open(bufio.NewReaderSize(&d.packed, 32<<10)); isEnd(err) {
			err = io.ErrUnexpectedEOF
		}
	}
	if err == nil {
		n, err = d.unpacked.Read(p)
	}
	_, isFlaw := errors.AsType[flaw](err)
	d.size += int64(n)
	switch {
	case err == nil || isEnd(err) || isFlaw:
	case !isEnd(d.packed.err) && errors.Is(err, d.packed.err): // the source has failed, not the data
	case errors.Is(err, io.ErrUnexpectedEOF):
		err = flaw{fault.CutCompression}
	default:
		err = fmt.Errorf("cannot decompress the %s data beyond %d bytes: %w", d.Name, d.size, err)
	}
	return n, err
}

type gunzipper struct {
	in     *bufio.Reader
	member gzip.Reader
	inside bool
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
		return flaw{fault.AfterCompression}
	}
	if err = g.in.UnreadByte(); err == nil {
		err = g.member.Reset(g.in)
	}
	g.member.Multistream(false)
	return err
}
