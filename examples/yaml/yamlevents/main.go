// Command yamlevents prints the events of a YAML file, in the form that the YAML test suite uses.
//
//	yamlevents [FILE]
//
// No file, or "-", means standard input. The exit status is 1 if the file is not YAML 1.2, and 2 if it cannot be read.
package main

import (
	"bufio"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"

	"github.com/atoll-peg/atoll/examples/yaml"
	"github.com/atoll-peg/atoll/peg"
)

func main() {
	flag.Usage = func() { fmt.Fprintln(os.Stderr, "usage: yamlevents [FILE]") }
	flag.Parse()
	if flag.NArg() > 1 {
		flag.Usage()
		os.Exit(2)
	}
	err := run(os.Stdout, flag.Arg(0))
	if err == nil {
		return
	}
	fmt.Fprintln(os.Stderr, peg.Describe(err))
	if _, rejected := errors.AsType[*peg.Error](err); rejected {
		os.Exit(1)
	}
	os.Exit(2)
}

func run(w io.Writer, file string) error {
	data, err := read(file)
	if err != nil {
		return err
	}
	parsed, err := yaml.Read(file, data)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	(&printer{out: out}).stream(parsed.Documents)
	return out.Flush()
}

func read(file string) ([]byte, error) {
	if file == "" || file == "-" {
		return io.ReadAll(os.Stdin)
	}
	return os.ReadFile(file)
}
