// Command methods lists the methods of Java source files.
//
//	methods [--islands] FILE...
//
// It prints the file, a tab and Outer.Inner.method for each method of a top-level or member type.
// With no file, or for "-", it reads standard input. Syntax errors go to standard error, and the
// methods that could be read are still listed. The exit status is 1 after a syntax error,
// and 2 after wrong usage or a file that cannot be read.
package main

import (
	"bufio"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"

	"github.com/atoll-peg/atoll/examples/java"
	"github.com/atoll-peg/atoll/peg"
)

func main() { os.Exit(run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }

const (
	done = iota
	rejected
	failed
)

func run(args []string, stdin io.Reader, stdout, stderr io.Writer) (status int) {
	flags := flag.NewFlagSet("methods [--islands] FILE...", flag.ContinueOnError)
	flags.SetOutput(stderr)
	islands := flags.Bool("islands", false, "use the island grammar, which does not check the syntax")
	if err := flags.Parse(args); errors.Is(err, flag.ErrHelp) {
		return done
	} else if err != nil {
		return failed
	}
	grammar, files := java.Grammar, flags.Args()
	if *islands {
		grammar = java.Islands
	}
	if len(files) == 0 {
		files = []string{"-"}
	}
	complain := func(err error, severity int) {
		if err != nil {
			_, _ = fmt.Fprintln(stderr, peg.Describe(err))
			status = max(status, severity)
		}
	}
	out := bufio.NewWriter(stdout)
	for _, name := range files {
		source, err := read(name, stdin)
		complain(err, failed)
		if err != nil {
			continue
		}
		file, err := grammar.ParseBytes(source, peg.WithFile(name))
		complain(err, rejected)
		for path := range file.Methods() {
			_, _ = fmt.Fprintf(out, "%s\t%s\n", name, path) // Flush reports it
		}
	}
	complain(out.Flush(), failed)
	return status
}

func read(name string, stdin io.Reader) ([]byte, error) {
	if name == "-" {
		return io.ReadAll(stdin)
	}
	return os.ReadFile(name)
}
