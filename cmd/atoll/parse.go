package main

import (
	"cmp"
	"errors"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/notation"
)

func newParseCommand() *cobra.Command {
	var (
		flags    parseFlags
		format   string
		quiet    bool
		recovers bool
		extras   dataExtras
	)
	cmd := &cobra.Command{
		Use:   "parse [flags] GRAMMAR [FILE]",
		Short: "Match a whole file against a grammar and print its tree",
		Long: `Match a whole file against a grammar and print its tree. With --format data it prints
the start rule's value instead: one line of JSON, shaped by the grammar's labels.

With --format events it prints each start of a node, text and end of a node as a line of
JSON, as soon as that is certain, and holds little of the input in memory.

With --recover, or a RECOVER in the grammar, it reads on after mistakes. It then
prints the tree with ERROR nodes and every error, and exits 1.`,
		Example: `  atoll parse tasks.peg plan.txt
  atoll parse --format json tasks.peg plan.txt | jq '.children[].rule'
  atoll parse --format data tasks.peg plan.txt | jq .tasks
  atoll parse --recover lua.peg broken.lua
  echo '1+2' | atoll parse --quiet sum.peg`,
		Args: takes(cobra.RangeArgs(1, 2)),
	}
	flags.addTo(cmd)
	addChoiceFlag(cmd, &format, "format", "how to print the tree", "tree", "json", "data", "events")
	cmd.Flags().BoolVarP(&quiet, "quiet", "q", false, "build no tree; only say what is wrong")
	cmd.Flags().BoolVar(&recovers, "recover", false, "read on after mistakes, with any grammar")
	cmd.Flags().BoolVar(&extras.places, "places", false, `with --format data, give each object its "#line" and "#column"`)
	cmd.Flags().BoolVar(&extras.comments, "comments", false, `with --format data, give objects their comments, as "#before" and "#after"`)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if format != "data" && extras != (dataExtras{}) {
			return usageError(cmd, errors.New("--places and --comments need --format data"))
		}
		if format == "events" && !quiet {
			return printEvents(cmd, args, &flags, recovers)
		}
		grammar, input, err := loadBoth(cmd, args)
		if err != nil {
			return err
		}
		options := flags.options(input)
		if recovers {
			options = append(options, peg.WithRecovery())
		}
		if format == "data" && !quiet {
			return printData(cmd, grammar, input, options, extras, &flags)
		}
		switch out := cmd.OutOrStdout(); {
		case quiet:
			err = grammar.Recognize(input.text, options...)
		case format == "tree":
			err = grammar.WriteOutline(out, input.text, options...)
		case input.skipped == 0 && !input.utf16:
			err = grammar.WriteJSON(out, input.text, options...)
		default:
			err = printWithFileOffsets(out, grammar, input, options)
		}
		if _, rejected := errors.AsType[*peg.Error](err); !rejected {
			return err
		}
		return flags.verdict(cmd, err)
	}
	return readsGrammar(cmd)
}

// dataExtras is what objects are to have beside their labels.
type dataExtras struct{ places, comments bool }

func printData(cmd *cobra.Command, grammar grammarFile, input textInput, options []peg.Option, extras dataExtras, flags *parseFlags) error {
	data, err := peg.Compile(notation.Data(grammar.start))
	if err != nil {
		return err
	}
	var value notation.Value
	var rejection error
	annotations := notation.Annotations{Input: input.text, Places: extras.places}
	if extras.comments {
		if resolved, _ := graph.Resolve(graph.Of(data)); !slices.ContainsFunc(resolved.Nodes, (*graph.Node).IsComment) { // It has compiled.
			cmd.PrintErrf("warning: --comments finds none, since the grammar neither has a %%comment nor skips a rule called comment\n")
		}
		var comments []peg.Span
		value, comments, rejection = data.ParseWithComments(input.text, options...)
		annotations.Comments = notation.AttachComments(value, input.text, comments)
	} else {
		value, rejection = data.Parse(input.text, options...)
	}
	if _, recovered := errors.AsType[peg.ErrorList](rejection); rejection == nil || recovered {
		if err := annotations.WriteJSON(cmd.OutOrStdout(), value); err != nil {
			return err
		}
	}
	return flags.verdict(cmd, rejection)
}

// printWithFileOffsets prints a tree as JSON, for a file whose offsets are not those of its text.
func printWithFileOffsets(out io.Writer, grammar grammarFile, input textInput, options []peg.Option) error {
	tree, rejection := grammar.Tree(input.text, options...)
	if tree == nil {
		return rejection
	}
	inFile := input.fileOffsets()
	for node, entering := range tree.Walk() {
		if entering {
			node.Span.Start = inFile(node.Span.Start)
		} else {
			node.Span.End = inFile(node.Span.End)
		}
	}
	return cmp.Or(tree.WriteJSON(out), rejection)
}
