package main

import (
	"errors"
	"os"

	"github.com/spf13/cobra"

	"github.com/atoll-peg/atoll/peg/gen"
)

func newGenCommand() *cobra.Command {
	var options gen.Options
	var output string
	cmd := &cobra.Command{
		Use:   "gen [flags] GRAMMAR",
		Short: "Compile a grammar to Go, with a type for each rule that has labels",
		Long: `Compile a grammar to a Go file: a struct for each rule with labels, an interface for each choice
between them, and a function Parse. Its values are those that parse --format data prints.

Under go generate, the package is that of the file with the directive.`,
		Example: `  atoll gen --package plan plan.peg > plan.go
  //go:generate go run github.com/atoll-peg/atoll/cmd/atoll gen -o plan.go plan.peg`,
		Args: takes(cobra.ExactArgs(1)),
	}
	cmd.Flags().StringVar(&options.Package, "package", "", "the `NAME` of the Go package")
	cmd.Flags().StringVarP(&output, "output", "o", "", "write to this `FILE`, and leave it alone if the grammar has a mistake")
	cmd.Flags().BoolVar(&options.Standalone, "standalone", false, "import only the standard library; Parse then takes no options, and does not recover")
	cmd.Flags().BoolVar(&options.Inspect, "inspect", false, "add Inspect, which walks a value as go/ast.Inspect does")
	cmd.Flags().BoolVar(&options.Comments, "comments", false, "give each struct the comments before and after it; implies --inspect")
	cmd.Flags().BoolVar(&options.Places, "places", false, "make each text and number a struct with its Span, for errors of your own")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if options.Package == "" {
			if options.Package = os.Getenv("GOPACKAGE"); options.Package == "" {
				return usageError(cmd, errors.New("name the Go package with --package"))
			}
		}
		grammar, err := compileFile(cmd, args[0])
		if err != nil {
			return err
		}
		source, err := options.Source(grammar.start)
		switch {
		case err != nil:
		case output == "" || output == stdinArg:
			_, err = cmd.OutOrStdout().Write(source)
		case isSameFile(output, args[0]):
			err = usageError(cmd, errors.New("the output would replace the grammar"))
		default:
			err = os.WriteFile(output, source, 0o666)
		}
		return err
	}
	return readsGrammar(cmd)
}

func isSameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}
