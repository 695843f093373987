package main

import (
	"context"
	"math"
	"strings"

	"github.com/spf13/cobra"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/trace"
)

func newTraceCommand() *cobra.Command {
	var (
		flags   parseFlags
		profile bool
		rules   []string
		depth   uint
	)
	cmd := &cobra.Command{
		Use:   "trace [flags] GRAMMAR [FILE]",
		Short: "Show each rule call of a parse, or total them by rule",
		Long: `Show each rule call of a parse: its place, what it matched, whether the memo or the seed of a
left recursion answered it, and the context's properties in braces.`,
		Example: `  atoll trace tasks.peg plan.txt | less
  atoll trace --rule task --depth 2 tasks.peg plan.txt
  atoll trace --profile tasks.peg plan.txt`,
		Args: takes(cobra.RangeArgs(1, 2)),
	}
	flags.addTo(cmd)
	cmd.Flags().BoolVar(&profile, "profile", false, "print only the totals of each rule")
	cmd.Flags().StringSliceVar(&rules, "rule", nil, "show only the calls of this `RULE`, and those inside them (repeatable)")
	cmd.Flags().UintVar(&depth, "depth", 0, "show only so many levels of calls")
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc("rule", completeRules))
	cmd.MarkFlagsMutuallyExclusive("profile", "rule")
	cmd.MarkFlagsMutuallyExclusive("profile", "depth")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		grammar, input, err := loadBoth(cmd, args)
		if err != nil {
			return err
		}
		if profile {
			var totals trace.Profile
			rejection := grammar.Recognize(input.text, append(flags.options(input), peg.WithTracer(totals.Record))...)
			if err := totals.WriteTable(cmd.OutOrStdout()); err != nil {
				return err
			}
			return flags.verdict(cmd, rejection)
		}
		for _, name := range rules {
			if imported := strings.Contains(name, "."); !imported && !grammar.defines(name) {
				return grammar.noSuchRule(name)
			}
		}
		options := []trace.Option{trace.WithRules(rules...)}
		if depth > 0 {
			options = append(options, trace.WithDepth(int(min(depth, math.MaxInt))))
		}
		return logCalls(cmd, grammar, input, &flags, trace.NewLog(cmd.OutOrStdout(), options...))
	}
	return readsGrammar(cmd)
}

// logCalls stops the parse when nobody reads the log any more.
func logCalls(cmd *cobra.Command, grammar grammarFile, input textInput, flags *parseFlags, log *trace.Log) error {
	ctx, stop := context.WithCancel(cmd.Context())
	defer stop()
	rejection := grammar.Recognize(input.text, append(flags.options(input), peg.WithCancel(ctx), peg.WithTracer(func(call peg.Call) {
		log.Record(call)
		if log.Err() != nil {
			stop()
		}
	}))...)
	if log.Err() != nil {
		return log.Err()
	}
	return flags.verdict(cmd, rejection)
}
