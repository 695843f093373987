package peg_test

import (
	"fmt"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/peg"
)

func ExampleGrammar_Complete() {
	lex, variables := c.NewLexer(c.Space()), context.NewNames("variables")
	name := lex.Name(c.Ident())
	let := c.Seq(lex.Keyword("let"), c.Declare(variables, name))
	show := c.Seq(lex.Keyword("show"), c.Alt(lex.Keyword("all"), c.Declared(variables, name)))
	program := peg.MustCompile(c.Right(lex.Trivia(), c.Many(c.Seq(c.Alt(let, show), lex.Symbol(";")))))

	text := "let area; let ?; let angle; let width; show a"
	completions, _ := program.Complete(text, len(text))
	for _, one := range completions {
		fmt.Println(one.Text, one.Span.Start, one.Kind == peg.NameCompletion)
	}
	// Output:
	// all 44 false
	// angle 44 true
	// area 44 true
}
