package starlark_test

import (
	"flag"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/examples/starlark"
	"github.com/atoll-peg/atoll/peg/grammartest"
	"github.com/atoll-peg/atoll/peg/lint"
	"github.com/atoll-peg/atoll/peg/notation"
	"github.com/atoll-peg/atoll/testdata/pegtest"
	"github.com/atoll-peg/atoll/testdata/pegtest/generated"
)

func Example() {
	const input = "def double(x, by = 2):\n    return x * by  # twice\n"
	file, _ := starlark.Parse(input)
	if def, ok := file.Statements[0].(*starlark.Def); ok {
		fmt.Println(def.Name, len(def.Parameters))
		if last, ok := def.Body[0].(*starlark.Return); ok {
			fmt.Println(input[last.Span.Start:last.Span.End])
		}
	}
	// Output:
	// double 2
	// return x * by
}

var update = flag.Bool("update", false, "write the results into the cases")

func TestGrammar(t *testing.T) {
	grammartest.Run(t, "starlark.peg", "testdata", grammartest.WithUpdate(*update), grammartest.WithCoverage())
}

func TestGeneratedFileIsCurrent(t *testing.T) { generated.IsCurrent(t, "starlark") }

var valid = []string{
	"", "pass", "a; b;", "a, b = b, a", "x <<= 1", "x //= 2", "x = a \\\n  + b", "x = ()", "x = (1,)", "x = (1, 2)",
	"load('a', 'b', c = r'd',)", "def f(a, b = 1, *c, d, **e,): pass", "def f(*, a): return a, b",
	"if a:\n  b\nelif c: d\nelse:\n  e", "for a, b.c[0] in d, e:\n  break", "while a:\n  continue",
	"f(a, b = 1, *c, **d,)", "f(a == b)", "a[1], a[:], a[1:2:3], a[::], a[1, 2]", "not a not in b", "-a.b * ~c",
	"a if b else c if d else lambda: 0", "lambda a, *b: a", "[a for a in b if c for d in e]", "[a for a in b if lambda: c]",
	"{a: b for a in c}", "{\n1: 2, # c\n}", "0, 00, 0x1F, 0o7, 0b1, 1., .5, 1e9, 1.5E-3", "émile = iffy",
	`'\n\x41\101\u00e9', r'\d\'', b"a", rb'\d'`, "'''a\n'b''c'''", `"""a\""""`,
}

var invalid = []string{
	" a", "a,", "a = b = c", "a < b < c", "a + not b", "a ** b", "class = 1", "x = if", "f(a b)", "f(1 = 2)", "a[]",
	"if a:\nb", "if a: if b: c", "else: a", "def f(a = ): pass", "load('a')", "load(b'a', 'b')", "[a, b for a in c]",
	"a if b", "0755", "0x", `'\d'`, "'a\nb'", `"""a"`, "if a:\n    b\n  c",
}

func TestVerdicts(t *testing.T) {
	rules, err := notation.Load("starlark.peg")
	require.NoError(t, err)
	require.NoError(t, lint.Check(rules.Start(), rules.All()...))
	for _, input := range valid {
		_, err := starlark.Parse(input)
		assert.NoError(t, err, input)
	}
	for _, input := range invalid {
		_, want := pegtest.Run(t, notation.Data(rules.Start()), input)
		_, err := starlark.Parse(input)
		if assert.Error(t, want, input) {
			assert.EqualError(t, err, want.Error(), input)
		}
	}
}
