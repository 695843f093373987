package view_test

import (
	"bytes"
	"fmt"
	"log"

	"github.com/atoll-peg/atoll/examples/json"
	"github.com/atoll-peg/atoll/peg/view"
)

func ExampleWrite() {
	var page bytes.Buffer
	input := `{"sizes": [1, 2]}`
	tree, err := json.Grammar.Tree(input)
	if err := view.Write(&page, json.Grammar, view.WithTitle("JSON"), view.WithParse("sizes.json", input, tree, err)); err != nil {
		log.Fatal(err)
	}
	fmt.Println(bytes.Contains(page.Bytes(), []byte(`<section class="rule" id="rule-value">`)))
	// Output: true
}
