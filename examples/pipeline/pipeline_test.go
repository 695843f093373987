package pipeline_test

import (
	"flag"
	"fmt"
	"strconv"
	"testing"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/examples/pipeline"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/grammartest"
	"github.com/atoll-peg/atoll/peg/notation"
	"github.com/atoll-peg/atoll/testdata/pegtest/generated"
)

const input = `stage build:
  run "make"  # a comment
stage ship after build:
  retry 3: run "make upload"
`

func Example() {
	file, err := pipeline.Parse(input, peg.WithFile("ci.txt"))
	if err != nil {
		fmt.Println(peg.Describe(err))
		return
	}
	for _, stage := range file.Stages {
		for _, step := range stage.Steps {
			switch step := step.(type) {
			case *pipeline.Run:
				fmt.Println(stage.Name, "runs", step.Command)
			case *pipeline.Retry:
				fmt.Println(stage.Name, "tries", step.Times, "times")
			}
		}
	}
	// Output:
	// build runs "make"
	// ship tries 3 times
}

func Example_recovery() {
	const broken = "stage build:\n  run make\n  run \"make test\"\n"
	file, err := pipeline.Parse(broken, peg.WithRecovery())
	fmt.Println(err)
	fmt.Println(len(file.Stages[0].Steps))
	// Output:
	// 2:7: got "make", want string
	// 1
}

func Example_tree() {
	tree, _ := pipeline.Grammar_().Tree(input)
	for stage := range tree.Labelled("stages") {
		fmt.Println(stage.Child("name").Text)
	}
	// Output:
	// build
	// ship
}

func Example_withCombinators() {
	rules, _ := notation.Load("pipeline.peg")
	tries := c.MapErr(c.TrimmedText(rules.Rule("count")), strconv.Atoi)
	fmt.Println(peg.MustCompile(tries).Parse("12 "))
	// Output: 12 <nil>
}

var update = flag.Bool("update", false, "write the results into the cases")

func TestGrammar(t *testing.T) {
	grammartest.Run(t, "pipeline.peg", "testdata", grammartest.WithUpdate(*update), grammartest.WithCoverage())
}

func TestGeneratedFileIsCurrent(t *testing.T) { generated.IsCurrent(t, "pipeline") }
