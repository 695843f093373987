package archive

import (
	"bufio"
	"errors"
	"io"

	"github.com/ulikunitz/xz"
)

const xzMagic = "\xfd7zXZ\x00"

// xzReader reads one stream at a time. The library takes a cut between two blocks for the end, and what follows the end for a cut.
type xzReader struct {
	stream io.Reader
	in     *bufio.Reader
	packed lastBytes
	ended  bool
}

func openXZ(in *bufio.Reader) (io.Reader, error) {
	r := &xzReader{packed: lastBytes{Reader: in}}
	r.in = bufio.NewReader(&r.packed)
	r.nextStream()
	return windowed{r}, nil
}

func (r *xzReader) nextStream() {
	err := skipPadding(r.in)
	if start, _ := r.in.Peek(len(xzMagic)); string(start) == xzMagic { // any error comes again
		r.stream = orFailing(xz.ReaderConfig{DictCap: maxWindow, SingleStream: true}.NewReader(r.in))
	} else {
		r.stream, r.ended = orFailing(afterEnd(r.in), err), true
	}
}

func (r *xzReader) Read(p []byte) (int, error) {
	for {
		n, err := r.stream.Read(p)
		switch {
		case err == nil || r.ended:
		case errors.Is(err, io.EOF) && string(r.packed.last[:]) != "YZ":
			err = io.ErrUnexpectedEOF
		case err.Error() != "xz: unexpected data after stream":
		case r.packed.failure != nil:
			err = r.packed.failure
		default:
			err = r.in.UnreadByte()
			r.nextStream()
			if n == 0 && err == nil {
				continue
			}
		}
		return n, err
	}
}

// lastBytes keeps the last two that it has read.
type lastBytes struct {
	io.Reader
	last    [2]byte
	failure error
}

func (l *lastBytes) Read(p []byte) (int, error) {
	n, err := l.Reader.Read(p)
	for _, b := range p[max(n-len(l.last), 0):n] {
		l.last = [2]byte{l.last[1], b}
	}
	if !errors.Is(err, io.EOF) {
		l.failure = err
	}
	return n, err
}
