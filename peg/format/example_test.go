package format_test

import (
	"fmt"

	"github.com/atoll-peg/atoll/examples/json"
	"github.com/atoll-peg/atoll/peg/format"
)

func Example() {
	formatter, _ := format.New(json.Grammar, format.WithIndent(4), format.Line(format.Tokens("{").After()))
	text, err := formatter.Text(`{"ports":[80,443],"tls":true}`)
	fmt.Print(text, err)
	// Output:
	// {
	//     "ports": [80, 443],
	//     "tls": true
	// }
	// <nil>
}
