package gen_test

import (
	"encoding/json"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/peg/gen"
	"github.com/atoll-peg/atoll/peg/notation"
)

var (
	randomGrammars = flag.Int("grammars", 4, "how many random grammars to generate, compile and compare")
	seed           = flag.Uint64("seed", 1, "the seed of those grammars")
)

// program is generated packages, and a main that compares each with its grammar. An overlay puts them in this module.
type program struct {
	t              *testing.T
	dir            string
	overlay        map[string]string
	imports, calls strings.Builder
}

const virtual = "github.com/atoll-peg/atoll/peg/gen/testdata/"

func (p *program) write(name string, content []byte) {
	path := filepath.Join(p.dir, fmt.Sprint(len(p.overlay), ".go"))
	require.NoError(p.t, os.WriteFile(path, content, 0o600))
	p.overlay[filepath.Join("testdata", "virtual", name)] = path
}

// add takes the inputs as Go source.
func (p *program) add(grammar, inputs string) {
	rules, err := notation.Load(grammar)
	require.NoError(p.t, err)
	name := fmt.Sprint("g", len(p.overlay))
	source, err := gen.Source(rules.Start(), name)
	require.NoError(p.t, err, grammar)
	p.write(name+"/parser.go", source)
	fmt.Fprintf(&p.imports, "import %q\n", virtual+"virtual/"+name)
	fmt.Fprintf(&p.calls, "accepted += compare.Grammar(%q, %s, %s.Parse)\n", grammar, inputs, name)
}

func (p *program) run() string {
	p.write("main.go", fmt.Appendf(nil, "package main\nimport %q\n%s\nfunc main() {\naccepted := 0\n%s\nprintln(accepted, `accepted`)\n}\n",
		virtual+"compare", &p.imports, &p.calls))
	overlay, err := json.Marshal(map[string]map[string]string{"Replace": p.overlay})
	require.NoError(p.t, err)
	path := filepath.Join(p.dir, "overlay.json")
	require.NoError(p.t, os.WriteFile(path, overlay, 0o600))
	command := exec.Command("go", "run", "-overlay", path, "./testdata/virtual")
	command.Env = append(os.Environ(), "GOARCH=") // for this machine, also where the tests run in an emulator
	out, err := command.CombinedOutput()
	assert.NoError(p.t, err)
	return string(out)
}

func TestGeneratedParsersAgreeWithLoadedOnes(t *testing.T) {
	if _, err := exec.LookPath("go"); err != nil || testing.Short() {
		t.Skip("it compiles Go")
	}
	p := &program{t: t, dir: t.TempDir(), overlay: map[string]string{}}
	samples, err := filepath.Glob("../notation/testdata/stored/*.txt")
	require.NoError(t, err)
	for _, sample := range samples {
		input, err := os.ReadFile(sample)
		require.NoError(t, err)
		p.add(strings.TrimSuffix(sample, ".txt")+".peg", fmt.Sprintf("[]string{%q}", input))
	}
	samples, err = filepath.Glob("testdata/grammars/*.txt")
	require.NoError(t, err)
	for _, sample := range samples {
		inputs, err := os.ReadFile(sample)
		require.NoError(t, err)
		lines := strings.FieldsFunc(string(inputs), func(r rune) bool { return r == '\n' || r == '\r' })
		p.add(strings.TrimSuffix(sample, ".txt")+".peg", fmt.Sprintf("%#v", lines))
	}
	random, sources := rand.New(rand.NewPCG(*seed, 0)), map[string]string{}
	for len(sources) < *randomGrammars {
		source := randomGrammar(random)
		if _, err := notation.Parse("", source); err != nil {
			continue
		}
		path := filepath.Join(p.dir, fmt.Sprint("g", len(p.overlay), ".peg"))
		require.NoError(t, os.WriteFile(path, []byte(source), 0o600))
		sources[filepath.Base(path)] = source
		p.add(path, `compare.Sentences(4, "a", "b ", "+", "1", " ")`)
	}
	out := p.run()
	if !assert.Regexp(t, `^[1-9]\d* accepted\n$`, out) {
		for _, name := range regexp.MustCompile(`g\d+\b`).FindAllString(out, 6) {
			t.Logf("%s:\n%s", name, sources[name+".peg"])
		}
	}
}

var (
	randomLeaves = []string{"'a'", "'b'", "'+'", "''", "<[0-9]>", "<[ab]+>", "NAME([a-z])", "r", "s", "t", "_h", "_k", "word", "item", "word", "item"}
	randomForms  = []string{
		"(% %)", "(% % %)", "(% / %)", "(% / %)", "(% / % / %)", "(%)?", "(%)?", "(%)*", "(%)+", "(%){1,2}", "((%) ** (%))", "((%) ++ '+')",
		"x:(%)", "y:(%)", "z:(%)", "x:(%)", "(&(%) %)", "(!(%) %)", "(% ^ %)", "<%>", "NAME(%)", "~(%)~", "DECLARE(names, %)", "PUSH(%)",
		"FREEING(%, 'a')", "both(%, %)", "_either(%, %)", "OPERATORS(%, LEFT('+'), POSTFIX(%))", "OPERATORS(%, PREFIX(%), RIGHT(%))", "BRACKETS(%, %, %)",
	}
)

func randomGrammar(random *rand.Rand) string {
	var expression func(depth int) string
	expression = func(depth int) string {
		if depth == 0 || random.IntN(6) == 0 {
			return randomLeaves[random.IntN(len(randomLeaves))]
		}
		parts := strings.Split(randomForms[random.IntN(len(randomForms))], "%")
		for i := range parts[1:] {
			parts[i] += expression(depth - 1)
		}
		return strings.Join(parts, "")
	}
	var b strings.Builder
	b.WriteString([]string{"", "%skip _blank\n", "%skip indent\n"}[random.IntN(3)])
	fmt.Fprintf(&b, "start <- %s\n", expression(3))
	for _, name := range []string{"r", "s", "t", "_h", "_k"} {
		fmt.Fprintf(&b, "%s <- %s\n", name, expression(2))
	}
	return b.String() + "word <- <[ab]>\nitem <- n:<[0-9]>\nboth(p, q) <- first:p q\n_either(p, q) <- p / q\n_blank <- ' '\n"
}
