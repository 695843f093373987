package indent_test

import (
	"fmt"
	"math"
	"testing"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/indent"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/testdata/pegtest"
)

func ExampleIndented() {
	line := c.Between(indent.Margin(0), c.Run(`^\n`), c.Lit("\n"))
	literal := c.Right(c.Lit("|"), indent.Indented(c.Int(), c.Right(c.Lit("\n"), c.Many(line))))

	lines, _ := peg.MustCompile(literal).Parse("|2\n     deep\n  flat\n")
	fmt.Printf("%q\n", lines)
	// Output: ["   deep" "flat"]
}

func ExampleBehind() {
	layout := indent.New()
	line := c.Left(c.Run1(`^\r\n`), layout.Newline())
	code := c.Map(c.Right(indent.Margin(4), line), func(text string) string { return "code: " + text })
	quote := indent.Behind(layout, "> ", c.Many(c.Or(c.Right(layout.Align(), line), code)))

	parts, _ := peg.MustCompile(quote).Parse(">     x = 1\n> Said.\n")
	fmt.Printf("%q\n", parts)
	// Output: ["code: x = 1" "Said."]
}

func TestStatedLevels(t *testing.T) {
	layout := indent.New()
	depth := func(columns int) peg.Parser[int] { return c.Value(c.Lit(""), columns) }
	line := c.Between(indent.Margin(0), c.Run(`^\r\n`), layout.Newline())
	pegtest.Accepts(t, indent.Indented(depth(3), indent.Indented(depth(-1), c.Many(line))), "   a\r\n  \tb", []string{" a", "\tb"})
	pegtest.Accepts(t, indent.Indented(depth(2), indent.Block(layout, c.Left(c.Ident(), layout.Newline()))), "   a\n", []string{"a"})
	pegtest.Rejects(t, c.Right(c.Any(), line), "ab", `1:2: got "b", want start of a line`)
	pegtest.Rejects(t, indent.Indented(depth(math.MaxInt), indent.Indented(depth(math.MaxInt), line)), " a",
		`1:2: got "a", want indentation to column 1073741824`)
}
