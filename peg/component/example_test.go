package component_test

import (
	"fmt"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/component"
)

// Each component has its own tokens: ">>" is one in expressions, and two in types.
func Example() {
	typeLex := c.NewLexer(c.Space())
	types := component.New("type", typeLex)
	generic := peg.NewRule[string]("generic")
	generic.Define(c.Seq(typeLex.Name(c.Ident()), c.Maybe(c.Seq(typeLex.Symbol("<"), generic, typeLex.Symbol(">")))))
	component.Export(types, "any", generic)

	lex := c.NewLexer(c.Space(), c.LineComment("//"))
	expressions := component.New("expression", lex)
	creation := c.Right(lex.Keyword("new"), component.Import[string](expressions, "type.any"))
	component.Export(expressions, "shift", c.SepBy1(c.Or(creation, lex.Name(c.Ident())), lex.Symbol(">>")))

	start, err := component.Link[[]string]("expression.shift", expressions, types)
	if err != nil {
		panic(err)
	}
	grammar := peg.MustCompile(start)
	fmt.Println(grammar.Parse("a >> b >> new List<List<int>>"))
	fmt.Println(grammar.Recognize("a >> new List<int"))
	// Output:
	// [a b List<List<int>>] <nil>
	// 1:18: got end of input, want "<" or ">" (in type)
}

// X = aa | a Y | Z, with Y = b and Z = ac.
func ExampleLink() {
	x, y, z := component.New("X", nil), component.New("Y", nil), component.New("Z", nil)
	component.Export(x, "start", c.Or(
		c.Lit("aa"),
		c.Seq(c.Lit("a"), component.Import[string](x, "Y.start")),
		component.Import[string](x, "Z.start"),
	))
	component.Export(y, "start", c.Lit("b"))
	component.Export(z, "start", c.Lit("ac"))

	_, err := component.Link[string]("X.start", x, y)
	fmt.Println(err)

	start, _ := component.Link[string]("X.start", x, y, z)
	for _, input := range []string{"aa", "ab", "ac", "ad"} {
		fmt.Println(input, peg.MustCompile(start).Recognize(input))
	}
	// Output:
	// X imports Z.start, which no component exports
	// aa <nil>
	// ab <nil>
	// ac <nil>
	// ad 1:2: got "d", want "b" (in Y)
}

// In "(T) x" the first option matches, but no semicolon follows, so it gives way to the cast.
func ExampleExportRegular() {
	lex := c.NewLexer(c.Space())
	name := lex.Name(c.Ident())
	inBrackets := c.Between(lex.Symbol("("), name, lex.Symbol(")"))

	expressions := component.New("expression", lex)
	component.ExportRegular(expressions, "any",
		c.Map(inBrackets, func(inside string) string { return "just " + inside }),
		c.Seq2(inBrackets, name, func(to, value string) string { return value + " as " + to }),
	)
	statements := component.New("statement", lex)
	component.Export(statements, "any", c.Left(component.Import[string](statements, "expression.any"), lex.Symbol(";")))

	start, _ := component.Link[string]("statement.any", statements, expressions)
	grammar := peg.MustCompile(start)
	fmt.Println(grammar.Parse("(T);"))
	fmt.Println(grammar.Parse("(T) x;"))
	// Output:
	// just T <nil>
	// x as T <nil>
}

func ExampleStub() {
	lex := c.NewLexer(c.Space())
	statements := component.New("statement", lex)
	value := component.Import[int](statements, "expression.any")
	component.Export(statements, "return", c.Between(lex.Keyword("return"), value, lex.Symbol(";")))

	alone, _ := component.Link[int]("statement.return", statements, component.Stub("expression.any", c.Int()))
	fmt.Println(peg.MustCompile(alone).Parse("return 42 ;"))
	// Output: 42 <nil>
}
