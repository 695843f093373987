package peg_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	c "github.com/atoll-peg/atoll/combinators"
	pctx "github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/indent"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/testdata/pegtest"
)

var jobNames = pctx.NewNames("jobs")

// jobsWith is an indented language with declared names, in which each line starts with a call of onLine.
func jobsWith(onLine peg.Matcher) *peg.Grammar[[]string] {
	layout := indent.New(indent.WithComment(c.LineComment("#")))
	lex, item := layout.Lexer(), peg.NewRule[string]("item")
	name := lex.Name(c.Ident())
	item.Define(c.Right(onLine, c.Alt(
		c.Seq(lex.Keyword("job"), c.Declare(jobNames, name), lex.Symbol(":"), layout.Newline(), c.Scope(jobNames, indent.Block(layout, item))),
		c.Seq(lex.Keyword("let"), c.Declare(jobNames, c.Map(name, strings.ToLower)), layout.Newline()),
		c.Seq(lex.Keyword("run"), c.Declared(jobNames, name), layout.Newline()),
		c.Seq(lex.Keyword("say"), name, layout.Newline()))))
	return peg.MustCompile(indent.Lines(layout, item), peg.WithRecovery())
}

func calling(f func()) peg.Parser[struct{}] {
	return c.Func("", func(*pctx.Context) (struct{}, bool) {
		f()
		return struct{}{}, true
	})
}

func manyJobs(count int) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, "job j%d:\n  say one\n  run j%d\n  say two\n", i, i)
	}
	return text.String()
}

func insert(t *testing.T, doc *peg.Document, at int, text string) error {
	require.NoError(t, doc.Edit(peg.Span{Start: at, End: at}, text))
	_, err := doc.Tree(t.Context())
	return err
}

func TestAnEditReadsOnlyWhatIsNearIt(t *testing.T) {
	calls := 0
	g := jobsWith(c.Local(calling(func() { calls++ })))
	text := manyJobs(4000)
	doc := g.Document(text)
	after := func(part string) int { return strings.Index(doc.Text().String(), part) + len(part) }
	cost := func(part, typed string) (int, error) {
		calls = 0
		err := insert(t, doc, after(part), typed)
		return calls, err
	}
	whole, err := cost("", "")
	require.NoError(t, err)
	require.GreaterOrEqual(t, whole, 16_000)

	for _, edit := range [][2]string{{"j2000:\n  say o", "x"}, {"j7:\n", "  say more\n"}, {"j3990:\n", "  job inner:\n    run j5\n"}, {"run j9\n  say two\n", "let fresh\n"}} {
		reread, err := cost(edit[0], edit[1])
		require.NoError(t, err)
		assert.Less(t, reread, 150, edit)
	}

	_, err = cost("j1000:\n  say one", " ?")
	require.Error(t, err)
	reread, err := cost("j3000:\n  say one", " ?")
	require.Len(t, err, 2)
	assert.Less(t, reread, whole/8, "with mistakes")

	_, err = doc.Complete(t.Context(), after("j3500:\n  run"))
	require.NoError(t, err)
	calls = 0
	completions, err := doc.Complete(t.Context(), after("run j3999"))
	require.NoError(t, err)
	assert.Equal(t, "j3999", completions[0].Text)
	assert.Less(t, calls, whole/8, "to complete")
	pegtest.SameAsFresh(t, g, doc)
}

func TestUnknownCodeIsAlwaysCalledAgain(t *testing.T) {
	calls := 0
	doc := jobsWith(calling(func() { calls++ })).Document(manyJobs(100))
	require.NoError(t, insert(t, doc, 0, ""))
	first := calls
	require.NoError(t, insert(t, doc, 0, "\n"))
	assert.Equal(t, 2*first, calls)
}

func TestMemoryDoesNotGrowWithEdits(t *testing.T) {
	inUse := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	text := manyJobs(2000)
	doc, random := jobsWith(c.Lit("")).Document(text), rand.New(rand.NewPCG(1, 2))
	editAndUndo := func(times int) {
		for range times {
			at := strings.LastIndex(text[:20+random.IntN(len(text)-20)], "say ") + len("say ")
			require.NoError(t, insert(t, doc, at, "x"))
			require.NoError(t, doc.Edit(peg.Span{Start: at, End: at + 1}, ""))
		}
	}
	before := inUse()
	editAndUndo(200)
	early := inUse() - before
	editAndUndo(3000)
	assert.Less(t, inUse()-before, early*5/4)
	runtime.KeepAlive(doc)
}

func TestADocumentOutlivesCancelsAndPanics(t *testing.T) {
	var onLine func()
	lines := 0
	g := jobsWith(c.Local(calling(func() {
		if lines++; lines == 200 {
			onLine()
		}
	})))
	doc := g.Document(manyJobs(200))
	onLine = func() { panic("of the grammar") }
	assert.PanicsWithValue(t, "of the grammar", func() { _, _ = doc.Tree(t.Context()) })

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	tree, err := doc.Tree(ctx)
	assert.Nil(t, tree)
	assert.ErrorIs(t, err, context.Canceled)
	_, err = doc.Complete(ctx, 3)
	assert.ErrorIs(t, err, context.Canceled)
	pegtest.SameAsFresh(t, g, doc)
}

func TestAnEditOutsideTheTextIsRefused(t *testing.T) {
	doc := peg.MustCompile(c.Run("a")).Document("aa")
	for _, span := range []peg.Span{{Start: -1}, {Start: 2, End: 1}, {Start: 1, End: 3}} {
		assert.ErrorContains(t, doc.Edit(span, "b"), "in a text of 2")
	}
	assert.Equal(t, "aa", doc.Text().String())
}

func TestSetupMayReadTheDocument(t *testing.T) {
	last := pctx.NewKey("last", "")
	item := peg.Named("same", c.Filter(c.Seq2(c.Get(last), c.Any(), func(a, b string) bool { return a == b }), "", func(same bool) bool { return same }))
	g := peg.MustCompile(c.Many(c.Alt(item, c.Any())), peg.WithSetup(func(ctx *pctx.Context) {
		last.Set(ctx, ctx.Rest()[max(len(ctx.Rest())-1, 0):])
	}))
	doc := g.Document(strings.Repeat("ab", 400))
	pegtest.SameAsFresh(t, g, doc)
	require.NoError(t, insert(t, doc, 800, "a"))
	pegtest.SameAsFresh(t, g, doc)
}

func TestDocumentsKeepTheDepthLimit(t *testing.T) {
	list := peg.NewRule[string]("list")
	list.Define(c.Seq(c.Lit("("), c.Many(list), c.Lit(")")))
	g := peg.MustCompile[string](list, peg.WithMaxDepth(4))
	doc := g.Document("(" + strings.Repeat("((()))", 200) + ")")
	require.NotNil(t, pegtest.SameAsFresh(t, g, doc))
	require.NoError(t, doc.Edit(peg.Span{Start: 7, End: 7}, "("))
	require.ErrorIs(t, insert(t, doc, doc.Text().Len(), ")"), peg.ErrTooDeep)
}

func TestNamesReferToTheirDeclarations(t *testing.T) {
	text := "job a:\n  let B  # let\n  run b\n  job a:\n    run a\n  let b\nlet a\nrun a\nrun given\n"
	given := peg.WithSetup(func(ctx *pctx.Context) { jobNames.Add(ctx, "given") })
	tree, err := jobsWith(c.Lit("")).Document(text, given).Tree(t.Context())
	require.NoError(t, err)
	var uses []string
	for use := range tree.Names() {
		line := func(span peg.Span) int { return tree.Text().Position(span.Start).Line }
		uses = append(uses, fmt.Sprint(line(use.Span), " ", tree.Text().Slice(use.Span), "=", use.Name, " ", use.Declares, line(use.Declaration), use.Declaration.End > 0))
		assert.Equal(t, "jobs", use.Set)
	}
	assert.Equal(t, []string{
		"1 a=a true 1 true", "2 B=b true 2 true", "3 b=b false 2 true", "4 a=a true 4 true", "5 a=a false 4 true",
		"6 b=b true 2 true", "7 a=a true 1 true", "8 a=a false 1 true", "9 given=given false 1 false",
	}, uses)

	var keywords []string
	for span := range tree.Keywords(peg.Span{Start: 9, End: 33}) {
		keywords = append(keywords, tree.Text().Slice(span))
	}
	assert.Equal(t, []string{"let", "run", "job"}, keywords)
}

func TestKeywordsAreWholeWords(t *testing.T) {
	g := peg.MustCompile(c.Many(c.Alt(c.Lit("null"), c.Lit("0x"), c.Lit("e"), c.Any())))
	tree, err := g.Document("null nullable 0x e annull").Tree(t.Context())
	require.NoError(t, err)
	var spans []peg.Span
	for span := range tree.Keywords(tree.Root().Span) {
		spans = append(spans, span)
	}
	assert.Equal(t, []peg.Span{{End: 4}}, spans)
}

func TestLocalIsOnlyForFunctions(t *testing.T) {
	_, err := peg.Compile(c.Local(c.Lit("a")))
	assert.EqualError(t, err, "Local is for a Func or a Then")
}

func TestALookaheadMayUseASeedThatHasGrownOverPieces(t *testing.T) {
	list, words := peg.NewRule[string]("list"), c.Many1(peg.Named("word", c.Seq(c.Run1("a-z"), c.Lit(" "))))
	list.Define(c.Alt(
		c.Seq(list, c.Lit("+"), words, c.Lit("!")),
		c.Seq(c.Not(c.Alt(c.Seq(list, c.Lit("?")), c.Seq(c.Run("a-z "), c.Lit("?")))), words)))
	g := peg.MustCompile(c.Seq(list, c.Run("+a-z ")))
	half := strings.Repeat("some words ", 500)
	doc := g.Document(half + "+" + half)
	require.NotNil(t, pegtest.SameAsFresh(t, g, doc))
	require.NoError(t, insert(t, doc, 2, "more "))
	pegtest.SameAsFresh(t, g, doc)
}

func TestNamesHaveTheUsesInALookahead(t *testing.T) {
	lex := c.NewLexer(c.Space())
	name := lex.Name(c.Ident())
	known := c.And(c.Declared(jobNames, name))
	g := peg.MustCompile(c.Many(c.Alt(c.Seq(lex.Keyword("let"), c.Declare(jobNames, name)), c.Seq(known, known, name), name)))
	tree := pegtest.SameAsFresh(t, g, g.Document("let a b a"))
	var starts []int
	for use := range tree.Names() {
		starts = append(starts, use.Span.Start, use.Declaration.Start)
	}
	assert.Equal(t, []int{4, 4, 8, 4}, starts)
}

func TestALostCloserFarFromAnEditIsNotReadAgain(t *testing.T) {
	calls := 0
	lex, item := c.NewLexer(c.Space()), peg.NewRule[string]("item")
	name := lex.Name(c.Ident())
	item.Define(c.Right(c.Local(calling(func() { calls++ })),
		c.Alt(c.Seq(lex.Keyword("def"), name, c.Many(item), lex.Keyword("end")), c.Seq(name, lex.Symbol(";")))))
	g := peg.MustCompile(c.Many(item), peg.WithRecovery())
	doc := g.Document("def open\n  b;\n" + strings.Repeat("def a\n  b;\nend\n", 8000))
	require.Error(t, insert(t, doc, 0, ""))
	calls = 0
	require.Len(t, insert(t, doc, doc.Text().Len()-len(";\nend\n"), "x"), 1)
	assert.Less(t, calls, 4000)
	pegtest.SameAsFresh(t, g, doc)
}

func TestAHeaderWithoutItsBlockStillDeclares(t *testing.T) {
	err := jobsWith(c.Lit("")).Recognize("job a:\n  # to do\nrun a\nrun a\n")
	assert.EqualError(t, err, `3:1: got "run", want an indented block`)
}

func TestAFixStaysOutOfAComment(t *testing.T) {
	list, _ := errors.AsType[peg.ErrorList](jobsWith(c.Lit("")).Recognize("job a # c\n  say x\n"))
	require.Len(t, list, 1)
	assert.Equal(t, peg.Span{Start: 5, End: 5}, list[0].Fix.Span)
}

func TestAnItemMovesWithTheOffsetsThatItKeepsToItself(t *testing.T) {
	calls, end := 0, pctx.NewKey("end", 0)
	opener := c.Local(c.Then(c.Int(), func(ctx *pctx.Context, length, _ int) (struct{}, bool) {
		calls++
		end.Set(ctx, ctx.Offset()+length)
		return struct{}{}, true
	}))
	inside := c.Local(c.Func("", func(ctx *pctx.Context) (struct{}, bool) { return struct{}{}, ctx.Offset() < end.Get(ctx) }), end)
	g := peg.MustCompile(c.Many(c.Scope(end, c.Seq(opener, c.Many(c.Seq(inside, peg.Named("letter", c.Any())))))))
	doc := g.Document(strings.Repeat("300"+strings.Repeat("x", 300), 200))
	require.NoError(t, insert(t, doc, 0, ""))
	calls = 0
	require.NoError(t, insert(t, doc, 0, "1x"))
	assert.Less(t, calls, 10)
	pegtest.SameAsFresh(t, g, doc)
}
