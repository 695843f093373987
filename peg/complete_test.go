package peg_test

import (
	"context"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	c "github.com/atoll-peg/atoll/combinators"
	pctx "github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/examples/java"
	"github.com/atoll-peg/atoll/examples/json"
	"github.com/atoll-peg/atoll/examples/python"
	"github.com/atoll-peg/atoll/examples/typedef"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/notation"
	"github.com/atoll-peg/atoll/seas"
	"github.com/atoll-peg/atoll/xmlctx"
)

type completer interface {
	Complete(input string, offset int, options ...peg.Option) ([]peg.Completion, error)
	Recognize(input string, options ...peg.Option) error
}

func completerOf(t *testing.T, source string) completer {
	t.Helper()
	rules, err := notation.Parse("test.peg", source+"\n_space <- ' '")
	require.NoError(t, err)
	return peg.MustCompile(rules.Start())
}

func starlarkCompleter(t *testing.T) completer {
	t.Helper()
	rules, err := notation.Load("../examples/starlark/starlark.peg")
	require.NoError(t, err)
	return peg.MustCompile(rules.Start())
}

const scopedJobs = `%comment '#'
%skip indent
file   <- LINES(_item)
_item  <- job / run / say / if
job    <- 'job' DECLARE(jobs, word) ':' NEWLINE SCOPE(jobs, BLOCK(_item))
run    <- 'run' DECLARED(jobs, word) NEWLINE
say    <- 'say' string (',' DECLARED(jobs, word))? NEWLINE
if     <- 'if' word ':' NEWLINE BLOCK(_item) (ALIGN 'else' ':' NEWLINE BLOCK(_item))?
word   <- NAME([\p{L}] [\p{L}0-9]*)
string <- <'"' [^"\r\n]* '"'>
`

// completionsAt completes at the ‸ in a text. Each result has a ‸ after the part that is typed, if any is.
func completionsAt(t *testing.T, g completer, marked string, options ...peg.Option) (shown []string) {
	t.Helper()
	before, after, _ := strings.Cut(marked, "‸")
	completions, err := g.Complete(before+after, len(before), options...)
	require.NoError(t, err)
	for _, one := range completions {
		require.Equal(t, len(before), one.Span.End)
		if typed := one.Span.End - one.Span.Start; typed > 0 {
			one.Text = one.Text[:typed] + "‸" + one.Text[typed:]
		}
		shown = append(shown, one.Text)
	}
	return shown
}

func TestCompleteOffersExactly(t *testing.T) {
	const items, spaced = "if job run say", "%skip _space\n"
	lex := c.NewLexer(c.Space())
	element := peg.NewRule[string]("element")
	element.Define(c.Seq(xmlctx.OpenTag(), c.Many(c.Alt(element, c.Run1("^<"))), xmlctx.CloseTag()))
	for name, test := range map[string]struct {
		grammar completer
		want    map[string]string
	}{
		"lines": {completerOf(t, scopedJobs), map[string]string{
			"‸": items, "\uFEFF‸": items, "job a:\n  ‸": items, "job a:\r\n  ‸\r\n": items, "job a:\n‸": "", "say \"\"\n  ‸": "",
			"if x:\n  say \"\"\n‸":                 "else " + items,
			"if x:\n  say \"\"\n  ‸":               items,
			"if x:\n  say \"\"\n ‸":                "",
			"job a:\n  if x:\n    run a\n  e‸":     "e‸lse",
			"job a:\n  if x:\n    run a\ne‸":       "",
			"job a:\n  if x:\n    run a\n\n# c\n‸": items,
		}},
		"words": {completerOf(t, scopedJobs), map[string]string{
			"ru‸": "ru‸n", "r‸un a": "r‸un", "job a:\n  run‸": "run‸", "x‸": "", "job ‸": "", "job a‸": ":", "say \"é\" ‸": ",",
			"job été:\n  run é‸": "é‸té",
			"# ‸":                "", "#‸": "", "job a: # r‸\n": "", "say \"‸\"": "", "say \"a r‸": "", "say \"\" #‸": "",
		}},
		"scopes": {completerOf(t, scopedJobs), map[string]string{
			"job a:\n  job b:\n    run ‸\njob c:\n  run a\n":     "a b",
			"job a:\n  job b:\n    run b\njob c:\n  run ‸":       "a c",
			"job ab:\n  job a:\n    job b:\n      say \"\",a‸\n": "a‸ a‸b",
		}},
		"mistakes": {completerOf(t, scopedJobs), map[string]string{
			"job a:\n  run a\n) ( ?\njob b:\n  run ‸\n? ?": "a b",
			"job a\n  run ‸":                    "a",
			"job a\n  ‸":                        items,
			"job a:\n  run nobody\n  run ‸":     "a",
			"job a:\n  say \"open\n  run ‸":     "a",
			"job a:\n  say \"\" ? , ‸":          "a",
			"job a:\n  run a\n     run a\n  r‸": "r‸un",
		}},
		"symbols": {completerOf(t, spaced+`s <- ('@import' / '@media' / 'select'i / 'end if' / <[0-9]> ('<=' / '<' / '!=') <[0-9]>)*`), map[string]string{
			"@imp‸": "@imp‸ort", "@‸": "@‸import @‸media", "1<‸": "<‸=", "1!‸": "!‸=", "SE‸": "se‸lect", "end i‸": "end i‸f",
		}},
		"hidden by a name": {completerOf(t, spaced+"%contextual 'print'\ns <- NAME([a-z]+) !'(' / 'print' '(' ')'"), map[string]string{
			"‸": "print", "pr‸": "pr‸int",
		}},
		"lookaheads": {completerOf(t, spaced+`s <- 'a' !no (no / 'yes') / 'b' &<[x]> ('xx' / 'yy') / 'c' !!'xx' 'xx' / !('d' no) 'd' (no / 'yes')
			/ DECLARE(n, w)+ (';' !'Me' DECLARED(n, w) / ',' &<[A-Z]> DECLARED(n, w) / '.' DECLARED(n, <[A-Z]+>))
			no <- 'no'
			w <- <[A-Za-z]+>`), map[string]string{
			"a ‸": "yes , . ;", "Me You; ‸": "You", "Me you, M‸": "M‸e", "Me YOU. ‸": "YOU",
			"b ‸": "xx , . ;", "c ‸": "xx , . ;", "d ‸": "yes , . ;",
		}},
		"operators": {completerOf(t, spaced+`s <- OPERATORS(<[0-9]+>, LEFT('or'), PREFIX('not'), NONE('=='), LEFT('+'), POSTFIX('!'))`), map[string]string{
			"‸": "not", "1 ‸": "or ! + ==", "1‸": "! + ==", "1 == 2 ‸": "or ! +", "1 + 2 o‸": "o‸r",
		}},
		"left recursion": {completerOf(t, spaced+"sum \"a sum\" <- sum 'plus' one / sum '-' one / one\none <- 'one' / <'-'? [0-9]+ ('.' [0-9]+)?>"), map[string]string{
			"‸": "one", "one plus 1 ‸": "plus -", "1‸": "-", "one plus one p‸": "p‸lus",
		}},
		"stack": {completerOf(t, `s <- '<<' PUSH([A-Z]+) '\n' ([a-z]+ '\n')* POP`), map[string]string{
			"<<END\nx\n‸": "END", "<<END\nx\nE‸": "E‸ND",
		}},
		"sea": {peg.MustCompile(c.Many(seas.Sea(c.Seq(lex.Keyword("class"), lex.Name(c.Ident()), lex.Keyword("is"))))), map[string]string{
			"? ? ‸": "class", "? cla‸ ?": "cla‸ss", "? class A i‸": "i‸s",
			strings.Repeat("class A is ? ", 9) + strings.Repeat("? ", 30) + "cl‸ ? class B is class C is": "cl‸ass",
		}},
		"nested in a token": {json.Grammar, map[string]string{"[1, ‸": "false null true [ {", `{"a": [1‸`: ", ]", `["a‸`: ""}},
		"tags": {peg.MustCompile(element), map[string]string{
			"<a><item>‸": "</item>", "<a>some text ‸": "</a>", "<a><item>x</it‸": "</it‸em>", "<a><b></b>text<‸": "<‸/a>",
		}},
	} {
		for marked, want := range test.want {
			assert.Equal(t, want, strings.Join(completionsAt(t, test.grammar, marked), " "), "%s: %q", name, marked)
		}
	}
}

func TestCompleteInRealLanguages(t *testing.T) {
	starlark, py := starlarkCompleter(t), peg.MustCompile(python.Module)
	for _, test := range []struct {
		grammar          completer
		marked, has, not string
	}{
		{starlark, "‸", "def if for load lambda not ( [ -", `else in # " 0 b r . \`},
		{starlark, "if x:\n  pass\n‸", "elif else def", "in"},
		{starlark, "if x:\n  pass\n  ‸", "def return", "elif else"},
		{starlark, "x = [a ‸]", "for if in and , ] <=", "def else ="},
		{starlark, "x = a <‸", "<‸= <‸< (", "<‸ def"},
		{starlark, "x = f(1 2)\ndef g(:\n  pass\nfor a ‸", "in", "def"},
		{starlark, "x = '''\nde‸\n'''", "", "*"},
		{py, "‸", "def class match try async import @", `else except # " f`},
		{py, "try:\n  pass\n‸", "except finally", "def else"},
		{py, "from a ‸", "import .", "as def"},
		{py, "match x:\n  ca‸", "ca‸se", ""},
		{py, "x = (1,\ndef f():\n  ret‸", "ret‸urn", ""},
		{py, "if x\n    ‸", "pass return", "in"},
		{py, "for x in y:\n    a = [1, 2\n    co‸", "co‸ntinue", ""},
		{py, "x = f'{a ‸}'", "if in", "def"},
		{py, "x = f'a ‸ b'", "", "*"},
		{java.Grammar, "class A { void f() { int x = 1\n  ret‸ } }", "ret‸urn", ""},
		{py, "x = 1 # a ‸", "", "*"},
		{py, "x = 'a ‸'", "", "*"},
		{py, "x = \"\"\"\n‸", "", "*"},
		{py, "x = f'a ‸", "", "def if lambda"},
		{java.Grammar, "‸", "package import class public @", "else // /* 0x"},
		{java.Grammar, "class A ‸", "extends implements { <", "class"},
		{java.Grammar, "class A { void f() { if (x) y(); ‸ } }", "else return }", "extends"},
		{java.Grammar, "class A { int x = ; void f( { g(); wh‸ } }", "wh‸ile", ""},
		{java.Grammar, "class A { /* ‸ */ }", "", "*"},
		{java.Grammar, "class A { /* pub‸", "", "*"},
		{java.Grammar, "class A { //‸\n}", "", "*"},
		{java.Grammar, "class A { String s = \"a ‸\"; }", "", "*"},
		{java.Islands, "? ? cla‸", "cla‸ss", ""},
		{java.Islands, "? /* cla‸ */", "", "*"},
		{typedef.Grammar, "typedef int size; si‸", "si‸ze", ""},
	} {
		got := completionsAt(t, test.grammar, test.marked)
		assert.Subset(t, got, strings.Fields(test.has), "%q", test.marked)
		if test.not == "*" {
			assert.Empty(t, got, "%q", test.marked)
		}
		for unwanted := range strings.FieldsSeq(test.not) {
			assert.NotContains(t, got, unwanted, "%q", test.marked)
		}
	}
}

func TestCompleteMindsKeywordRegions(t *testing.T) {
	lex, names := c.NewLexer(c.Space()), pctx.NewNames("names")
	use := c.Declared(names, lex.Name(c.Ident()))
	g := peg.MustCompile(c.Seq(c.Many(c.Declare(names, lex.Name(c.Ident()))), c.Alt(
		c.Seq(lex.Symbol(";"), use),
		c.Seq(lex.Keyword("async"), c.Reserving(lex, c.Alt(use, c.Reject[string](lex.Contextual("yield"), "no")), "await")),
	)))
	assert.Equal(t, []string{"await", "x"}, completionsAt(t, g, "x await; ‸"))
	assert.Equal(t, []string{"x"}, completionsAt(t, g, "x await async ‸"))
}

func TestCompleteKindsAndOffsets(t *testing.T) {
	names := pctx.NewNames("names")
	g := peg.MustCompile(c.Alt(c.Lit("("), c.Lit("été"), c.Lit("\r\n"), c.Declared(names, c.Ident())))
	setup := peg.WithSetup(func(ctx *pctx.Context) { names.Add(ctx, "given") })
	all := []peg.Completion{{Text: "été", Kind: peg.KeywordCompletion}, {Text: "given", Kind: peg.NameCompletion}, {Text: "(", Kind: peg.SymbolCompletion}}
	for _, test := range []struct {
		input  string
		offset int
		want   []peg.Completion
	}{
		{"", 0, all}, {"é", -5, all}, {"é", 1, all}, {"\r\n", 1, all},
		{"é", 99, []peg.Completion{{Text: "été", Span: peg.Span{End: 2}}}},
	} {
		got, err := g.Complete(test.input, test.offset, setup)
		require.NoError(t, err)
		assert.Equal(t, test.want, got, "%q at %d", test.input, test.offset)
	}
}

func TestCompleteStops(t *testing.T) {
	g := completerOf(t, "s <- ('(' s ')' / 'x')*")
	deep := strings.Repeat("(", 2000)
	assert.Equal(t, []string{"x", "(", ")"}, completionsAt(t, g, deep+"‸"))
	assert.Equal(t, []string{"x", "("}, completionsAt(t, g, "‸"+deep, peg.WithMaxDepth(10)))
	for _, input := range []string{deep[:20], "?" + deep} {
		_, err := g.Complete(input, len(input), peg.WithMaxDepth(10))
		require.ErrorIs(t, err, peg.ErrTooDeep)
	}

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := g.Complete("x", 1, peg.WithCancel(ctx))
	require.ErrorIs(t, err, context.Canceled)
}
