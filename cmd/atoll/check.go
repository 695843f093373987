package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/lint"
)

func newCheckCommand() *cobra.Command {
	var events bool
	cmd := readsGrammar(&cobra.Command{
		Use:   "check [flags] [GRAMMAR...]",
		Short: "Find mistakes in a grammar",
		Long: `Find mistakes in a grammar: an option that an earlier one hides, a loop over something that
can be empty, an unused rule, a block whose items lack ALIGN or NEWLINE, white space that hides
line breaks from a layout, a POSIX class such as [:alpha:], a rule that can never match, a sea
whose boundary matches everywhere, a match that the values of a grammar with labels leave out, and
a %contextual word that is no keyword.

With --events it looks instead for what keeps a long part of the input from being streamed: an
open choice, with the place where a cut would free its events, or a part that is only read whole.

It prints nothing for a sound grammar. It exits 1 if there are findings, which never stop the
other commands.`,
		Example: `  atoll check tasks.peg
  atoll check grammars/*.peg
  atoll check --events reply.peg`,
		RunE: func(cmd *cobra.Command, args []string) error {
			return forEachPath(cmd, orStdin(args), func(path string) error { return checkGrammar(cmd, path, events) })
		},
	})
	cmd.Flags().BoolVar(&events, "events", false, "say instead what holds back the events of 'parse --format events'")
	return cmd
}

func checkGrammar(cmd *cobra.Command, path string, events bool) error {
	grammar, err := compileFile(cmd, path)
	if err != nil {
		return err
	}
	if events {
		err = lint.CheckEvents(grammar.Grammar)
	} else {
		err = lint.Check(grammar.Grammar, grammar.rules.All()...)
	}
	findings, found := errors.AsType[lint.Findings](err)
	if !found {
		return err
	}
	for _, finding := range findings {
		message := peg.Describe(finding)
		if wantsColour(cmd.OutOrStdout()) {
			message = colour(message)
		}
		if _, err := fmt.Fprintln(cmd.OutOrStdout(), message); err != nil {
			return err
		}
	}
	return exitStatus(statusRejected)
}
