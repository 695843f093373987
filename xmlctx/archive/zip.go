package archive

import (
	"archive/zip"
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/atoll-peg/atoll/xmlctx/internal/spool"
	"github.com/atoll-peg/atoll/xmlctx/internal/transcode"
)

const zipMagic = "PK\x03\x04"

// zipMethods is the compressions of members, beyond the two that archive/zip has.
var zipMethods = map[uint16]transcode.Compression{12: bzip2Format, 93: zstdFormat, 95: xzFormat}

// readZip reads the source itself if it can, and else a copy of what has come out of it.
func (f *finder) readZip(source io.Reader, in *transcode.Unpacked) (err error) {
	whole := atRandom(source)
	if whole == nil || in.WasCompressed {
		var copied spool.Spool
		defer func() { err = errors.Join(err, copied.Close()) }()
		if _, err = io.Copy(&copied, in); err != nil {
			return err
		}
		if whole, err = copied.Reader(); err != nil {
			return err
		}
	}
	members, err := zip.NewReader(whole, whole.Size())
	switch {
	case errors.Is(err, zip.ErrFormat), errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, io.EOF):
		return errors.New("the zip archive is cut off or damaged: the list of members at its end cannot be read")
	case err != nil && !errors.Is(err, zip.ErrInsecurePath): // a name is never used as a path
		return err
	case overlap(members.File, whole.Size()):
		return errors.New("the members of the zip archive overlap, as those of a zip bomb do")
	}
	for method, compression := range zipMethods {
		members.RegisterDecompressor(method, func(r io.Reader) io.ReadCloser { return io.NopCloser(orFailing(compression.Open(bufio.NewReader(r)))) })
	}
	for _, member := range members.File {
		if member.Mode().IsRegular() && !f.offer(member.Name, orFailing(openMember(member)), false) {
			break
		}
	}
	return nil
}

// atRandom returns nil for a source that can only be read in order.
func atRandom(source io.Reader) *io.SectionReader {
	switch source := source.(type) {
	case interface {
		io.ReaderAt
		Size() int64
	}:
		return io.NewSectionReader(source, 0, source.Size())
	case interface {
		io.ReaderAt
		Stat() (fs.FileInfo, error)
	}:
		if info, err := source.Stat(); err == nil && info.Mode().IsRegular() {
			return io.NewSectionReader(source, 0, info.Size())
		}
	}
	return nil
}

// overlap reports whether the members claim more bytes than the archive has.
func overlap(members []*zip.File, size int64) bool {
	left := uint64(size)
	for _, member := range members {
		if member.CompressedSize64 > left {
			return true
		}
		left -= member.CompressedSize64
	}
	return false
}

func openMember(member *zip.File) (io.Reader, error) {
	const encrypted = 1
	if member.Flags&encrypted != 0 {
		return nil, errors.New("the member is encrypted; unpack it first")
	}
	content, err := member.Open() // which holds nothing that has to be closed
	if errors.Is(err, zip.ErrAlgorithm) {
		err = fmt.Errorf("the member is compressed by zip's method %d, which is not supported; unpack it first", member.Method)
	}
	return content, err
}

// orFailing puts an error off until the first Read.
func orFailing(r io.Reader, err error) io.Reader {
	if err != nil {
		return failing{err}
	}
	return r
}

type failing struct{ err error }

func (f failing) Read([]byte) (int, error) { return 0, f.err }
