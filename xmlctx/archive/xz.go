package archive

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"github.com/ulikunitz/xz"
)

// xzReader checks that the data ends with a footer. The library takes a cut between two blocks for the end.
type xzReader struct {
	*xz.Reader
	packed lastBytes
}

func openXZ(in *bufio.Reader) (_ io.Reader, err error) {
	r := &xzReader{packed: lastBytes{Reader: in}}
	r.Reader, err = xz.ReaderConfig{DictCap: maxWindow}.NewReader(bufio.NewReader(&r.packed))
	return windowed{r}, err
}

func (r *xzReader) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	if errors.Is(err, io.EOF) && string(r.packed.last[:]) != "YZ" {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

// lastBytes keeps the last two that it has read, apart from the zeros of any padding.
type lastBytes struct {
	io.Reader
	last [2]byte
}

func (l *lastBytes) Read(p []byte) (int, error) {
	n, err := l.Reader.Read(p)
	data := bytes.TrimRight(p[:n], "\x00")
	for _, b := range data[max(len(data)-len(l.last), 0):] {
		l.last = [2]byte{l.last[1], b}
	}
	return n, err
}
