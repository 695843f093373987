package main

import (
	"errors"
	"io"
	"os"
	"slices"

	"github.com/spf13/cobra"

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
	skipped int // the bytes of a UTF-8 byte-order mark, which offsets in the file include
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
	return input, err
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

// loadGrammar compiles the first argument, for use on the files that the others name.
func loadGrammar(cmd *cobra.Command, args []string) (*peg.Grammar[struct{}], error) {
	if args[0] == stdinArg && slices.Contains(orStdin(args[1:]), stdinArg) {
		return nil, usageError(cmd, errors.New("the grammar and the input cannot both be standard input"))
	}
	rules, err := loadRules(cmd, args[0])
	if err != nil {
		return nil, err
	}
	return peg.Compile(rules.Start())
}
