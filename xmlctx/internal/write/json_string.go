package write

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"unicode/utf8"
	"unsafe"
)

// AppendString appends text as a string of JSON.
func AppendString(out []byte, text string) []byte {
	return append(appendEscaped(append(out, '"'), text), '"')
}

const (
	wordSize = 8
	ones     = 0x0101010101010101
)

// appendEscaped copies a word at a time, and keeps as much of each as is plain.
func appendEscaped(out []byte, text string) []byte {
	in := unsafe.Slice(unsafe.StringData(text), len(text)) // it is only read
	for i := 0; i < len(in); {
		n := len(out)
		out = slices.Grow(out, len(in)-i+wordSize)
		room := out[:cap(out)]
		for {
			w := wordAt(in, i)
			binary.LittleEndian.PutUint64(room[n:n+wordSize], w)
			// A carry can spoil only the bytes after the first that is special.
			if special := (w | (w + ones) | (w - ' '*ones) | ((w ^ '"'*ones) - ones) | ((w ^ '\\'*ones) - ones)) & (0x80 * ones); special != 0 {
				plain := bits.TrailingZeros64(special) / 8
				out, i = room[:n+plain], i+plain
				break
			}
			i, n = i+wordSize, n+wordSize
		}
		for i < len(in) && !isPlain(in[i]) {
			if short := shortEscapes[in[i]]; short != 0 {
				out, i = append(out, '\\', short), i+1
			} else {
				r, size := utf8.DecodeRune(in[i:])
				out, i = appendRune(out, r, size), i+size
			}
		}
	}
	return out
}

// wordAt has zeros for what lies beyond the end.
func wordAt(in []byte, i int) (w uint64) {
	if from := min(i, len(in)-wordSize); from >= 0 {
		return binary.LittleEndian.Uint64(in[from:]) >> (8 * uint(i-from))
	}
	for at := len(in) - 1; at >= i; at-- {
		w = w<<8 | uint64(in[at])
	}
	return w
}

func isPlain(b byte) bool { return ' ' <= b && b <= '~' && b != '"' && b != '\\' }

var shortEscapes = [256]byte{'"': '"', '\\': '\\', '\n': 'n', '\t': 't'}

// appendRune also escapes what JSON allows but a terminal would act on, or an editor break a line at.
func appendRune(out []byte, r rune, size int) []byte {
	const hex = "0123456789abcdef"
	if size > 1 && r >= 0xA0 && r != '\u2028' && r != '\u2029' {
		return utf8.AppendRune(out, r)
	}
	return append(out, '\\', 'u', hex[r>>12], hex[r>>8&0xF], hex[r>>4&0xF], hex[r&0xF])
}
