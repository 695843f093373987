package indent_test

import (
	"fmt"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/indent"
	"github.com/atoll-peg/atoll/peg"
)

func ExampleBlock() {
	type Node struct {
		Name     string
		Children []Node
	}
	layout := indent.New(indent.WithComment(c.LineComment("#")))
	node := peg.NewRule[Node]("node")
	node.Define(c.Seq2(c.Left(c.Ident(), layout.Newline()), c.Maybe(indent.Block(layout, node)),
		func(name string, children []Node) Node { return Node{name, children} }))
	outline := peg.MustCompile(indent.Lines(layout, node))

	fmt.Println(outline.Parse("fruit\n  apple  # red\n  pear\nnuts\n"))
	// Output: [{fruit [{apple []} {pear []}]} {nuts []}] <nil>
}

func ExampleBody() {
	layout := indent.New()
	lex := layout.Lexer()
	command := c.Left(lex.Name(c.Ident()), layout.Newline())
	loop := c.Right(c.Seq(lex.Keyword("loop"), lex.Symbol(":")), indent.Body(layout, command, command))

	fmt.Println(peg.MustCompile(indent.Lines(layout, loop)).Parse("loop: wait\nloop:\n  ping\n  pong\n"))
	// Output: [[wait] [ping pong]] <nil>
}

func ExampleBrackets() {
	layout := indent.New(indent.WithContinuation(`\`))
	lex := layout.Lexer()
	numbers := c.Many1(c.Token(lex, c.Int()))
	row := c.Or(numbers, indent.Brackets(layout, lex.Symbol("("), numbers, lex.Symbol(")")))

	fmt.Println(peg.MustCompile(indent.Lines(layout, c.Left(row, layout.Newline()))).Parse("(1\n2\n    3)\n4 \\\n5\n6"))
	// Output: [[1 2 3] [4 5] [6]] <nil>
}

func ExampleFolded() {
	layout := indent.New()
	words := c.Many1(c.Token(layout.Lexer(), c.Ident()))
	item := c.Left(indent.Folded(words), layout.Newline())

	fmt.Println(peg.MustCompile(indent.Lines(layout, item)).Parse("one two\n    three\n  four\nfive\n"))
	// Output: [[one two three four] [five]] <nil>
}

func ExampleHanging() {
	layout := indent.New()
	lex := layout.Lexer()
	name := lex.Name(c.Ident())
	binding := indent.Folded(c.Many1(name))
	let := c.Between(lex.Keyword("let"), indent.Hanging(layout, binding), c.Seq(lex.Keyword("in"), name))

	fmt.Println(peg.MustCompile(indent.Folded(let)).Parse(`let a b
      c
    d e
 in f`))
	// Output: [[a b c] [d e]] <nil>
}

func ExamplePrefixed() {
	layout := indent.New()
	line := c.Left(c.Run1(`^\r\n`), layout.Newline())
	part := peg.NewRule[string]("part")
	quote := c.Map(indent.Prefixed(layout, "> ", part), func(parts []string) string { return fmt.Sprintf("%q", parts) })
	part.Define(c.Or(quote, line))

	fmt.Println(peg.MustCompile(indent.Lines(layout, part)).Parse("> Tea?\n>\n> Or coffee?\nTea.\n"))
	// Output: [["Tea?" "Or coffee?"] Tea.] <nil>
}

func ExampleDocument() {
	layout := indent.New(indent.WithComment(c.LineComment("#")))
	list := indent.Hanging(layout, c.Right(c.Lit("- "), c.Int()))
	document := peg.MustCompile(indent.Document(layout, list))

	fmt.Println(document.Parse("# primes\n- 2\n- 3\n\n"))
	// Output: [2 3] <nil>
}

func ExampleLayout_Text() {
	layout := indent.New(indent.WithComment(c.LineComment("#")))
	script := c.Right(c.Lit("run:"), layout.Text())

	scripts, _ := peg.MustCompile(indent.Lines(layout, script)).Parse("run:\n  #!/bin/sh\n  make \\\n    all\n\nrun:\n")
	fmt.Printf("%q\n", scripts)
	// Output: ["#!/bin/sh\nmake \\\n  all\n" ""]
}

func ExampleWithRecovery() {
	layout := indent.New(indent.WithRecovery())
	item := c.Recover(c.Left(c.Int(), layout.Newline()), func(peg.Span) int { return -1 })

	numbers, err := peg.MustCompile(indent.Lines(layout, item)).Parse("1\n  2\n3\nx\n  y\n4\n")
	fmt.Println(numbers)
	fmt.Println(err)
	// Output:
	// [1 2 3 -1 4]
	// 2:3: unexpected indent
	// 4:1: got "x", want integer or end of input
}

func ExampleWithTabWidth() {
	for _, tabs := range []indent.Option{indent.WithTabWidth(4), indent.WithoutTabs()} {
		layout := indent.New(tabs)
		fmt.Println(peg.MustCompile(indent.Block(layout, c.Left(c.Int(), layout.Newline()))).Parse("    1\n\t2\n"))
	}
	// Output:
	// [1 2] <nil>
	// [] 2:1: this line is indented with a tab; use spaces
}

func ExampleWithClauses() {
	layout := indent.New(indent.WithClauses("else"))
	lex := layout.Lexer()
	statement := peg.NewRule[string]("statement")
	body := c.Seq(lex.Symbol(":"), layout.Newline(), indent.Block(layout, c.Recover(statement, nil)))
	statement.Define(c.Or(
		c.Seq(lex.Keyword("if"), lex.Name(c.Ident()), body, c.Maybe(c.Seq(layout.Align(), lex.Keyword("else"), body))),
		c.Seq(lex.Keyword("pass"), layout.Newline()),
	))
	program := peg.MustCompile(indent.Lines(layout, c.Recover(statement, nil)))
	fmt.Println(program.Recognize("if a\n  pass\nelse:\n  pass\nif b:\n  pass\nelse\n  pass\nif c:\n  pass\nelze:\n  pass\n"))
	// Output:
	// 1:5: got end of line, want ":"
	// 7:5: got end of line, want ":"
	// 11:1: got "elze", want "else", "if", "pass" or end of input; did you mean "else"?
}
