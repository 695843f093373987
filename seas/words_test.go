package seas_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/seas"
	"github.com/atoll-peg/atoll/testdata/pegtest"
)

func TestWaterFindsNoKeywordInsideAWord(t *testing.T) {
	lex := c.NewLexer(c.Space())
	end, digits := lex.Keyword("end"), c.Run1("0-9")
	upTo := func(stop peg.Matcher, options ...seas.Option) peg.Parser[string] {
		return c.Left(seas.Water(options...), stop, c.Many(c.Any()))
	}
	for name, test := range map[string]struct {
		parser      peg.Parser[string]
		input, want string
	}{
		"a text that must be whole":     {upTo(lex.Whole(c.Lit("eof"))), "thereof eof", "thereof "},
		"where another option stops":    {c.Left(seas.Sea(c.Or(c.Value(end, "keyword"), c.Lit("en"))), c.EOF()), "append", "en"},
		"as a stop":                     {upTo(end), "append x end", "append x "},
		"after a wide letter":           {upTo(end), "éend →end", "éend →"},
		"in any letter case":            {upTo(lex.KeywordFold("end")), "APPEND End", "APPEND "},
		"in a rule":                     {upTo(peg.Named("closer", c.Seq(end, c.Maybe(c.Map(digits, strings.TrimSpace))))), "bend end", "bend "},
		"beside a literal":              {upTo(c.Alt(end, c.Lit("e!"))), "bend the! end", "bend th"},
		"in token water":                {upTo(end, seas.WithToken(c.Any())), "append end", "append "},
		"by the lexer's own class":      {upTo(c.NewLexer().WordChars("a-z-").Keyword("end")), "week-end _end", "week-end _"},
		"unless it starts with a mark":  {upTo(lex.Keyword("@end")), "a@end", "a"},
		"unless the water starts there": {c.Right(digits, upTo(end)), "1end end", ""},
		"unless it is only a literal":   {upTo(c.Lit("end")), "append", "app"},
	} {
		t.Run(name, func(t *testing.T) { pegtest.Accepts(t, test.parser, test.input, test.want) })
	}
	pegtest.Accepts(t, seas.All(c.Right(lex.Keyword("def"), c.Ident())), "undef x def y redef z; def w", []string{"y", "w"})
}

func TestAScanThatPassesAPlaceDoesNotUseOneThatStartedThere(t *testing.T) {
	upToEnd := peg.Named("body", c.Left(seas.Water(), c.NewLexer().Keyword("end")))
	refused := func(skipped int) peg.Parser[string] {
		return c.Seq(c.Lit("append"[:skipped]), upToEnd, c.Lit("!"))
	}
	pegtest.Accepts(t, c.Or(refused(1), refused(3), upToEnd), "append end", "append ")
}

func TestFindStartsNoKeywordInsideAWord(t *testing.T) {
	lex := c.NewLexer(c.Space())
	definition := c.Right(lex.Keyword("def"), lex.Name(c.Ident()))
	for _, p := range []peg.Parser[string]{definition, peg.Named("definition", definition), c.Right(lex.Keyword("def"), c.Recover(c.Ident(), nil))} {
		var names []string
		for match, err := range peg.MustCompile(p).FindAll("undef x def y; _def z") {
			require.NoError(t, err)
			names = append(names, match.Value)
		}
		assert.Equal(t, []string{"y"}, names)
	}
}
