package xmlctx

import (
	"cmp"
	"errors"
	"io"
	"slices"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/xmlctx/internal/envelope"
	"github.com/atoll-peg/atoll/xmlctx/internal/piece"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/write"
)

// Mend writes the document in r to w as well-formed XML in UTF-8. What is intact stays as it is
// written. For what it changes, see [WithRepairs].
//
// Characters and names that XML forbids are replaced. Junk around the root becomes a comment. Several root
// elements are put inside one named "document", or inside the first if that has been written by then.
// The error is as for [Records]. A document with no elements is one too. If r fails, what came before is written.
func Mend(w io.Writer, r io.Reader, options ...Option) error {
	m := NewMerger(w)
	if err := m.Add(r, options...); err != nil {
		return err
	}
	return m.Finish()
}

// Merger is [Mend] for several inputs, which it writes as one document.
type Merger struct{ out merged }

// NewMerger returns a merger that writes to w.
func NewMerger(w io.Writer) *Merger { return &Merger{merged{Document: write.NewDocument(w)}} }

// Add mends one more input. If that has no elements the error wraps a [*NoRecordsError], unless
// [WithStrict] is given, and more may be added. After any other error only Finish may follow.
func (m *Merger) Add(r io.Reader, options ...Option) error {
	p := &pipeline{config: newConfig(options), sink: &m.out, output: asDocument}
	err := p.run(r, false)
	if placed, ok := errors.AsType[*peg.Error](err); ok && errors.Is(err, envelope.ErrNoRoot) && !p.strict {
		placed.Cause = noRoot{placed.Cause}
	} else if err != nil && p.input != nil && p.input.Err() != nil && p.reader.Last().End > 0 {
		return cmp.Or(m.out.Flush(), err)
	}
	return err
}

// Finish writes the end of the document. If an input has failed inside an element, that stays open.
func (m *Merger) Finish() error {
	if m.out.depth > 0 {
		return m.out.Flush()
	}
	return m.out.Finish()
}

type noRoot struct{ error }

func (noRoot) Unwrap() error { return new(NoRecordsError) }

// merged keeps to one prolog, even where the inputs that come first have nothing else.
type merged struct {
	*write.Document
	depth  int
	prolog []scan.Kind
}

func (m *merged) Write(pc *piece.Piece) error {
	m.depth += pc.DepthChange()
	if pc.Kind == scan.Declaration || pc.Kind == scan.Doctype {
		if slices.Contains(m.prolog, pc.Kind) {
			return nil
		}
		m.prolog = append(m.prolog, pc.Kind)
	}
	return m.Document.Write(pc)
}
