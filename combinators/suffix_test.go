package combinators_test

import (
	"fmt"
	"testing"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/testdata/pegtest"
)

var scaled = c.Suffixed(c.Int(), c.Right(c.Lit("x"), c.Int()), func(a, b int) int { return a * b })

func ExampleSuffixed() {
	area := c.Suffixed(c.Int(), c.Right(c.Lit("x"), c.Int()), func(width, height int) int { return width * height })
	fmt.Println(peg.MustCompile(c.SepEndBy1(area, c.Lit(","))).Parse("5,2x3,"))
	// Output: [5 6] <nil>
}

func ExampleMapText() {
	shown := c.MapText(c.Float(), func(value float64, text string) string { return fmt.Sprint(text, " is ", value) })
	fmt.Println(peg.MustCompile(shown).Parse("25e-1"))
	// Output: 25e-1 is 2.5 <nil>
}

func TestSuffixedTakesOneWholeSuffix(t *testing.T) {
	pegtest.Accepts(t, c.Left(scaled, c.Lit("x4")), "2x3x4", 6)
	pegtest.Accepts(t, c.Left(scaled, c.Lit("xy")), "2xy", 2)
	pegtest.Accepts(t, c.Suffixed(c.Int(), c.Run("!"), func(n int, marks string) int { return n + 1 + len(marks) }), "1", 2)
	pegtest.Rejects(t, scaled, "2x", "1:3: got end of input, want integer")
}

func TestSepEndBy1NeedsAnItem(t *testing.T) {
	pegtest.Rejects(t, c.SepEndBy1(scaled, c.Lit(",")), ",", `1:1: got ",", want integer`)
}
