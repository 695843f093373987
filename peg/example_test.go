package peg_test

import (
	"fmt"
	"strings"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/peg"
)

func ExampleNewRule() {
	difference := peg.NewRule[int]("difference")
	difference.Define(c.Or(
		c.Seq2(c.Left(difference, c.Lit("-")), c.Int(), func(a, b int) int { return a - b }),
		c.Int(),
	))
	fmt.Println(peg.MustCompile(difference).Parse("7-2-1"))
	// Output: 4 <nil>
}

func ExampleDescribe() {
	lex := c.NewLexer(c.Space())
	list := c.Between(lex.Symbol("("), c.SepBy(c.Token(lex, c.Int()), lex.Symbol(",")), lex.Symbol(")"))
	_, err := peg.MustCompile(list).Parse("(1,\n 2 3)", peg.WithFile("list.txt"))
	fmt.Println(peg.Describe(err))
	// Output:
	// list.txt:2:4: got "3", want "," or ")"
	//    2 |  2 3)
	//      |    ^
	// list.txt:1:1: note: "(" opened here
	//    1 | (1,
	//      | ^
}

func ExampleGrammar_FindAll() {
	prices := peg.MustCompile(c.Right(c.Lit("€"), c.Float()))
	for match, err := range prices.FindAll("tea €2.5,\ncake €4") {
		fmt.Println(match.Start, match.Text, match.Value, err)
	}
	// Output:
	// 1:5 €2.5 2.5 <nil>
	// 2:6 €4 4 <nil>
}

func ExampleGrammar_Items() {
	row := peg.MustCompile(c.Left(c.SepBy(c.Int(), c.Lit(",")), c.Lit("\n")))
	for cells, err := range row.Items(strings.NewReader("1,2\n3\n4;5\n")) {
		fmt.Println(cells, err)
	}
	// Output:
	// [1 2] <nil>
	// [3] <nil>
	// [] 3:2: got ";", want "," or end of line
}

func ExampleGrammar_Tree() {
	lex := c.NewLexer(c.Space(), c.LineComment("#"))
	names := c.Many(c.Token(lex, peg.Named("name", c.Ident())))
	tree, _ := peg.MustCompile(names).Tree("old  new # keep old\n")
	for leaf := range tree.Leaves() {
		if leaf.Name == "name" {
			fmt.Print(strings.ToUpper(leaf.Text))
		} else {
			fmt.Print(leaf.Text)
		}
	}
	// Output: OLD  NEW # keep old
}

func ExampleWithSetup() {
	units := context.NewNames("units")
	g := peg.MustCompile(c.Seq(c.Int(), c.Declared(units, c.Ident())))
	metric := peg.WithSetup(func(ctx *context.Context) { units.Add(ctx, "km") })
	fmt.Println(g.Recognize("5km", metric))
	fmt.Println(g.Recognize("5mi", metric))
	// Output:
	// <nil>
	// 1:2: got "mi", want a name declared in units
}
