package transcode

import (
	"bytes"
	"io"
	"slices"
)

// peeker reads no further ahead than it is asked to, and repeats an error.
type peeker struct {
	src   io.Reader
	held  []byte
	err   error
	empty int // reads in a row that gave nothing
}

const (
	peekSize = 512
	// maxEmptyReads is when a reader that returns neither data nor an error counts as stuck.
	maxEmptyReads = 100
)

func (p *peeker) readSource(into []byte) (n int) {
	for n == 0 && p.err == nil && len(into) > 0 {
		if n, p.err = p.src.Read(into); n > 0 {
			p.empty = 0
		} else if p.empty++; p.empty == maxEmptyReads && p.err == nil {
			p.err = io.ErrNoProgress
		}
	}
	return n
}

// peek returns all that is held: at least size bytes, unless the input ends first.
func (p *peeker) peek(size int) []byte {
	for len(p.held) < size && p.err == nil {
		if len(p.held) == cap(p.held) {
			p.held = slices.Grow(p.held, peekSize)
		}
		p.held = p.held[:len(p.held)+p.readSource(p.held[len(p.held):cap(p.held)])]
	}
	return p.held
}

// startsWith waits for more only as long as what has come fits.
func (p *peeker) startsWith(text string) bool {
	for len(p.held) < len(text) && p.err == nil && string(p.held) == text[:len(p.held)] {
		p.peek(len(p.held) + 1)
	}
	return bytes.HasPrefix(p.held, []byte(text))
}

func (p *peeker) Read(into []byte) (n int, err error) {
	if len(p.held) > 0 {
		n = copy(into, p.held)
		p.held = p.held[n:]
	} else if n = p.readSource(into); n == 0 {
		err = p.err
	}
	return n, err
}
