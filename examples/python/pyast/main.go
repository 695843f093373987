// Command pyast prints the syntax trees of Python files as JSON, one line for each file.
//
//	pyast [-recover] [FILE...]
//
// A node is {"_type": "If", "test": ...}, with the names of Python's ast module, and statements
// have lineno and end_lineno. Absent parts and empty lists are left out. A file that is rejected
// gives {"error": "..."}. With -recover, its tree is printed too, with the messages in "errors".
// No file, or "-", means standard input. The exit status is 1 if a file is rejected, and 2 if
// one cannot be read.
package main

import (
	"bufio"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"

	"github.com/atoll-peg/atoll/examples/python"
	"github.com/atoll-peg/atoll/peg"
)

func main() {
	recovers := flag.Bool("recover", false, "go on after errors")
	flag.Parse()
	files := flag.Args()
	if len(files) == 0 {
		files = []string{"-"}
	}
	out, status := bufio.NewWriter(os.Stdout), 0
	for _, file := range files {
		err := printFile(out, file, *recovers)
		if err == nil {
			continue
		}
		fmt.Fprintln(os.Stderr, peg.Describe(err))
		if _, rejected := errors.AsType[*peg.Error](err); rejected {
			status = max(status, 1)
		} else {
			status = 2
		}
	}
	if err := out.Flush(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		status = 2
	}
	os.Exit(status)
}

// printFile prints one line, whatever goes wrong. An error in writing is left for Flush.
func printFile(out *bufio.Writer, file string, recovers bool) error {
	parse := python.Parse
	if recovers {
		parse = python.ParseTolerant
	}
	source, err := read(file)
	if err != nil {
		_, _ = out.Write(errorLine(err))
		return err
	}
	module, err := parse(source, peg.WithFile(file))
	if module == nil {
		_, _ = out.Write(errorLine(err))
		return err
	}
	recovered, _ := errors.AsType[peg.ErrorList](err)
	_, _ = out.Write(moduleLine(module, source, recovered))
	return err
}

func read(file string) (source string, err error) {
	var data []byte
	if file == "-" {
		data, err = io.ReadAll(os.Stdin)
	} else {
		data, err = os.ReadFile(file)
	}
	if err != nil {
		return "", err
	}
	return python.Decode(file, data)
}
