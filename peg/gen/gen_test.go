package gen_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg/gen"
	"github.com/atoll-peg/atoll/peg/notation"
)

// generate returns the source with single blanks for all white space.
func generate(t *testing.T, grammar string) (string, error) {
	t.Helper()
	rules, err := notation.Parse("g.peg", grammar, notation.WithNonterminal("ADDED", c.Int()))
	require.NoError(t, err)
	source, err := gen.Source(rules.Start(), "p")
	return strings.Join(strings.Fields(string(source)), " "), err
}

func TestNames(t *testing.T) {
	for grammar, want := range map[string]string{
		"sub_task <- due_on:'a' span:'b' type:'c' 名:'d'": "type SubTask struct { Span peg.Span DueOn string SpanValue string Type string X名 string }",
		"parse <- x:'a'":                           "(*ParseRule, error)",
		"_file <- x:'a'":                           "(*File, error)",
		"s <- text / 'b' text <- x:'a'":            "type PlainText string",
		"s <- a / b  a <- x:'a' b <- x:'b'":        "// S is one of *A, *B.",
		"s <- x:(a / b) a <- x:'a' b <- x:'b'":     "X SX",
		"s <- '(' s* ')'":                          "type S []S",
		"v <- l / n  l <- '[' v* ']' n <- [0-9]":   "type L []V",
		"e <- OPERATORS([0-9], LEFT('+'))":         "type E struct { Span peg.Span Left AnyE Op string Right AnyE }",
		"s <- x:OPERATORS([0-9], LEFT('+'))":       "type SOperation struct",
		"s <- p('a') p(s) p(x) <- value:x":         "Value PValue",
		"s <- t t <- a / b a <- x:'a' b <- x:'b' ": "type T = S",
	} {
		source, err := generate(t, grammar)
		require.NoError(t, err, grammar)
		assert.Contains(t, source, want, grammar)
	}
}

func TestRefusals(t *testing.T) {
	for grammar, want := range map[string]string{
		"a_b <- x:aB aB <- x:'a'": `g.peg:1:13: the rules "a_b" and "aB" would both be the type AB; rename one`,
		"s <- x:'a' X:'b'":        `g.peg:1:1: the labels "x" and "X" of rule "s" would both be the field X; rename one`,
		"s <- ADDED":              "g.peg:1:6: ADDED was added in Go, so it cannot be generated",
	} {
		_, err := generate(t, grammar)
		assert.EqualError(t, err, want)
	}
	rules, err := notation.Parse("g.peg", "s <- ''")
	require.NoError(t, err)
	_, err = gen.Source(rules.Start(), "func")
	assert.EqualError(t, err, `"func" cannot be the name of a Go package`)
	_, err = gen.Source(c.Any(), "p")
	assert.EqualError(t, err, "the start is not a rule of a loaded grammar")
}

func TestTheGrammarsTextStaysText(t *testing.T) {
	const grammar = "s \"\\nfunc init() {}\" <- '`*/\\x00\\xff\\n\uFEFF\u202e\x1b%d' # \xff\n#//go:embed x\n [`\"]"
	rules, err := notation.Parse("a\nfunc init() {}.peg", grammar)
	require.NoError(t, err)
	source, err := gen.Source(rules.Start(), "p")
	require.NoError(t, err)
	file, err := parser.ParseFile(token.NewFileSet(), "", source, parser.SkipObjectResolution)
	require.NoError(t, err)
	for _, decl := range file.Decls {
		if function, isFunction := decl.(*ast.FuncDecl); isFunction {
			assert.NotEqual(t, "init", function.Name.Name)
		}
	}
	assert.NotRegexp(t, "[\x1b\u202e]|(?m:^\\s*//go:)", string(source))
}
