package envelope

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/mend"
	"github.com/atoll-peg/atoll/xmlctx/internal/piece"
	"github.com/atoll-peg/atoll/xmlctx/internal/piece/piecetest"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// recorder is a sink that also keeps the faults.
type recorder struct {
	pieces []piece.Piece
	faults []fault.Fault
}

func (r *recorder) Write(pc *piece.Piece) error {
	r.pieces = append(r.pieces, *pc)
	return nil
}

func (*recorder) Pause() error { return nil }

func envelopeOf(t *testing.T, text string) (e *Envelope, out *recorder, record []piece.Piece) {
	t.Helper()
	out = new(recorder)
	e = New(Options{
		Sink:     out,
		Mender:   &mend.Mender{Options: mend.Options{MaxDepth: 10}, Shape: new(mend.Shape), LookAhead: func(string) bool { return false }},
		IsRecord: func(name string) bool { return name == "i" },
		Report:   func(_ *scan.Source, f fault.Fault) { out.faults = append(out.faults, f) },
	})
	record, _, err := e.Add(piecetest.Of(text))
	require.NoError(t, err)
	return e, out, record
}

func TestJunkIsSetAsideAndTheRestIsBalanced(t *testing.T) {
	e, out, _ := envelopeOf(t, `<b>Oops</b><?xml version="1.0"?><r><t>x<u/></r>bye`)
	assert.Empty(t, out.pieces)
	require.NoError(t, e.Finish(nil, 0))
	assert.Equal(t, "<!--<b>Oops</b>--><r><t>x</t><u/></r><!--bye-->", piecetest.XML(out.pieces))
	assert.Equal(t, []string{"junk", "unclosed element", "junk"}, piecetest.Kinds(out.faults))
}

func TestValuesWithoutAStartTagAreHandedBack(t *testing.T) {
	e, _, record := envelopeOf(t, "<r>\n  <title>T</title>\n    <a>1</a>\n  </i>")
	assert.Equal(t, "<i><a>1</a>\n  </i>", piecetest.XML(record))
	assert.Equal(t, "r", e.Ancestors.Name)
}

func TestCertainty(t *testing.T) {
	for text, want := range map[string]Certainty{
		"<r></r>\n": Complete, "<r><a/>": InRoot, "<r><g><a/>": Likely, "<br/>": Likely, "<r><g>": Doubtful, "<r><a>1<b/>": Doubtful,
	} {
		e, _, _ := envelopeOf(t, text)
		assert.Equal(t, want, e.Certainty(), text)
	}
}
