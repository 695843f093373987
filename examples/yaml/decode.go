package yaml

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/peg"
)

// decode returns the text of a file in UTF-8, UTF-16 or UTF-32, with its byte-order mark if it has one. Without a mark, the zero bytes
// of the first character tell the encoding (section 5.2 of the specification). Bytes that are no character give a [*peg.Error].
func decode(file string, data []byte) (string, error) {
	name, next := "UTF-8", nextInUTF8
	switch start := string(data[:min(len(data), 4)]); {
	case len(start) == 4 && (start == "\x00\x00\xFE\xFF" || start[:3] == "\x00\x00\x00"):
		name, next = "UTF-32", nextInUTF32(binary.BigEndian)
	case len(start) == 4 && (start == "\xFF\xFE\x00\x00" || start[1:] == "\x00\x00\x00"):
		name, next = "UTF-32", nextInUTF32(binary.LittleEndian)
	case len(start) >= 2 && (start[:2] == "\xFE\xFF" || start[0] == 0):
		name, next = "UTF-16", nextInUTF16(binary.BigEndian)
	case len(start) >= 2 && (start[:2] == "\xFF\xFE" || start[1] == 0):
		name, next = "UTF-16", nextInUTF16(binary.LittleEndian)
	case utf8.Valid(data):
		return string(data), nil
	}
	var text bytes.Buffer
	for len(data) > 0 {
		character, size := next(data)
		if size == 0 {
			return "", peg.NewError(file, text.String(), text.Len(), fmt.Errorf("these bytes are not %s", name))
		}
		text.WriteRune(character)
		data = data[size:]
	}
	return text.String(), nil
}

// A decoder returns the first character of data and its size, which is 0 if data starts with none.
type decoder = func(data []byte) (character rune, size int)

func nextInUTF8(data []byte) (character rune, size int) {
	character, size = utf8.DecodeRune(data)
	if character == utf8.RuneError && size == 1 {
		return 0, 0
	}
	return character, size
}

func nextInUTF16(order binary.ByteOrder) decoder {
	return func(data []byte) (rune, int) {
		if len(data) < 2 {
			return 0, 0
		}
		first := rune(order.Uint16(data))
		if !utf16.IsSurrogate(first) {
			return first, 2
		}
		if len(data) >= 4 {
			if both := utf16.DecodeRune(first, rune(order.Uint16(data[2:]))); both != utf8.RuneError {
				return both, 4
			}
		}
		return 0, 0
	}
}

func nextInUTF32(order binary.ByteOrder) decoder {
	return func(data []byte) (rune, int) {
		if len(data) < 4 || !utf8.ValidRune(rune(order.Uint32(data))) {
			return 0, 0
		}
		return rune(order.Uint32(data)), 4
	}
}
