package xmlctx

import (
	"encoding/xml"
	"errors"
	"io"
	"iter"
	"runtime"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// NewTokenReader returns the tokens of a document, mended as [Mend] does. In place of
// xml.NewDecoder(r), write xml.NewTokenDecoder(xmlctx.NewTokenReader(r)).
//
// It reads about a megabyte ahead, and may be dropped at any point. Control characters and several
// roots are passed on. A decoder of tokens leaves ",innerxml" fields empty; [Element.Decode] fills them.
func NewTokenReader(r io.Reader, options ...Option) xml.TokenReader {
	next, stop := iter.Pull2(func(yield func([]xml.Token, error) bool) {
		rd := newReader(newConfig(options))
		rd.sink = &tokenSink{yield: yield}
		if err := rd.read(r); err != nil && !errors.Is(err, errStopped) {
			yield(nil, err)
		}
	})
	reader := &tokenReader{next: next}
	runtime.AddCleanup(reader, func(stop func()) { stop() }, stop)
	return reader
}

// tokenReader takes tokens in batches, because each switch to the reader's coroutine has a cost.
type tokenReader struct {
	next  func() ([]xml.Token, error, bool)
	batch []xml.Token
	err   error
}

func (t *tokenReader) Token() (xml.Token, error) {
	defer runtime.KeepAlive(t)
	for len(t.batch) == 0 && t.err == nil {
		more := false
		if t.next != nil {
			t.batch, t.err, more = t.next()
		}
		if !more {
			t.err = io.EOF
		}
	}
	if len(t.batch) == 0 {
		return nil, t.err
	}
	token := t.batch[0]
	t.batch = t.batch[1:]
	return token, nil
}

type tokenSink struct {
	yield func([]xml.Token, error) bool
	batch []xml.Token
}

func (s *tokenSink) reword(faults []scan.Fault) []scan.Fault { return faults }

func (s *tokenSink) write(pc *piece) error {
	const batchSize = 256
	switch pc.kind {
	case scan.Declaration:
		// The declared encoding would make a decoder ask for a CharsetReader.
		s.batch = append(s.batch, xml.ProcInst{Target: "xml", Inst: []byte(`version="1.0" encoding="UTF-8"`)})
	case scan.Doctype:
		s.batch = append(s.batch, xml.Directive(strings.TrimSuffix(strings.TrimPrefix(pc.written, "<!"), ">")))
	default:
		pc.tokens(func(t *scan.Token) { s.batch = appendStandard(s.batch, t) })
	}
	if len(s.batch) >= batchSize {
		return s.pause()
	}
	return nil
}

func (s *tokenSink) pause() error {
	if !s.yield(s.batch, nil) {
		return errStopped
	}
	s.batch = wiped(s.batch)
	return nil
}

// appendStandard converts a token. Names keep their prefixes, which a decoder resolves.
func appendStandard(tokens []xml.Token, t *scan.Token) []xml.Token {
	switch t.Kind {
	case scan.Start, scan.Empty:
		start := xml.StartElement{Name: splitName(t.Name), Attr: make([]xml.Attr, len(t.Attrs))}
		for i, attr := range t.Attrs {
			start.Attr[i] = xml.Attr{Name: splitName(attr.Name), Value: attr.Value}
		}
		if tokens = append(tokens, start); t.Kind == scan.Empty {
			return append(tokens, start.End())
		}
		return tokens
	case scan.End:
		return append(tokens, xml.EndElement{Name: splitName(t.Name)})
	case scan.Text, scan.CDATA:
		return append(tokens, xml.CharData(t.Text))
	case scan.Comment:
		return append(tokens, xml.Comment(t.Text))
	case scan.Instruction:
		return append(tokens, xml.ProcInst{Target: t.Name, Inst: []byte(t.Text)})
	default:
		return tokens
	}
}
