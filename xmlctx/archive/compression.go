package archive

import (
	"bufio"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz/lzma"

	"github.com/atoll-peg/atoll/xmlctx/internal/transcode"
)

// maxWindow bounds the memory that compressed data may ask for. It is twice what the zstd program
// accepts unless told otherwise, and four times what "xz -9" needs.
const maxWindow = 256 << 20

var errWindow = fmt.Errorf("it needs a window of over %d MiB; decompress it into a pipe", maxWindow>>20)

var (
	bzip2Format = transcode.Compression{
		Name: "bzip2", Starts: []string{"BZh1", "BZh2", "BZh3", "BZh4", "BZh5", "BZh6", "BZh7", "BZh8", "BZh9"},
		Open: func(in *bufio.Reader) (io.Reader, error) {
			return &trailed{bzip2.NewReader(in), in, bzip2.StructuralError("bad magic value in continuation file")}, nil
		},
	}
	xzFormat   = transcode.Compression{Name: "xz", Starts: []string{xzMagic}, Open: openXZ}
	zstdFormat = transcode.Compression{Name: "zstd", Starts: zstdStarts(), Open: func(in *bufio.Reader) (io.Reader, error) {
		// With a concurrency of one it starts no goroutine, and so need not be closed.
		r, err := zstd.NewReader(in, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow), zstd.WithDecoderMaxMemory(maxWindow))
		return &trailed{windowed{r}, in, zstd.ErrMagicMismatch}, err
	}}

	compressions = []transcode.Compression{transcode.Gzip, bzip2Format, xzFormat, zstdFormat}
)

// zstdStarts has the sixteen kinds of frame that are to be skipped, one of which pzstd writes first.
func zstdStarts() []string {
	starts := []string{"\x28\xb5\x2f\xfd"}
	for first := byte(0x50); first <= 0x5F; first++ {
		starts = append(starts, string(first)+"\x2a\x4d\x18")
	}
	return starts
}

// windowed says in plain words that a window is too large.
type windowed struct{ io.Reader }

func (w windowed) Read(p []byte) (int, error) {
	n, err := w.Reader.Read(p)
	if _, tooLarge := errors.AsType[*lzma.ErrDictSize](err); tooLarge || errors.Is(err, zstd.ErrWindowSizeExceeded) || errors.Is(err, zstd.ErrDecoderSizeExceeded) {
		err = errWindow
	}
	return n, err
}
