package xmlctx

import (
	"cmp"
	"io"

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
type Merger struct{ out *write.Document }

// NewMerger returns a merger that writes to w.
func NewMerger(w io.Writer) *Merger { return &Merger{write.NewDocument(w)} }

// Add mends one more input. After an error the document cannot be finished.
func (m *Merger) Add(r io.Reader, options ...Option) error {
	p := &pipeline{config: newConfig(options), sink: m.out, output: asDocument}
	err := p.run(r, false)
	if err != nil && p.input != nil && p.input.Err() != nil && p.reader.Last().End > 0 {
		return cmp.Or(m.out.Flush(), err)
	}
	return err
}

// Finish writes the end of the document.
func (m *Merger) Finish() error { return m.out.Finish() }
