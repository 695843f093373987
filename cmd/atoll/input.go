package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/internal/textfile"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/notation"
)

const (
	stdinArg  = "-"
	stdinName = "<stdin>"
)

// orStdin returns the file arguments, or the one that means standard input.
func orStdin(files []string) []string {
	if len(files) == 0 {
		return []string{stdinArg}
	}
	return files
}

// textInput is a file as UTF-8 text.
type textInput struct {
	name    string
	text    string
	skipped int // the bytes of a byte-order mark, which offsets in the file include
	size    int // of the file
	utf16   bool
}

// fileOffsets returns a function that turns offsets in the text into offsets in the file.
// It must be given them in order.
func (input textInput) fileOffsets() func(offset int) int {
	if !input.utf16 {
		return func(offset int) int { return input.skipped + offset }
	}
	inText, inFile := 0, input.skipped
	return func(offset int) int {
		for inText < offset {
			r, size := utf8.DecodeRuneInString(input.text[inText:])
			inText, inFile = inText+size, inFile+2*utf16.RuneLen(r)
		}
		return min(inFile, input.size) // the file may end in half a unit
	}
}

func readText(cmd *cobra.Command, path string) (input textInput, err error) {
	var data []byte
	if path == stdinArg {
		input.name = stdinName
		data, err = io.ReadAll(cmd.InOrStdin())
	} else {
		input.name = path
		data, err = os.ReadFile(path)
	}
	input.text, input.skipped = textfile.Decode(data)
	input.size, input.utf16 = len(data), input.text != string(data[input.skipped:])
	if input.utf16 && (bytes.HasPrefix(data, []byte{0xFF, 0xFE}) || bytes.HasPrefix(data, []byte{0xFE, 0xFF})) {
		input.skipped = 2
	}
	if line, bad := textfile.FirstInvalidLine(input.text); bad {
		warnOfEncoding(cmd, input.name, line)
	}
	return input, err
}

func warnOfEncoding(cmd *cobra.Command, name string, line int) {
	const warning = "%s:%d: warning: the input is not UTF-8, so some of its bytes are no characters; convert it first, as iconv does\n"
	_, _ = fmt.Fprintf(cmd.ErrOrStderr(), warning, report.Escape(name), line) // there is nowhere left to report to
}

func loadRules(cmd *cobra.Command, path string) (*notation.Rules, error) {
	if path != stdinArg {
		return notation.Load(path)
	}
	source, err := readText(cmd, path)
	if err != nil {
		return nil, err
	}
	return notation.Parse(source.name, source.text, notation.WithFS(os.DirFS(".")))
}

const startFlag = "start"

// readsGrammar sets up a command whose first argument is a grammar.
func readsGrammar(cmd *cobra.Command) *cobra.Command {
	cmd.Flags().String(startFlag, "", "start at this `RULE`, and not at the first")
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(startFlag, completeRules))
	cmd.ValidArgsFunction = func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
		if len(args) == 0 {
			return []string{"peg"}, cobra.ShellCompDirectiveFilterFileExt
		}
		return nil, cobra.ShellCompDirectiveDefault
	}
	return cmd
}

func completeRules(_ *cobra.Command, args []string, _ string) (names []string, _ cobra.ShellCompDirective) {
	if len(args) > 0 {
		if rules, err := notation.Load(args[0]); err == nil {
			for _, rule := range rules.All() {
				names = append(names, graph.Of(rule).Name)
			}
		}
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}

// grammarFile is a grammar as a command uses it.
type grammarFile struct {
	*peg.Grammar[struct{}]
	name  string
	rules *notation.Rules
	start peg.Parser[struct{}]
}

// loadGrammar compiles the first argument, for use on the files that the others name.
func loadGrammar(cmd *cobra.Command, args []string) (grammarFile, error) {
	if args[0] == stdinArg && slices.Contains(orStdin(args[1:]), stdinArg) {
		return grammarFile{}, usageError(cmd, errors.New("the grammar and the input cannot both be standard input"))
	}
	return compileFile(cmd, args[0])
}

func compileFile(cmd *cobra.Command, path string) (g grammarFile, err error) {
	g.name = path
	if path == stdinArg {
		g.name = stdinName
	}
	if g.rules, err = loadRules(cmd, path); err != nil {
		return g, err
	}
	g.start = g.rules.Start()
	if name := cmd.Flag(startFlag).Value.String(); name != "" {
		if g.start = g.rules.Rule(name); g.start == nil {
			return g, g.noSuchRule(name)
		}
	}
	g.Grammar, err = peg.Compile(g.start)
	return g, err
}

func (g grammarFile) defines(name string) bool {
	return slices.ContainsFunc(g.rules.All(), func(rule peg.Matcher) bool { return graph.Of(rule).Name == name })
}

func (g grammarFile) noSuchRule(name string) error {
	if g.defines(name) {
		return fmt.Errorf("rule %q of %s has parameters, so it cannot be the start", name, g.name)
	}
	return fmt.Errorf("%s has no rule %q", g.name, name)
}

// loadBoth reads the arguments GRAMMAR [FILE].
func loadBoth(cmd *cobra.Command, args []string) (grammarFile, textInput, error) {
	grammar, err := loadGrammar(cmd, args)
	if err != nil {
		return grammar, textInput{}, err
	}
	input, err := readText(cmd, orStdin(args[1:])[0])
	return grammar, input, err
}
