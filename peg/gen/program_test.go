package gen_test

import (
	"bytes"
	"cmp"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/gen"
	"github.com/atoll-peg/atoll/peg/notation"
)

var keep = flag.String("keep", "", "leave the grammars and the generated files in this `folder`")

// program is a module with generated packages, and a main that uses them.
type program struct {
	t              *testing.T
	dir            string
	packages       int
	imports, calls strings.Builder
}

const module = "github.com/atoll-peg/atoll"

func newProgram(t *testing.T) *program {
	t.Helper()
	if _, err := exec.LookPath("go"); err != nil || testing.Short() {
		t.Skip("it compiles Go")
	}
	p := &program{t: t, dir: cmp.Or(*keep, t.TempDir())}
	root, err := filepath.Abs("../..")
	require.NoError(t, err)
	requirements, err := os.ReadFile(filepath.Join(root, "go.mod"))
	require.NoError(t, err)
	sums, err := os.ReadFile(filepath.Join(root, "go.sum"))
	require.NoError(t, err)
	p.write("go.mod", fmt.Appendf(bytes.Replace(requirements, []byte(module), []byte("program"), 1), "require %s v0.0.0\nreplace %[1]s => %q\n", module, root))
	p.write("go.sum", sums)
	return p
}

func (p *program) write(name string, content []byte) {
	path := filepath.Join(p.dir, name)
	require.NoError(p.t, os.MkdirAll(filepath.Dir(path), 0o700))
	require.NoError(p.t, os.WriteFile(path, content, 0o600))
}

// neighbour has names that a user's file in the same package may well declare.
const neighbour = `
var bits, cmp, embedded, errors, math, slices, strconv, strings, unicode, utf8 int
func min(a, b int) int { if a < b { return a }; return b }
func max(a, b int) int { return a + b - min(a, b) }
`

// add returns the name of a new package with the parser for a grammar.
func (p *program) add(grammar string, generate func(peg.Matcher, string) ([]byte, error)) string {
	rules, err := notation.Load(grammar)
	require.NoError(p.t, err)
	p.packages++
	name := fmt.Sprint("g", p.packages)
	source, err := generate(rules.Start(), name)
	require.NoError(p.t, err, grammar)
	p.write(name+"/parser.go", source)
	p.write(name+"/neighbour.go", []byte("package "+name+neighbour))
	fmt.Fprintf(&p.imports, "import %q\n", "program/"+name)
	return name
}

// compare has main print how each kind of parser for a grammar differs from the loaded one.
func (p *program) compare(grammar string, inputs []string) {
	usual, standalone := p.add(grammar, gen.Source), p.add(grammar, gen.Standalone)
	// Every other grammar has these in the kind of file that can fall back on the loaded grammar.
	options := gen.Options{Comments: true, Places: true, Standalone: p.packages%2 == 0}
	annotated := p.add(grammar, func(start peg.Matcher, name string) ([]byte, error) {
		options.Package = name
		return options.Source(start)
	})
	grammar, err := filepath.Abs(grammar)
	require.NoError(p.t, err)
	fmt.Fprintf(&p.calls, "compare.Parsers(%q, %#v, %s.Parse, %[3]s.Grammar_(), %s.Parse)\n", grammar, inputs, usual, standalone)
	fmt.Fprintf(&p.calls, "compare.Annotations(%q, %#v, %s.ParseWithComments, %[3]s.Inspect)\n", grammar, inputs, annotated)
}

// run checks the module with vet, and returns what main prints.
func (p *program) run() string {
	p.write("main.go", fmt.Appendf(nil, "package main\nimport %q\n%s\nvar _ = compare.Verdict[int, int]\nfunc main() {\n%s}\n", module+"/peg/gen/testdata/compare", &p.imports, &p.calls))
	var all []byte
	// Without optimisation it compiles in half the time.
	for _, verb := range [][]string{{"vet", "./..."}, {"run", "-gcflags=program/...=-N -l", "-ldflags=-s -w", "."}} {
		command := exec.Command("go", verb...)
		command.Dir, command.Env = p.dir, append(os.Environ(), "GOWORK=off", "GOARCH=") // for this machine, also where the tests run in an emulator
		out, err := command.CombinedOutput()
		require.NoError(p.t, err, "%s", out)
		all = append(all, out...)
	}
	return string(all)
}
