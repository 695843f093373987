package main

import (
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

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

// sizeFlag is a number of bytes, such as 500, 64K or 1.5GiB.
type sizeFlag int

const sizeUnits = "KMG"

func (s *sizeFlag) Type() string { return "SIZE" }

func (s *sizeFlag) String() string {
	value, unit := int(*s), ""
	for i := 0; i < len(sizeUnits) && value > 0 && value%1024 == 0; i++ {
		value, unit = value/1024, sizeUnits[i:i+1]+"iB"
	}
	return strconv.Itoa(value) + unit
}

func (s *sizeFlag) Set(text string) error {
	number := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(text), "B"), "I")
	scale := 1.0
	for i, unit := range sizeUnits {
		if bare, has := strings.CutSuffix(number, string(unit)); has {
			number, scale = bare, float64(int(1)<<(10*(i+1)))
			break
		}
	}
	value, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if err != nil || !(value*scale >= 1) {
		return errors.New("want a size such as 4096, 500K or 1GiB")
	}
	*s = sizeFlag(min(value*scale, math.MaxInt/2))
	return nil
}

// pathsFlag is a list with commas. What is no line of CSV, as a[@k="x"] is not, stays whole for a better message.
type pathsFlag []string

func (p *pathsFlag) Type() string   { return "strings" }
func (p *pathsFlag) String() string { return strings.Join(*p, ",") }

func (p *pathsFlag) Set(text string) error {
	paths, err := csv.NewReader(strings.NewReader(text)).Read()
	if err != nil && text != "" {
		paths = []string{text}
	}
	*p = append(*p, paths...)
	return nil
}

// delimiterFlag is one character, or 0.
type delimiterFlag rune

func (d *delimiterFlag) Type() string { return "CHAR" }

func (d *delimiterFlag) String() string { return strings.TrimPrefix(string(*d), "\x00") }

func (d *delimiterFlag) Set(text string) error {
	if text == "tab" || text == `\t` {
		text = "\t"
	}
	r, size := utf8.DecodeRuneInString(text)
	if size != len(text) || r == utf8.RuneError || strings.ContainsRune("\"\r\n\x00", r) {
		return errors.New(`want "tab", or one character that is neither a quote nor a line break`)
	}
	*d = delimiterFlag(r)
	return nil
}
