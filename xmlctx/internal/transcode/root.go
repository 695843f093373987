package transcode

import (
	"bytes"
	"io"
	"slices"
)

// rootReader ends after the root element, because what follows is another document even if it has no declaration.
type rootReader struct {
	docs  *splitter
	ended bool

	opener, closer []byte // how the root's tags start, once it is known
	depth          int
	unsearched     []byte // the last bytes, which may be the start of some markup
	gaveUp         bool
}

// longestMarkup bounds one comment or declaration before the root.
const longestMarkup = 16 << 10

func (r *rootReader) Read(p []byte) (int, error) {
	if r.ended {
		return 0, io.EOF
	}
	n, err := r.docs.Read(p)
	if r.gaveUp || n == 0 {
		return n, err
	}
	r.unsearched = append(r.unsearched, p[:n]...)
	data, done := r.unsearched, 0
	if r.opener == nil {
		done = r.findRoot(data)
	}
	if r.opener != nil {
		done += r.findEnd(data[done:])
	}
	if r.ended {
		own := n - (len(data) - done)
		r.docs.unread(p[own:n])
		return own, nil
	}
	r.unsearched = data[:copy(data, data[done:])]
	r.gaveUp = len(r.unsearched) > longestMarkup
	return n, err
}

// findRoot returns how much of data is before the root, as far as that is known.
func (r *rootReader) findRoot(data []byte) int {
	for i := 0; ; {
		if i = nextByte(data, '<', i, -1); len(data)-i < len("<a>") {
			return i
		}
		size := 0
		switch rest := data[i:]; {
		case bytes.HasPrefix(rest, []byte("<!-")):
			size = sizeThrough(rest, "-->")
		case rest[1] == '?':
			size = sizeThrough(rest, "?>")
		case rest[1] == '!' || rest[1] == '/':
			size = declarationSize(rest)
		default:
			if end := bytes.IndexAny(rest, nameEnders); end >= 0 {
				r.opener, r.closer = slices.Clone(rest[:end]), slices.Concat([]byte("</"), rest[1:end], []byte(">"))
			}
		}
		if size == 0 {
			return i
		}
		i += size
	}
}

const nameEnders = " \t\r\n/>"

// sizeThrough returns the size of data up to the end of a closer, or 0 if it has none.
func sizeThrough(data []byte, closer string) int {
	if at := bytes.Index(data, []byte(closer)); at >= 0 {
		return at + len(closer)
	}
	return 0
}

// declarationSize returns the size of a declaration, or of a DTD up to its subset, or 0 if it goes on.
func declarationSize(data []byte) int {
	var quote byte
	for i, b := range data {
		switch {
		case quote != 0 && b == quote:
			quote = 0
		case quote != 0:
		case b == '"' || b == '\'':
			quote = b
		case b == '>' || b == '[':
			return i + 1
		}
	}
	return 0
}

// findEnd returns how much of data it has dealt with. If the root ends, that is up to there.
func (r *rootReader) findEnd(data []byte) int {
	for i := 0; ; {
		size := sizeThrough(data[i:], string(r.closer))
		if size == 0 {
			// Start tags from rest on are counted the next time.
			rest := max(len(data)-len(r.closer)+1, i)
			r.countStarts(data[i:min(rest+len(r.opener), len(data))])
			return rest
		}
		r.countStarts(data[i : i+size])
		if i, r.depth = i+size, r.depth-1; r.depth <= 0 {
			r.ended = true
			return i
		}
	}
}

func (r *rootReader) countStarts(data []byte) {
	for found := true; found; {
		if _, data, found = bytes.Cut(data, r.opener); len(data) > 0 && data[0] != '/' && bytes.ContainsAny(data[:1], nameEnders) {
			r.depth++
		}
	}
}
