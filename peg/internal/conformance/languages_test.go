package conformance

import (
	"flag"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/examples/java"
	"github.com/atoll-peg/atoll/examples/json"
	"github.com/atoll-peg/atoll/examples/python"
	"github.com/atoll-peg/atoll/indent"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/notation"
	"github.com/atoll-peg/atoll/testdata/pegtest"
)

var effort = flag.Int("effort", 1, "how many times as many edits to make in each language")

// editedLanguage is a grammar with a valid text, and the things that people might type into that.
type editedLanguage struct {
	start peg.Matcher
	text  string
	typed []string
}

func written(t *testing.T, source string) peg.Matcher {
	rules, err := notation.Parse("test.peg", source)
	require.NoError(t, err)
	return rules.Start()
}

func file(t *testing.T, path string) string {
	data, err := os.ReadFile("../../../examples/" + path)
	require.NoError(t, err)
	return string(data)
}

const jobs = `%comment '#'
%skip indent
file   <- LINES(_item)
_item  <- job / run / say / note
job    <- 'job' name:DECLARE(jobs, word) ':' NEWLINE SCOPE(jobs, BLOCK(_item))
run    <- 'run' DECLARED(jobs, word) NEWLINE
say    <- 'say' what:BRACKETS('(', word ** ',', ')')? NEWLINE
note   <- 'note' TEXT
word   <- NAME([a-z] [a-z0-9]*)`

// outline has hanging and prefixed blocks.
func outline() peg.Matcher {
	layout := indent.New()
	lex := layout.Lexer()
	item := peg.NewRule[struct{}]("item")
	words := c.Seq(indent.Folded(c.Many1(peg.Named("word", c.Token(lex, c.Run1("a-z"))))), layout.Newline())
	item.Define(c.Skip(c.Alt(c.Seq(lex.Symbol("-"), indent.Hanging(layout, item)), indent.Prefixed(layout, "> ", item), words)))
	return indent.Lines(layout, item)
}

// handWritten has functions that look far ahead, far behind, and at their own place.
func handWritten() peg.Matcher {
	marker := context.NewKey("marker", "")
	test := func(holds func(*context.Context) bool) peg.Parser[struct{}] {
		return c.Func("", func(ctx *context.Context) (struct{}, bool) { return struct{}{}, holds(ctx) })
	}
	untilMarker := c.Local(test(func(ctx *context.Context) bool {
		for ahead := ""; len(ctx.Ahead(len(ahead)+1)) > len(ahead); {
			ahead = ctx.Ahead(0)
			if end := strings.Index(ahead, marker.Get(ctx)); end >= 0 {
				ctx.Advance(end)
				return true
			}
		}
		return false
	}))
	named := func(name string, parts ...peg.Matcher) peg.Matcher { return peg.Named(name, c.Seq(parts...)) }
	return c.Many(c.Alt(
		named("here", c.Lit("<"), c.Set(marker, c.Run1("A-Z")), untilMarker, c.Run1("A-Z")),
		named("echo", c.Lit("="), c.Local(test(func(ctx *context.Context) bool { return strings.Contains(ctx.Since(ctx.Offset()-40), "x") }))),
		named("fourth", c.Lit("|"), c.Local(test(func(ctx *context.Context) bool { return ctx.Position().Column%4 == 0 }))),
		named("even", c.Lit("%"), test(func(ctx *context.Context) bool { return ctx.Offset()%2 == 0 })),
		named("last", c.Lit("!"), test(func(ctx *context.Context) bool { return !strings.Contains(ctx.Ahead(1), "!") })),
		named("line", c.Lit("@"), c.Filter(c.Here(), "", func(at peg.Position) bool { return at.Line%2 == 0 })),
		named("word", c.Run1("a-z")), c.Any()))
}

func languages(t *testing.T) map[string]editedLanguage {
	code := []string{" ", "\n", "x", "1", "(", ")", "\"", ",", ":", "#", "    ", "\r\n", "é", "}", ";", "["}
	many := func(text string) string { return strings.Repeat(text, 8) }
	return map[string]editedLanguage{
		"JSON":         {json.Grammar, "[" + many("{\"a\": [1, 2.5, null],\n \"b\": {\"c\": \"d\\n\", \"e\": [[], true]}},\n") + "0]", code},
		"Python":       {python.Module, file(t, "python/testdata/syntax.py"), code},
		"Java":         {java.Grammar, file(t, "java/testdata/Tour.java"), code},
		"Java islands": {java.Islands, file(t, "java/testdata/Tour.java"), code},
		"Starlark": {written(t, file(t, "starlark/starlark.peg")),
			many("def f(a, b=1):\n    if a:  # why\n        return [x for x in b]\n    else:\n        g(a,\n          -b * 2)\n\nv = {'k': f(1)}\n"), code},
		"names": {written(t, jobs), many("job a:\n  job b:\n    run b  # again\n    say (a,\n b)\n  note\n    any\n  run b\nrun a\n"),
			[]string{"a", "b", " ", "\n", "job b:\n", "run b\n", "  run a\n", "("}},
		"tags": {written(t, "doc <- element*\nelement <- OPENTAG (element / text)* CLOSETAG / EMPTYTAG\ntext <- [^<]+"),
			"<r>" + many("<a k='v'>one<b>two</b><c/></a>\n") + "</r>", []string{"a", "<", "<a>", "</a>", "<c/>", " "}},
		"seas": {written(t, "file <- (~class~)*\nclass <- 'class ' name '{' (~(class / method)~)* '}'\nmethod <- 'def ' name\nname <- [a-z]+"),
			many("noise class a{ x def f; y class b{ def g def h } def i } more\n"), []string{"x", "}", "class c{", "def j ", " "}},
		"left recursion": {written(t, "%skip _blank\nsum <- left:sum '+' right:list / list\nlist <- '[' sum ** ',' ']' / <[0-9]+>\n_blank <- [ \\n]"),
			many("[1, 2 + 3, [4, 5, 6, 7] + [8], 9] +\n") + "0", []string{"1", ",", " ", "+", "]", ", 2"}},
		"operators": {written(t, "%skip _blank\ne <- OPERATORS(n / '[' e* ']', LEFT('+'), POSTFIX('(' e ** ',' ')'), PREFIX('-'))\nn <- <[0-9]+>\n_blank <- [ \\n]"),
			"[" + many("1(2, 3 + -4, [5 6 7], 8)(9) + 1\n") + "] + 2 ", []string{"1", ",", " ", "+", ")", "-"}},
		"marked items": {written(t, "%skip _blank\nfile <- RECOVER(item)*\nitem <- name '=' name ';' / name '{' RECOVER(item)* '}'\nname <- NAME([a-z]+)\n_blank <- [ \\n]"),
			many("a = b;\nc {\n  d = e;\n  f = g;\n}\n"), []string{"x", " ", ";", "}", "{", "="}},
		"skipped items": {c.Many(c.RecoverBy(peg.Named("item", c.Seq(c.Run1("a-z"), c.Lit(";"))), c.Any(), lost)), many("ab;cd;e;"), []string{"a", ";", "1"}},
		"outline":       {outline(), many("- a b\n  c\n  - d\n    e\n> f\n> - g\n>   h\n> > i\n> > j\nk\n  l\n"), []string{"x", " ", "\n", "> ", "- "}},
		"hand-written":  {handWritten(), many("ab <END cd ef gh END = x i | j | k |\nlm no = pq rs tu\n") + "% v ! w @\n! " + many("yz "), []string{"x", "END", " ", "\n", "!", "="}},
	}
}

func TestEditedLanguagesAgreeWithFreshParse(t *testing.T) {
	for name, lang := range languages(t) {
		t.Run(name, func(t *testing.T) {
			g := peg.MustCompile(c.Skip(lang.start))
			require.NoError(t, g.Recognize(lang.text))
			edits := *effort * min(60_000/len(lang.text), 100)
			if testing.Short() {
				edits /= 5
			}
			for _, minSaved := range []int{8, 64} {
				editAndUndo(t, g, lang, minSaved, edits/2)
				editAndUndo(t, g, lang, minSaved, edits, peg.WithRecovery())
			}
		})
	}
}

// editAndUndo keeps a text near to a valid one, as its author would.
func editAndUndo[T any](t *testing.T, g *peg.Grammar[T], lang editedLanguage, minSaved, edits int, options ...peg.Option) {
	type change struct {
		span peg.Span
		text string
	}
	random, doc := rand.New(rand.NewPCG(uint64(edits), uint64(len(lang.text)))), documentOf(g, lang.text, minSaved, options...)
	var undoing []change
	for range edits {
		var next change
		if n := len(undoing); n > 2 || n > 0 && random.IntN(2) == 0 {
			next, undoing = undoing[n-1], undoing[:n-1]
		} else {
			at := random.IntN(doc.Text().Len())
			if next.span = (peg.Span{Start: at, End: at + random.IntN(2)}); next.span.End == at || random.IntN(3) == 0 {
				next.text = lang.typed[random.IntN(len(lang.typed))]
			}
			undoing = append(undoing, change{peg.Span{Start: at, End: at + len(next.text)}, doc.Text().Slice(next.span)})
		}
		require.NoError(t, doc.Edit(next.span, next.text))
		pegtest.SameAsFresh(t, g, doc, options...)
		if random.IntN(4) == 0 {
			text, cursor := doc.Text().String(), next.span.Start+random.IntN(2)*random.IntN(200)
			want, _ := g.Complete(text, cursor)
			got, err := doc.Complete(t.Context(), cursor)
			require.NoError(t, err)
			require.Equal(t, want, got, "completions at %d in %q", cursor, text)
		}
	}
}
