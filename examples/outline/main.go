// Command outline reads names into a tree by their indentation. It is the program of the README.
package main

import (
	"fmt"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/indent"
	"github.com/atoll-peg/atoll/peg"
)

type node struct {
	name     string
	children []node
}

func main() {
	layout, item := indent.New(), peg.NewRule[node]("item")
	item.Define(c.Seq2(c.Left(c.Ident(), layout.Newline()), c.Maybe(indent.Block(layout, item)),
		func(name string, children []node) node { return node{name, children} }))
	outline := peg.MustCompile(indent.Lines(layout, item))

	fmt.Println(outline.Parse("fruit\n  apple\n  pear\nnuts\n"))
	_, err := outline.Parse("fruit\n  apple\n  42\n")
	fmt.Println(peg.Describe(err))
}
