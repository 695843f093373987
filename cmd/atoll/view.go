package main

import (
	"github.com/spf13/cobra"

	"github.com/atoll-peg/atoll/peg/view"
)

func newViewCommand() *cobra.Command {
	var flags parseFlags
	cmd := &cobra.Command{
		Use:   "view [flags] GRAMMAR [FILE]",
		Short: "Print an HTML page with a grammar's diagrams, and a file beside its tree",
		Long: `Print one HTML page that needs no network: a railroad diagram for each rule and, if a file is
given, that file beside its tree. For standard input, give - as the file.

If the file has errors, the page shows them in place, and the exit status is 1.`,
		Example: `  atoll view tasks.peg > tasks.html
  atoll view tasks.peg plan.txt > plan.html`,
		Args: takes(cobra.RangeArgs(1, 2)),
	}
	flags.addTo(cmd)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if len(args) == 1 {
			grammar, err := compileFile(cmd, args[0])
			if err != nil {
				return err
			}
			return writePage(cmd, grammar)
		}
		grammar, input, err := loadBoth(cmd, args)
		if err != nil {
			return err
		}
		tree, rejection := grammar.Tree(input.text, flags.options(input)...)
		if err := writePage(cmd, grammar, view.WithParse(input.name, input.text, tree, flags.inFlagTerms(rejection))); err != nil {
			return err
		}
		return flags.verdict(cmd, rejection)
	}
	return readsGrammar(cmd)
}

func writePage(cmd *cobra.Command, grammar grammarFile, options ...view.Option) error {
	options = append(options, view.WithTitle(grammar.name), view.WithRules(grammar.rules.All()...))
	return view.Write(cmd.OutOrStdout(), grammar.Grammar, options...)
}
