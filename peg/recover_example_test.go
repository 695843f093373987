package peg_test

import (
	"fmt"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
)

func ExampleWithRecovery() {
	lex := c.NewLexer(c.Space(), c.LineComment("//"))
	set := c.Seq2(lex.Name(c.Ident()), c.Between(lex.Symbol("="), c.Token(lex, c.Int()), lex.Symbol(";")),
		func(name string, value int) string { return fmt.Sprint(name, ":", value) })
	settings := peg.MustCompile(c.Right(lex.Trivia(), c.Many(set)))

	values, err := settings.Parse("a = 1\nb = ; // c = 3;\nd = 4;\n", peg.WithRecovery())
	fmt.Println(values)
	fmt.Println(peg.Describe(err))
	// Output:
	// [a:1 d:4]
	// 2:1: got "b", want ";"
	//    2 | b = ; // c = 3;
	//      | ^
	// 1:6: note: ";" is missing here
	//    1 | a = 1
	//      |      ^
	// 2:5: got ";", want integer
	//    2 | b = ; // c = 3;
	//      |     ^
}
