package seas_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/seas"
	"github.com/atoll-peg/atoll/testdata/pegtest"
	"github.com/atoll-peg/atoll/xmlctx"
)

func ExampleAll() {
	group := c.Between(c.Lit("("), seas.All(c.Int()), c.Lit(")"))
	groups := peg.MustCompile(seas.All(group))
	fmt.Println(groups.Parse("0 (1 and 2), (none), then (just 3) 4"))
	// Output: [[1 2] [] [3]] <nil>
}

func ExampleWithToken() {
	token := c.Alt(c.Quoted('"'), c.LineComment("//"), c.Any())
	calls := peg.MustCompile(seas.All(c.Left(c.Ident(), c.Lit("(")), seas.WithToken(token)))
	fmt.Println(calls.Parse(`log("not(a call)"); exit(1) // nor(this)`))
	// Output: [log exit] <nil>
}

func ExampleShores() {
	price := seas.Shores(c.Float(), func(before string, amount float64, after string) string {
		return fmt.Sprintf("%q %v %q", before, amount, after)
	})
	fmt.Println(peg.MustCompile(price).Parse("only 9.5 a month"))
	// Output: "only " 9.5 " a month" <nil>
}

func TestTheBoundaryDependsOnTheCaller(t *testing.T) {
	number := peg.Named("number", seas.Sea(c.Int()))
	either := c.Or(c.Between(c.Lit("("), number, c.Lit(")")), c.Between(c.Lit("["), number, c.Lit("]")))
	pegtest.Accepts(t, either, "( ] 1 )", 1)
	pegtest.Rejects(t, either, "[ ] 1 ]", `1:3: got "]", want integer`)
	pegtest.Rejects(t, either, "[ 1 )", `1:6: got end of input, want "]"`)
}

func TestSeasWithTags(t *testing.T) {
	element := peg.NewRule[string]("element")
	element.Define(c.Seq3(xmlctx.OpenTag(), seas.All(element), c.Skip(xmlctx.CloseTag()),
		func(tag xmlctx.Tag, inner []string, _ struct{}) string { return tag.Name + fmt.Sprint(inner) }))
	pegtest.Accepts(t, element, "<a>1<br>2<b></x><c></c></b>4</a>", "a[b[c[]]]")
}

func TestWaterStopsOnlyBetweenCharacters(t *testing.T) {
	pegtest.Accepts(t, seas.All(c.Class(`\uFFFD`)), "é\x80😀", []string{"\x80"})
}

// The work is counted in calls of a custom parser, so the test does not depend on time.
func TestWorkIsLinear(t *testing.T) {
	calls := 0
	counted := func(text string) peg.Parser[string] {
		return c.Func(text, func(ctx *context.Context) (string, bool) { calls++; return text, ctx.Accept(text) })
	}
	block := peg.NewRule[string]("block")
	block.Define(c.Seq(counted("{"), c.Alt(c.Many1(seas.Sea(block)), seas.Water()), counted("}")))
	flat := c.Seq(counted("{"), seas.Water(), counted("}"))
	byToken := seas.WithToken(c.Alt(c.Quoted('"'), c.Any()))

	for name, test := range map[string]struct {
		parser              peg.Matcher
		opener, mid, closer string
	}{
		"nested":                 {block, "{ a ", "", " b }"},
		"nested, with no closer": {block, "{ a ", "", ""},
		"openers with no closer": {seas.All(flat), "{ a ", "", ""},
		"islands":                {c.Seq(seas.All(counted("x")), counted(";")), "-x-", ";", ""},
		"islands with no end":    {c.Seq(seas.All(counted("x")), counted(";")), "-x-", "", ""},
		"islands among tokens":   {c.Seq(seas.All(counted("x"), byToken), counted(";")), `"x;"x-`, ";", ""},
	} {
		g := peg.MustCompile(c.Text(test.parser))
		work := func(n int) int {
			calls = 0
			_, err := g.Parse(strings.Repeat(test.opener, n) + test.mid + strings.Repeat(test.closer, n))
			require.NotErrorIs(t, err, peg.ErrTooDeep)
			return calls
		}
		assert.Less(t, work(2000), 12*work(200), name)
	}
}

func TestIslandsDoNotCountAsNesting(t *testing.T) {
	g := peg.MustCompile(c.Left(seas.All(c.Lit("x")), c.Lit(";")), peg.WithMaxDepth(10))
	found, err := g.Parse(strings.Repeat("-x", 5000) + ";")
	require.NoError(t, err)
	assert.Len(t, found, 5000)
	assert.EqualError(t, g.Recognize(strings.Repeat("-x", 5000)), `1:10001: got end of input, want "x" or ";"`)
}
