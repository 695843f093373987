package view_test

import (
	"html"
	"io"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/examples/json"
	"github.com/atoll-peg/atoll/indent"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/notation"
	"github.com/atoll-peg/atoll/peg/view"
)

func write(t *testing.T, start peg.Matcher, options ...view.Option) string {
	t.Helper()
	var page strings.Builder
	require.NoError(t, view.Write(&page, start, options...))
	return page.String()
}

func pageOf[T any](t *testing.T, g *peg.Grammar[T], input string, options ...view.Option) string {
	t.Helper()
	tree, err := g.Tree(input)
	return write(t, g, append(options, view.WithParse("in.txt", input, tree, err))...)
}

func compile(t *testing.T, source string) *peg.Grammar[struct{}] {
	t.Helper()
	rules, err := notation.Parse("g.peg", source)
	require.NoError(t, err)
	return peg.MustCompile(rules.Start())
}

// definitions returns the text below each diagram.
func definitions(page string) (texts []string) {
	for _, match := range regexp.MustCompile(`<code>(.*?)</code>`).FindAllStringSubmatch(page, -1) {
		texts = append(texts, html.UnescapeString(match[1]))
	}
	return texts
}

const everyForm = `s <- a (b / 'it\'s'i / '')* ^ [^\]\n]+ . EOF
a <- !(b 'x') &b? (!b)* ~b~ ~(b b)~* SEA(b, '"' / .) ~''~
b <- PUSH('a' / 'b') POP DECLARE(names, a) SCOPE(names, DECLARED(names, a)) RECOVER(a) INDENT (ALIGN _)+ DEDENT
_ <- [ \t]*`

func TestTheNotationComesBackAsItWasWritten(t *testing.T) {
	assert.Equal(t, strings.Split(everyForm, "\n"), definitions(write(t, compile(t, everyForm))))
}

func TestGoGrammarsShowWithoutTheirPlumbing(t *testing.T) {
	lex, layout := c.NewLexer(c.Blank()), indent.New()
	join := func(a, _, b string) string { return a + b }
	sum := peg.Named("sum", c.Operators(c.Or(c.Token(lex, c.Ident()), c.Right(lex.Symbol("$"), c.Ident()), c.Reject[string](c.Lit("{"), "no")),
		c.InfixLeft(1, lex.Symbol("+"), join), c.InfixLeft(2, lex.Symbol("*"), join)))
	start := indent.Block(layout, c.Left(c.Repeat(sum, 2, 3), layout.Newline()))
	assert.Equal(t, []string{
		"start <- INDENT (ALIGN sum{2,3} NEWLINE)+ DEDENT",
		"sum <- (<name> / '$' <name> / REJECT('{')) (('+' / '*') (<name> / '$' <name> / REJECT('{')))*",
		`<name> <- [\p{L}_] [\p{L}\p{Mn}\p{Mc}\p{Nd}_]*`,
	}, definitions(write(t, start)))
}

func TestSharedAndRecursivePartsAreDrawnOnce(t *testing.T) {
	doubled := c.Lit("a")
	for range 60 {
		doubled = c.Or(c.Seq(doubled, c.Lit("b")), c.Seq(doubled, c.Lit("c")))
	}
	assert.Less(t, len(write(t, doubled)), 200_000)

	nameless := peg.NewRule[string]("")
	nameless.Define(c.Seq(c.Lit("("), c.Maybe(nameless), c.Lit(")")))
	assert.Equal(t, []string{"part <- '(' part? ')'"}, definitions(write(t, nameless)))
}

func TestListedRulesAreDrawnOnceAndInOrder(t *testing.T) {
	a, b := peg.Named("a", c.Lit("a")), peg.Named("b", c.Lit("b"))
	compiled := peg.MustCompile(peg.Named("s", c.Seq(a, b)))
	assert.Equal(t, []string{"s <- a b", "b <- 'b'", "spare <- a*", "a <- 'a'"},
		definitions(write(t, compiled, view.WithRules(b, peg.Named("spare", c.Many(a))))))
}

func TestErrors(t *testing.T) {
	assert.EqualError(t, view.Write(io.Discard, peg.NewRule[int]("r")), `rule "r" is never defined`)
	r, w := io.Pipe()
	require.NoError(t, r.Close())
	assert.ErrorIs(t, view.Write(w, c.Lit("a")), io.ErrClosedPipe)
}

const (
	settings = "file <- (RECOVER(set) '\\n')*\nset <- name '=' '(' [0-9]+ ')'\nname <- [a-z]+"
	mails    = "text <- ~mail~* ~''~\nmail <- part '@' part\npart <- [a-z]+"
)

func TestInABrowser(t *testing.T) {
	b := startBrowser(t)

	t.Run("pointing at a node marks its text", func(t *testing.T) {
		b.open(t, pageOf(t, compile(t, mails), "\uFEFF😀\x01\r\n\xff ann@home\r\né bo@work"))
		assert.Equal(t, []string{"text", "water", "mail", "part", "part", "water", "mail", "part", "part"}, b.texts(".row .name"))
		for node, want := range map[string]string{"#node-2": "ann@home", "#node-8": "work", "#node-1": "😀\\x01\n\\xff ", "#node-5": "\né "} {
			b.point(node)
			assert.Equal(t, want, b.markedText())
		}
		b.point("h1")
		assert.Empty(t, b.markedText())
	})

	t.Run("clicking text finds its node", func(t *testing.T) {
		b.open(t, pageOf(t, compile(t, mails), "to a@elsewhere."))
		b.click("#node-0 .fold")
		assert.Equal(t, []string{"text"}, b.texts(".row .name"))
		b.click("#text .island")
		assert.Equal(t, []string{`"elsewhere"`}, b.texts(`.row[aria-selected="true"] .excerpt`))
		b.click("#node-4")
		b.press("ArrowLeft")
		assert.Equal(t, "a@elsewhere", b.markedText())
		b.press("ArrowLeft")
		b.press("ArrowDown")
		assert.Equal(t, ".", b.markedText())
	})

	t.Run("islands and water differ in colour", func(t *testing.T) {
		b.open(t, pageOf(t, compile(t, mails), "to a@b."))
		assert.Equal(t, []string{"a@b"}, b.texts("#text .island"))
		assert.Equal(t, []string{"to ", "."}, b.texts("#text .water"))
		assert.Equal(t, 3, eval[int](b, `new Set(["#text", "#text .island", "#text .water"].map(s => getComputedStyle(document.querySelector(s)).backgroundColor)).size`))
	})

	t.Run("errors show in place", func(t *testing.T) {
		b.open(t, pageOf(t, compile(t, settings), "a=(1)\nb=?\nc=(3)\n"))
		assert.Equal(t, []string{"a=(1)\n", "b=?\n", `2:3: got "?", want "("`, "c=(3)\n"}, b.texts(".block > *"))
		assert.Equal(t, []string{"b=?"}, b.texts("#text .skipped"))
		assert.Equal(t, "b=", eval[string](b, `document.getElementById("error-0").previousSibling.data`))
	})

	t.Run("a rejected input has its error and no tree", func(t *testing.T) {
		b.open(t, pageOf(t, json.Grammar, "[1,\n2\n"))
		assert.Equal(t, []string{"rejected"}, b.texts(".status"))
		assert.Len(t, b.texts(`.line[data-n="3"] + .message.error`), 1)
		assert.Len(t, b.texts(`.line[data-n="1"] + .message.note`), 1)
	})

	t.Run("diagrams are linked", func(t *testing.T) {
		b.open(t, pageOf(t, compile(t, settings), "a=(1)\n"))
		b.click("#rule-set svg a")
		assert.Equal(t, []string{"name"}, b.texts(":target h2"))
		b.point("#node-1")
		b.click("#node-1 a")
		assert.Equal(t, []string{"set"}, b.texts(":target h2"))
	})

	t.Run("boxes hold their text, inside the diagram and apart", func(t *testing.T) {
		long := everyForm + strings.Repeat(" ('漢字' (s (',' s)*)? / 'long enough to wrap')", 8)
		for _, page := range []string{write(t, compile(t, long)), write(t, json.Grammar)} {
			b.open(t, page)
			assert.Empty(t, eval[[]string](b, `[...document.querySelectorAll("svg")].flatMap(svg => {
				const boxes = [...svg.querySelectorAll(":not(.frame) > rect")], at = e => e.getBoundingClientRect();
				const within = (a, b) => a.left >= b.left && a.right <= b.right && a.top >= b.top && a.bottom <= b.bottom;
				const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
				return boxes.filter(box => !within(at(box), at(svg)) || !within(at(box.nextSibling), at(box)) ||
					boxes.some(other => other !== box && meet(at(box), at(other)))).map(box => box.nextSibling.textContent);
			})`))
		}
	})

	t.Run("text stays text", func(t *testing.T) {
		const markup = `</script></title></text><!--"'><img src=x>&amp;`
		g := peg.MustCompile(peg.Named("s", c.Seq(peg.Named(markup, c.Lit(markup)), c.Recover(c.Label(c.Lit("a"), markup), nil))))
		b.open(t, pageOf(t, g, markup+markup, view.WithTitle(markup)))
		assert.Empty(t, b.texts("img"))
		assert.Equal(t, []string{markup, markup}, b.texts("title, h1"))
		assert.Equal(t, []string{markup + markup}, b.texts(".line"))
		assert.Equal(t, []string{"s", markup, "ERROR"}, b.texts(".row .name"))
		assert.Contains(t, b.texts(".message")[0], markup)
		b.click("svg a")
		assert.Equal(t, []string{markup}, b.texts(":target h2"))
	})

	t.Run("a deep tree on a long line", func(t *testing.T) {
		b.open(t, pageOf(t, compile(t, "e <- e '+' n / n\nn <- [0-9]"), strings.Repeat("1+", 20_000)+"7"))
		b.click("#node-0")
		b.press("End")
		assert.Equal(t, "7", b.markedText())
		assert.Equal(t, []string{"n, line 1"}, b.texts("#place"))
		assert.Less(t, len(b.texts(".row")), 100)
	})

	t.Run("an empty input", func(t *testing.T) {
		b.open(t, pageOf(t, compile(t, mails), ""))
		b.click("#node-0")
		assert.Equal(t, []string{`""`}, b.texts(".excerpt"))
	})
}

func TestTheNewFormsComeBackAsTheyWereWritten(t *testing.T) {
	rules := []string{
		"s <- items:LINES(e ** ',' NEWLINE / text:TEXT / PREFIXED('> ', FREEING(n, 'if')))",
		"e <- OPERATORS(BRACKETS('(', e ++ ';', ')') / <[0-9]{1,2}>, LEFT('+', '-'), PREFIX('if'))",
		"n <- NAME([a-z]+)",
	}
	g := compile(t, "%skip indent\n"+strings.Join(rules, "\n"))
	assert.Equal(t, rules, definitions(pageOf(t, g, "1 + 2\n")))
}
