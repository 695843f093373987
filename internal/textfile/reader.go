package textfile

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"
	"unicode/utf16"
	"unicode/utf8"
)

// NewReader is Decode for a stream. It waits for no more than it needs to rule out a byte-order mark,
// so UTF-16 without one is known only if the first read has a few characters.
func NewReader(r io.Reader) io.Reader { return &reader{from: bufio.NewReader(r)} }

type reader struct {
	from    *bufio.Reader
	started bool
	order   binary.ByteOrder // nil for UTF-8
	decoded []byte
	err     error
}

var marks = [][]byte{[]byte("\uFEFF"), {0xFF, 0xFE}, {0xFE, 0xFF}}

// peek returns at least so many bytes, unless the input ends first, and all others that have arrived.
func (r *reader) peek(count int) []byte {
	if r.err == nil {
		_, r.err = r.from.Peek(count)
	}
	data, _ := r.from.Peek(r.from.Buffered())
	return data
}

func (r *reader) skip(count int) { _, _ = r.from.Discard(count) } // they have been peeked at

func (r *reader) start() {
	data := r.peek(1)
	for _, mark := range marks {
		for r.err == nil && len(data) < len(mark) && bytes.HasPrefix(mark, data) {
			data = r.peek(len(data) + 1)
		}
	}
	r.started, r.order = true, byteOrder(data[:len(data)&^1])
	for _, mark := range marks {
		if bytes.HasPrefix(data, mark) {
			r.skip(len(mark))
		}
	}
}

func (r *reader) Read(into []byte) (int, error) {
	if !r.started {
		r.start()
	}
	if r.order == nil {
		if r.err != nil && r.from.Buffered() == 0 {
			return 0, r.err
		}
		return r.from.Read(into)
	}
	for wanted := 2; len(r.decoded) == 0; wanted += 2 {
		data := r.peek(wanted)
		if len(data) == 0 {
			return 0, r.err
		}
		r.skip(r.decode(data))
	}
	count := copy(into, r.decoded)
	r.decoded = r.decoded[count:]
	return count, nil
}

// decode leaves a character of which only a part has arrived, and returns how many bytes it has used.
func (r *reader) decode(data []byte) (used int) {
	for ; used+2 <= len(data); used += 2 {
		char := rune(r.order.Uint16(data[used:]))
		switch {
		case !utf16.IsSurrogate(char):
		case used+4 <= len(data):
			char = utf16.DecodeRune(char, rune(r.order.Uint16(data[used+2:])))
			if char != utf8.RuneError {
				used += 2
			}
		case r.err == nil:
			return used
		}
		r.decoded = utf8.AppendRune(r.decoded, char)
	}
	if used < len(data) && r.err != nil {
		r.decoded, used = utf8.AppendRune(r.decoded, utf8.RuneError), len(data)
	}
	return used
}
