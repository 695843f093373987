package xmlctx

import (
	"encoding/xml"
	"io"
	"maps"
	"slices"

	"github.com/atoll-peg/atoll/xmlctx/internal/pull"
	"github.com/atoll-peg/atoll/xmlctx/internal/transcode"
	"github.com/atoll-peg/atoll/xmlctx/internal/write"
)

// NewDecoder returns a decoder that reads a document as [Mend] would write it. It takes the place of
// [xml.NewDecoder] in a program that should cope with broken XML, in any encoding.
//
// All of the decoder works: ",innerxml" and ",comment" fields, and Entity and AutoClose if they are
// set before the first token. It needs no CharsetReader. Its lines are those of the input, and so are its offsets
// in UTF-8 up to the first repair. Several roots are passed on. Names that XML allows but
// encoding/xml does not, such as those with two colons, are still its errors.
//
// It reads about a megabyte ahead, and may be dropped at any point. If r pauses, as a pipe or a
// connection may, all that is complete is passed on, while one Read goes on in another goroutine.
func NewDecoder(r io.Reader, options ...Option) *xml.Decoder {
	c, text := newConfig(options), new(byteReader)
	decoder := xml.NewDecoder(text)
	text.open = func() {
		entities := maps.Clone(decoder.Entity) // the pipeline must not keep the decoder alive
		var autoClose []string
		if !decoder.Strict {
			autoClose = slices.Clone(decoder.AutoClose)
		}
		text.queue = pull.NewQueue(func(yield func([]byte) error) ([]byte, error) {
			sink := &write.ByteBatches{Yield: yield}
			err := (&pipeline{config: c, sink: sink, output: asMarkup, entities: entities, autoClose: autoClose}).run(r, transcode.MayPause(r))
			return sink.Rest(), err
		})
	}
	return decoder
}

// byteReader is an io.ByteReader, so that a decoder reads no further than it needs to.
type byteReader struct {
	open  func()
	queue *pull.Queue[byte]
}

func (b *byteReader) ReadByte() (byte, error) {
	if b.queue == nil {
		b.open()
	}
	return b.queue.Next()
}

func (b *byteReader) Read(p []byte) (n int, err error) {
	if len(p) == 0 {
		return 0, nil
	}
	if p[0], err = b.ReadByte(); err != nil {
		return 0, err
	}
	return 1, nil
}

// NewTokenReader returns the tokens of a document, mended as [Mend] does, for [xml.NewTokenDecoder].
//
// It reads as [NewDecoder] does, but passes on control characters and names that XML forbids.
// A decoder of tokens has no positions, and leaves ",innerxml" fields empty.
func NewTokenReader(r io.Reader, options ...Option) xml.TokenReader {
	return tokenReader{pull.NewQueue(func(yield func([]xml.Token) error) ([]xml.Token, error) {
		sink := &write.TokenBatches{Yield: yield}
		err := (&pipeline{config: newConfig(options), sink: sink}).run(r, transcode.MayPause(r))
		return sink.Rest(), err
	})}
}

type tokenReader struct{ queue *pull.Queue[xml.Token] }

func (t tokenReader) Token() (xml.Token, error) { return t.queue.Next() }
