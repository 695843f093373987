package lint_test

import (
	"errors"
	"fmt"
	"log"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/lint"
	"github.com/atoll-peg/atoll/peg/notation"
)

func ExampleCheck() {
	comparison := peg.Named("comparison", c.Or(c.Lit("<"), c.Lit("<=")))
	if err := lint.Check(comparison); err != nil {
		fmt.Println(err) // in a test: t.Error(err)
	}
	// Output:
	// in rule "comparison": option `'<='` is hidden: the earlier option `'<'` matches first wherever it could [hidden-option]
}

func ExampleFindings() {
	rules, err := notation.Parse("list.peg", "list <- item+\nitem <- [a-z]+ ' '?\nnumber <- [0-9]+\n")
	if err != nil {
		log.Fatal(err)
	}
	findings, _ := errors.AsType[lint.Findings](lint.Check(rules.Start(), rules.All()...))
	for _, finding := range findings {
		fmt.Println(peg.Describe(finding))
	}
	// Output:
	// list.peg:3:1: rule "number" is unused: the start rule "list" does not lead to it [unused-rule]
	//    3 | number <- [0-9]+
	//      | ^
}
