package combinators_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/memo"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/testdata/pegtest"
	_ "github.com/atoll-peg/atoll/testdata/pegtest/seeded"
)

func TestKeywordIsReservedByUse(t *testing.T) {
	lex := c.NewLexer(c.Space()).Reserve("goto")
	name := lex.Name(c.Ident())
	class := c.Right(lex.Keyword("class"), name)

	pegtest.Accepts(t, class, "class classes", "classes")
	pegtest.Rejects(t, class, "class class", "1:7: `class` is reserved here")
	pegtest.Rejects(t, class, "class goto", "1:7: `goto` is reserved here")
	pegtest.Rejects(t, class, "classé x", `1:1: got "classé", want "class"`)
	pegtest.Accepts(t, name, "class", "class") // a grammar that does not use the keyword
	pegtest.Accepts(t, c.Right(lex.Contextual("get"), name), "get get", "get")
	pegtest.Accepts(t, c.Right(lex.Keyword("class"), c.NewLexer().Name(c.Ident())), "class class", "class")

	prebuilt := peg.MustCompile(class)
	pegtest.Rejects(t, c.Seq(prebuilt, name), "class a class", "1:9: `class` is reserved here")
}

func TestKeywordsEndAtWordBoundaries(t *testing.T) {
	lex := c.NewLexer(c.Space()).WordChars(`a-z\-`)
	word := c.Or(c.Value(lex.Keyword("end"), "keyword"), lex.Name(c.Run1(`a-z\-`)), lex.Symbol("1"))
	pegtest.Accepts(t, c.Many(word), "end-if end1 end", []string{"end-if", "keyword", "1", "keyword"})
}

func TestKeywordsInAnyCase(t *testing.T) {
	lex := c.NewLexer(c.Space()).IgnoreCase()
	name := lex.Name(c.Ident())
	p := c.Right(c.Alt(lex.Keyword("if"), lex.Keyword("ÜBER"), lex.Keyword("ask")), c.Reserving(lex, name, "Then"))
	for _, word := range []string{"IF", "iF", "über", "aſ\u212a"} {
		pegtest.Accepts(t, p, word+" x", "x")
		pegtest.Rejects(t, p, "if "+word, "1:4: `"+word+"` is reserved here")
	}
	pegtest.Rejects(t, p, "if tHEN", "1:4: `tHEN` is reserved here")
	pegtest.Accepts(t, p, "if ıf", "ıf") // its upper case is IF, but it does not match the keyword
}

// regions has three kinds of bracket. Each reserves one word and frees another.
func regions() peg.Parser[string] {
	lex := c.NewLexer(c.Space()).Reserve("a")
	items := peg.NewRule[string]("items")
	region := func(opener, closer, reserved, freed string) peg.Parser[string] {
		return c.Seq(lex.Symbol(opener), c.Reserving(lex, c.Freeing(lex, items, freed), reserved), lex.Symbol(closer))
	}
	items.Define(c.Text(c.Many(c.Or(
		// An option that reads the same text with other words, and is then abandoned.
		c.Seq(lex.Symbol("("), c.Freeing(lex, items, "a", "b", "c"), c.Label(c.Lit("!"), "")),
		region("(", ")", "a", "b"), region("[", "]", "b", "c"), region("{", "}", "c", "a"),
		lex.Name(c.Ident()),
	))))
	return items
}

func TestRegionsNestAndRestore(t *testing.T) {
	grammar := peg.MustCompile(regions())
	rapid.Check(t, func(rt *rapid.T) {
		var input strings.Builder
		valid := true
		var write func(reserved [3]bool, depth int)
		write = func(reserved [3]bool, depth int) {
			for range rapid.IntRange(0, 2).Draw(rt, "items") {
				which := rapid.IntRange(0, 2).Draw(rt, "which")
				if depth == 0 || rapid.Bool().Draw(rt, "word") {
					input.WriteString("abc"[which:which+1] + " ")
					valid = valid && !reserved[which]
					continue
				}
				inner := reserved
				inner[which], inner[(which+1)%3] = true, false
				input.WriteByte("([{"[which])
				write(inner, depth-1)
				input.WriteByte(")]}"[which])
			}
		}
		write([3]bool{true}, 5)
		_, err := pegtest.Run(t, grammar, input.String())
		require.Equal(rt, valid, err == nil, "%q: %v", input.String(), err)
	})
	// A, B, C, B, and out again.
	const there = "([{[ a c ] a } c ] b ) b c"
	pegtest.Accepts(t, grammar, there, there)
}

func TestEqualRegionsShareTheMemo(t *testing.T) {
	const depth = 200
	var stats memo.Stats
	input := strings.Repeat("( b ", depth) + strings.Repeat(")", depth)
	require.NoError(t, peg.MustCompile(regions()).Recognize(input, peg.WithStats(&stats)))
	require.Less(t, stats.Misses, 10*depth)
}

func TestRegionsWithRecoveryCutsAndLeftRecursion(t *testing.T) {
	lex := c.NewLexer(c.Space())
	name, semicolon := lex.Name(c.Ident()), lex.Symbol(";")

	recovering := c.Seq(c.Reserving(lex, c.Many(c.Left(c.Recover(name, nil), semicolon)), "x"), lex.Symbol("."), name)
	pegtest.Rejects(t, recovering, "a; x; b; . x", "1:4: `x` is reserved here")

	committed := c.Or(c.Reserving(lex, c.Right(semicolon, c.Cut(name)), "x"), c.Seq(semicolon, name))
	pegtest.Rejects(t, committed, "; x", "1:3: `x` is reserved here")

	sum := peg.NewRule[string]("sum")
	sum.Define(c.Or(c.Seq(sum, lex.Symbol("+"), c.Reserving(lex, name, "x")), name))
	pegtest.Accepts(t, sum, "x + y + z", "x + y + z")
	pegtest.Rejects(t, sum, "x + y + x", "1:9: `x` is reserved here")
}

func TestLexerMisuse(t *testing.T) {
	for want, p := range map[string]peg.Parser[string]{
		"a keyword is empty":           c.NewLexer().Keyword(""),
		"the class of word characters": c.NewLexer().WordChars("z-a").Keyword("if"),
		"a lexer is nil":               c.Reserving(nil, c.Ident(), "x"),
		"a parser is nil":              c.Freeing[string](c.NewLexer(), nil, "x"),
	} {
		_, err := peg.Compile(p)
		require.ErrorContains(t, err, want)
	}
}

// Inside a block, four words are reserved. Outside they are identifiers.
func ExampleReserving() {
	lex := c.NewLexer(c.Space())
	word, name := lex.Contextual, lex.Name(c.Ident())

	inner := peg.NewRule[string]("statement")
	block := c.Map(
		c.Reserving(lex, c.Between(word("begin"), c.Many(inner), word("end")), "begin", "end", "if", "then"),
		func(body []string) string { return fmt.Sprint(body) })
	conditional := c.Seq2(c.Between(word("if"), name, word("then")), inner,
		func(test, body string) string { return test + "?" + body })
	inner.Define(c.Or(block, conditional, name))
	program := peg.MustCompile(c.Many(c.Or(block, name)))

	statements, _ := program.Parse("if end then a begin b if a then begin c end end end")
	fmt.Printf("%q\n", statements)
	// Output: ["if" "end" "then" "a" "[b a?[c]]" "end"]
}

// After a dot, a keyword is the name of a field.
func ExampleFreeing() {
	lex := c.NewLexer(c.Space())
	name := lex.Name(c.Ident())
	field := c.Right(lex.Symbol("."), c.Freeing(lex, name, "delete"))
	statement := peg.MustCompile(c.Seq(lex.Keyword("delete"), name, c.Many(field)))

	fmt.Println(statement.Recognize("delete actions.delete"))
	fmt.Println(statement.Recognize("delete delete.actions"))
	// Output:
	// <nil>
	// 1:8: `delete` is reserved here
}

func ExampleLexer_Keyword() {
	lex := c.NewLexer(c.Space())
	declaration := peg.MustCompile(c.Right(lex.Keyword("class"), lex.Name(c.Ident())))

	fmt.Println(declaration.Parse("class classic"))
	fmt.Println(declaration.Recognize("class class"))
	// Output:
	// classic <nil>
	// 1:7: `class` is reserved here
}

// PL/I reserves no words, and ignores their case.
func ExampleLexer_Contextual() {
	lex := c.NewLexer(c.Space()).IgnoreCase()
	name := lex.Name(c.Ident())
	equation := c.Seq2(c.Left(name, lex.Symbol("=")), name, func(a, b string) string { return "(" + a + " = " + b + ")" })

	statement := peg.NewRule[string]("statement")
	statement.Define(c.Or(
		c.Seq2(c.Between(lex.Contextual("if"), equation, lex.Contextual("then")), statement,
			func(test, body string) string { return "when " + test + " do " + body }),
		c.Left(equation, lex.Symbol(";")),
	))

	fmt.Println(peg.MustCompile(statement).Parse("IF IF = THEN THEN IF = THEN;"))
	// Output: when (IF = THEN) do (IF = THEN) <nil>
}

func ExampleNewLexer() {
	lex := c.NewLexer(c.Space(), c.LineComment("#"))
	numbers := c.SepBy(c.Token(lex, c.Int()), lex.Symbol(","))

	fmt.Println(peg.MustCompile(c.Right(lex.Trivia(), numbers)).Parse(" 1, # one\n 2 "))
	// Output: [1 2] <nil>
}
