package gen_test

import (
	"bytes"
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/gen"
	released "github.com/atoll-peg/atoll/peg/gen/testdata/released"
	"github.com/atoll-peg/atoll/peg/notation"
	"github.com/atoll-peg/atoll/testdata/pegtest/generated"
)

// generate returns the source with single blanks for all white space.
func generate(t *testing.T, grammar string) (string, error) {
	t.Helper()
	rules, err := notation.Parse("g.peg", grammar, notation.WithNonterminal("ADDED", c.Int()))
	require.NoError(t, err)
	source, err := gen.Source(rules.Start(), "p")
	return strings.Join(strings.Fields(string(source)), " "), err
}

func TestNames(t *testing.T) {
	for grammar, want := range map[string]string{
		"sub_task <- due_on:'a' span:'b' type:'c' 名:'d'": "type SubTask struct { Span peg.Span DueOn string SpanValue string Type string X名 string }",
		"parse <- x:'a'":                                 "(*ParseRule, error)",
		"_file <- x:'a'":                                 "(*File, error)",
		"s <- text / 'b' text <- x:'a'":                  "type PlainText string",
		"s <- a / b  a <- x:'a' b <- x:'b'":              "// S is one of *A, *B.",
		"s <- x:(a / b) a <- x:'a' b <- x:'b'":           "X SX",
		"s <- '(' s* ')'":                                "type S []S",
		"v <- l / n  l <- '[' v* ']' n <- [0-9]":         "type L []V",
		"e <- OPERATORS([0-9], LEFT('+'))":               "type E struct { Span peg.Span Left AnyE Op string Right AnyE }",
		"s <- x:OPERATORS([0-9], LEFT('+'))":             "type SOperation struct",
		"s <- p('a') p(s) p(x) <- value:x":               "Value PValue",
		"s <- l:(a / b) r:(b / a) a <- x:'a' b <- x:'b'": "L SL R SL",
		"s <- t t <- a / b a <- x:'a' b <- x:'b' ":       "type T = S",
	} {
		source, err := generate(t, grammar)
		require.NoError(t, err, grammar)
		assert.Contains(t, source, want, grammar)
	}
}

func TestRefusals(t *testing.T) {
	for grammar, want := range map[string]string{
		"a_b <- x:aB aB <- x:'a'": `g.peg:1:13: the rules "a_b" and "aB" would both be the type AB; rename one`,
		"s <- x:'a' X:'b'":        `g.peg:1:1: the labels "x" and "X" of rule "s" would both be the field X; rename one`,
		"s <- ADDED":              "g.peg:1:6: ADDED was added in Go, so it cannot be generated",
	} {
		_, err := generate(t, grammar)
		assert.EqualError(t, err, want)
	}
	rules, err := notation.Parse("g.peg", "s <- ''")
	require.NoError(t, err)
	_, err = gen.Source(rules.Start(), "func")
	assert.EqualError(t, err, `"func" cannot be the name of a Go package`)
	_, err = gen.Source(c.Any(), "p")
	assert.EqualError(t, err, "the start is not a rule of a loaded grammar")
}

func TestStandaloneGivesWayToTheGrammarsNames(t *testing.T) {
	rules, err := notation.Parse("g.peg", "log <- lines:(error / span)* error <- x:'e' span <- x:'s'")
	require.NoError(t, err)
	source, err := gen.Standalone(rules.Start(), "p")
	require.NoError(t, err)
	for _, want := range []string{"type Error struct {\n\tSpan Span_\n", "type Span_ struct", "func (e *Error_) Error() string", "var ErrTooDeep ="} {
		assert.Contains(t, string(source), want)
	}
}

// declared returns the names at the top of a file, those of its methods, and its imports.
func declared(t *testing.T, source []byte) (names, methods, imports []string) {
	t.Helper()
	file, err := parser.ParseFile(token.NewFileSet(), "", source, parser.SkipObjectResolution)
	require.NoError(t, err)
	ast.Inspect(file, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.ImportSpec:
			imports = append(imports, strings.Trim(node.Path.Value, `"`))
		case *ast.TypeSpec:
			names = append(names, node.Name.Name)
		case *ast.ValueSpec:
			for _, name := range node.Names {
				names = append(names, name.Name)
			}
		case *ast.FuncDecl:
			if node.Recv == nil {
				names = append(names, node.Name.Name)
			} else {
				methods = append(methods, node.Name.Name)
			}
		default:
			return true
		}
		return false
	})
	return names, methods, imports
}

func TestWhatAFileDeclares(t *testing.T) {
	rules, err := notation.Load("../notation/testdata/stored/every-form.peg")
	require.NoError(t, err)
	for kind, generate := range map[string]func(peg.Matcher, string) ([]byte, error){"usual": gen.Source, "standalone": gen.Standalone} {
		source, err := generate(rules.Start(), "p")
		require.NoError(t, err)
		again, err := generate(rules.Start(), "p")
		require.NoError(t, err)
		assert.True(t, bytes.Equal(source, again), "the %s file has other bytes the second time", kind)

		names, methods, imports := declared(t, source)
		for _, name := range names {
			assert.Regexp(t, `^(atoll[A-Z]|[A-Z]|compiledGrammar$)`, name, "another file of the package may have this name")
		}
		for rule := range strings.FieldsSeq("File Line Declare Use Fence Markup Numbers Search Heading Number WordsWord") {
			assert.True(t, slices.Contains(methods, "parse"+rule) || slices.Contains(methods, "match"+rule), "no function for %s", rule)
		}
		for _, imported := range imports {
			assert.NotEqual(t, "unsafe", imported)
			assert.False(t, kind == "standalone" && strings.Contains(imported, "."), imported)
		}
	}
}

func TestBytesDoNotDependOnTheFolder(t *testing.T) {
	var sources []string
	for _, folder := range []string{"one/", "other/place/"} {
		files := fstest.MapFS{
			folder + "main/g.peg":     {Data: []byte("%import '../lib/w.peg' as w\r\ns <- x:w.word\r\n")},
			folder + "lib/w.peg":      {Data: []byte("%import 'deep/d.peg' as d\nword <- d.letter+")},
			folder + "lib/deep/d.peg": {Data: []byte("letter <- [a-z]")},
		}
		rules, err := notation.Load(folder+"main/g.peg", notation.WithFS(files))
		require.NoError(t, err)
		source, err := gen.Source(rules.Start(), "p")
		require.NoError(t, err)
		sources = append(sources, string(source))
	}
	assert.Equal(t, sources[0], sources[1])
	assert.Contains(t, sources[0], `"../lib/deep/d.peg": `)
}

func TestAFileOfAnEarlierReleaseStillWorks(t *testing.T) {
	file, err := released.Parse("stage build:\n  run make\n  retry 3: run \"make test\"\n", peg.WithRecovery())
	assert.EqualError(t, err, `2:7: got "make", want string`)
	want := &released.Retry{Span: peg.Span{Start: 26, End: 50}, Times: "3", Steps: []released.Step{
		&released.Run{Span: peg.Span{Start: 35, End: 50}, Command: `"make test"`},
	}}
	assert.Equal(t, []released.Step{want}, file.Stages[0].Steps)
}

func TestTheBenchmarksParsersAreCurrent(t *testing.T) {
	folders, err := filepath.Glob("../../bench/generated/*")
	require.NoError(t, err)
	for _, folder := range folders {
		t.Run(filepath.Base(folder), func(t *testing.T) {
			t.Chdir(folder)
			generated.IsCurrent(t, filepath.Base(folder))
		})
	}
}

func TestTheGrammarsTextStaysText(t *testing.T) {
	const grammar = "s \"\\nfunc init() {}\" <- '`*/\\x00\\xff\\n\uFEFF\u202e\x1b%d' # \xff\n#//go:embed x\n [`\"]"
	rules, err := notation.Parse("a\nfunc init() {}.peg", grammar)
	require.NoError(t, err)
	source, err := gen.Source(rules.Start(), "p")
	require.NoError(t, err)
	file, err := parser.ParseFile(token.NewFileSet(), "", source, parser.SkipObjectResolution)
	require.NoError(t, err)
	for _, decl := range file.Decls {
		if function, isFunction := decl.(*ast.FuncDecl); isFunction {
			assert.NotEqual(t, "init", function.Name.Name)
		}
	}
	assert.NotRegexp(t, "[\x1b\u202e]|(?m:^\\s*//go:)", string(source))
}
