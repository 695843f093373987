package peg_test

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/indent"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/seas"
	"github.com/atoll-peg/atoll/testdata/pegtest"
)

// part is a pointer, so that a value which recovery made up would be nil, and panic.
type part struct{ text string }

func joined(parts []*part) string {
	var texts []string
	for _, p := range parts {
		texts = append(texts, p.text)
	}
	return strings.Join(texts, " ")
}

// blockLanguage has braces, end words, lists and operators.
func blockLanguage() *peg.Grammar[string] {
	lex := c.NewLexer(c.Space(), c.LineComment("//"), c.BlockComment("/*", "*/"))
	name, sym := lex.Name(c.Ident()), lex.Symbol
	leaf := func(p peg.Parser[string]) peg.Parser[*part] {
		return c.Map(p, func(text string) *part { return &part{text} })
	}
	expression, statement := peg.NewRule[*part]("expression"), peg.NewRule[*part]("statement")
	call := c.Between(sym("("), c.SepBy(expression, sym(",")), sym(")"))
	expression.Define(c.Label[*part](c.Operators(c.Or(leaf(name), leaf(c.Token(lex, c.Text(c.Int()))), leaf(c.Token(lex, c.Quoted('"')))),
		c.InfixLeft(1, sym("+"), func(a *part, _ string, b *part) *part { return &part{a.text + "+" + b.text} }),
		c.Postfix(2, call, func(f *part, arguments []*part) *part { return &part{f.text + "(" + joined(arguments) + ")"} }),
	), "an expression"))
	nested := func(head string, body []*part) *part { return &part{head + "{" + joined(body) + "}"} }
	statement.Define(c.Or(
		c.Seq2(c.Right(lex.Keyword("group"), name), c.Between(sym("{"), c.Many(statement), sym("}")), nested),
		c.Seq3(lex.Keyword("loop"), c.Many(statement), lex.Keyword("end"), func(head string, body []*part, _ string) *part { return nested(head, body) }),
		c.Seq2(name, c.Between(sym("="), expression, sym(";")), func(name string, value *part) *part { return &part{name + "=" + value.text} }),
	))
	return peg.MustCompile(c.Map(c.Right(lex.Trivia(), c.Many(statement)), joined))
}

func places(err error) (all []string) {
	list, _ := errors.AsType[peg.ErrorList](err)
	for _, e := range list {
		all = append(all, e.Position.String())
	}
	return all
}

func TestRecoveryWithNoMarks(t *testing.T) {
	g := blockLanguage()
	for name, test := range map[string]struct{ input, value, errors, mended string }{
		"a lost terminator":      {"a = 1\nb = 2;", "a=1 b=2", "2:1", "a = 1;\nb = 2;"},
		"a lost separator":       {"a = f(1 2);", "a=f(1 2)", "1:9", "a = f(1, 2);"},
		"a lost bracket":         {"a = f(1;\nb = 2;", "a=f(1) b=2", "1:8", "a = f(1);\nb = 2;"},
		"a stray token":          {"a = = 1;", "a=1", "1:5", "a =  1;"},
		"a mistyped keyword":     {"grop g { a = 1; }", "g{a=1}", "1:6", "group g { a = 1; }"},
		"broken neighbours":      {"a = ;\nb = ;\n7 = 3;\nd = 4;", "d=4", "1:5 2:5 3:1", ""},
		"the first of a list":    {"a = f(? ?, 2);", "a=f(2)", "1:7", ""},
		"code in a comment":      {"a = ; // old = 5;\nb = 2;", "b=2", "1:5", ""},
		"code in a string":       {"? ? \"x = 1;\" ?;\nb = 2;", "b=2", "1:1", ""},
		"a comment left open":    {"a = 1; /* b = 2;", "a=1", "1:8", ""},
		"a header with no name":  {"group {\n  a = ;\n}\nb = 2;", "b=2", "1:7 2:7", ""},
		"a file that is cut off": {"group g { a = 1; b = f(", "g{a=1 b=f()}", "1:24", ""},
		"a lost brace": {
			"group g {\n  group h {\n    a = 1;\n  b = 2;\n}\nc = 3;\n", "g{h{a=1} b=2} c=3", "7:1",
			"group g {\n  group h {\n    a = 1;\n  }\n  b = 2;\n}\nc = 3;\n",
		},
		"a lost brace before a sibling": {
			"group g {\n  a = 1;\ngroup h {\n  b = 2;\n}\n", "g{a=1} h{b=2}", "6:1", "group g {\n  a = 1;\n}\ngroup h {\n  b = 2;\n}\n",
		},
		"a lost end": {"loop\n  a = 1;\nb = 2;\n", "loop{a=1} b=2", "4:1", "loop\n  a = 1;\nend\nb = 2;\n"},
		"a brace too many": {
			"group g {\n  a = 1;\n  }\n  b = 2;\n}\n", "g{a=1 b=2}", "5:1", "group g {\n  a = 1;\n  \n  b = 2;\n}\n",
		},
	} {
		t.Run(name, func(t *testing.T) {
			value, err := pegtest.Run(t, g, test.input, peg.WithRecovery())
			assert.Equal(t, test.value, value)
			require.Equal(t, strings.Fields(test.errors), places(err))

			list, _ := errors.AsType[peg.ErrorList](err)
			assert.EqualError(t, g.Recognize(test.input), list[0].Error(), "the error without recovery")
			if fix := list[0].Fix; test.mended != "" {
				require.NotNil(t, fix)
				assert.Equal(t, test.mended, test.input[:fix.Span.Start]+fix.Text+test.input[fix.Span.End:])
				assert.NoError(t, g.Recognize(test.mended))
			}
		})
	}
}

func TestATreeKeepsTheItemsBelowABrokenHeader(t *testing.T) {
	tree, _ := blockLanguage().Tree("group { a = 1; }", peg.WithRecovery())
	assert.Equal(t, "(statement(ERROR'' statement(expression'1')))", pegtest.Outline(tree))
}

func TestAListThatNeedsAnItemIsNeverEmpty(t *testing.T) {
	row := c.Map(c.Left(c.SepBy1(c.Int(), c.Lit(",")), c.Lit(";")), func(cells []int) int { return cells[0] })
	got, err := pegtest.Run(t, c.Many(c.Right(c.Lit("="), row)), "=1;=x;=y,3;", peg.WithRecovery())
	assert.Equal(t, []int{1, 3}, got)
	assert.Equal(t, []string{"1:5", "1:8"}, places(err))
}

func TestRecoveryLeavesWaterItsBoundary(t *testing.T) {
	got, err := pegtest.Run(t, c.Many(c.Left(seas.Sea(c.Int()), c.Lit(";"))), "x 1;y;z 3;", peg.WithRecovery())
	assert.Equal(t, []int{1, 3}, got)
	assert.Equal(t, []string{"1:6"}, places(err))
}

func TestRecoveryInIndentedBlocks(t *testing.T) {
	layout, item := indent.New(), peg.NewRule[*part]("item")
	lex := layout.Lexer()
	number := c.Map(c.Left(c.Token(lex, c.Text(c.Int())), layout.Newline()), func(text string) *part { return &part{text} })
	item.Define(c.Seq2(c.Left(lex.Name(c.Ident()), lex.Symbol(":")), indent.Body(layout, number, item),
		func(name string, body []*part) *part { return &part{name + "{" + joined(body) + "}"} }))
	got, err := pegtest.Run(t, c.Map(indent.Lines(layout, item), joined), "a:\n  b: x\n  c: 2\n d: 3\ne: 4\n? ?\n  f: 5\ng: 6\n", peg.WithRecovery())
	assert.Equal(t, "a{c{2}} e{4} g{6}", got)
	assert.Equal(t, []string{"2:6", "4:2", "6:1"}, places(err))
}

// oneLineAtATime fails the test if it is read before the lines that it has given are used up.
type oneLineAtATime struct {
	t           *testing.T
	lines       []string
	given, used int
}

func (r *oneLineAtATime) Read(p []byte) (int, error) {
	assert.Equal(r.t, r.given, r.used, "a complete item is waiting")
	if r.given == len(r.lines) {
		return 0, io.EOF
	}
	r.given++
	return copy(p, r.lines[r.given-1]), nil
}

func TestABrokenItemOfAStreamDoesNotWait(t *testing.T) {
	lex := c.NewLexer(c.Blank())
	g := peg.MustCompile(c.Seq2(lex.Name(c.Ident()), c.Left(c.Token(lex, c.Int()), c.Lit("\n")),
		func(name string, n int) string { return fmt.Sprint(name, n) }))
	r := &oneLineAtATime{t: t, lines: []string{"a 1\n", "b\n", "c 3 3\n", "? ? ?\n", "e 5\n"}}
	var values, errs []string
	for v, err := range g.Items(r, peg.WithRecovery()) {
		values, errs, r.used = append(values, v), slices.Concat(errs, places(err)), r.used+1
	}
	assert.Equal(t, []string{"a1", "", "c3", "", "e5"}, values)
	assert.Equal(t, []string{"2:2", "3:5", "4:1"}, errs)
}

func TestAFunctionThatPanicsOnARepairedTextRulesThatRepairOut(t *testing.T) {
	item := c.MapText(c.Seq(c.Lit("<"), c.Ident(), c.Lit(";")), func(_, text string) string { return text[1:strings.IndexByte(text, ';')] })
	got, err := pegtest.Run(t, c.Many(c.Left(item, c.Lit("\n"))), "<a;\n<b\n<c;\n", peg.WithRecovery())
	assert.Equal(t, []string{"a", "c"}, got)
	assert.Equal(t, []string{"2:3"}, places(err))
}

func TestOneCharacterRulesKeepTheirNodesBesideAMistake(t *testing.T) {
	g := peg.MustCompile(c.Many(c.Seq(c.Many1(peg.Named("digit", c.Class("0-9"))), c.Lit(";"))), peg.WithRecovery())
	tree, err := g.Tree("123;?;")
	require.Error(t, err)
	assert.Contains(t, pegtest.Outline(tree), "digit'1' digit'2' digit'3'")
}

func TestARepairJoinsNoLinesOfALayoutWithoutBlocks(t *testing.T) {
	layout := indent.New()
	lex := layout.Lexer()
	name := lex.Name(c.Ident())
	sum := c.Left(c.TrimmedText(c.SepBy1(name, lex.Symbol("+"))), layout.Newline())
	got, err := pegtest.Run(t, indent.Lines(layout, sum), "a +\nb + c\nd\n", peg.WithRecovery())
	require.Error(t, err)
	assert.Subset(t, got, []string{"b + c", "d"})
}

func TestAPanicOnRepairedTextNeverGetsOut(t *testing.T) {
	lex := c.NewLexer(c.Space())
	value := peg.NewRule[string]("value")
	strictly := func(p peg.Parser[string]) peg.Parser[string] {
		return c.MapText(p, func(v, text string) string {
			if text == "" || strings.Count(text, "(") != strings.Count(text, ")") || strings.Contains(text, "?") {
				panic("no match has this text")
			}
			return v
		})
	}
	value.Define(strictly(c.Alt(lex.Keyword("nil"), c.Seq(lex.Symbol("("), c.SepBy(value, lex.Symbol(",")), lex.Symbol(")")))))
	g := peg.MustCompile(c.Many(c.Left(value, lex.Symbol(";"))), peg.WithRecovery())
	valid := "nil; (nil, (), (" + strings.Repeat("nil, ", 20) + "nil)); nil;"
	for at := range len(valid) {
		for _, broken := range []string{valid[:at] + "?" + valid[at:], valid[:at] + valid[at+1:] + ";;", ";" + valid[:at] + ",," + valid[at:]} {
			assert.NotPanics(t, func() { assert.Error(t, g.Recognize(broken), broken) }, broken)
		}
	}
}
