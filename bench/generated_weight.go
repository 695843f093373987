package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/atoll-peg/atoll/peg/gen"
	"github.com/atoll-peg/atoll/peg/notation"
)

var releaseDir = flag.String("release", "", "a checkout of an earlier release, to compare compile times with")

func init() { suites["gen-weight"] = generatedWeight }

func generatedWeight() error {
	return errors.Join(compileTimes(), standaloneSize(), generatingTimes())
}

// goBuild returns the CPU time of a build, with that of the compiler.
func goBuild(dir string, arguments ...string) (time.Duration, error) {
	command := exec.Command("go", append([]string{"build", "-buildvcs=false"}, arguments...)...)
	command.Dir = dir
	if out, err := command.CombinedOutput(); err != nil {
		return 0, fmt.Errorf("%w: %s", err, out)
	}
	return command.ProcessState.UserTime() + command.ProcessState.SystemTime(), nil
}

// compileTime is for the Starlark package of a checkout alone, and leaves out what the go command takes when it has nothing to do.
func compileTime(checkout string) (time.Duration, error) {
	const example = "./examples/starlark"
	_, firstErr := goBuild(checkout, example)
	idle, secondErr := goBuild(checkout, example)
	busy, err := goBuild(checkout, fmt.Sprint("-gcflags=-D=/", time.Now().UnixNano()), example) // The flag only defeats the cache.
	return busy - idle, errors.Join(firstErr, secondErr, err)
}

func compileTimes() error {
	now, err := compileTime("..")
	if err != nil {
		return err
	}
	fmt.Printf("compiling Starlark: %.2f s of CPU time\n", now.Seconds())
	if *releaseDir == "" {
		fmt.Println("  to compare that, name a checkout with -release")
		return nil
	}
	before, err := compileTime(*releaseDir)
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
	const program = "package main\nimport (\"fmt\"; \"os\")\nfunc main() { fmt.Println(%s(os.Args[0])) }\n"
	empty, firstErr := binarySize(fmt.Appendf(nil, program, "len"))
	full, err := binarySize(fmt.Appendf(nil, program, "Parse"), parser)
	fmt.Printf("Starlark with --standalone adds %.2f MB to a stripped binary\n", float64(full-empty)/1e6)
	return errors.Join(firstErr, err)
}

func binarySize(sources ...[]byte) (size int64, err error) {
	dir, err := os.MkdirTemp("", "atoll")
	if err != nil {
		return 0, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	arguments := []string{"-ldflags=-s", "-o", "binary"}
	for i, source := range sources {
		arguments = append(arguments, fmt.Sprint("file", i, ".go"))
		if err := os.WriteFile(filepath.Join(dir, arguments[len(arguments)-1]), source, 0o600); err != nil {
			return 0, err
		}
	}
	if _, err := goBuild(dir, arguments...); err != nil {
		return 0, err
	}
	info, err := os.Stat(filepath.Join(dir, "binary"))
	if err != nil {
		return 0, err
	}
	return info.Size(), nil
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
