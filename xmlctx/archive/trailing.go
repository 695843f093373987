package archive

import (
	"bufio"
	"errors"
	"io"

	"github.com/atoll-peg/atoll/xmlctx/internal/transcode"
)

// This file deals with what follows the end of compressed data, or of an archive.

// trailed gives every compression the ending of gzip: zeros are padding, and other data is reported.
type trailed struct {
	io.Reader
	in *bufio.Reader
	// overrun is the error of a library that has read on beyond the end.
	overrun error
}

func (t *trailed) Read(p []byte) (int, error) {
	n, err := t.Reader.Read(p)
	if !errors.Is(err, t.overrun) {
		return n, err
	}
	_ = t.in.UnreadByte() // so that there is something to find, if the library has taken all that follows
	t.Reader = afterEnd(t.in)
	if n > 0 {
		return n, nil
	}
	return t.Reader.Read(p)
}

func afterEnd(in *bufio.Reader) io.Reader { return orFailing(transcode.Gzip.Open(in)) }

// skipPadding returns nil only if more follows the zeros.
func skipPadding(in *bufio.Reader) error {
	for {
		if b, err := in.ReadByte(); err != nil {
			return err
		} else if b != 0 {
			return in.UnreadByte()
		}
	}
}
