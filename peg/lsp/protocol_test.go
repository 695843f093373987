package lsp_test

import (
	"context"
	"errors"
	"io"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/lsp"
)

func TestBadMessagesGetAnErrorAndTheServerGoesOn(t *testing.T) {
	e := steps(t)
	f := e.openAs("untitled:a", "task a:\n  print()\n")
	request := func(method, params string) string {
		return framed(`{"jsonrpc":"2.0","id":"x","method":"` + method + `","params":` + params + `}`)
	}
	const open = `{"textDocument":{"uri":"untitled:a"}`
	for _, test := range []struct {
		bytes string
		id    any
		code  int
		want  string
	}{
		{framed(`{"jsonrpc":`), nil, -32700, "not JSON"},
		{framed(``), nil, -32700, "not JSON"},
		{framed(strings.Repeat("[", 100_000)), nil, -32700, "not JSON"},
		{framed(`[]`), nil, -32600, "one object"},
		{framed(`7`), nil, -32600, "one object"},
		{framed(`{"id":"x","method":"shutdown"}`), "x", -32600, `"jsonrpc"`},
		{framed(`{"jsonrpc":"2.0","id":"x","method":7}`), "x", -32600, `"method"`},
		{framed(`{"jsonrpc":"2.0","id":"x"}`), "x", -32600, `"method"`},
		{"Content-Type: text\r\n\r\n{}", nil, -32700, "no Content-Length"},
		{"Content-Length: -2\r\n\r\n{}", nil, -32700, "want a number"},
		{"Content-Length: 99999999999999999999999\r\n\r\n{\n}", nil, -32700, "too large"},
		{"hello\r\n", nil, -32700, "want a header"},
		{`{"left":"over"}`, nil, -32700, "want a header"},
		{strings.Repeat("x ", 100_000), nil, -32700, "want a header"},
		{request("no/such", `{}`), "x", -32601, `unknown method "no/such"`},
		{request("$/other", `{}`), "x", -32601, "unknown method"},
		{request("initialize", `{}`), "x", -32600, "already"},
		{request("textDocument/hover", `[]`), "x", -32602, `got array for "params"`},
		{request("textDocument/hover", `null`), "x", -32602, "bad params"},
		{request("textDocument/hover", open+`}`), "x", -32602, "want position"},
		{request("textDocument/hover", open+`,"position":{"line":1}}`), "x", -32602, "want a position"},
		{request("textDocument/codeAction", open+`,"range":{"start":"x"}}`), "x", -32602, "want a range"},
		{request("textDocument/rename", open+`,"position":{"line":0,"character":0}}`), "x", -32602, "newName"},
		{request("textDocument/foldingRange", `{"textDocument":{"uri":"untitled:b"}}`), "x", -32602, `"untitled:b" is not open`},
	} {
		e.write(test.bytes)
		assert.Equal(t, "[a]", f.outline(), test.want)
		reply := e.await(func(m message) bool { return m.Error != nil })
		assert.Equal(t, []any{test.id, test.code}, []any{reply.ID, reply.Error.Code}, test.want)
		assert.Contains(t, reply.Error.Message, test.want)
	}

	e.write("content-length:  33\nContent-Type: application/vscode-jsonrpc; charset=utf-8\n\n" + `{"jsonrpc":"2.0","method":"$/no"}` + "\r\n")
	e.notify("textDocument/didChange", object{"textDocument": object{"uri": "untitled:b"}})
	assert.Contains(t, e.told("logMessage"), "is not open")
	f.change(object{"range": "all", "text": ""})
	assert.Contains(t, e.told("logMessage"), "bad params")
	f.change(object{"text": ""}, object{})
	assert.Contains(t, e.told("logMessage"), "bad params")
	assert.Equal(t, "[a]", f.outline())
	for _, m := range e.waiting {
		assert.Nil(t, m.Error)
	}
}

func TestLifeOfASession(t *testing.T) {
	e := connect(t, loaded(t, "testdata/steps.peg", lsp.WithName("steps", "1.2")))
	early := e.open("")
	assert.Equal(t, -32002, e.call("textDocument/foldingRange", early.params()).Error.Code)
	assert.Contains(t, string(e.call("initialize", object{"capabilities": []any{}}).Result), `"serverInfo":{"name":"steps","version":"1.2"}`)
	assert.Equal(t, -32602, e.call("textDocument/foldingRange", early.params()).Error.Code)

	f := e.open("x")
	assert.Equal(t, "steps", f.diagnostics()[0].Source)
	f.close()
	f.version = 0
	assert.Empty(t, f.diagnostics())

	assert.Equal(t, "null", string(e.call("shutdown", nil).Result))
	assert.Equal(t, -32600, e.call("textDocument/foldingRange", f.params()).Error.Code)
	e.notify("exit", nil)
	assert.NoError(t, <-e.ended)
}

type failingWriter struct{ err error }

func (w failingWriter) Write([]byte) (int, error) { return 0, w.err }

func TestHowASessionEnds(t *testing.T) {
	var (
		initialize = framed(`{"jsonrpc":"2.0","id":1,"method":"initialize","params":{}}`)
		shutdown   = framed(`{"jsonrpc":"2.0","id":2,"method":"shutdown"}`)
		exit       = framed(`{"jsonrpc":"2.0","method":"exit"}`)
		server     = lsp.ForNotation("")
		broken     = errors.New("broken")
	)
	for input, want := range map[string]error{
		initialize + shutdown + exit: nil,
		initialize + shutdown:        nil,
		initialize + exit:            lsp.ErrNoShutdown,
		initialize + shutdown[:30]:   lsp.ErrNoShutdown,
		"":                           lsp.ErrNoShutdown,
	} {
		var out strings.Builder
		assert.Equal(t, want, server.Serve(t.Context(), strings.NewReader(input), &out), input)
		assert.Equal(t, strings.Count(input, `"id"`), strings.Count(out.String(), `"result"`), input)
	}
	assert.ErrorIs(t, server.Serve(t.Context(), iotest.ErrReader(broken), io.Discard), broken)
	assert.ErrorIs(t, server.Serve(t.Context(), strings.NewReader(initialize+shutdown+exit), failingWriter{broken}), broken)
	assert.Error(t, new(lsp.Server).Serve(t.Context(), strings.NewReader(""), io.Discard))

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	silent, editor := io.Pipe()
	assert.ErrorIs(t, server.Serve(ctx, silent, io.Discard), context.Canceled)
	assert.NoError(t, editor.Close())
}

// wordsServer serves lists of words, and calls seen for each word that it parses.
func wordsServer(t *testing.T, seen func(word string), options ...lsp.Option) *lsp.Server {
	lex := c.NewLexer(c.Space())
	word := peg.Named("word", c.Filter(c.Token(lex, c.Ident()), "a word", func(word string) bool { seen(word); return true }))
	server, err := lsp.New(peg.MustCompile(c.Right(lex.Trivia(), c.Many(word))), append(options, lsp.WithOutline("word", ""))...)
	require.NoError(t, err)
	return server
}

// gate stops a parse at the word "stop", and counts the words "more".
type gate struct {
	reached, open chan struct{}
	more          atomic.Int32
}

func newGate() *gate { return &gate{reached: make(chan struct{}, 100), open: make(chan struct{})} }

func (g *gate) see(word string) {
	switch word {
	case "stop":
		g.reached <- struct{}{}
		<-g.open
	case "more":
		g.more.Add(1)
		runtime.Gosched() // A cancellation reaches a parse through a goroutine.
	}
}

const manyWords = 100_000

func TestANewerEditStopsAParse(t *testing.T) {
	g := newGate()
	e := start(t, wordsServer(t, g.see), modern)
	f := e.open("stop" + strings.Repeat(" more", manyWords))
	<-g.reached
	f.replace("quick")
	assert.Equal(t, "[other]", e.open("other").outline(), "another file does not wait")
	close(g.open)
	assert.Empty(t, f.problems())
	assert.Equal(t, "[quick]", f.outline())
	assert.Less(t, int(g.more.Load()), manyWords)
	for _, m := range e.waiting {
		assert.NotContains(t, string(m.Params), f.uri, "the old version has no diagnostics")
	}
}

func TestCancellingARequestStopsItsParse(t *testing.T) {
	g := newGate()
	e := start(t, wordsServer(t, g.see), modern)
	f := e.open("stop")
	<-g.reached
	// The request is for a version whose own check is superseded, so the parse is the request's alone.
	f.replace("a stop" + strings.Repeat(" more", manyWords))
	running, queued := e.request("textDocument/documentSymbol", f.params()), e.request("textDocument/foldingRange", f.params())
	f.replace("quick")
	e.notify("$/cancelRequest", object{"id": queued})
	assert.Equal(t, -32800, e.reply(queued).Error.Code)

	g.open <- struct{}{}
	<-g.reached
	e.notify("$/cancelRequest", object{"id": running})
	assert.Equal(t, -32800, e.reply(running).Error.Code)
	close(g.open)
	e.notify("$/cancelRequest", object{"id": "unknown"})
	assert.Equal(t, "[quick]", f.outline())
	assert.Less(t, int(g.more.Load()), manyWords)
	for _, m := range e.waiting {
		assert.NotEmpty(t, m.Method, "a request has one reply")
	}
}

func TestShutdownDoesNotWaitForEver(t *testing.T) {
	g := newGate()
	defer close(g.open)
	e := start(t, wordsServer(t, g.see), modern)
	stuck := e.request("textDocument/documentSymbol", e.open("stop").params())
	assert.Nil(t, e.call("shutdown", nil).Error)
	assert.Equal(t, -32800, e.reply(stuck).Error.Code)
}

func TestPanicsAreErrors(t *testing.T) {
	explode := func(word string) {
		if word == "boom" {
			panic("in the grammar")
		}
	}
	check := func(_ context.Context, _ string, tree *peg.DocumentTree) []lsp.Diagnostic {
		if strings.Contains(tree.Text().String(), "bang") {
			panic("in the check")
		}
		return nil
	}
	e := start(t, wordsServer(t, explode, lsp.WithCheck(check)), modern)
	f := e.open("a boom")
	assert.Equal(t, []string{"0:0-0:0 cannot check this file: panic: in the grammar"}, f.problems())
	assert.Contains(t, e.told("logMessage"), "protocol_test.go")
	assert.Equal(t, &failure{-32603, "panic: in the grammar"}, e.call("textDocument/documentSymbol", f.params()).Error)

	f.replace("a bang ?")
	assert.Equal(t, "cannot check this file: panic: in the check", f.checked(2)[1].Message)
	f.replace("a b")
	assert.Empty(t, f.problems())
	assert.Equal(t, "[a b]", f.outline())
}

func TestASlowCheckHoldsUpNothing(t *testing.T) {
	finish := make(chan struct{})
	e := steps(t, lsp.WithCheck(func(ctx context.Context, _ string, _ *peg.DocumentTree) []lsp.Diagnostic {
		select {
		case <-ctx.Done():
		case <-finish:
		}
		return []lsp.Diagnostic{{Message: "checked"}}
	}))
	f := e.open("print(1 2)\n")
	assert.Equal(t, []string{"0:8-0:9"}, rangesOf(f.diagnostics()))
	assert.Equal(t, `Insert ","`, f.preferredFix(0))
	assert.Equal(t, "[]", f.outline())
	f.replace("print()\n")
	assert.Empty(t, f.problems(), "a mended mistake goes too")
	close(finish)
	assert.Equal(t, []string{"0:0-0:0 checked"}, f.problems())
	assert.Empty(t, e.waiting)
}
