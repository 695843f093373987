package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"
	"syscall"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/atoll-peg/atoll/peg"
)

// output is buffered standard output. After one write fails, all do, and run reports it.
type output struct {
	*bufio.Writer
	terminal bool
}

func newOutput(w io.Writer) *output { return &output{bufio.NewWriterSize(w, 64<<10), isTerminal(w)} }

// afterOutput is standard error. It lets pending results out first, so that the two stay in order.
type afterOutput struct {
	results  *output
	messages io.Writer
}

func (w afterOutput) Write(p []byte) (int, error) {
	_ = w.results.Flush() // the error stays in the buffer for run to report
	return w.messages.Write(p)
}

func isTerminal(w io.Writer) bool {
	switch w := w.(type) {
	case *output:
		return w.terminal
	case afterOutput:
		return isTerminal(w.messages)
	case *os.File:
		return term.IsTerminal(int(w.Fd()))
	default:
		return false
	}
}

func wantsColour(w io.Writer) bool {
	return isTerminal(w) && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"
}

func isClosedPipe(err error) bool {
	const windowsBrokenPipe, windowsNoData = syscall.Errno(109), syscall.Errno(232)
	return errors.Is(err, syscall.EPIPE) ||
		runtime.GOOS == "windows" && (errors.Is(err, windowsBrokenPipe) || errors.Is(err, windowsNoData))
}

// complain prints an error to standard error, with its source line if it has one.
func complain(cmd *cobra.Command, err error) {
	message := peg.Describe(err)
	if _, placed := errors.AsType[*peg.Error](err); !placed {
		// Suggestions for a mistyped command are indented with tabs, which would be escaped.
		message = "atoll: " + peg.Describe(errors.New(strings.TrimRight(strings.ReplaceAll(err.Error(), "\n\t", "\n  "), "\n")))
	} else if wantsColour(cmd.ErrOrStderr()) {
		message = colour(message)
	}
	_, _ = fmt.Fprintln(cmd.ErrOrStderr(), message) // there is nowhere left to report to
}

// reject prints why the input was rejected, and returns the status for that.
func reject(cmd *cobra.Command, err error) error {
	complain(cmd, err)
	return exitStatus(statusRejected)
}

// forEachPath does work for every file, whatever becomes of the others, and returns the worst status.
// An error that is no exitStatus is printed. A failed write ends it at once.
func forEachPath(cmd *cobra.Command, paths []string, work func(path string) error) error {
	worst := exitStatus(statusDone)
	for _, path := range paths {
		err := work(path)
		if _, writeErr := cmd.OutOrStdout().Write(nil); writeErr != nil {
			return writeErr
		}
		status, said := errors.AsType[exitStatus](err)
		if err != nil && !said {
			complain(cmd, err)
			status = statusTrouble
		}
		worst = max(worst, status)
	}
	return worst.asError()
}

func (s exitStatus) asError() error {
	if s == statusDone {
		return nil
	}
	return s
}

const (
	bold  = "\x1b[1m"
	red   = "\x1b[1;31m"
	plain = "\x1b[0m"
)

func colour(message string) string {
	lines := strings.Split(message, "\n")
	for i, line := range lines {
		margin, _, quoted := strings.Cut(line, " | ")
		switch {
		case !quoted || strings.Trim(margin, " 0123456789") != "":
			lines[i] = bold + line + plain
		case strings.TrimSpace(margin) == "":
			lines[i] = strings.TrimSuffix(line, "^") + red + "^" + plain
		}
	}
	return strings.Join(lines, "\n")
}

// escapeJSON writes as escapes the characters that could act on a terminal, or that it does not show.
func escapeJSON(lines []byte) (out []byte) {
	for _, r := range string(lines) {
		if isHarmless(r) {
			out = utf8.AppendRune(out, r)
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			out = fmt.Appendf(out, `\u%04x`, unit)
		}
	}
	return out
}

// escapeXML is escapeJSON with character references.
func escapeXML(markup []byte) (out []byte) {
	for _, r := range string(markup) {
		if r == '\t' || isHarmless(r) {
			out = utf8.AppendRune(out, r)
		} else {
			out = fmt.Appendf(out, "&#x%X;", r)
		}
	}
	return out
}

func isHarmless(r rune) bool {
	return r == '\n' || !unicode.In(r, unicode.Cc, unicode.Cf, unicode.Zl, unicode.Zp)
}
