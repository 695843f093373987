package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/internal/textfile"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/format"
)

type fmtFlags struct {
	grammar, indent string
	write, check    bool
}

func newFmtCommand() *cobra.Command {
	var flags fmtFlags
	cmd := &cobra.Command{
		Use:   "fmt [flags] [FILE...]",
		Short: "Format files of any language that has a grammar, or grammars",
		Long: `Print files in one style, which comes from their grammar and its %format directives.
Without --grammar, the files are grammars themselves.

Only white space between tokens changes, and never so that the tree or a comment does. A file with
a mistake gets its error and no output, and the exit status is then 1. A file keeps its encoding,
its byte-order mark and its kind of line end.`,
		Example: `  atoll fmt --grammar tasks.peg plan.txt
  atoll fmt --grammar tasks.peg --write plans/*.txt
  atoll fmt --check *.peg`,
		RunE: func(cmd *cobra.Command, args []string) error {
			formatter, err := flags.formatter(cmd, args)
			if err != nil {
				return err
			}
			return forEachPath(cmd, orStdin(args), func(path string) error { return flags.formatFile(cmd, formatter, path) })
		},
	}
	cmd.Flags().StringVarP(&flags.grammar, "grammar", "g", "", "the `GRAMMAR` of the files")
	cmd.Flags().BoolVarP(&flags.write, "write", "w", false, "replace each file that changes, and print nothing")
	cmd.Flags().BoolVar(&flags.check, "check", false, "print the name of each file that changes, and then exit 1")
	cmd.Flags().StringVar(&flags.indent, "indent", "", "indent by `N` blanks a level, or by a tab if N is \"tab\" (default 2, or as the grammar says)")
	cmd.Flags().String(startFlag, "", "start at this `RULE`, and not at the first")
	cobra.CheckErr(cmd.MarkFlagFilename("grammar", "peg"))
	return cmd
}

func (flags *fmtFlags) formatter(cmd *cobra.Command, args []string) (*format.Formatter, error) {
	switch {
	case flags.write && slices.Contains(orStdin(args), stdinArg):
		return nil, usageError(cmd, errors.New("--write needs files, and cannot replace standard input"))
	case cmd.Flags().Changed("grammar") && flags.grammar == "":
		return nil, usageError(cmd, errors.New("--grammar needs the name of a file"))
	case flags.grammar == "" && (cmd.Flags().Changed("indent") || cmd.Flags().Changed(startFlag)):
		return nil, usageError(cmd, errors.New("--indent and --start need --grammar"))
	case flags.grammar == "":
		return format.Notation(), nil
	}
	var options []format.Option
	switch blanks, _ := strconv.Atoi(flags.indent); {
	case !cmd.Flags().Changed("indent"):
	case flags.indent == "tab":
		options = append(options, format.WithTabs())
	case 1 <= blanks && blanks <= format.MaxIndent:
		options = append(options, format.WithIndent(blanks))
	default:
		return nil, usageError(cmd, fmt.Errorf("--indent takes a number from 1 to %d, or the word tab", format.MaxIndent))
	}
	grammar, err := loadGrammar(cmd, append([]string{flags.grammar}, args...))
	if err != nil {
		return nil, err
	}
	return format.New(grammar.Grammar, options...)
}

func (flags *fmtFlags) formatFile(cmd *cobra.Command, formatter *format.Formatter, path string) error {
	name, data, err := readBytes(cmd, path)
	if err != nil {
		return err
	}
	text, _ := textfile.Decode(data)
	if !bytes.Equal(textfile.EncodeLike(data, text), data) {
		return reject(cmd, fmt.Errorf("%s looks like UTF-16 but is not valid, so some of it would be lost", name))
	}
	formatted, err := formatter.Text(text, peg.WithFile(name))
	if err != nil {
		if flags.grammar == "" && path != stdinArg && !strings.HasSuffix(path, ".peg") {
			defer complain(cmd, fmt.Errorf("%s was read as a grammar; for a file in another language, give --grammar", name))
		}
		return reject(cmd, err)
	}
	switch {
	case !flags.write && !flags.check:
		_, err = cmd.OutOrStdout().Write(textfile.EncodeLike(data, formatted))
		return err
	case formatted == text:
		return nil
	case flags.write:
		err = textfile.Replace(path, textfile.EncodeLike(data, formatted))
	}
	if err != nil || !flags.check {
		return err
	}
	if _, err := fmt.Fprintln(cmd.OutOrStdout(), report.Escape(name)); err != nil {
		return err
	}
	return exitStatus(statusRejected)
}

// readBytes returns a file as it is, and what errors call it.
func readBytes(cmd *cobra.Command, path string) (name string, data []byte, err error) {
	if path == stdinArg {
		data, err = io.ReadAll(cmd.InOrStdin())
		return stdinName, data, err
	}
	data, err = os.ReadFile(path)
	return path, data, err
}
