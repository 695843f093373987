package peg_test

import (
	stdcontext "context"
	"errors"
	"io"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/notation"
	"github.com/atoll-peg/atoll/testdata/pegtest"
)

const (
	replyGrammar = `reply <- think? (call / prose)*
think    <- '<think>' ^ thought:(!'</think>' .)* '</think>'
prose    <- (!'<call ' .)+
call     <- '<call ' ^ name:[a-z]+ '>' argument* '</call>'
argument <- '<arg ' ^ name:[a-z]+ '>' value:~''~ '</arg>'`
	listGrammar = "list <- '[' (list / word) ** ',' ']'\nword <- [a-z]+"
)

func eventGrammar(source string) *peg.Grammar[struct{}] {
	rules, err := notation.Parse("g.peg", source)
	if err != nil {
		panic(err)
	}
	return peg.MustCompile(rules.Start())
}

func TestEventsWaitOnlyForWhatIsUndecided(t *testing.T) {
	for _, each := range []struct{ grammar, prefix, want string }{
		{replyGrammar, "", "‹reply|"},
		{replyGrammar, "<thi", "‹reply|"},
		{replyGrammar, "<think>a</b</thi", "‹reply|‹think|<think>‹thought:|a</b"},
		{replyGrammar, "caf\xc3", "‹reply|‹prose|caf"},
		{replyGrammar, "<call ls><arg d>a<b</a", "‹reply|‹call|<call ‹name:|ls›>‹argument|<arg ‹name:|d›>‹value:|‹≈|a<b"},
		{replyGrammar, "<call ls></call>", "‹reply|‹call|<call ‹name:|ls›></call>›"},
		// The second token decides.
		{"s <- a / b\na <- w '=' w\nb <- w '(' w\nw <- [a-z]+", "ab", "‹s|"},
		{"s <- a / b\na <- w '=' w\nb <- w '(' w\nw <- [a-z]+", "ab=c", "‹s|‹a|‹w|ab›=‹w|c"},
		// What is left of the option cannot fail.
		{"s <- a / .*\na <- 'x' w*\nw <- [a-z]", "xyz", "‹s|‹a|x‹w|y›‹w|z›"},
		// What follows in the caller could take it, until the option ends.
		{"s <- t .*\nt <- a?\na <- 'x' [a-z]* ';'", "xyz", "‹s|‹t|"},
		{"s <- t .*\nt <- a?\na <- 'x' [a-z]* ';'", "xyz;b", "‹s|‹t|‹a|xyz;››b"},
		// A cut binds only its own choice.
		{"s <- (a / 'b')* .*\na <- 'x' ^ [a-z]* ';'", "xyz", "‹s|"},
		{"s <- '(' e ')'\ne <- e '+' n / n\nn <- [0-9]", "(1+2", "‹s|("},
		{"s <- '(' e ')'\ne <- e '+' n / n\nn <- [0-9]", "(1+2)", "‹s|(‹e|‹e|‹n|1››+‹n|2››)"},
	} {
		assert.Equal(t, each.want, pegtest.EventsSoFar(t, eventGrammar(each.grammar), each.prefix), "after %q", each.prefix)
	}
}

func TestNoOptionIsOpenedWhereAllFailAtOnce(t *testing.T) {
	g := eventGrammar("s <- a / b\na <- w ':'\nb <- w '='\nw <- [a-z]+")
	for _, text := range []string{"x", "x?", "x\xbf", "xé"} {
		for _, r := range []io.Reader{strings.NewReader(text), iotest.OneByteReader(strings.NewReader(text))} {
			walk, err := pegtest.Events(t, g.Events(r))
			assert.Equal(t, "‹s|", walk, text)
			assert.Error(t, err)
		}
	}
}

func TestWhatIsHeldBackHasALimit(t *testing.T) {
	g := eventGrammar("s <- 'x' (a / b)\na <- [a-z]* '1'\nb <- [a-z]* '2'")
	walk, err := pegtest.Events(t, g.Events(strings.NewReader(strings.Repeat("x", 1<<20)), peg.WithMaxItemSize(10_000)))
	assert.Equal(t, "‹s|x", walk)
	assert.ErrorIs(t, err, peg.ErrTooLarge)
	assert.EqualError(t, err, "1:2: item too large: the limit is 10000 bytes (peg.WithMaxItemSize)")
}

func TestEventsEndWithTheErrorOfTheReader(t *testing.T) {
	walk, err := pegtest.Events(t, eventGrammar(listGrammar).Events(iotest.TimeoutReader(strings.NewReader("[ab"))))
	assert.Equal(t, "‹list|[‹word|ab", walk)
	assert.Same(t, iotest.ErrTimeout, err)
}

func TestEventsOfADeepNesting(t *testing.T) {
	g, depth := eventGrammar(listGrammar), peg.DefaultMaxDepth
	walk, err := pegtest.Events(t, g.Events(strings.NewReader(strings.Repeat("[", depth)+strings.Repeat("]", depth))))
	require.NoError(t, err)
	assert.Equal(t, depth, strings.Count(walk, "‹list|"))
	for _, text := range []string{strings.Repeat("[", depth+1), strings.Repeat("[", depth/10) + strings.Repeat("a,", 50<<10) + "b"} {
		_, err = pegtest.Events(t, g.Events(strings.NewReader(text)))
		assert.Equal(t, peg.Describe(g.Recognize(text)), peg.Describe(err))
	}
}

func TestOnlyMarkedItemsAreLostWithoutTheOption(t *testing.T) {
	g := eventGrammar("s <- 'list:' RECOVER(item)* '.'\nitem <- [a-z] ';'")
	walk, err := pegtest.Events(t, g.Events(strings.NewReader("list:a;b!;c;1;.")))
	assert.Equal(t, "‹s|list:‹item|a;›‹item|b‹ERROR|!;››‹item|c;›‹ERROR|1;›.›", walk)
	assert.Len(t, err, 2)
	walk, err = pegtest.Events(t, g.Events(strings.NewReader("lost:a;.")))
	assert.Equal(t, "‹s|", walk)
	assert.EqualError(t, err, g.Recognize("lost:a;.").Error())
}

func TestLaterItemsComeWhileTheStreamIsOpen(t *testing.T) {
	assert.Equal(t, "‹reply|‹call|<call ‹name:|‹ERROR|1>oops››</call>›‹prose|Then ›‹call|<call ‹name:|b›>",
		pegtest.EventsSoFar(t, eventGrammar(replyGrammar), "<call 1>oops</call>Then <call b>", peg.WithRecovery()))
}

func TestEventsTakeThePropertiesOfSetupAndFinish(t *testing.T) {
	marks, last := context.NewStack[string]("marks"), ""
	g := peg.MustCompile(c.Seq(c.Pop(marks), c.Push(marks, c.Run("a-z"))))
	_, err := pegtest.Events(t, g.Events(strings.NewReader("#end"),
		peg.WithSetup(func(ctx *context.Context) { marks.Push(ctx, "#") }), peg.WithFinish(func(ctx *context.Context) { last, _ = marks.Top(ctx) })))
	require.NoError(t, err)
	assert.Equal(t, "end", last)
}

// Each of these would take quadratic work if what is held back were parsed again for each read.
func TestTheWorkOfEventsIsLinear(t *testing.T) {
	work := 0
	letter := c.Func("letter", func(ctx *context.Context) (struct{}, bool) {
		work++
		return struct{}{}, ctx.Accept("a")
	})
	letters := c.Func("letters", func(ctx *context.Context) (struct{}, bool) {
		for ctx.Accept("a") {
			work++
		}
		return struct{}{}, true
	})
	nested := peg.NewRule[string]("nested")
	nested.Define(c.Alt(c.Seq(letter, nested, c.Lit("1")), c.Seq(letter, nested, c.Lit("2")), c.Lit("")))
	for name, start := range map[string]peg.Parser[string]{
		"streamed":  c.Seq(c.Many(letter), c.Run("12")),
		"held back": c.Alt(c.Seq(c.Many(letter), c.Lit("1")), c.Seq(c.Many(letter), c.Run("2"))),
		"nested":    nested,
		"function":  c.Seq(letters, c.Run("2")),
	} {
		g := peg.MustCompile(start)
		workOn := func(size int) int {
			work = 0
			text := strings.Repeat("a", size) + strings.Repeat("2", size)
			_, err := pegtest.Events(t, g.Events(iotest.OneByteReader(strings.NewReader(text))))
			require.NoError(t, err, name)
			return work
		}
		assert.LessOrEqual(t, workOn(20_000), 5*workOn(5_000), name)
	}
}

func TestEventsOfOneLargeValueNeedLittleMemory(t *testing.T) {
	if testing.Short() {
		t.Skip("it reads 60 MB")
	}
	for _, each := range []struct{ grammar, head, part string }{
		{listGrammar, "[[", "[abcdefghijklmnopqrstuvwxyz],"},
		{replyGrammar, "<call ls><arg dir>", "some water with a < in it, "},
		{"%skip _space\nlist <- '[' ']'\n_space <- ' '", "[", "                              "},
	} {
		parts, chunk := []io.Reader{strings.NewReader(each.head)}, strings.Repeat(each.part, 1<<10)
		for range 700 {
			parts = append(parts, strings.NewReader(chunk))
		}
		before, grown := liveHeap(), int64(-1<<62)
		for e, err := range eventGrammar(each.grammar).Events(io.MultiReader(parts...)) {
			require.NoError(t, err)
			if e.Span.End > 16<<20 {
				grown = liveHeap() - before
				break
			}
		}
		assert.InDelta(t, 0, grown, 4<<20, each.head)
	}
}

func liveHeap() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func TestALoopOverEventsCanBeLeftAnywhere(t *testing.T) {
	g, text := eventGrammar(replyGrammar), "<think>a</think>b<call 1></call><call c><arg d>e"
	for count := range 40 {
		reads := strings.NewReader(text)
		seen, unread := 0, -1
		for _, err := range g.Events(iotest.OneByteReader(reads), peg.WithRecovery()) {
			seen++
			if seen > count || err != nil {
				unread = reads.Len()
				break
			}
		}
		assert.Contains(t, []int{-1, reads.Len()}, unread)
	}
}

func TestEventsCanBeCancelled(t *testing.T) {
	ctx, cancel := stdcontext.WithCancelCause(t.Context())
	reason := errors.New("the client has gone")
	var last error
	for e, err := range eventGrammar(replyGrammar).Events(iotest.OneByteReader(strings.NewReader("abcdef")), peg.WithCancel(ctx)) {
		if e.Text == "b" {
			cancel(reason)
		}
		assert.NotEqual(t, "c", e.Text)
		last = err
	}
	cancel(nil)
	assert.ErrorIs(t, last, reason)
}
