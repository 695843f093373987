package lsp_test

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"log"
	"net"
	"net/textproto"
	"os"
	"strconv"

	c "github.com/atoll-peg/atoll/combinators"
	pegcontext "github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/lsp"
)

// grammar reads lines such as "let a = 1" and "let b = a".
var grammar = func() *peg.Grammar[[]string] {
	lex, constants := c.NewLexer(c.Space(), c.LineComment("#")), pegcontext.NewNames("constants")
	name := peg.Named("name", lex.Name(c.Ident()))
	value := c.Alt(peg.Named("number", c.Token(lex, c.Int())), c.Declared(constants, name))
	constant := peg.Named("constant", c.Seq(lex.Keyword("let"), c.Declare(constants, name), lex.Symbol("="), value))
	return peg.MustCompile(c.Right(lex.Trivia(), c.Many(constant)))
}()

func findUnused(_ context.Context, _ string, tree *peg.DocumentTree) (found []lsp.Diagnostic) {
	used := map[peg.Span]bool{}
	for name := range tree.Names() {
		used[name.Declaration] = used[name.Declaration] || !name.Declares
	}
	for name := range tree.Names() {
		if !used[name.Declaration] {
			found = append(found, lsp.Diagnostic{Span: name.Span, Severity: lsp.Warning, Message: name.Name + " is never used"})
		}
	}
	return found
}

// This is the main function of a language server.
func Example() {
	server, err := lsp.New(grammar,
		lsp.WithOutline("constant", "name"),
		lsp.WithHighlight("name", "variable"),
		lsp.WithCheck(findUnused))
	if err != nil {
		log.Fatal(err)
	}
	if err := server.Serve(context.Background(), os.Stdin, os.Stdout); err != nil {
		log.Fatal(err)
	}
}

// printDiagnostics plays an editor that opens a text, and waits for what is wrong with it.
func printDiagnostics(server *lsp.Server, text string) {
	editor, served := net.Pipe()
	go func() { _ = server.Serve(context.Background(), served, served) }()
	for _, message := range []string{
		`{"jsonrpc":"2.0","id":1,"method":"initialize","params":{}}`,
		fmt.Sprintf(`{"jsonrpc":"2.0","method":"textDocument/didOpen","params":{"textDocument":{"uri":"untitled:1","text":%q}}}`, text),
	} {
		_, _ = fmt.Fprintf(editor, "Content-Length: %d\r\n\r\n%s", len(message), message)
	}
	var reply struct {
		Params struct{ Diagnostics []struct{ Message string } }
	}
	for replies := textproto.NewReader(bufio.NewReader(editor)); len(reply.Params.Diagnostics) == 0; {
		header, _ := replies.ReadMIMEHeader()
		length, _ := strconv.ParseInt(header.Get("Content-Length"), 10, 64)
		if err := json.NewDecoder(io.LimitReader(replies.R, length)).Decode(&reply); err != nil {
			log.Fatal(err)
		}
	}
	for _, diagnostic := range reply.Params.Diagnostics {
		fmt.Println(diagnostic.Message)
	}
	_ = editor.Close()
}

func ExampleWithCheck() {
	server, _ := lsp.New(grammar, lsp.WithCheck(findUnused))
	printDiagnostics(server, "let a = 1\nlet b = a")
	// Output: b is never used
}

func ExampleLoad() {
	server, _ := lsp.Load("testdata/steps.peg")
	printDiagnostics(server, "after lunch\n")
	// Output: got "lunch", want a name declared in tasks
}

func ExampleForNotation() {
	printDiagnostics(lsp.ForNotation(""), "list <- itme+\nitem <- [a-z]")
	// Output: undefined rule "itme"; did you mean "item"?
}
