package format_test

import (
	"context"
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	c "github.com/atoll-peg/atoll/combinators"
	pegcontext "github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/examples/config"
	"github.com/atoll-peg/atoll/examples/graphql"
	"github.com/atoll-peg/atoll/examples/json"
	"github.com/atoll-peg/atoll/examples/python"
	"github.com/atoll-peg/atoll/examples/starlark"
	"github.com/atoll-peg/atoll/examples/yaml"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/format"
	"github.com/atoll-peg/atoll/peg/notation"
)

var update = flag.Bool("update", false, "write the .out files in testdata")

func formatterOf[T any](t *testing.T, grammar *peg.Grammar[T], options ...format.Option) *format.Formatter {
	t.Helper()
	f, err := format.New(grammar, options...)
	require.NoError(t, err)
	return f
}

func loaded(t *testing.T, source string, options ...format.Option) *format.Formatter {
	t.Helper()
	rules, err := notation.Parse("test.peg", source)
	require.NoError(t, err)
	return formatterOf(t, peg.MustCompile(rules.Start()), options...)
}

func file(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

// gives checks each result, and that it is formatted itself.
func gives(t *testing.T, f *format.Formatter, cases map[string]string) {
	t.Helper()
	for input, want := range cases {
		for _, text := range []string{input, want} {
			got, err := f.Text(text)
			require.NoError(t, err, text)
			assert.Equal(t, want, got, text)
		}
	}
}

func TestKindsOfLanguage(t *testing.T) {
	grammars, err := filepath.Glob("testdata/*.peg")
	require.NoError(t, err)
	require.NotEmpty(t, grammars)
	for _, path := range grammars {
		name := strings.TrimSuffix(path, ".peg")
		f, input := loaded(t, file(t, path)), file(t, name+".in")
		if *update {
			got, err := f.Text(input)
			require.NoError(t, err)
			require.NoError(t, os.WriteFile(name+".out", []byte(got), 0o600))
		}
		crlf, want := strings.NewReplacer("\n", "\r\n"), file(t, name+".out")
		gives(t, f, map[string]string{input: want, crlf.Replace(input): crlf.Replace(want)})
	}
}

const jobs = `%comment '#'
%skip indent
file  <- LINES(_item)
_item <- job / run / set
job   <- 'job' word ':' NEWLINE BLOCK(_item)
run   <- 'run' TEXT
set   <- word '=' sum ++ ',' NEWLINE
sum   <- OPERATORS(word / list, LEFT('+'), PREFIX('-'))
list  <- BRACKETS('[', sum ** ',', ']')
word  <- NAME([a-z]+)`

func TestEndsOfFilesAndLines(t *testing.T) {
	gives(t, loaded(t, jobs), map[string]string{
		"":                           "",
		" \n\n\t\n":                  "",
		"  # only  this  ":           "# only  this  \n",
		"\n\na=b  \n\n\n":            "a = b\n",
		"\uFEFFa=b":                  "\uFEFFa = b\n",
		"a=b\r\nc=[d,\ne] # f":       "a = b\r\nc = [\r\n  d,\r\n  e\r\n] # f\r\n",
		"job a:\r\tb=c\r":            "job a:\r  b = c\r",
		"job a:\n\f b=c\n\n\n# d\n":  "job a:\n  b = c\n\n# d\n",
		"job a:\n b=c\n   # d\ne=f":  "job a:\n  b = c\n  # d\ne = f\n",
		"a=[ # b\n\n\n# c\n\nd\n\n]": "a = [ # b\n  # c\n\n  d\n]\n",
	})
}

func TestRawTextMovesOnlyIfItHasTo(t *testing.T) {
	gives(t, loaded(t, jobs, format.WithIndent(4)), map[string]string{
		"job a:\n        run\n          b  =c\n": "job a:\n    run\n          b  =c\n",
		"job a:\n run\n  b  =c\n\n    d\n":       "job a:\n    run\n        b  =c\n\n          d\n",
	})
}

func TestRawTextMovesIfAskedTo(t *testing.T) {
	const input = "job a:\r\n    run\r\n          b  =c\r\n   \r\n         \td\r\n"
	gives(t, loaded(t, "%format text indent\n"+jobs), map[string]string{input: "job a:\r\n  run\r\n     b  =c\r\n\r\n    \td\r\n"})
	gives(t, loaded(t, jobs, format.WithIndentedText(), format.WithTabs()), map[string]string{input: "job a:\r\n\trun\r\n\t\t b  =c\r\n\r\n\t\t\td\r\n"})
}

func TestTokensThatWouldMergeStayApart(t *testing.T) {
	gives(t, loaded(t, `%skip _s
e  <- OPERATORS(<[a-z]+> / <[0-9]+ ('.' [0-9]*)?>, PREFIX('--', '-', '/', '*'), POSTFIX('.' <[a-z]+>))
_s <- [ \n] / '/*' (!'*/' .)* '*/'`), map[string]string{
		"-  -  a":             "- -a\n",
		"/ * * / a":           "/ **/a\n",
		"* -  - 1  . a . b\n": "*- -1 .a.b\n",
	})
	// No rule makes a node here, so both readings have the same tree.
	gives(t, loaded(t, "%skip _s\nf <- (_w '(' _w ')' / _w TOUCHING '(' ')' / '(' ')' _w / _w)*\n_w <- <[a-z]+>\n_s <- [ \\n]"), map[string]string{
		"a( )  b  ( )c": "a() b () c\n",
	})
}

func TestOperatorsWithNoTable(t *testing.T) {
	gives(t, loaded(t, `%skip _s
exp     <- operand (('and' / '-' / '*') operand)*
operand <- ('not' / '-')* name (('.' name)* call)*
call    <- (':' name)? '(' exp ** ',' ')'
name    <- NAME([a-z]+)
_s      <- [ \n]`), map[string]string{"a*- b-not c . d : e ( f-g )and\nh": "a * -b - not c.d:e(f - g) and\n  h\n"})
}

func TestSelectorsKeepTheirBlanks(t *testing.T) {
	gives(t, loaded(t, `%skip _s
selector <- (name / ('.' / ':') name / '[' name ']' / '>')+
name     <- NAME([a-z]+)
_s       <- [ \n]`), map[string]string{"a.b  .c:d  :e[ f ]  [g]>h": "a.b .c:d :e[f] [g] > h\n"})
}

func TestComments(t *testing.T) {
	braces := file(t, "testdata/braces.peg")
	const doc = "struct a {\n\t\t/*\n\n\t\t * b\n\t\t */\nint c;\n\t/* d\ne */\n};"
	gives(t, loaded(t, braces), map[string]string{
		doc: "struct a {\n  /*\n\n\t\t * b\n\t\t */\n  int c;\n  /* d\ne */\n};\n",
		"int a=1;   // one\n           // goes on\n// two\nint b;": "int a = 1; // one\n           // goes on\n// two\nint b;\n",
	})
	moved := map[string]string{doc: "struct a {\n  /*\n\n   * b\n   */\n  int c;\n  /* d\ne */\n};\n"}
	gives(t, loaded(t, "%format comment indent\n"+braces), moved)
	gives(t, loaded(t, braces, format.WithIndentedComments()), moved)
}

func TestStringWithCodeIsAnOperand(t *testing.T) {
	gives(t, loaded(t, `%skip _s
sum  <- text ((':' / '+') text)*
text <- TIGHT('"' ('{' LOOSE(sum) '}' / [a-z ])* '"')
_s   <- [ \n]`), map[string]string{`"a"+"b { "c"+"d" }" :"e"`: `"a" + "b { "c"+"d" }": "e"` + "\n"})
}

func TestExampleLanguages(t *testing.T) {
	gives(t, formatterOf(t, json.Grammar), map[string]string{
		`{ "a" :[ 1,{ } ] ,"b":"  "}`: "{\"a\": [1, {}], \"b\": \"  \"}\n",
		"[[1,\n2],{\"a\":\n3}]":       "[[\n  1,\n  2\n], {\"a\":\n  3}]\n",
	})
	gives(t, formatterOf(t, starlark.Grammar_()), map[string]string{
		"load ( 'a' ,\n'b' )":                                "load(\n    'a',\n    'b'\n)\n",
		"def f(a,\n* b\n):\n\treturn g(x=a[1 : 2],** c) # d": "def f(\n        a,\n        *b):\n    return g(x = a[1:2], **c)  # d\n",
		"x=[\na\nfor a in b\nif not(a)\n]":                   "x = [\n    a\n    for a in b\n    if not (a)\n]\n",
	})
	gives(t, formatterOf(t, peg.MustCompile(python.Module)), map[string]string{
		"from .a import(b,\nc)\nx=f'{ b =}' , a . b ( ) . c [1:2]": "from .a import (\n  b,\n  c\n)\nx = f'{ b =}', a.b().c[1:2]\n",
		"x=(a,b,\nc)": "x = (\n  a,\n  b,\n  c\n)\n",
	})
	gives(t, formatterOf(t, graphql.Grammar_()), map[string]string{
		"\"A\"\n  type A implements & B@ c{\"f\"\nf(a:[ Int ! ]=[1 ,2],b:X):B !,g:B}": "\"A\"\ntype A implements & B @c {\"f\"\n  f(a: [Int!] = [1, 2], b: X): B!, g: B}\n",
		"enum A{B,\nC,D}": "enum A {\n  B,\n  C,\n  D\n}\n",
	})
	gives(t, formatterOf(t, config.Grammar), map[string]string{
		"a:\n    -   b:   [1,2]\n        c: d\n": "a:\n  - b: [1, 2]\n    c: d\n",
	})
}

func TestGrammarWithNoSkipIsLeftAlone(t *testing.T) {
	const source = "f <- _ ('(' _ [a-z] _ ')' _)*\n_ <- [ \\n]*"
	gives(t, loaded(t, source, format.WithDefaultIndent(4, false)), map[string]string{"  ( a )\n\n\n(b )": "  ( a )\n\n\n(b )"})
	gives(t, loaded(t, "%format indent 2\n"+source), map[string]string{"  ( a )\n\n\n(b\n)": "(a)\n\n(\n  b\n)\n"})
	const document = "a:   [1,2]   # b\nc:\n      - d\n\n\n"
	gives(t, formatterOf(t, yaml.Grammar_()), map[string]string{document: document})
}

func TestDirectivesAndTheirOptions(t *testing.T) {
	const source = `%skip _s
file  <- item*
item  <- name '{' (label / pair)* '}'
label <- name ':'
pair  <- name '=' _sum ';'
_sum  <- name ++ '+'
name  <- <[a-z]+>
_s    <- [ \t\n] / '#' [^\n]*`
	const input = "a {b=c  +d;} e\n{f:\ng=h; #i\n}"
	for _, test := range []struct {
		directive string
		option    format.Option
		want      string
	}{
		{"indent 3", format.WithIndent(3), "a {b = c + d;} e\n{\n   f:\n   g = h; #i\n}\n"},
		{"indent tab", format.WithTabs(), "a {b = c + d;} e\n{\n\tf:\n\tg = h; #i\n}\n"},
		{"comment 2", format.WithCommentBlanks(2), "a {b = c + d;} e\n{\n  f:\n  g = h;  #i\n}\n"},
		{"tight '=' '+' in pair", format.Tight(format.Tokens("=", "+").In("pair")), "a {b=c+d;} e\n{\n  f:\n  g=h; #i\n}\n"},
		{"tight '=' in item", format.Tight(format.Tokens("=").In("item")), "a {b = c + d;} e\n{\n  f:\n  g = h; #i\n}\n"},
		{"blank pair", format.Blank(format.Rules("pair")), "a { b = c + d; } e\n{\n  f:\n  g = h; #i\n}\n"},
		{"line after '{'", format.Line(format.Tokens("{").After()), "a {\n  b = c + d;\n} e\n{\n  f:\n  g = h; #i\n}\n"},
		{"paragraph item", format.Paragraph(format.Rules("item")), "a {b = c + d;}\n\ne\n{\n  f:\n  g = h; #i\n}\n"},
		{"join before '{' '}'", format.Join(format.Tokens("{", "}").Before()), "a {b = c + d;} e {\n  f:\n  g = h; #i\n}\n"},
		{"keep _sum", format.Keep(format.Rules("_sum")), "a {b = c  +d;} e\n{\n  f:\n  g = h; #i\n}\n"},
		{"deeper pair", format.Deeper(format.Rules("pair")), "a {b = c + d;} e\n{\n  f:\n    g = h; #i\n}\n"},
		{"flush label", format.Flush(format.Rules("label")), "a {b = c + d;} e\n{\nf:\n  g = h; #i\n}\n"},
	} {
		t.Run(test.directive, func(t *testing.T) {
			gives(t, loaded(t, "%format "+test.directive+"\n"+source), map[string]string{input: test.want})
			gives(t, loaded(t, source, test.option), map[string]string{input: test.want})
		})
	}
}

func TestWhichIndentHolds(t *testing.T) {
	const input = "job a:\n b=c"
	gives(t, loaded(t, "%format indent 3\n"+jobs, format.WithIndent(4)), map[string]string{input: "job a:\n    b = c\n"})
	gives(t, loaded(t, "%format indent 3\n"+jobs, format.WithDefaultIndent(4, true)), map[string]string{input: "job a:\n   b = c\n"})
	gives(t, loaded(t, jobs, format.WithDefaultIndent(4, true)), map[string]string{input: "job a:\n\tb = c\n"})
}

func TestBadDirectivesAndOptions(t *testing.T) {
	for directive, want := range map[string]string{
		"":                  "2:1: got",
		"wide 3":            "1:9: after %format, want one of indent, comment, text, tight",
		"indent 0":          "1:16: %format indent takes one number from 1 to 16, or the word tab",
		"comment '2'":       "1:17: %format comment takes one number",
		"tight":             "1:9: %format tight needs a token in quotes",
		"tight before wrod": `1:22: undefined rule "wrod"; did you mean "word"?`,
		"tight '=' in '+'":  "1:22: after in, want the name of a rule",
		"line 2":            "1:14: want a token in quotes",
		"flush after set":   "1:15: %format flush is about the line",
	} {
		_, err := notation.Parse("", "%format "+directive+"\n"+jobs)
		assert.ErrorContains(t, err, want, directive)
	}
	for want, option := range map[string]format.Option{
		"from 1 to 16 blanks, not 0": format.WithIndent(0),
		`no rule "pair"`:             format.Tight(format.Tokens(":").In("pair")),
		"take no side":               format.Deeper(format.Rules("value").Before()),
	} {
		_, err := format.New(json.Grammar, option)
		assert.ErrorContains(t, err, want)
	}
}

func TestErrors(t *testing.T) {
	f := loaded(t, jobs)
	_, err := f.Text("a = = b\n", peg.WithFile("in"))
	assert.ErrorContains(t, err, `in:1:5: got "="`)
	got, err := f.Text("a = = b\nc=d\n", peg.WithRecovery())
	assert.Error(t, err)
	assert.Empty(t, got)
	_, err = f.Range("a=b", peg.Span{Start: 2, End: 9})
	assert.ErrorContains(t, err, "not within")
}

func TestCancellingIsNoReasonToLeaveChangesOut(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	parses := 0
	_, err := loaded(t, jobs).Text(strings.Repeat("a=b\n", 5000), peg.WithCancel(ctx), peg.WithSetup(func(*pegcontext.Context) {
		if parses++; parses == 3 {
			cancel()
		}
	}))
	assert.ErrorIs(t, err, context.Canceled)
}

func TestTextThatCannotBeFormattedIsRefusedWithItsPlace(t *testing.T) {
	// Each of many words has to stay at its offset, so no change of any kind is safe.
	lex, input := c.NewLexer(c.Space()), ""
	at := func(offset int) peg.Matcher {
		return c.Filter(c.Here(), "", func(here peg.Position) bool { return here.Offset == offset })
	}
	var words []peg.Matcher
	for i := range 300 {
		words = append(words, at(3*i), lex.Symbol("a"), at(3*i+2), lex.Symbol(","))
		input += "a ,"
	}
	got, err := formatterOf(t, peg.MustCompile(c.Seq(words...))).Text(input, peg.WithFile("in"))
	assert.Empty(t, got)
	assert.ErrorContains(t, err, "in:1:3: formatting would change the meaning")
}

func TestRange(t *testing.T) {
	f := loaded(t, jobs)
	for marked, want := range map[string]string{
		"a=b  \n\n\nc«=»d  \n\n\ne=f":           "a=b  \n\n\nc = d\n\n\ne=f",
		"a=b\n«c=d\n»e=f":                       "a=b\nc = d\ne=f",
		"job  a:\n     «b=[c,\nd]»\n     e=f\n": "job  a:\n     b = [\n       c,\n       d\n     ]\n     e=f\n",
		"«job  a:\n     b=c»\n     e=f\n":       "job a:\n     b = c\n     e=f\n",
		"«job  a:\n     b=c\n     e=f»\ng=h":    "job a:\n  b = c\n  e = f\ng=h",
		"a=[\n      b,\n«c+d»\n]":               "a=[\n      b,\n      c + d\n]",
	} {
		input := strings.NewReplacer("«", "", "»", "").Replace(marked)
		edits, err := f.Range(input, peg.Span{Start: strings.Index(marked, "«"), End: strings.Index(marked, "»") - len("«")})
		require.NoError(t, err)
		for _, edit := range slices.Backward(edits) {
			input = input[:edit.Span.Start] + edit.Text + input[edit.Span.End:]
		}
		assert.Equal(t, want, input, marked)
	}
}

func TestDeepNesting(t *testing.T) {
	depth := 10_000
	if testing.Short() {
		depth = 1500
	}
	opened, closed := strings.Repeat("[", depth), strings.Repeat("]", depth)
	gives(t, formatterOf(t, json.Grammar), map[string]string{strings.Repeat("[ ", depth) + "1,\n2" + closed: opened + "\n  1,\n  2\n" + closed + "\n"})
	gives(t, loaded(t, "%skip _s\nsum <- sum '+' 'a' / 'a'\n_s <- [ \\n]"), map[string]string{"a" + strings.Repeat("+a", depth): "a" + strings.Repeat(" + a", depth) + "\n"})

	got, err := formatterOf(t, json.Grammar, format.WithTabs()).Text(strings.Repeat("[\n", 1100) + closed[:1100])
	require.NoError(t, err)
	assert.Contains(t, got, strings.Repeat("\t", 1000))
	assert.NotContains(t, got, strings.Repeat("\t", 1001))
}

func TestTheNumberOfParsesDoesNotGrowWithTheInput(t *testing.T) {
	f := loaded(t, file(t, "testdata/braces.peg"))
	parses := func(text string, copies int) (count int) {
		_, err := f.Text(strings.Repeat(text, copies), peg.WithSetup(func(*pegcontext.Context) { count++ }))
		require.NoError(t, err)
		return count
	}
	assert.Equal(t, 1, parses("int a = b;\n", 100))
	assert.Equal(t, 4, parses("int a=b;\n", 100))
	assert.Equal(t, parses("int a=- - b;\n", 2), parses("int a=- - b;\n", 200))
}
