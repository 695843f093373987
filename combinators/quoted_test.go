package combinators_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/testdata/pegtest"
	_ "github.com/atoll-peg/atoll/testdata/pegtest/seeded"
)

func TestJSONEscapesAgreeWithTheStandardLibrary(t *testing.T) {
	g := peg.MustCompile(c.QuotedWith('"', c.JSONEscapes))
	pieces := rapid.SampledFrom([]string{
		"a", "é", "\x7f", "'", "/", "0", `\/`, `\"`, `\\`, `\b`, `\f`, `\n`, `\r`, `\t`, `\u00e9`, `\u0000`, `\uFFFD`,
		`\ud83d`, `\ud83d`, `\uDE00`, `\uDE00`, `\u12`, `\u+123`, `\u1_23`, `\x41`, `\'`, `\a`, `\`, `"`, "\t", "\n",
	})
	rapid.Check(t, func(t *rapid.T) {
		input := `"` + strings.Join(rapid.SliceOfN(pieces, 0, 4).Draw(t, "pieces"), "") + `"`
		var want string
		wantErr := json.Unmarshal([]byte(input), &want)
		got, err := g.Parse(input)
		require.Equal(t, wantErr == nil, err == nil, "%s: %v", input, err)
		require.Equal(t, want, got)
	})
}

func TestQuotedWith(t *testing.T) {
	text := c.QuotedWith('"', c.JSONEscapes)
	pegtest.Accepts(t, text, `"\/\ud83d\ude00\ud83d!"`, "/😀\uFFFD!")
	pegtest.Accepts(t, c.QuotedWith('\'', c.JSONEscapes), `'\'\""'`, `'""`)
	pegtest.Rejects(t, text, `"é\x41"`, `1:3: bad escape: a backslash before "x41"`)
	pegtest.Rejects(t, text, "\"a\tb\"", `1:3: a control character in a string must be escaped: write \u0009`)
	pegtest.Rejects(t, text, "\"a\nb\"", `1:3: got end of line, want '"'`)

	sql := c.QuotedWith('\'', c.DoubledQuotes)
	for input, want := range map[string]string{`''`: "", `''''`: "'", `'it''s \'`: `it's \`, "'a\r\nb'": "a\r\nb"} {
		pegtest.Accepts(t, sql, input, want)
	}
	pegtest.Rejects(t, sql, "'a''\nb", `1:1: this string is never closed with "'"`)
	pegtest.Rejects(t, sql, "a", `1:1: got "a", want string`)

	raw := c.Many(c.QuotedWith('´', c.NoEscapes))
	pegtest.Accepts(t, raw, "´a\\´´\n´", []string{`a\`, "\n"})
	pegtest.Rejects(t, raw, "´a´´b\n", `1:4: this string is never closed with "´"`)
}

func TestMisuseDoesNotCompile(t *testing.T) {
	_, err := peg.Compile(c.QuotedWith('"', 9))
	require.EqualError(t, err, "there are no escapes of kind 9")
	_, err = peg.Compile(c.Many(c.Misuse[int]("100% wrong")))
	require.EqualError(t, err, "100% wrong")
}

func ExampleQuotedWith() {
	cell := c.Or(c.QuotedWith('"', c.DoubledQuotes), c.Run(`^,"\r\n`))
	cells, _ := peg.MustCompile(c.SepBy(cell, c.Lit(","))).Parse(`nail,"2"" long, steel"`)
	fmt.Println(cells[1])
	// Output: 2" long, steel
}
