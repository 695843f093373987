package transcode

import (
	"bufio"
	"io"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
)

// doubter passes ASCII on, and judges a declared legacy encoding at the first other byte.
// A file that is saved again as UTF-8 often keeps its old declaration.
type doubter struct {
	in       *bufio.Reader
	declared encoding.Encoding
	wrong    string
	owner    *Reader
	decided  io.Reader
}

func (d *doubter) Read(p []byte) (int, error) {
	if d.decided != nil {
		return d.decided.Read(p)
	}
	if _, err := d.in.Peek(1); err != nil {
		return 0, err
	}
	ahead, _ := d.in.Peek(min(d.in.Buffered(), len(p)))
	switch wide := slices.IndexFunc(ahead, func(b byte) bool { return b >= utf8.RuneSelf }); {
	case wide < 0:
		return d.in.Read(p[:len(ahead)])
	case wide > 0:
		return d.in.Read(p[:wide])
	case d.declared == ascii || d.looksLikeUTF8():
		d.owner.complain(d.wrong, "read as UTF-8", d.declared != ascii)
		d.decided = d.in
	case d.declared == charmap.ISO8859_1:
		d.decided = decode(&latin1{doubter: d}, charmap.Windows1252)
	default:
		d.decided = decode(d.in, d.declared)
	}
	return d.decided.Read(p)
}

// looksLikeUTF8 reads no further than the first sequence that is not UTF-8.
func (d *doubter) looksLikeUTF8() bool {
	// Two bytes of an East Asian encoding are often valid UTF-8 by chance; three seldom are.
	_, convincing := d.declared.(*charmap.Charmap)
	for i := 0; i+utf8.UTFMax <= d.in.Size(); {
		ahead, _ := d.in.Peek(i + utf8.UTFMax)
		r, size := utf8.DecodeRune(ahead[i:])
		if size == 0 {
			break
		}
		if r == utf8.RuneError && size == 1 {
			return false
		}
		i, convincing = i+size, convincing || size > 2
	}
	return convincing
}

// latin1 watches for the bytes in which Windows-1252 differs from ISO-8859-1.
// Nobody means the control characters that the standard has there.
type latin1 struct {
	*doubter
	said bool
}

func (l *latin1) Read(p []byte) (int, error) {
	n, err := l.in.Read(p)
	if !l.said && slices.ContainsFunc(p[:n], func(b byte) bool { return 0x80 <= b && b < 0xA0 }) {
		l.said = true
		l.owner.complain(l.wrong, "read as Windows-1252", true)
	}
	return n, err
}
