package lint_test

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/indent"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/component"
	"github.com/atoll-peg/atoll/peg/lint"
	"github.com/atoll-peg/atoll/peg/notation"
	"github.com/atoll-peg/atoll/seas"
)

func findingsOf(t require.TestingT, source string) lint.Findings {
	rules, err := notation.Parse("", source)
	require.NoError(t, err)
	err = lint.Check(rules.Start(), rules.All()...)
	findings, found := errors.AsType[lint.Findings](err)
	require.Equal(t, err != nil, found)
	return findings
}

func TestFindings(t *testing.T) {
	data, err := os.ReadFile("testdata/findings.txt")
	require.NoError(t, err)
	for _, text := range strings.Split(strings.ReplaceAll(string(data), "\r", ""), "\n== ")[1:] {
		parts := strings.Split(strings.TrimSpace(text), "\n-- ")
		title, source, _ := strings.Cut(parts[0], "\n")
		t.Run(title, func(t *testing.T) {
			assert.Equal(t, strings.Join(parts[1:], "\n"), findingsOf(t, source).Error())
		})
	}
}

func TestGoGrammars(t *testing.T) {
	lex, layout := c.NewLexer(c.Space(), c.LineComment("#"), c.BlockComment("/*", "*/")), indent.New()
	line := c.Left(c.Ident(), layout.Newline())
	for want, p := range map[string]peg.Matcher{
		"option `'<='` is hidden: the earlier option `'<'` matches first wherever it could [hidden-option]":               c.Or(lex.Symbol("<"), c.Lit("a"), lex.Symbol("<=")),
		"option `'if'` is hidden: the earlier option `<name>` matches first wherever it could [hidden-option]":            c.Or(c.Ident(), lex.Keyword("if")),
		"in rule \"r\": this loop is over `[a-z]*`, which can match the empty string, and ends when it does [empty-loop]": peg.Named("r", c.Many(c.Run("a-z"))),
		"`<name> NEWLINE` is an item of an indented block, but does not start with ALIGN [missing-align]":                 c.Between(layout.Indent(), c.Many1(line), layout.Dedent()),
		"the sea in `~'x'~` can skip nothing: its boundary `.` matches everywhere [dry-sea]":                              c.Seq(seas.Sea(c.Lit("x")), c.Any()),
		`rule "r" is never defined`: peg.NewRule[int]("r"),
		"a parser is nil":           nil,
	} {
		assert.EqualError(t, lint.Check(p), want)
	}
}

func TestGoLayouts(t *testing.T) {
	layout := indent.New(indent.WithComment(c.BlockComment("/*", "*/")), indent.WithContinuation(`\`))
	own, free := layout.Lexer(), c.NewLexer(c.Space(), c.LineComment("#"))
	word := own.Name(c.Ident())
	line := c.Left(word, layout.Newline())
	for name, test := range map[string]struct {
		parser peg.Matcher
		want   []lint.Kind
	}{
		"a token as an item":    {indent.Block(layout, word), []lint.Kind{lint.UnendedLine}},
		"a fold as an item":     {indent.Lines(layout, indent.Folded(c.Many1(word))), []lint.Kind{lint.UnendedLine}},
		"brackets as an option": {indent.Block(layout, c.Or(line, indent.Brackets(layout, own.Symbol("("), word, own.Symbol(")")))), []lint.Kind{lint.UnendedLine}},
		"an item that recovers": {indent.Lines(layout, c.Recover(word, nil)), []lint.Kind{lint.UnendedLine}},
		"another lexer":         {indent.Lines(layout, c.Seq(free.Symbol("-"), free.Name(c.Ident()), layout.Newline())), []lint.Kind{lint.SkippedNewline}},
		"another lexer's colon": {c.Right(free.Symbol(":"), indent.Body(layout, line, line)), []lint.Kind{lint.SkippedNewline}},
		"a POSIX class":         {c.Run1("[:alnum:]_"), []lint.Kind{lint.POSIXClass}},

		"hanging items":             {indent.Block(layout, c.Left(indent.Hanging(layout, word), layout.Newline())), nil},
		"a document":                {indent.Document(layout, word), nil},
		"raw text":                  {indent.Block(layout, c.Right(own.Symbol("|"), layout.Text())), nil},
		"a known mistake":           {indent.Block(layout, c.Or(line, c.Reject[string](c.Lit("("), "no brackets"))), nil},
		"another lexer in brackets": {indent.Block(layout, c.Seq(free.Symbol("("), free.Symbol("a"), own.Symbol(")"), layout.Newline())), nil},
	} {
		findings, _ := errors.AsType[lint.Findings](lint.Check(test.parser))
		var got []lint.Kind
		for _, f := range findings {
			got = append(got, f.Kind)
		}
		assert.Equal(t, test.want, got, "%s: %v", name, findings)
	}
}

func TestAFindingFarIntoAFileHasItsLine(t *testing.T) {
	source := strings.Repeat("# é\n", 300) + "s <- '" + strings.Repeat("😀", 300) + "' [:digit:]"
	finding := findingsOf(t, source)[0]
	want := peg.NewError("", source, strings.Index(source, "["), errors.Unwrap(finding.Unwrap()))
	assert.Equal(t, peg.Describe(want), peg.Describe(finding))
}

func TestSoundGoGrammars(t *testing.T) {
	lex, layout := c.NewLexer(c.Space(), c.LineComment("#"), c.BlockComment("/*", "*/")), indent.New()
	join := func(a, _, b string) string { return a + b }
	custom := c.Func("custom", func(*context.Context) (string, bool) { return "", true })
	for name, p := range map[string]peg.Matcher{
		"a name and a keyword":     c.Or(lex.Name(c.Ident()), lex.Keyword("if")),
		"a keyword and its prefix": c.Or(lex.Keyword("in"), lex.Keyword("int")),
		"a hand-written parser":    c.Many(c.Or(custom, c.Lit("a"))),
		"a point with no options":  c.Seq(c.Lit("a"), c.NewPoint[int]("extension")),
		"blocks":                   indent.Lines(layout, indent.Block(layout, c.Left(c.Ident(), layout.Newline()))),
		"failing on purpose":       c.Alt(c.Lit("a"), c.Not(c.Seq())),
		"all islands":              seas.All(c.Quoted('"')),
		"operators in any order": c.Operators(c.Token(lex, c.Ident()),
			c.InfixLeft(1, lex.Symbol("<"), join), c.InfixLeft(2, lex.Symbol("<<"), join),
			c.Prefix(3, lex.Symbol("-"), func(_, a string) string { return a }),
			c.Prefix(3, lex.Symbol("--"), func(_, a string) string { return a })),
	} {
		assert.NoError(t, lint.Check(p), name)
	}
}

func TestUnusedRulesOfAComponent(t *testing.T) {
	used, spare := peg.Named("used", c.Lit("a")), peg.Named("spare", c.Lit("b"))
	part := component.New("part", nil)
	component.Export(part, "main", used)
	start, err := component.Link[string]("part.main", part)
	require.NoError(t, err)
	assert.EqualError(t, lint.Check(peg.MustCompile(start), used, spare),
		`in rule "spare": rule "spare" is unused: the start does not lead to it [unused-rule]`)
}

func TestLargeGrammars(t *testing.T) {
	words := make([]string, 5000)
	for i := range words {
		words[i] = fmt.Sprintf("'w%05d'", i)
	}
	findings := findingsOf(t, "s <- "+strings.Join(words, " / ")+" / 'w00007x'")
	require.Len(t, findings, 1)
	assert.Contains(t, findings[0].Message, "`'w00007'`")

	// Written out, this has 2^60 literals.
	doubled := c.Lit("a")
	for range 30 {
		doubled = c.Or(c.Seq(doubled, doubled, c.Lit("b")), c.Seq(doubled, doubled, c.Lit("c")))
	}
	assert.ErrorContains(t, lint.Check(c.Or(doubled, c.Seq(doubled, c.Lit("x")))), "[hidden-option]")
}
