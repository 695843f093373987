package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/peg"
)

// finder is one run of the find command.
type finder struct {
	cmd     *cobra.Command
	pattern *peg.Grammar[string] // its value is the text to show
	flags   parseFlags
	format  string
	count   bool
	found   bool
}

func newFindCommand() *cobra.Command {
	f := &finder{cmd: &cobra.Command{
		Use:   "find [flags] GRAMMAR [FILE...]",
		Short: "Print each match of a grammar in files, like grep",
		Long: `Print each match of a grammar's first rule as FILE:LINE:COLUMN: TEXT, with line breaks and
control characters escaped. Matches may span lines. They are never empty, and do not overlap.

A directory stands for the files below it, other than those whose names start with a dot.
The exit status is 1 if nothing is found.`,
		Example: `  atoll find mail.peg notes.txt archive/
  atoll find --format json call.peg *.go | jq -r .text
  echo "pair <- '(' (pair / [^()])* ')'" | atoll find - main.c`,
		Args: takes(cobra.MinimumNArgs(1)),
	}}
	f.flags.addTo(f.cmd)
	addChoiceFlag(f.cmd, &f.format, "format", "how to print a match", "text", "json")
	f.cmd.Flags().BoolVarP(&f.count, "count", "c", false, "print only the number of matches in each file")

	f.cmd.RunE = func(cmd *cobra.Command, args []string) error {
		grammar, err := loadGrammar(cmd, args)
		if err != nil {
			return err
		}
		if f.pattern, err = peg.Compile(patternOf(grammar.start)); err != nil {
			return err
		}
		if err := forEachPath(cmd, orStdin(args[1:]), f.search); err != nil || f.found {
			return err
		}
		return exitStatus(statusRejected)
	}
	return readsGrammar(f.cmd)
}

// patternOf returns a rule without the trivia that %skip puts before and after it.
func patternOf(start peg.Matcher) peg.Parser[string] {
	rule := graph.Of(start).Start()
	if rule.Trims {
		return c.TrimmedText(graph.As[struct{}](rule))
	}
	return c.Text(start)
}

func (f *finder) search(path string) error {
	if info, err := os.Stat(path); path == stdinArg || err != nil || !info.IsDir() {
		return f.searchFile(path)
	}
	entries, err := os.ReadDir(path)
	if err != nil {
		return err
	}
	var paths []string
	for _, entry := range entries {
		// A link may lead in a circle, and a pipe or a device may never end.
		if entry.Type()&^fs.ModeDir != 0 || strings.HasPrefix(entry.Name(), ".") {
			continue
		}
		below := filepath.Join(path, entry.Name())
		if below == stdinArg {
			below = "." + string(filepath.Separator) + below
		}
		paths = append(paths, below)
	}
	return forEachPath(f.cmd, paths, f.search)
}

func (f *finder) searchFile(path string) (status error) {
	input, err := readText(f.cmd, path)
	if err != nil {
		return err
	}
	out, inFile, count := f.cmd.OutOrStdout(), input.fileOffsets(), 0
	var line []byte
	for match, rejection := range f.pattern.FindAll(input.text, f.flags.options(input)...) {
		if match.Text = match.Value; match.Text != "" {
			count, f.found = count+1, true
		}
		if match.Text != "" && !f.count {
			line = f.appendMatch(line[:0], input.name, match, inFile)
			if _, err := out.Write(line); err != nil {
				return err
			}
		}
		if rejection != nil {
			status = f.flags.verdict(f.cmd, rejection)
		}
	}
	switch {
	case f.count && f.format == "json":
		_, err = fmt.Fprintf(out, `{"file":%s,"count":%d}`+"\n", report.AppendJSONString(nil, input.name), count)
	case f.count:
		_, err = fmt.Fprintf(out, "%s:%d\n", report.Escape(input.name), count)
	}
	return errors.Join(err, status)
}

func (f *finder) appendMatch(line []byte, file string, match peg.Match[string], inFile func(int) int) []byte {
	at := match.Start
	switch {
	case f.format == "json":
		line = report.AppendJSONString(append(line, `{"file":`...), file)
		line = fmt.Appendf(line, `,"line":%d,"column":%d,"start":%d,"end":%d,"text":`,
			at.Line, at.Column, inFile(at.Offset), inFile(at.Offset+len(match.Text)))
		return append(report.AppendJSONString(line, match.Text), "}\n"...)
	case wantsColour(f.cmd.OutOrStdout()):
		return fmt.Appendf(line, "%s:%s: %s%s%s\n", report.Escape(file), at, red, report.Escape(match.Text), plain)
	default:
		return fmt.Appendf(line, "%s:%s: %s\n", report.Escape(file), at, report.Escape(match.Text))
	}
}
