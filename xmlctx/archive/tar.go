package archive

import (
	"archive/tar"
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/transcode"
)

// isTar stops at the first sign of text, so that a short document on a pipe is not kept waiting.
func isTar(peek func(size int) []byte) bool {
	const nameSize, headerSize = 100, 512
	for size := 1; ; {
		start := peek(size)
		switch {
		case len(start) < size || bytes.HasPrefix(start, []byte("<")):
			return false
		case len(start) >= headerSize:
			return isHeader(start[:headerSize])
		case bytes.ContainsAny(start[:min(len(start), nameSize)], "<\n"):
			return false
		case len(start) > 2*nameSize && bytes.IndexByte(start, 0) < 0:
			return false
		}
		size = len(start) + 1
	}
}

// isHeader knows a header by its mark or, since old archives and labels have none, by its checksum.
func isHeader(block []byte) bool {
	const sumAt, sumEnd, markAt = 148, 156, 256
	sum := (sumEnd - sumAt) * int64(' ')
	for _, b := range slices.Concat(block[:sumAt], block[sumEnd:]) {
		sum += int64(b)
	}
	written, err := strconv.ParseInt(strings.Trim(string(block[sumAt:sumEnd]), " \x00"), 8, 64)
	return err == nil && written == sum || bytes.HasPrefix(block[markAt:], []byte("\x00ustar"))
}

// takeMember reports whether more are wanted.
func (f *finder) takeMember(header *tar.Header, content io.Reader, mayPause bool) bool {
	const label, listOfFolder, restOfFile = 'V', 'D', 'M'
	switch header.Typeflag {
	case tar.TypeDir, tar.TypeXGlobalHeader, label, listOfFolder:
	case tar.TypeLink, tar.TypeSymlink:
		f.leaveOut(header.Name + " is a link to " + header.Linkname)
	case restOfFile:
		f.leaveOut(header.Name + " is the rest of a file from an earlier volume")
	default:
		return f.offer(header.Name, content, mayPause)
	}
	return true
}

func (f *finder) readTar(source *transcode.Unpacked) error {
	in := bufio.NewReader(source)
	peek := func(size int) []byte {
		start, _ := in.Peek(size) // any error comes again
		return start
	}
	for members, last := tar.NewReader(in), "its start"; ; {
		header, err := members.Next()
		if errors.Is(err, io.EOF) {
			if err = skipPadding(in); err == nil && isTar(peek) {
				members = tar.NewReader(in)
				continue
			} else if err == nil {
				f.leaveOut("other data follows the tar archive")
				_, err = io.Copy(io.Discard, in) // the checksum of any compression comes last
			}
			if err == nil || errors.Is(err, io.EOF) {
				return nil
			}
		}
		if err != nil && !errors.Is(err, tar.ErrInsecurePath) { // a name is never used as a path
			return fmt.Errorf("cannot read the tar archive beyond %s: %w", last, err)
		}
		last = header.Name
		if !f.takeMember(header, members, source.MayPause) {
			return nil
		}
	}
}
