package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/atoll-peg/atoll/peg/gen"
	"github.com/atoll-peg/atoll/peg/notation"
)

func init() { suites["gen-weight"] = generatedWeight }

func generatedWeight() error {
	return errors.Join(compileTimes(), standaloneSize(), generatingTimes())
}

// addPackage writes the files of a package of the module.
func (m userModule) addPackage(name string, sources ...[]byte) error {
	err := os.Mkdir(filepath.Join(m.folder, name), 0o755)
	for i, source := range sources {
		err = errors.Join(err, os.WriteFile(filepath.Join(m.folder, name, fmt.Sprint("file", i, ".go")), source, 0o644))
	}
	return err
}

// compileTime is for the Starlark package of a checkout alone, and leaves out what the go command takes when it has nothing to do.
func compileTime(checkout string) (time.Duration, error) {
	m, moduleErr := newUserModule(checkout)
	defer m.remove()
	source, err := os.ReadFile(filepath.Join(checkout, "examples/starlark/starlark.go"))
	if err = errors.Join(moduleErr, err); err != nil {
		return 0, err
	}
	if err := m.addPackage("starlark", source); err != nil {
		return 0, err
	}
	_, busy, firstErr := m.weigh("starlark", "starlark")
	_, idle, err := m.build("starlark")
	return busy - idle, errors.Join(firstErr, err)
}

func compileTimes() error {
	now, err := compileTime("..")
	if err != nil {
		return err
	}
	fmt.Printf("compiling Starlark: %.2f s of CPU time\n", now.Seconds())
	if *otherCheckout == "" {
		fmt.Println("  to compare that, name a checkout with -release")
		return nil
	}
	before, err := compileTime(*otherCheckout)
	fmt.Printf("  the release: %.2f s, or %.1f times as long\n", before.Seconds(), float64(before)/float64(now))
	return err
}

func standaloneSize() error {
	rules, err := notation.Load("../examples/starlark/starlark.peg")
	if err != nil {
		return err
	}
	parser, err := gen.Standalone(rules.Start(), "main")
	if err != nil {
		return err
	}
	m, err := newUserModule("..")
	defer m.remove()
	if err != nil {
		return err
	}
	const program = "package main\nimport (\"fmt\"; \"os\")\nfunc main() { fmt.Println(Parse(os.Args[0])) }\n"
	if err := m.addPackage("standalone", []byte(program), parser); err != nil {
		return err
	}
	empty, _, firstErr := m.weigh("empty", "empty")
	full, _, err := m.weigh("standalone", "standalone")
	fmt.Printf("Starlark with --standalone adds %.2f MB to a stripped binary\n", float64(full-empty)/1e6)
	return errors.Join(firstErr, err)
}

// generatingTimes uses rules that each have a keyword, a list and a choice, and call the next.
func generatingTimes() error {
	var contenders []contender
	for _, count := range []int{500, 2000} {
		var b strings.Builder
		b.WriteString("%skip _blank\n")
		for i := range count {
			fmt.Fprintf(&b, "r%d <- 'k%[1]d' name:word '(' items:(r%d / r%d) ** ',' ')'\n", i, (i+1)%count, i/2)
		}
		b.WriteString("word <- NAME([a-z]+)\n_blank <- ' '\n")
		contenders = append(contenders, contender{run: func() error {
			rules, err := notation.Parse("many.peg", b.String())
			if err == nil {
				_, err = gen.Source(rules.Start(), "many")
			}
			return err
		}})
	}
	results, err := measure(contenders...)
	if err == nil {
		fmt.Printf("generating 2,000 rules takes %.2f s, or %.1f times as long as 500\n", results[1].time.Seconds(), float64(results[1].time)/float64(results[0].time))
	}
	return err
}
