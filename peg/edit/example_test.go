package edit_test

import (
	"fmt"
	"log"

	"github.com/atoll-peg/atoll/examples/starlark"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/edit"
)

func Example() {
	const input = `go_library(
    name = "server",
    deps = [
        # Until the move is done.
        "//old/log",
        "//net",  # for TLS
    ],
)
`
	editor, err := edit.New(starlark.Grammar_(), input)
	if err != nil {
		log.Fatal(err)
	}
	for node := range editor.Tree().All() {
		switch text := editor.Text(node); {
		case node.Name == "string" && text == `"server"`:
			editor.Replace(node, `"gateway"`)
		case node.Name == "string" && text == `"//old/log"`:
			editor.Delete(node)
		case node.Name == "string" && text == `"//net"`:
			editor.InsertAfter(node, `"//log"`)
		case node.Name == "call":
			editor.Append(node, "tags = [\n    \"manual\",\n]")
		}
	}
	output, err := editor.Apply()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(output)
	// Output:
	// go_library(
	//     name = "gateway",
	//     deps = [
	//         "//net",  # for TLS
	//         "//log",
	//     ],
	//     tags = [
	//         "manual",
	//     ],
	// )
}

func ExampleEditor_Apply() {
	editor, _ := edit.New(starlark.Grammar_(), "area = a * b\n", peg.WithFile("shapes.star"))
	for node := range editor.Tree().All() {
		if node.Name == "identifier" && node.Text == "a" {
			editor.Replace(node, "p + q")
		}
	}
	_, err := editor.Apply()
	fmt.Println(peg.Describe(err))
	// Output:
	// shapes.star:1:8: "q * b" would be read as one arithmetic
	//    1 | area = a * b
	//      |        ^
}
