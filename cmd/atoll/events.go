package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/internal/textfile"
	"github.com/atoll-peg/atoll/peg"
)

// printEvents reads the arguments GRAMMAR [FILE], and prints each event before it waits for more input.
func printEvents(cmd *cobra.Command, args []string, flags *parseFlags, recovers bool) error {
	grammar, err := loadGrammar(cmd, args)
	if err != nil {
		return err
	}
	name, input := stdinName, cmd.InOrStdin()
	if path := orStdin(args[1:])[0]; path != stdinArg {
		file, err := os.Open(path)
		if err != nil {
			return err
		}
		defer func() { _ = file.Close() }() // it has only been read
		name, input = path, file
	}
	options := flags.options(textInput{name: name})
	if recovers {
		options = append(options, peg.WithRecovery())
	}
	out, isBuffered := cmd.OutOrStdout().(*output)
	if !isBuffered {
		out = newOutput(cmd.OutOrStdout())
	}
	p := eventPrinter{out: out.Writer, line: 1, warn: func(line int) { warnOfEncoding(cmd, name, line) }}
	var rejection error
	for event, err := range grammar.Events(flushingFirst{textfile.NewReader(input), p.out}, options...) {
		rejection = err
		if err != nil || p.print(event) != nil {
			break
		}
	}
	if err := p.out.Flush(); err != nil {
		return err
	}
	failure, rejected := errors.AsType[*peg.Error](rejection)
	if !rejected {
		return rejection
	}
	if errors.Is(failure, peg.ErrTooLarge) {
		const advice = "%w: more than %d MiB from here on are not certain yet; `atoll check --events` says why"
		failure.Cause = fmt.Errorf(advice, peg.ErrTooLarge, peg.DefaultMaxItemSize>>20)
	}
	return flags.verdict(cmd, rejection)
}

// flushingFirst writes out what has been printed before each read, which may wait.
type flushingFirst struct {
	io.Reader
	out *bufio.Writer
}

func (r flushingFirst) Read(into []byte) (int, error) {
	if err := r.out.Flush(); err != nil {
		return 0, err
	}
	return r.Reader.Read(into)
}

type eventPrinter struct {
	out  *bufio.Writer
	line int
	warn func(line int) // of bytes that are not UTF-8; nil once it has
}

// print gives trivia and water no lines of their own but for their text, unless they have a name, as a comment has.
func (p *eventPrinter) print(e peg.Event) error {
	key, value := `{"open":`, e.Name
	switch {
	case e.Kind == peg.TextEvent:
		key, value = `{"text":`, e.Text
		p.checkEncoding(e.Text)
	case e.Name == "" && e.Node != peg.RuleNode:
		return nil
	case e.Kind == peg.CloseEvent:
		key = `{"close":`
	}
	if e.Node == peg.LabelNode {
		value += ":"
	}
	_, err := p.out.Write(append(report.AppendJSONString(append(p.out.AvailableBuffer(), key...), value), "}\n"...))
	return err
}

func (p *eventPrinter) checkEncoding(text string) {
	if p.warn != nil && !utf8.ValidString(text) {
		within, _ := textfile.FirstInvalidLine(text)
		p.warn(p.line + within - 1)
		p.warn = nil
	}
	p.line += strings.Count(text, "\n")
}
