package typedef

import (
	"testing"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/testdata/pegtest"
)

func TestANameIsATypeOnlyInScope(t *testing.T) {
	pegtest.Accepts(t, Grammar, "t * p; { typedef int t; /* now */ t * p; } t * p;", []Statement{
		Product{"t", "p"},
		Block{Typedef{"int", "t"}, Variable{"t", true, "p"}},
		Product{"t", "p"},
	})
}

func TestTypesFromHeaders(t *testing.T) {
	stdio := peg.WithSetup(func(c *context.Context) { Types.Add(c, "FILE") })
	pegtest.Accepts(t, Grammar, "FILE *in;", []Statement{Variable{"FILE", true, "in"}}, stdio)
	pegtest.Accepts(t, Grammar, "FILE *in;", []Statement{Product{"FILE", "in"}})
}

func TestErrors(t *testing.T) {
	pegtest.Rejects(t, Grammar, "typedef long t;", `1:9: got "long", want type`)
	pegtest.Rejects(t, Grammar, "int char;", "1:5: `char` is reserved here")
	pegtest.Rejects(t, Grammar, "int a; /* b", `1:8: this comment is never closed with "*/"`)
}
