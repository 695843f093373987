package peg_test

import (
	"context"
	"fmt"
	"strings"

	c "github.com/atoll-peg/atoll/combinators"
	pctx "github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/peg"
)

func ExampleDocument() {
	lex := c.NewLexer(c.Space())
	setting := peg.Named("setting", c.Seq(lex.Name(c.Ident()), lex.Symbol("="), c.Token(lex, c.Int()), lex.Symbol(";")))
	doc := peg.MustCompile(c.Many(setting)).Document("width = 80; height = 24;", peg.WithRecovery())
	before, _ := doc.Tree(context.Background())

	_ = doc.Edit(peg.Span{Start: 8, End: 10}, "wide")
	after, err := doc.Tree(context.Background())
	fmt.Println(err)
	fmt.Println(before.PathTo(14)[1].Span, after.PathTo(16)[1].Span, after.PathTo(16)[1].Text())
	// Output:
	// 1:9: got "wide", want integer
	// {12 24} {14 26} height = 24;
}

func ExampleDocument_local() {
	title := c.Local(c.Func("a title", func(ctx *pctx.Context) (string, bool) {
		ahead, start := ctx.Ahead(1), ctx.Offset()
		length := strings.IndexByte(ahead, '\n')
		if length < 0 {
			length = len(ahead)
			ctx.Ahead(length + 1) // if there is more, the function is called again
		}
		ctx.Advance(length)
		return ctx.Since(start), length > 0
	}))
	doc := peg.MustCompile(c.SepBy(peg.Named("title", title), c.Lit("\n"))).Document("A title that is longer than the first look ahead\nAnother")
	tree, _ := doc.Tree(context.Background())
	for node := range tree.Root().Children() {
		fmt.Println(node.Text())
	}
	// Output:
	// A title that is longer than the first look ahead
	// Another
}
