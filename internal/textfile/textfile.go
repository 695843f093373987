// Package textfile reads text as editors save it.
package textfile

import (
	"bytes"
	"encoding/binary"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
	"unsafe"
)

// Decode returns data as UTF-8 without a byte-order mark. It knows UTF-16 by its mark, or by the
// zero bytes of its ASCII characters. For UTF-8, skipped is the size of the mark, and text shares
// the memory of data, so that a large file is held once. The caller must not change data afterwards.
func Decode(data []byte) (text string, skipped int) {
	if rest, marked := bytes.CutPrefix(data, []byte("\uFEFF")); marked {
		return unsafe.String(unsafe.SliceData(rest), len(rest)), len(data) - len(rest)
	}
	order := byteOrder(data)
	if order == nil {
		return unsafe.String(unsafe.SliceData(data), len(data)), 0
	}
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = order.Uint16(data[2*i:])
	}
	text = strings.TrimPrefix(string(utf16.Decode(units)), "\uFEFF")
	if len(data)%2 == 1 {
		text += string(utf8.RuneError)
	}
	return text, 0
}

// FirstInvalidLine returns the number of the first line of text that is not UTF-8, if there is one.
func FirstInvalidLine(text string) (number int, found bool) {
	if utf8.ValidString(text) {
		return 0, false
	}
	for line := range strings.Lines(text) {
		number++
		if !utf8.ValidString(line) {
			break
		}
	}
	return number, true
}

const sniffedBytes = 512

func byteOrder(data []byte) binary.ByteOrder {
	switch {
	case bytes.HasPrefix(data, []byte{0xFF, 0xFE}):
		return binary.LittleEndian
	case bytes.HasPrefix(data, []byte{0xFE, 0xFF}):
		return binary.BigEndian
	case len(data) < 4 || len(data)%2 == 1:
		return nil
	}
	sample := data[:min(len(data), sniffedBytes)]
	var zeros [2]int
	for i, b := range sample {
		if b == 0 {
			zeros[i%2]++
		}
	}
	// Most units must have a zero on one side, and none on the other.
	switch most := len(sample) / 4; {
	case zeros[1] > most && zeros[0] == 0:
		return binary.LittleEndian
	case zeros[0] > most && zeros[1] == 0:
		return binary.BigEndian
	default:
		return nil
	}
}
