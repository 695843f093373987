// Command loader is the least that a program does with a .peg file.
package main

import (
	"fmt"
	"log"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/notation"
)

func main() {
	rules, err := notation.Load("grammar.peg")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(peg.MustCompile(notation.Data(rules.Start())).Parse(""))
}
