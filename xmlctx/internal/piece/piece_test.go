package piece_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/xmlctx/internal/piece"
	"github.com/atoll-peg/atoll/xmlctx/internal/piece/piecetest"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

func TestAssembleReadsAWholePieceAgain(t *testing.T) {
	const whole = "<b k='v'><c>1</c></b>"
	pieces := piecetest.Of("<a>x &amp; " + whole + "<![CDATA[y]]></a>")
	pieces[2].Kind, pieces[2].Written = scan.Element, whole
	assert.Len(t, pieces[2].Unpack(nil), 5)
	assert.Equal(t, 2, pieces[2].Height())

	var a piece.Assembler
	a.Assemble(slices.Delete(pieces, 3, 7))
	assert.Equal(t, "x & 1y", a.Root().AllText())
	assert.Empty(t, a.Root().Written())
	assert.Equal(t, whole, a.Root().First().Written())
}

func TestSplitGapLeavesWhiteSpaceThatIsContent(t *testing.T) {
	text := &piecetest.Of("x&#10; \r\n  ")[0]
	gap, found := text.SplitGap()
	require.True(t, found)
	assert.Equal(t, []string{"x\n ", "\n  "}, []string{text.Text, gap.Text})
}
