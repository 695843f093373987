package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"unicode/utf16"
)

// EncodeLike undoes [Decode]: it returns text in the encoding of original, and with its byte-order mark.
func EncodeLike(original []byte, text string) []byte {
	const mark = "\uFEFF"
	if bytes.HasPrefix(original, []byte(mark)) {
		return []byte(mark + text)
	}
	order := byteOrder(original)
	if order == nil {
		return []byte(text)
	}
	if order.Uint16(original) == '\uFEFF' {
		text = mark + text
	}
	units := utf16.Encode([]rune(text))
	data := make([]byte, 2*len(units))
	for i, unit := range units {
		order.PutUint16(data[2*i:], unit)
	}
	return data
}

// Replace gives an existing file new content in one step, so that a crash or a full disk leaves the old one.
// The file keeps its permissions, and a link to it stays a link.
func Replace(path string, data []byte) error {
	if err := replace(path, data); err != nil {
		return fmt.Errorf("cannot replace %s: %w", path, err)
	}
	return nil
}

func replace(path string, data []byte) error {
	path, err := filepath.EvalSymlinks(path)
	if err != nil {
		return err
	}
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return err
	case !info.Mode().IsRegular():
		return errors.New("it is no regular file")
	case info.Mode().Perm()&0o222 == 0: // A rename would not mind.
		return errors.New("it is read-only")
	}
	temporary, err := os.CreateTemp(filepath.Dir(path), ".atoll-*")
	if err != nil {
		return err
	}
	_, err = temporary.Write(data)
	err = errors.Join(err, temporary.Sync(), temporary.Close(), os.Chmod(temporary.Name(), info.Mode().Perm()))
	if err == nil {
		err = os.Rename(temporary.Name(), path)
	}
	if err != nil {
		_ = os.Remove(temporary.Name()) // the first error says more
	}
	return err
}
