package tasks_test

import (
	"fmt"
	"testing"

	"github.com/atoll-peg/atoll/examples/tasks"
	"github.com/atoll-peg/atoll/testdata/pegtest"
)

func Example() {
	list, err := tasks.Grammar.Parse(`
[ ] Release 1.0
    [x] Write the parser
    [ ] Write the manual  # soon
`)
	fmt.Println(list, err)
	// Output: [{false Release 1.0 [{true Write the parser []} {false Write the manual []}]}] <nil>
}

func TestNesting(t *testing.T) {
	pegtest.Accepts(t, tasks.Grammar, "# nothing yet\n", nil)
	pegtest.Accepts(t, tasks.Grammar, "[ ] a\r\n\t[x] b\r\n\r\n# note\r\n\t\t[ ] c\r\n[x] d", []tasks.Task{
		{Title: "a", Subtasks: []tasks.Task{{Done: true, Title: "b", Subtasks: []tasks.Task{{Title: "c"}}}}},
		{Done: true, Title: "d"},
	})
}

func TestErrors(t *testing.T) {
	for input, want := range map[string]string{
		"[ ] a\n  b\n":                `2:3: got "b", want "[x] " or "[ ] "`,
		"[ ] \n":                      `1:5: got end of line, want a title`,
		"  [ ] a\n":                   `1:3: unexpected indent`,
		"[ ] a\n    [ ] b\n  [ ] c\n": `3:3: this indentation matches no outer level: the line starts at column 3, and the open blocks at 1, 5`,
	} {
		pegtest.Rejects(t, tasks.Grammar, input, want)
	}
}
