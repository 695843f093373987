package trace_test

import (
	"fmt"
	"os"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/trace"
)

var (
	word     = peg.Named("word", c.Run1("a-z"))
	sentence = peg.MustCompile(peg.Named("sentence", c.Or(c.Left(word, c.Lit("?")), c.Left(word, c.Lit("!")), c.Left(word, c.Lit(".")))))
)

func ExampleLog() {
	calls := trace.NewLog(os.Stdout)
	value, err := sentence.Parse("yes.", peg.WithTracer(calls.Record))
	fmt.Println(value, err)
	// Output:
	// 1:1     sentence at "yes."
	// 1:1     | word matched "yes"
	// 1:1     | word matched "yes"
	// 1:1     | word matched "yes" (memo)
	// 1:1     sentence matched "yes."
	// yes <nil>
}

func ExampleProfile() {
	var profile trace.Profile
	if err := sentence.Recognize("yes.", peg.WithTracer(profile.Record)); err != nil {
		fmt.Println(err)
	}
	for _, total := range profile.Totals() {
		fmt.Println(total.Rule, total.Calls, total.MemoHits)
	}
	// Output:
	// word 3 1
	// sentence 1 0
}
