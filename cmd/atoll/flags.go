package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/memo"
	"github.com/atoll-peg/atoll/peg"
)

// choiceFlag is a flag whose value is one of a few words.
type choiceFlag struct {
	value   *string
	choices []string
}

func (f choiceFlag) String() string { return *f.value }
func (f choiceFlag) Type() string   { return strings.Join(f.choices, "|") }

func (f choiceFlag) Set(value string) error {
	if !slices.Contains(f.choices, value) {
		return fmt.Errorf("want %s", report.List(f.choices))
	}
	*f.value = value
	return nil
}

// addChoiceFlag adds a flag that shell completion knows the values of. The first is the default.
func addChoiceFlag(cmd *cobra.Command, value *string, name, usage string, choices ...string) {
	*value = choices[0]
	cmd.Flags().Var(choiceFlag{value, choices}, name, usage)
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)))
}

// parseFlags is the flags of every command that runs a grammar.
type parseFlags struct {
	memo      string
	maxDepth  uint
	maxErrors uint
}

func (f *parseFlags) addTo(cmd *cobra.Command) {
	addChoiceFlag(cmd, &f.memo, "memo", "which results the memo stores", "auto", "all", "off")
	cmd.Flags().UintVar(&f.maxDepth, "max-depth", peg.DefaultMaxDepth, "limit on nested rule calls")
	cmd.Flags().UintVar(&f.maxErrors, "max-errors", peg.DefaultMaxErrors, "limit on the recovered errors that are shown")
}

func (f *parseFlags) options(input textInput) []peg.Option {
	var mode memo.Mode
	cobra.CheckErr(mode.UnmarshalText([]byte(f.memo)))
	return []peg.Option{
		peg.WithFile(input.name), peg.WithMemo(mode),
		peg.WithMaxDepth(int(min(f.maxDepth, math.MaxInt))), peg.WithMaxErrors(int(min(f.maxErrors, math.MaxInt))),
	}
}

// verdict ends a command with the outcome of its parse.
func (f *parseFlags) verdict(cmd *cobra.Command, err error) error {
	if err == nil {
		return nil
	}
	return reject(cmd, f.inFlagTerms(err))
}

// inFlagTerms makes errors about limits name the flag, and not the library's option.
func (f *parseFlags) inFlagTerms(err error) error {
	list, _ := errors.AsType[peg.ErrorList](err)
	if single, ok := errors.AsType[*peg.Error](err); ok && list == nil {
		list = peg.ErrorList{single}
	}
	for _, e := range list {
		switch {
		case errors.Is(e, peg.ErrTooDeep):
			e.Cause = fmt.Errorf("%w: the depth limit is %d rule calls (--max-depth)", peg.ErrTooDeep, f.maxDepth)
		case errors.Is(e, peg.ErrTooManyErrors):
			e.Cause = fmt.Errorf("%w: the limit is %d (--max-errors)", peg.ErrTooManyErrors, f.maxErrors)
		}
	}
	return err
}
