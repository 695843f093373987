// Package seeded makes the property tests of a package that imports it repeatable and quick.
// For a long search, pass -rapid.seed=0 -rapid.checks=1000000 to go test.
package seeded

import (
	"flag"

	_ "pgregory.net/rapid" // for its flags
)

func init() {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "2000", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
}
