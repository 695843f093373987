package indent_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/indent"
	"github.com/atoll-peg/atoll/peg"
)

func TestRecoveryIsTheSameWithEveryLineEnding(t *testing.T) {
	layout := indent.New()
	lex := layout.Lexer()
	sum := c.Operators(c.Token(lex, c.Run1("0-9")), c.InfixLeft(1, lex.Symbol("+"), func(a, plus, b string) string { return a + plus + b }))
	lines := peg.MustCompile(indent.Lines(layout, c.Left(sum, layout.Newline())))
	for input, want := range map[string]string{"1+\n": "", "1+\n2\n": "2", "1+\n2\n3\n4\n": "2 3 4"} {
		for _, ending := range []string{"\n", "\r\n", "\r"} {
			got, err := lines.Parse(strings.ReplaceAll(input, "\n", ending), peg.WithRecovery())
			assert.EqualError(t, err, "1:3: got end of line, want [0-9]")
			assert.Equal(t, want, strings.Join(got, " "), "%q with %q", input, ending)
		}
	}
}
