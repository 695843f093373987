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
	out := write.NewDocument(w)
	p := &pipeline{config: newConfig(options), sink: out, output: asDocument}
	err := p.run(r, false)
	switch {
	case err == nil:
		return out.Finish()
	case p.input != nil && p.input.Err() != nil && p.reader.Last().End > 0:
		return cmp.Or(out.Flush(), err)
	default:
		return err
	}
}
