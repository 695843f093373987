package archive

import (
	"archive/tar"
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/atoll-peg/atoll/xmlctx/internal/transcode"
)

// isTar stops at the first sign of text, so that a short document on a pipe is not kept waiting.
func isTar(in *transcode.Unpacked) bool {
	const nameSize, magicAt, magic = 100, 257, "ustar"
	for size := 1; ; {
		start, _ := in.Peek(size)
		switch {
		case len(start) < size || bytes.ContainsAny(start[:min(len(start), nameSize)], "<\n"):
			return false
		case len(start) >= magicAt+len(magic):
			return bytes.HasPrefix(start[magicAt:], []byte(magic)) && start[magicAt-1] == 0
		}
		size = len(start) + 1
	}
}

func (f *finder) readTar(in *transcode.Unpacked) error {
	for members, last := tar.NewReader(in), "its start"; ; {
		header, err := members.Next()
		if errors.Is(err, io.EOF) {
			// The checksum of any compression comes after the padding.
			if _, err = io.Copy(io.Discard, in); err == nil {
				return nil
			}
		}
		if err != nil && !errors.Is(err, tar.ErrInsecurePath) { // a name is never used as a path
			return fmt.Errorf("cannot read the tar archive beyond %s: %w", last, err)
		}
		if last = header.Name; header.Typeflag == tar.TypeReg && !f.offer(header.Name, members, in.MayPause) {
			return nil
		}
	}
}
