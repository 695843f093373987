package seas_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/memo"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/seas"
)

// The XML reader relies on this, because it runs with no memo.
func TestIslandsDoNotSearchForABoundaryThatMatchesAtTheEnd(t *testing.T) {
	const islands = 500
	tries := 0
	closer := c.Func("a closer", func(*context.Context) (struct{}, bool) {
		tries++
		return struct{}{}, false
	})
	g := peg.MustCompile(c.Left(seas.All(c.Lit("x")), c.Alt(c.EOF(), closer)), peg.WithMemo(memo.Off))
	got, err := g.Parse(strings.Repeat("-x", islands))
	require.NoError(t, err)
	assert.Len(t, got, islands)
	assert.Less(t, tries, 10*islands)
}
