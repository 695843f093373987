package peg_test

import (
	stdcontext "context"
	"fmt"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/testdata/pegtest"
)

func ExampleGrammar_Events() {
	grammar := eventGrammar(replyGrammar)
	reply := strings.NewReader("Let me look.<call ls></call>")
	for event, err := range grammar.Events(reply) {
		switch {
		case err != nil:
			fmt.Println(peg.Describe(err))
		case event.Kind == peg.TextEvent:
			fmt.Printf("%q ", event.Text)
		case event.Kind == peg.OpenEvent:
			fmt.Printf("(%s ", event.Name)
		default:
			fmt.Print(") ")
		}
	}
	// Output: (reply (prose "Let me look." ) (call "<call " (name "ls" ) "></call>" ) )
}

func ExampleGrammar_EventParser() {
	grammar := eventGrammar(replyGrammar)
	show := func(events []peg.Event, err error) {
		var steps []string
		for _, event := range events {
			steps = append(steps, fmt.Sprint(event.Kind, " ", event.Name+event.Text))
		}
		fmt.Printf("%q %v\n", steps, err)
	}
	parser := grammar.EventParser()
	defer parser.Close()
	for _, chunk := range []string{"Hello <ca", "t> <ca", "ll ls"} {
		show(parser.Add(chunk))
	}
	show(parser.Finish())
	// Output:
	// ["open reply" "open prose" "text Hello "] <nil>
	// ["text <cat> "] <nil>
	// ["close prose" "open call" "text <call " "open name" "text ls"] <nil>
	// ["close name"] 1:21: got end of input, want ">"
}

func TestChunksGiveTheEventsOfAReader(t *testing.T) {
	g := eventGrammar(replyGrammar)
	for _, text := range []string{"", "<think>é</think>a<b<call ls><arg x>1</arg></call>", "a<call 1>b", strings.Repeat("long<call a></call>", 5000)} {
		want, wantErr := pegtest.Events(t, g.Events(strings.NewReader(text)))
		for _, size := range []int{1 + len(text)/100, 1 << 20} {
			parser := g.EventParser()
			got, err := pegtest.Events(t, func(yield func(peg.Event, error) bool) {
				for rest, isOver := text, false; !isOver; {
					var events []peg.Event
					var err error
					if chunk := rest[:min(size, len(rest))]; chunk != "" {
						events, err = parser.Add(chunk)
						rest, isOver = rest[len(chunk):], err != nil
					} else {
						events, err = parser.Finish()
						isOver = true
					}
					for _, e := range events {
						yield(e, nil)
					}
					if err != nil {
						yield(peg.Event{}, err)
					}
				}
			})
			assert.Equal(t, want, got)
			assert.Equal(t, peg.Describe(wantErr), peg.Describe(err))
			_, err = parser.Add("more")
			assert.Error(t, err)
		}
	}
}

func TestAnEmptyChunkEndsNothing(t *testing.T) {
	parser := eventGrammar(listGrammar).EventParser()
	for _, chunk := range []string{"", "[", "", "]"} {
		_, err := parser.Add(chunk)
		require.NoError(t, err)
	}
	_, err := parser.Finish()
	require.NoError(t, err)
	_, err = parser.Finish()
	assert.ErrorIs(t, err, peg.ErrClosed)
}

func isParsingChunks() bool {
	stacks := make([]byte, 1<<20)
	return strings.Contains(string(stacks[:runtime.Stack(stacks, true)]), "peg.startWorker")
}

func TestAnEventParserLeavesNothingBehind(t *testing.T) {
	g := eventGrammar(replyGrammar)
	ctx, cancel := stdcontext.WithCancel(t.Context())
	defer cancel()
	for name, leave := range map[string]func(*peg.EventParser){
		"closed":    (*peg.EventParser).Close,
		"forgotten": func(*peg.EventParser) {},
	} {
		parser := g.EventParser(peg.WithCancel(ctx))
		_, err := parser.Add("<call ls><arg d>a</a")
		require.NoError(t, err)
		require.True(t, isParsingChunks())
		leave(parser)
		require.Eventually(t, func() bool { runtime.GC(); return !isParsingChunks() }, time.Minute, time.Millisecond, name)
	}
	kept := g.EventParser(peg.WithCancel(ctx))
	_, err := kept.Add("a")
	require.NoError(t, err)
	cancel()
	require.Eventually(t, func() bool { return !isParsingChunks() }, time.Minute, time.Millisecond)
	events, err := kept.Add("b")
	assert.Empty(t, events)
	assert.ErrorIs(t, err, stdcontext.Canceled)
}

func TestAPanicOfTheGrammarReachesTheCallerOfAdd(t *testing.T) {
	parser := peg.MustCompile(c.Func("", func(*context.Context) (struct{}, bool) { panic("its own") })).EventParser()
	assert.PanicsWithValue(t, "its own", func() { _, _ = parser.Add("a") })
	_, err := parser.Add("b")
	assert.ErrorIs(t, err, peg.ErrClosed)
}
