// Command bench runs Atoll beside its peers on real files, checks that their results agree,
// and prints speeds, ratios, bytes and allocations.
//
//	go run . [-xml DIR] [-python DIR] [-jdk SRC_ZIP] [SUITE...]
package main

import (
	"flag"
	"fmt"
	"log"
	"maps"
	"runtime"
	"slices"
)

// suites is filled in by the file of each suite.
var suites = map[string]func() error{}

func main() {
	log.SetFlags(0)
	flag.Parse()
	known := slices.Sorted(maps.Keys(suites))
	names := flag.Args()
	if len(names) == 0 {
		names = known
	}
	fmt.Printf("%s %s/%s, %d CPUs\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU())
	for _, name := range names {
		if suites[name] == nil {
			log.Fatalf("unknown suite %q; there are %v", name, known)
		}
		fmt.Printf("\n# %s\n", name)
		if err := suites[name](); err != nil {
			log.Fatalf("%s: %v", name, err)
		}
	}
}
