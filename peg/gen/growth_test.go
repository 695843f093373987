package gen_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/atoll-peg/atoll/peg/gen"
)

// These inputs take a moment in linear time, and from minutes to for ever in any other.
func TestLargeAndDeepInputs(t *testing.T) {
	p := newProgram(t)
	usual, standalone := p.add("testdata/growth.peg", gen.Source), p.add("testdata/growth.peg", gen.Standalone)
	p.imports.WriteString("import (\"fmt\"; \"strings\")\n")
	p.calls.WriteString(`x := strings.Repeat
		numbered := func(format string, count int) string {
			var b strings.Builder
			for i := range count {
				fmt.Fprintf(&b, format, i)
			}
			return b.String()
		}
`)
	for input, want := range map[string]string{
		`"tuples" + x("(", 5000) + "a" + x(",)", 5000)`:    "",
		`"tuples" + x("(", 500) + "a" + x(",)", 499)`:      "1:1506: got end of input",
		`"tuples" + x("(", 20e6)`:                          "1:100007: nested too deeply: the depth limit is 100000 rule calls",
		`"tuples" + x("(", 99_999) + "a" + x(")", 99_999)`: "",
		`"ladder" + x("(", 5000) + "a" + x(")", 5000)`:     "",
		`"ladder" + x("(", 500) + "?"`:                     `1:507: got "?"`,
		`"right" + x("a", 49_000)`:                         "",
		`"left" + x("a", 300_000)`:                         "",
		`"again" + x("a", 49_000)`:                         "",
		`"owners" + "a" + x("().", 100_000)`:               "",
		`"chain" + x("a^", 5000) + x("-", 5000)`:           "got end of input",
		`"chain" + x("-", 200_000)`:                        "nested too deeply",
		`"islands{" + x("a?", 200_000) + "}"`:              "",
		`"islands{" + x("a?", 50_000)`:                     "got end of input",
		`"declaring{" + numbered("%d ", 100_000) + "}"`:    "",
		`"nested" + x("{", 5000) + x("}", 5000)`:           "",
		`"nested" + x("{", 10_000)`:                        "",
		`"prose" + x("a", 1e6)`:                            "",
		`"scopes" + numbered("%d,xx0;", 100_000)`:          "",
		`"hanging" + x("a;", 200_000)`:                     "",
	} {
		fmt.Fprintf(&p.calls, "compare.Verdict(%s, %q, %s.Parse, %s.Parse)\n", input, want, usual, standalone)
	}
	fmt.Fprintf(&p.calls, `compare.InParallel([]string{"tuples((a,a),a)", "tuples(", "ladder(a-a)+a", "leftaaa", "nested{{}?{}}"}, %s.Parse)
		_, err := %[1]s.Parse("states" + x("ab", 30))
		fmt.Print(err)
`, standalone)
	assert.Regexp(t, `^1:\d+: too much backtracking: [^\n]*$`, p.run())
}
