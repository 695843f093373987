package lint_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/lint"
)

func TestAStringReadCharacterByCharacter(t *testing.T) {
	join := func(parts []string) string { return strings.Join(parts, "") }
	plain, escape, quote := c.Class(`^"\\`), c.Right(c.Lit(`\`), c.Any()), c.Lit(`"`)
	for _, p := range []peg.Matcher{
		c.Map(c.Many(c.Or(plain, escape)), join),
		c.Map(c.Between(quote, c.Many1(c.Label(c.Or(escape, plain), "")), quote), join),
	} {
		assert.EqualError(t, lint.Check(p), "this loop makes a value of each character of `[^\"\\\\]`; "+
			"if they are only joined, take them in runs with Run1 in place of Class, or use Quoted [single-characters]")
	}
	for name, p := range map[string]peg.Matcher{
		"runs":           c.Map(c.Many(c.Or(c.Run1(`^"\\`), escape)), join),
		"text":           c.Map(c.Text(c.Many(c.Or(plain, escape))), strings.ToUpper),
		"a fixed value":  c.Value(c.Many(c.Or(plain, escape)), 1),
		"a list of keys": c.Map(c.Many(c.Or(c.Class("a-z"), escape)), join),
	} {
		assert.NoError(t, lint.Check(p), name)
	}
}
