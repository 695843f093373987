package yaml

import "github.com/atoll-peg/atoll/peg"

// File is a file that has been read. Its spans are offsets in Text.
type File struct {
	Text      string
	Documents []*Document
}

// Read parses the bytes of a file, which may be UTF-8, UTF-16 or UTF-32. If they are not YAML 1.2, the error is a [*peg.Error].
// Unlike [Parse], it refuses bytes that are no characters, and a key of more than 1,024 characters that needs a "?" before it.
func Read(name string, data []byte) (*File, error) {
	text, err := decode(name, data)
	if err != nil {
		return nil, err
	}
	stream, err := Parse(text, peg.WithFile(name))
	if err != nil {
		return nil, err
	}
	if pair := findLongKey(text, stream); pair != nil {
		return nil, peg.NewError(name, text, pair.Span.Start, errLongKey)
	}
	return &File{text, stream.Documents}, nil
}
