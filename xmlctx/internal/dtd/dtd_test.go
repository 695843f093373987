package dtd

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

func define(t *testing.T, written string) (*scan.Definitions, []fault.Fault) {
	t.Helper()
	doctype, _, err := peg.MustCompile(Parser()).ParsePrefix(written + "<r/>")
	require.NoError(t, err)
	defs := &scan.Definitions{Budget: 1000}
	return defs, doctype.Define(defs, written, 0, false)
}

func TestTheFirstDeclarationStands(t *testing.T) {
	defs, faults := define(t, `<!DOCTYPE r [<!ENTITY % p "<!ENTITY e '&#65;'>">%p;<!ENTITY e "B"><!ATTLIST r k NMTOKENS " x  y ">]>`)
	assert.Empty(t, faults)
	assert.Equal(t, "A", defs.Entities["e"].Text)
	assert.Equal(t, "x y", defs.Attributes["r"][0].Default)
}

func TestWhatIsLeftOfABrokenDTDApplies(t *testing.T) {
	defs, faults := define(t, `<!DOCTYPE r [<!ELEMENT r <!ENTITY e "x">]>`)
	require.Len(t, faults, 1)
	assert.Equal(t, len("<!DOCTYPE r [<!ELEMENT r "), faults[0].Offset)
	assert.Equal(t, "x", defs.Entities["e"].Text)
}
