package indent_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/indent"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/seas"
	"github.com/atoll-peg/atoll/testdata/pegtest"
	_ "github.com/atoll-peg/atoll/testdata/pegtest/seeded"
)

func join(parts []string) string { return strings.Join(parts, " ") }

func inside(opener, closer string, parts peg.Parser[[]string]) peg.Parser[string] {
	return c.Map(parts, func(parts []string) string { return opener + join(parts) + closer })
}

// language has every kind of layout. Its value shows blocks in {}, hanging ones in <>, folds in
// [], prefixed ones in «», text in quotes, and a broken item as "?".
func language(recovers bool, options ...indent.Option) (layout *indent.Layout, item peg.Parser[string]) {
	options = append(options, indent.WithComment(c.Alt(c.LineComment("#"), c.BlockComment("/*", "*/"))), indent.WithContinuation(`\`))
	if recovers {
		options = append(options, indent.WithRecovery())
	}
	layout = indent.New(options...)
	lex, newline := layout.Lexer(), layout.Newline()
	rule, term := peg.NewRule[string]("item"), peg.NewRule[string]("term")
	item = rule
	if recovers {
		item = c.Recover(rule, func(peg.Span) string { return "?" })
	}
	terms := c.Many1(term)
	term.Define(c.Label(c.Or(
		lex.Name(c.Ident()),
		inside("(", ")", indent.Brackets(layout, lex.Symbol("("), c.Many(term), lex.Symbol(")"))),
		c.Right(lex.Keyword("let"), inside("<", ">", indent.Hanging(layout, inside("[", "]", indent.Folded(terms))))),
	), "a term"))
	line := c.Left(c.Map(terms, join), newline)
	rule.Define(c.Label(c.Or(
		c.Right(lex.Symbol("-"), inside("<", ">", indent.Hanging(layout, item))),
		inside("«", "»", c.Or(indent.Prefixed(layout, "% ", item), indent.Prefixed(layout, "// ", item))),
		c.Between(lex.Symbol(">"), inside("[", "]", indent.Folded(terms)), newline),
		c.Map(c.Right(c.Lit("|"), layout.Text()), func(text string) string { return "'" + text + "'" }),
		c.Seq2(c.Map(terms, join), c.Or(c.Right(lex.Symbol(":"), inside("{", "}", indent.Body(layout, line, item))), c.Value(newline, "")),
			func(head, body string) string { return head + body }),
	), "an item"))
	return layout, item
}

func file(recovers bool, options ...indent.Option) *peg.Grammar[string] {
	return peg.MustCompile(c.Map(indent.Lines(language(recovers, options...)), join))
}

var layouts = map[string]string{
	"":                                     "",
	"\uFEFF\n  # only\n ":                  "",
	"\uFEFFa:\n b":                         "a{b}",
	"a:\n  b:\n    c\nd":                   "a{b{c}} d",
	"a:\n\n# x\n  b\n      # y\n \n  c":    "a{b c}",
	"a: b\nc: # x\n  d":                    "a{b} c{d}",
	"a:\n\tb:\n\t  c\n\td":                 "a{b{c} d}",
	"\fa:\n  b\n\f\n    \f  c":             "a{b c}",
	"a: /* x\ny */\n  /* z */ b /**/ c":    "a{b c}",
	"a \\\nb:\\\n\n  c\\\n d":              "a b{c d}",
	"a:\n  \\\nb\n\\\n  c":                 "a{b c}",
	"a:\n  (\nb # x\n\n (c\n)\n    ) d\ne": "a{(b (c)) d} e",
	"a:\n > b\n     c\n# x\n  d\n e":       "a{[b c d] e}",
	"> a (b\nc)\n d\ne":                    "[a (b c) d] e",
	"- a\n  b:\n   c\n- - d\n    e\n  f":   "<a b{c}> <<d e> f>",
	"\uFEFF- a\n  b":                       "<a b>",
	"a:\n\t- b\n\t  c":                     "a{<b c>}",
	"-\ta\n \tb":                           "<a b>",
	"é let a\n       b\n      c\nd":        "é <[a b] [c]> d",
	"> a let b\n        c\n  d":            "[a <[b] [c]> d]",
	"(let a\n     b\nc) (let d)":           "(<[a] [b]> c) (<[d]>)",
	"|\na":                                 "'' a",
	"| # x\n\n   a\n\n  # b\n\n# y\nc":     "'\n a\n\n# b\n' c",
	"a:\n |\n  b\n  \tc \\\n d":            "a{'b\n\tc \\\n' d}",
	"- |\n   a\n  b":                       "<'a\n' b>",

	"% a\n% b\nc":                  "«a b» c",
	"\uFEFF% a\n% b":               "«a b»",
	"%":                            "«»",
	"%\n%  \n% a\n%\n%\nb":         "«a» b",
	"% a\n\n% b\n\n\n":             "«a» «b»",
	"% a\n# x\n% b":                "«a» «b»",
	"% # x\n% a # y\n%   # z\n% b": "«a b»",
	"% a\n// b\n// c":              "«a» «b c»",
	"% % a\n%%b\n%\n%% c\n%d":      "««a b» «c» d»",
	"% // a\n% //\n% // % b\nc":    "««a «b»»» c",
	"a:\n  % b:\n  %   c\n  %\n  % d\n  e\n% f": "a{«b{c} d» e} «f»",
	"% a:\n%   % b\n%   % c\n% % d":             "«a{«b c»} «d»»",
	"a:\n\t% b:\n\t%\tc\n\t% d":                 "a{«b{c} d»}",
	"- % a\n  % b\n  c":                         "<«a b» c>",
	"% - a\n%   b\n\n% c":                       "«<a b>» «c»",
	"%- a\n%   b\n%- c\n%   d":                  "«<a b> <c d>»",
	"% - % - a\n%   %   b":                      "«<«<a b>»>»",
	"% > a\n%\n%   b\n% c":                      "«[a b] c»",
	"% > a\n\nb":                                "«[a]» b",
	"% (a\n%\n%b # x\n%    ) c":                 "«(a b) c»",
	"% (let a\n%      b\n% c)":                  "«(<[a] [b]> c)»",
	"% a \\\n% b":                               "«a b»",
	"% |\n%   a\n%\n%    % b\n%\n\nc":           "«'a\n\n % b\n'» c",
	"a:\n % |\n %  b\n c":                       "a{«'b\n'» c}",
	"|\n  % a":                                  "'% a\n'",
}

func TestLayouts(t *testing.T) {
	for _, g := range []*peg.Grammar[string]{file(false), file(true)} {
		for input, want := range layouts {
			for _, lineBreak := range []string{"\n", "\r\n", "\r"} {
				pegtest.Accepts(t, g, strings.ReplaceAll(input, "\n", lineBreak), want)
			}
		}
	}
}

func TestStreamsGiveTheSameItems(t *testing.T) {
	layout, item := language(false)
	g := peg.MustCompile(c.Right(layout.Align(), item))
	for input, want := range layouts {
		if strings.HasPrefix(input, "\uFEFF") {
			continue
		}
		var items []string
		for item, err := range g.Items(iotest.OneByteReader(strings.NewReader(input))) {
			require.NoError(t, err, "%q", input)
			items = append(items, item)
		}
		require.Equal(t, want, join(items), "%q", input)
	}
}

func TestErrors(t *testing.T) { pegtest.ErrorFile(t, file(false), "testdata/errors.txt") }

func TestTabPolicies(t *testing.T) {
	pegtest.Accepts(t, file(false, indent.WithTabWidth(2)), "a:\n\tb:\n   c\n \td", "a{b{c} d}")
	pegtest.Accepts(t, file(false, indent.WithTabWidth(0)), "a:\n\tb\n c", "a{b c}")
	pegtest.Accepts(t, file(false, indent.WithoutTabs()), "a\tb\n\t\n\t# x\n|\n \tc\n d", "a b '\tc\nd\n'")
	pegtest.Rejects(t, file(false, indent.WithoutTabs()), "a:\n \tb", "2:2: this line is indented with a tab; use spaces")
}

func TestASpanEndsAtTheLastContent(t *testing.T) {
	layout, item := language(false)
	spans := indent.Lines(layout, c.Spanned(item, func(_ string, span peg.Span) peg.Span { return span }))
	for _, content := range []string{"a", "a:\n  b:\n    c", "- a\n  b", "> a\n b", "|\n  a\n  # b", "let a", "(a\n)", "%", "% a\n% % b"} {
		pegtest.Accepts(t, spans, content+"\n\n# x\n", []peg.Span{{End: len(content)}})
	}
}

func TestNoStateOutlivesAParse(t *testing.T) {
	g := file(false)
	for _, unfinished := range []string{"a:\n  b:\n    !", "(a\n", "> a\n !", "- - !", "% % !"} {
		require.Error(t, g.Recognize(unfinished))
		pegtest.Accepts(t, g, "a\nb", "a b")
	}
	for input := range layouts {
		require.NoError(t, g.Recognize(input, peg.WithFinish(func(ctx *context.Context) { require.Empty(t, ctx.String()) })))
	}
}

func TestRecovery(t *testing.T) {
	g := file(true)
	pegtest.ErrorFile(t, g, "testdata/recovery.txt")
	for input, want := range map[string]string{
		"a\n!\n  b\n\n   c\nd":              "a ? d",
		"a:\n  !\n  b\nc":                   "a{? b} c",
		"a:\n  b\n  !":                      "a{b ?}",
		"a:\nb":                             "? b",
		"- !\n   x\n  a\nb":                 "<? a> b",
		"  a\nb":                            "a b",
		"a\n  b\n  c:\n    d\ne":            "a b c{d} e",
		"a:\n  b\n    c\n  d\ne":            "a{b c d} e",
		"a:\n  b\n    c":                    "a{b c}",
		"a:\n    b\n   c\n    d\ne":         "a{b c d} e",
		"a:\n    b\n c:\n    d\ne":          "a{b} c{d} e",
		"a:\n b:\n     c\n  d\n e\nf":       "a{b{c} d e} f",
		"a:\n\tb\n        c\n\td\ne":        "a{b c d} e",
		"- a\n   b\n  c\nd":                 "<a b c> d",
		"% a\n% !\n%   b\n%\n%   c\n% d\ne": "«a ? d» e",
		"% !\n\n% a":                        "«?» «a»",
		"% % a\n% % !\n% b":                 "««a ?» b»",
		"%   a\n%   b\n% c\nd":              "«a b c» d",
		"% a\n%   b\nc":                     "«a b» c",
		"% a\n  % b\nc":                     "«a» «b» c",
		"% a:\nb":                           "«?» b",
		"% (a\nb":                           "«?» b",
		"!\n  % a\n  % b\nc":                "? c",
		"- a\n b\nc":                        "<a> b c",
	} {
		got, err := pegtest.Run(t, g, input)
		var errs peg.ErrorList
		require.ErrorAs(t, err, &errs, "%q", input)
		require.Len(t, errs, 1, "%q", input)
		require.Equal(t, want, got, "%q", input)
	}
}

func TestShiftingOneLineCostsOneErrorAndNoItem(t *testing.T) {
	g := file(true)
	rapid.Check(t, func(t *rapid.T) {
		var lines, names []string
		depth := 0
		for i := range rapid.IntRange(1, 12).Draw(t, "lines") {
			names = append(names, fmt.Sprint("n", i))
			lines = append(lines, strings.Repeat("    ", depth)+names[i])
			next := rapid.IntRange(0, depth+1).Draw(t, "depth")
			if next > depth {
				lines[i] += ":"
			}
			depth = next
		}
		last, at := len(lines)-1, rapid.IntRange(0, len(lines)-1).Draw(t, "shifted")
		lines[last] = strings.TrimSuffix(lines[last], ":")
		if rapid.Bool().Draw(t, "right") {
			lines[at] = " " + lines[at]
		} else {
			lines[at] = strings.TrimPrefix(lines[at], " ")
		}
		got, err := g.Parse(strings.Join(lines, "\n"))
		if err != nil {
			require.NotContains(t, err.Error(), "\n")
		}
		require.Equal(t, names, strings.Fields(strings.NewReplacer("{", " ", "}", " ").Replace(got)))
	})
}

func TestASeaStaysInItsBlock(t *testing.T) {
	layout := indent.New()
	number := c.Right(c.Lit("="), c.Int())
	line := c.Left(seas.All(number), layout.Newline())
	section := c.Right(c.Seq(c.Ident(), c.Lit(":"), layout.Newline()), c.Map(indent.Block(layout, line), func(lines [][]int) []int {
		return slices.Concat(lines...)
	}))
	pegtest.Accepts(t, indent.Lines(layout, section), "a:\n  x =1 y =2\n  z\nb:\n  none\nc:\n =3", [][]int{{1, 2}, nil, {3}})

	// Here the water takes whole lines, however deep, and only the end of the block stops it.
	body := c.Between(layout.Indent(), seas.All(number), layout.Dedent())
	loose := indent.Lines(layout, c.Right(c.Seq(c.Ident(), c.Lit(":"), layout.Newline()), body))
	pegtest.Accepts(t, loose, "a:\n  x =1\n     y\n\n   =2\nb:\n  none\nc:\n =3\n", [][]int{{1, 2}, nil, {3}})
}

func TestABlockCanBeAnIsland(t *testing.T) {
	layout := indent.New()
	list := c.Right(c.Seq(c.Lit("list:"), layout.Newline()), indent.Block(layout, c.Left(c.Int(), layout.Newline())))
	pegtest.Accepts(t, seas.All(list), "prose\n   list:\n  1\n  2\nmore list: 3\nlist:\n 4\nend", [][]int{{1, 2}, {4}})
}

func TestRecoverySkipsAClosingBracketWithItsItem(t *testing.T) {
	layout := indent.New()
	lex := layout.Lexer()
	list := indent.Brackets(layout, lex.Symbol("["), c.SepBy(c.Token(lex, c.Int()), lex.Symbol(",")), lex.Symbol("]"))
	got, err := pegtest.Run(t, indent.Lines(layout, c.Recover(c.Left(list, layout.Newline()), nil)), "[\n  1 2\n]\n[3]\n")
	require.Equal(t, [][]int{nil, {3}}, got)
	require.EqualError(t, err, `2:5: got "2", want "," or "]"`)
}

func TestDocument(t *testing.T) {
	layout, item := language(false)
	g := peg.MustCompile(indent.Document(layout, item))
	pegtest.Accepts(t, g, "\uFEFF\n# x\na:\n  b\n\n# y", "a{b}")
	pegtest.Rejects(t, g, "\n# x\n", "3:1: got end of input, want an item")
	pegtest.Rejects(t, g, "\n  a", "2:3: unexpected indent")
	pegtest.Rejects(t, g, "a\n  b", "2:3: unexpected indent")
	pegtest.Rejects(t, g, "a\n\nb", `3:1: got "b", want end of input`)

	number := peg.MustCompile(indent.Document(layout, c.MaybeOr(c.Int(), -1)))
	for input, want := range map[string]int{"1": 1, "1 # x\r\n\r\n": 1, "": -1, " \n# x": -1} {
		pegtest.Accepts(t, number, input, want)
	}

	got, err := pegtest.Run(t, indent.Document(layout, c.Recover(item, func(peg.Span) string { return "?" })), "a !\nb\n")
	require.Equal(t, "?", got)
	require.EqualError(t, err, `1:3: got "!", want a term, ":" or end of line`)
}

func TestAnItemLeftOfItsHangingBlock(t *testing.T) {
	layout := indent.New()
	lex := layout.Lexer()
	name := lex.Name(c.Ident())
	let := indent.Folded(c.Seq(lex.Keyword("let"), indent.Hanging(layout, name), lex.Keyword("in"), name))
	pegtest.Rejects(t, let, "let a\n   b\n in c", `2:4: got "b", want indentation to column 5 or "in"`)
	pegtest.Rejects(t, let, "let a\n in 1", `2:5: got "1", want name`)
}

func TestAMessageListsOnlyTheBlocksNearItsLine(t *testing.T) {
	g := file(false)
	for _, column := range []int{1, 201, 397} {
		err := g.Recognize(strings.Repeat("- ", 200) + "a\n" + strings.Repeat(" ", column) + "b")
		require.ErrorContains(t, err, fmt.Sprintf("the line starts at column %d,", column+1))
		require.ErrorContains(t, err, fmt.Sprintf(" %d, %d", column, column+2))
		require.Less(t, len(err.Error()), 300)
	}
}
