package main

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/atoll-peg/atoll/peg/grammartest"
)

type testFlags struct {
	updates, covers, recovers bool
	format, names             string
}

func newTestCommand() *cobra.Command {
	var flags testFlags
	cmd := &cobra.Command{
		Use:   "test [flags] GRAMMAR FILE_OR_FOLDER...",
		Short: "Check a grammar against files of inputs and their results",
		Long: `Check a grammar against files of cases in tree-sitter's layout. The result of a case is
what "atoll parse" prints for its input, be that a tree or an error:

  =========
  two words
  =========
  ab cd
  ---
  text
    word "ab"
    word "cd"

The line break before --- is no part of the input; for a final one, leave a blank line there.
Lines below the name may say :skip, :error (any error will do), :data, :recover, or :quoted
(the input is written as strings of Go).

It prints each failure, with - before the lines that are wanted and + before those that came,
and then exits 1.`,
		Example: `  atoll test tasks.peg cases/
  atoll test --update tasks.peg cases/new.txt
  atoll test --cover tasks.peg cases/`,
		Args: takes(cobra.MinimumNArgs(2)),
	}
	cmd.Flags().BoolVarP(&flags.updates, "update", "u", false, "write the results into the files")
	cmd.Flags().BoolVar(&flags.covers, "cover", false, "list the rules and options that no case has matched")
	cmd.Flags().StringVar(&flags.names, "run", "", "run only the cases whose names match this `REGEXP`")
	addChoiceFlag(cmd, &flags.format, "format", "what the results are, in cases without :data", "tree", "data")
	cmd.Flags().BoolVar(&flags.recovers, "recover", false, "read on after mistakes, as if each case had :recover")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		options, err := flags.options()
		if slices.Contains(args[1:], stdinArg) {
			err = errors.New("the cases cannot be standard input")
		}
		if err != nil {
			return usageError(cmd, err)
		}
		grammar, err := compileFile(cmd, args[0])
		if err != nil {
			return err
		}
		found, err := grammartest.Check(grammar.Grammar, args[1:], options...)
		if err != nil {
			return err
		}
		return printReport(cmd.OutOrStdout(), found, flags.covers)
	}
	return readsGrammar(cmd)
}

func (f testFlags) options() ([]grammartest.Option, error) {
	names, err := regexp.Compile(f.names)
	options := []grammartest.Option{grammartest.WithUpdate(f.updates), grammartest.WithNames(names)}
	if f.covers {
		options = append(options, grammartest.WithCoverage())
	}
	if f.recovers {
		options = append(options, grammartest.WithAttributes(":recover"))
	}
	if f.format == "data" {
		options = append(options, grammartest.WithAttributes(":data"))
	}
	return options, err
}

func printReport(out io.Writer, found grammartest.Report, covers bool) error {
	var text strings.Builder
	counts := map[grammartest.Outcome]int{}
	for _, result := range found.Results {
		counts[result.Outcome]++
		switch {
		case result.Outcome == grammartest.Passed:
		case result.Outcome == grammartest.Skipped:
			fmt.Fprintln(&text, result)
		case wantsColour(out):
			fmt.Fprintf(&text, "%s\n\n", colourDifference(result.String()))
		default:
			fmt.Fprintf(&text, "%s\n\n", result)
		}
	}
	for _, gap := range found.Gaps {
		fmt.Fprintln(&text, gap)
	}
	fmt.Fprint(&text, counts[grammartest.Passed], " passed")
	for _, outcome := range []grammartest.Outcome{grammartest.Failed, grammartest.Updated, grammartest.Skipped} {
		if counts[outcome] > 0 {
			fmt.Fprintf(&text, ", %d %s", counts[outcome], outcome)
		}
	}
	failed := counts[grammartest.Failed] > 0
	if covers && len(found.Gaps) == 0 && !failed {
		text.WriteString("; every rule and option has matched")
	}
	if _, err := fmt.Fprintln(out, text.String()); err != nil || !failed {
		return err
	}
	return exitStatus(statusRejected)
}

func colourDifference(result string) string {
	const green = "\x1b[1;32m"
	lines := strings.Split(result, "\n")
	for i, line := range lines {
		switch {
		case i == 0:
			lines[i] = bold + line + plain
		case strings.HasPrefix(line, "-"):
			lines[i] = red + line + plain
		case strings.HasPrefix(line, "+"):
			lines[i] = green + line + plain
		}
	}
	return strings.Join(lines, "\n")
}
