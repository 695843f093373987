// Command yamlset sets keys and adds items in a YAML file, and leaves its comments and all else as they are.
//
//	yamlset [-w] [-document N] FILE CHANGE...
//
// A change is one of these. A path is keys and indexes with dots between them; a backslash makes the next character a part of a key.
//
//	jobs.test.runs-on=ubuntu-24.04      sets a string, in quotes if it needs them
//	on.push.branches+=release           adds a string to a sequence
//	jobs.test.timeout-minutes:=10       sets a value that is written in YAML
//	jobs.test.steps+:='run: go vet'     adds one
//
// Missing keys are made. The result is printed, or with -w replaces the file, which must be UTF-8.
// The exit status is 1 if a change is refused, and then none is made.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/atoll-peg/atoll/peg"
)

func main() {
	write := flag.Bool("w", false, "replace the file")
	document := flag.Int("document", 0, "the `index` of the document, in a file of several")
	flag.Usage = func() {
		fmt.Fprintln(os.Stderr, "usage: yamlset [-w] [-document N] FILE PATH=TEXT PATH+=TEXT PATH:=YAML PATH+:=YAML ...")
		fmt.Fprintln(os.Stderr, `A PATH is keys and indexes with dots between them, as in jobs.test.steps.0.uses. Write a dot in a key as \.`)
		flag.PrintDefaults()
	}
	flag.Parse()
	if flag.NArg() < 2 {
		flag.Usage()
		os.Exit(2)
	}
	if err := run(os.Stdout, flag.Arg(0), *document, flag.Args()[1:], *write); err != nil {
		fmt.Fprintln(os.Stderr, peg.Describe(err))
		os.Exit(1)
	}
}

func run(w io.Writer, file string, document int, changes []string, write bool) error {
	data, err := os.ReadFile(file)
	if err != nil {
		return err
	}
	text := string(data)
	// One at a time, since a change may be inside a key that the one before it has made.
	for _, written := range changes {
		c, err := parseChange(written)
		if err != nil {
			return err
		}
		if text, err = c.apply(file, text, document); err != nil {
			return err
		}
	}
	if write {
		return replaceFile(file, text)
	}
	_, err = io.WriteString(w, text)
	return err
}

// replaceFile keeps the file's mode, follows a symbolic link, and never leaves half a file.
func replaceFile(file, text string) error {
	file, err := filepath.EvalSymlinks(file)
	if err != nil {
		return err
	}
	info, err := os.Stat(file)
	if err != nil {
		return err
	}
	next, err := os.CreateTemp(filepath.Dir(file), ".yamlset-*")
	if err != nil {
		return err
	}
	_, err = next.WriteString(text)
	if err = errors.Join(err, next.Close(), os.Chmod(next.Name(), info.Mode().Perm())); err == nil {
		err = os.Rename(next.Name(), file)
	}
	if err != nil {
		return errors.Join(err, os.Remove(next.Name()))
	}
	return nil
}
