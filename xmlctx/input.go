package xmlctx

import (
	"errors"
	"io"
	"slices"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/xmlctx/internal/transcode"
)

// input is the document as UTF-8. It can be read ahead of the parse, which then reads the same again.
type input struct {
	*transcode.Reader
	ahead     []byte
	err       error
	delivered int
	last      []byte // the end of what has been delivered
	drained   bool
}

func (in *input) Read(p []byte) (n int, err error) {
	switch {
	case len(in.ahead) > 0:
		n = copy(p, in.ahead)
		if in.ahead = in.ahead[n:]; len(in.ahead) == 0 {
			in.ahead = nil
		}
	case in.err == nil:
		n, in.err = in.Reader.Read(p)
		err = in.err
	default:
		err = in.err
	}
	in.last = append(in.last, p[max(n-utf8.UTFMax, 0):n]...)
	in.last = slices.Delete(in.last, 0, max(len(in.last)-utf8.UTFMax, 0))
	in.delivered, in.drained = in.delivered+n, errors.Is(err, io.EOF)
	return n, err
}

func (in *input) endsAt(offset int) bool { return in.drained && offset == in.delivered }

// preview reads from an offset, which is at most a character before what the parse has been given.
func (in *input) preview(offset int) io.Reader {
	missed := min(in.delivered-offset, len(in.last))
	return &previewer{in: in, missed: slices.Clone(in.last[len(in.last)-missed:])}
}

type previewer struct {
	in     *input
	missed []byte
	at     int
}

func (v *previewer) Read(p []byte) (n int, err error) {
	switch in := v.in; {
	case len(v.missed) > 0:
		n = copy(p, v.missed)
		v.missed = v.missed[n:]
		return n, nil
	case v.at < len(in.ahead):
		n = copy(p, in.ahead[v.at:])
	case in.err != nil:
		return 0, io.EOF // the parse meets the error when it gets there
	default:
		n, in.err = in.Reader.Read(p)
		in.ahead = append(in.ahead, p[:n]...)
	}
	v.at += n
	return n, nil
}
