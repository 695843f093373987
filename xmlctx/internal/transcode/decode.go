package transcode

import (
	"bytes"
	"errors"
	"io"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/runes"
	"golang.org/x/text/transform"
)

func decode(in io.Reader, from encoding.Encoding) io.Reader {
	switch {
	case from == unicode.UTF8 || from == ascii:
		return in
	case isEBCDIC(from):
		return transform.NewReader(in, transform.Chain(from.NewDecoder(), exchanging("\u0085", "\n"))) // a mainframe's line end
	}
	genuine, _ := from.NewEncoder().Bytes(replacement)
	return transform.NewReader(in, marker{from.NewDecoder(), genuine})
}

func isEBCDIC(e encoding.Encoding) bool {
	return e == charmap.CodePage037 || e == charmap.CodePage1047 || e == charmap.CodePage1140 || e == codePage500
}

// codePage500 is international EBCDIC, which golang.org/x/text lacks. It only decodes.
var codePage500 encoding.Encoding = &rearranged{charmap.CodePage037, "¢|!¬^[]", "[!]^¢¬|"}

// rearranged is an encoding that has some of another's characters in other places.
type rearranged struct {
	encoding.Encoding
	theirs, ours string
}

func (r *rearranged) NewDecoder() *encoding.Decoder {
	return &encoding.Decoder{Transformer: transform.Chain(r.Encoding.NewDecoder(), exchanging(r.theirs, r.ours))}
}

// exchanging replaces each character of from by the one at its place in to.
func exchanging(from, to string) transform.Transformer {
	replacements := []rune(to)
	return runes.Map(func(r rune) rune {
		if before, _, found := strings.Cut(from, string(r)); found {
			return replacements[len([]rune(before))]
		}
		return r
	})
}

var replacement = []byte("\uFFFD")

// undecodable is no character in UTF-8, and none in Windows-1252 either.
const undecodable = 0x81

// marker tells the replacement characters that a decoder makes up from those in its input.
type marker struct {
	transform.Transformer
	genuine []byte
}

// Transform decodes up to each genuine one apart, so that any others in that stretch are made up.
func (m marker) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for least := 1; read < len(src) && err == nil; {
		rest, size := src[read:], len(src)-read
		if len(m.genuine) > 0 && bytes.HasPrefix(rest, m.genuine) {
			if len(dst)-written < len(replacement) {
				return written, read, transform.ErrShortDst
			}
			written, read = written+copy(dst[written:], replacement), read+len(m.genuine)
			continue
		}
		if next := bytes.Index(rest[least:], m.genuine); next >= 0 && len(m.genuine) > 0 {
			size = least + next
		}
		var made, taken int
		made, taken, err = m.Transformer.Transform(dst[written:], rest[:size], atEOF && size == len(rest))
		if part := dst[written : written+made]; bytes.Contains(part, replacement) {
			made = copy(part, bytes.ReplaceAll(part, replacement, []byte{undecodable}))
		}
		written, read, least = written+made, read+taken, 1
		if errors.Is(err, transform.ErrShortSrc) && size < len(rest) {
			// The stretch ended inside a character, so those bytes only looked like a genuine one.
			least, err = size-taken+1, nil
		}
	}
	return written, read, err
}
