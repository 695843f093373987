package main

import (
	"github.com/spf13/cobra"

	"github.com/atoll-peg/atoll/peg"
)

func newParseCommand() *cobra.Command {
	var (
		flags  parseFlags
		format string
		quiet  bool
	)
	cmd := &cobra.Command{
		Use:   "parse [flags] GRAMMAR [FILE]",
		Short: "Match a whole file against a grammar and print its tree",
		Long: `Match a whole file against a grammar and print its tree.

If the grammar recovers from errors, it prints the tree and every error, and exits 1.`,
		Example: `  atoll parse tasks.peg plan.txt
  atoll parse --format json tasks.peg plan.txt | jq '.children[].rule'
  echo '1+2' | atoll parse --quiet sum.peg`,
		Args: takes(cobra.RangeArgs(1, 2)),
	}
	flags.addTo(cmd)
	addChoiceFlag(cmd, &format, "format", "how to print the tree", "tree", "json")
	cmd.Flags().BoolVarP(&quiet, "quiet", "q", false, "build no tree; only say what is wrong")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		grammar, err := loadGrammar(cmd, args)
		if err != nil {
			return err
		}
		input, err := readText(cmd, orStdin(args[1:])[0])
		if err != nil {
			return err
		}
		var tree *peg.Node
		if quiet {
			err = grammar.Recognize(input.text, flags.options(input)...)
		} else {
			tree, err = grammar.Tree(input.text, flags.options(input)...)
		}
		if tree != nil {
			if err := printTree(cmd, tree, format, input); err != nil {
				return err
			}
		}
		if err != nil {
			return reject(cmd, flags.inFlagTerms(err))
		}
		return nil
	}
	return cmd
}

func printTree(cmd *cobra.Command, tree *peg.Node, format string, input textInput) error {
	if format == "tree" {
		return tree.WriteOutline(cmd.OutOrStdout())
	}
	if input.skipped > 0 {
		for node := range tree.All() {
			node.Span.Start += input.skipped
			node.Span.End += input.skipped
		}
	}
	return tree.WriteJSON(cmd.OutOrStdout())
}
