package peg_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
)

func textsFound[T any](t *testing.T, p peg.Parser[T], input string, options ...peg.Option) (texts []string) {
	t.Helper()
	for match, err := range peg.MustCompile(p).FindAll(input, options...) {
		require.NoError(t, err)
		texts = append(texts, match.Text)
	}
	return texts
}

func TestFindingStopsWhereNoCloserIsLeft(t *testing.T) {
	comment := peg.Named("comment", c.Seq(c.Lit("/*"), c.Until(c.Lit("*/")), c.Lit("*/")))
	attempts := 0
	count := peg.WithTracer(func(call peg.Call) {
		if call.Returned {
			attempts++
		}
	})
	assert.Equal(t, []string{"/* a */"}, textsFound(t, comment, "/ /* a */"+strings.Repeat(" /*", 1000), count))
	assert.Equal(t, 3, attempts)
}

func TestFindingNeedsNoOptionalLiteral(t *testing.T) {
	absent := c.Lit("?")
	for _, rest := range []peg.Matcher{
		c.Maybe(absent), c.Many(absent), c.Not(absent), c.Alt(absent, c.Lit("")), c.And(c.LitFold("C")), c.And(c.Lit("c")),
	} {
		assert.Equal(t, []string{"ab"}, textsFound(t, c.Seq(c.Lit("a"), c.Lit("b"), rest), "aabc"))
	}
}
