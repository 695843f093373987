// Command bench runs Atoll beside its peers on real files, checks that their results agree,
// and prints speeds, ratios, bytes and allocations.
//
//	go run . [-xml DIR] [-python DIR] [-jdk SRC_ZIP] [-starlark DIR] [-graphql FILE] [-yaml DIR] [-release DIR] [SUITE...]
package main

import (
	"flag"
	"fmt"
	"log"
	"maps"
	"os"
	"runtime"
	"runtime/pprof"
	"slices"
)

// suites is filled in by the file of each suite.
var suites = map[string]func() error{}

var profile = flag.String("cpuprofile", "", "write a CPU profile to this `file`")

func main() {
	log.SetFlags(0)
	flag.Parse()
	if err := run(flag.Args()); err != nil {
		log.Fatal(err)
	}
}

func run(names []string) error {
	if *profile != "" {
		file, err := os.Create(*profile)
		if err == nil {
			err = pprof.StartCPUProfile(file)
		}
		if err != nil {
			return err
		}
		defer pprof.StopCPUProfile()
	}
	known := slices.Sorted(maps.Keys(suites))
	if len(names) == 0 {
		names = known
	}
	fmt.Printf("%s %s/%s, %d CPUs\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU())
	for _, name := range names {
		if suites[name] == nil {
			return fmt.Errorf("unknown suite %q; there are %v", name, known)
		}
		fmt.Printf("\n# %s\n", name)
		if err := suites[name](); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return nil
}
