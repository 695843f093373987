package write

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/xmlctx/internal/piece"
	"github.com/atoll-peg/atoll/xmlctx/internal/piece/piecetest"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

func TestOnlyTheOutermostMixedElementHasItsMarkup(t *testing.T) {
	var a piece.Assembler
	a.Assemble(piecetest.Of("<i><t> a\x1b <1st>b<c k='\"'/></1st> </t><u><v/></u></i>"))
	assert.Equal(t,
		`"t":{"1st":{"c":{"@k":"\""},"#text":"b"},"#text":"a\u001b","#xml":"a␛ <_1st>b<c k=\"&quot;\"/></_1st>"},"u":{"v":[""]},`,
		string((&JSON{Lists: []string{"v"}}).AppendMembers(nil, a.Root())))
}

func TestALaterRootGoesIntoOneThatHasBeenWritten(t *testing.T) {
	var out strings.Builder
	d := NewDocument(&out)
	for _, pc := range piecetest.Of("<a><b/></a><c/>") {
		require.NoError(t, d.Write(&pc))
		require.NoError(t, d.Pause())
	}
	require.NoError(t, d.Finish())
	assert.Equal(t, "<a><b/><c/></a>\n", out.String())
}

func TestNeedsDTD(t *testing.T) {
	defs := &scan.Definitions{Entities: map[string]*scan.Entity{"e": {}}, Attributes: map[string][]scan.AttrDef{"d": {{}}}}
	for written, want := range map[string]bool{"<a>&amp;e;</a>": false, "<a>&lt;&e;</a>": true, "<a><d/></a>": true, "<dd/>": false} {
		assert.Equal(t, want, NeedsDTD(written, defs), written)
	}
}
