package archive

import (
	"archive/zip"
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"golang.org/x/text/encoding/charmap"
	"io"
	"io/fs"
	"slices"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/xmlctx/internal/spool"
	"github.com/atoll-peg/atoll/xmlctx/internal/transcode"
)

const (
	zipMagic          = "PK\x03\x04"
	endMagic, endSize = "PK\x05\x06", 22
)

// isZip also knows an archive that was to be split, and one behind a program that unpacks it.
func isZip(source io.Reader, in *transcode.Unpacked) bool {
	if slices.ContainsFunc([]string{zipMagic, "PK\x07\x08" + zipMagic, "PK00" + zipMagic}, in.StartsWith) {
		return true
	}
	whole, end := atRandom(source), make([]byte, endSize)
	if whole == nil || whole.Size() <= endSize || in.WasCompressed || isXML("", in) {
		return false
	}
	_, _ = whole.ReadAt(end, whole.Size()-endSize) // any failure comes again
	return bytes.HasPrefix(end, []byte(endMagic))
}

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
	archives, err := f.zipsIn(whole)
	for _, members := range slices.Backward(archives) {
		for method, compression := range zipMethods {
			members.RegisterDecompressor(method, func(r io.Reader) io.ReadCloser { return io.NopCloser(orFailing(compression.Open(bufio.NewReader(r)))) })
		}
		f.isOffice = isOffice(members.File)
		for _, member := range members.File {
			switch name := nameOf(member); {
			case member.Mode()&fs.ModeSymlink != 0:
				f.leaveOut(name + " is a link")
			case member.Mode().IsDir() && member.UncompressedSize64 == 0:
			case !f.offer(name, orFailing(openMember(member)), false):
				return nil
			}
		}
	}
	return err
}

// nameOf reads a name that is not UTF-8 from Info-ZIP's extra field, or else in the format's own code page.
func nameOf(member *zip.File) string {
	if utf8.ValidString(member.Name) {
		return member.Name
	}
	const unicodePath, head, versionAndSum = 0x7075, 4, 5
	for extra := member.Extra; len(extra) >= head; {
		end := min(head+int(binary.LittleEndian.Uint16(extra[2:])), len(extra))
		if binary.LittleEndian.Uint16(extra) == unicodePath && end > head+versionAndSum {
			return string(extra[head+versionAndSum : end])
		}
		extra = extra[end:]
	}
	name, _ := charmap.CodePage437.NewDecoder().String(member.Name) // it has a character for every byte
	return name
}

// zipsIn returns the archives that have been joined into one file, from the last to the first.
func (f *finder) zipsIn(whole *io.SectionReader) (archives []*zip.Reader, _ error) {
	for end := whole.Size(); end > 0; {
		start, hasTrailer, isLastPart := boundsOfZip(whole, end)
		if isLastPart {
			return nil, errors.New("the zip archive is the last of several parts; join them first, as with zip -s 0")
		}
		members, err := zip.NewReader(io.NewSectionReader(whole, start, end-start), end-start)
		switch {
		case err == nil || errors.Is(err, zip.ErrInsecurePath): // a name is never used as a path
		case !errors.Is(err, zip.ErrFormat) && !errors.Is(err, io.ErrUnexpectedEOF) && !errors.Is(err, io.EOF):
			return nil, err
		case len(archives) == 0:
			return nil, errors.New("the zip archive is cut off, damaged or one part of several: the list of members at its end cannot be read")
		default:
			f.leaveOut("other data comes before the zip archive")
			return archives, nil
		}
		if overlap(members.File, end-start) {
			return nil, errors.New("the members of the zip archive overlap, as those of a zip bomb do")
		}
		if hasTrailer {
			f.leaveOut("other data follows the zip archive")
		}
		archives, end = append(archives, members), start
	}
	return archives, nil
}

// boundsOfZip returns where the last archive before an offset starts, whether more than padding follows it,
// and whether it starts in another file.
// Package zip allows for data before an archive, but would take an earlier one of the same size for it.
func boundsOfZip(whole io.ReaderAt, end int64) (start int64, hasTrailer, isLastPart bool) {
	const (
		reach = 66 << 10
		// An archive with 64-bit sizes has a second end, and then its offset, before the usual one.
		end64Magic, end64Size, locatorSize = "PK\x06\x06", 56, 20
	)
	tail, number := make([]byte, min(end, reach)), binary.LittleEndian
	base := end - int64(len(tail))
	n, _ := whole.ReadAt(tail, base) // package zip reports any failure
	at := bytes.LastIndex(tail[:max(n-endSize+len(endMagic), 0)], []byte(endMagic))
	if at < 0 {
		return 0, false, false
	}
	listSize, listOffset, commentSize := number.Uint32(tail[at+12:]), number.Uint32(tail[at+16:]), number.Uint16(tail[at+20:])
	start = base + int64(at) - int64(listSize) - int64(listOffset)
	if at64 := at - locatorSize - end64Size; at64 >= 0 && bytes.HasPrefix(tail[at64:], []byte(end64Magic)) {
		start = base + int64(at64) - int64(number.Uint64(tail[at-locatorSize+8:]))
	}
	var mark [2]byte
	if _, err := whole.ReadAt(mark[:], start); err != nil || start >= end || string(mark[:]) != zipMagic[:len(mark)] {
		start = 0 // the sizes are wrong, and package zip may yet make sense of them
	}
	const inZip64 = 0xFFFF
	part := number.Uint16(tail[at+4:])
	return start, len(bytes.Trim(tail[min(at+endSize+int(commentSize), n):n], "\x00\r\n")) > 0, part > 0 && part != inZip64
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
