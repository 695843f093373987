package notation_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/notation"
	"github.com/atoll-peg/atoll/testdata/pegtest"
)

func compile(source string) (*peg.Grammar[struct{}], error) {
	rules, err := notation.Parse("g.peg", source)
	if err != nil {
		return nil, err
	}
	return peg.Compile(rules.Start())
}

// outline returns the tree of input, which must be the same in every memo mode.
func outline(t *testing.T, g *peg.Grammar[struct{}], input string) (string, error) {
	t.Helper()
	_, err := pegtest.Run(t, g, input)
	trees := map[string]bool{}
	var got string
	for _, mode := range pegtest.Modes {
		if tree, _ := g.Tree(input, peg.WithMemo(mode)); tree != nil {
			got = pegtest.Outline(tree)
		}
		trees[got] = true
	}
	require.Len(t, trees, 1)
	return got, err
}

type grammarCase struct {
	Name, Grammar, Input, Tree string
	Says                       []string
}

func readCases(t testing.TB) (cases []grammarCase) {
	data, err := os.ReadFile("testdata/cases.jsonl")
	require.NoError(t, err)
	for line := range strings.Lines(string(data)) {
		var next grammarCase
		require.NoError(t, json.Unmarshal([]byte(line), &next))
		cases = append(cases, next)
	}
	return cases
}

func TestCases(t *testing.T) {
	for _, test := range readCases(t) {
		t.Run(test.Name, func(t *testing.T) {
			g, err := compile(test.Grammar)
			var got string
			if err == nil {
				got, err = outline(t, g, test.Input)
			}
			assert.Equal(t, test.Tree != "", err == nil, "%v", err)
			unquoted := strings.NewReplacer(`"`, "", `'`, "", `\n`, "\n")
			assert.Equal(t, unquoted.Replace(test.Tree), unquoted.Replace(got))
			for _, word := range test.Says {
				assert.Contains(t, ":"+strings.ToLower(peg.Describe(err)), word)
			}
		})
	}
}

// TestErrors reads files of paragraphs. One that starts with "grammar" is a grammar for those after
// it. One that starts with "input" and a quoted string goes on with the message for that input,
// and one that starts with "source" with the message for that grammar.
func TestErrors(t *testing.T) {
	paths, err := filepath.Glob("testdata/errors/*.txt")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		data, err := os.ReadFile(path)
		require.NoError(t, err)
		var g *peg.Grammar[struct{}]
		for paragraph := range strings.SplitSeq(strings.TrimSpace(strings.ReplaceAll(string(data), "\r\n", "\n")), "\n\n") {
			head, body, _ := strings.Cut(paragraph, "\n")
			kind, quoted, _ := strings.Cut(head, " ")
			if kind == "grammar" {
				g, err = compile(body)
				require.NoError(t, err, path)
				continue
			}
			text, err := strconv.Unquote(quoted)
			require.NoError(t, err, head)
			if kind == "source" {
				_, err = compile(text)
			} else {
				_, err = pegtest.Run(t, g, text, peg.WithFile("in"))
			}
			assert.Equal(t, body, peg.Describe(err), "%s: %s", path, head)
		}
	}
}

func TestTrees(t *testing.T) {
	for _, test := range []grammarCase{
		{Name: "brackets after a rule's name", Grammar: "s <- a(a)*\na <- 'a'", Input: "aa", Tree: "s(a'a' a'a')"},
		{Name: "a dot between names", Grammar: "s <- a.a\na <- 'a'", Input: "a-a", Tree: "s(a'a' a'a')"},
		{Name: "a rule called i", Grammar: "s <- 'a' i 'b'it\ni <- 'i'\nit <- 't'", Input: "aibt", Tree: "s(i'i' it't')"},
		{Name: "a rule hides a built-in", Grammar: "s <- EOF PUSH\nEOF <- '$'\nPUSH <- '>'", Input: "$>", Tree: "s(EOF'$' PUSH'>')"},
		{
			Name:    "a rule hides a newer built-in before a bracket",
			Grammar: "s <- !PREFIXED(a) PREFIXED(a)*\nPREFIXED <- '>'\na <- 'a'", Input: "a>aa", Tree: "s(a'a' PREFIXED'>' a'a' a'a')",
		},
		{Name: "a first built-in is a call before a bracket", Grammar: "s <- PUSH('a') PUSH POP\nPUSH <- '>'", Input: "a>a", Tree: "s(PUSH'>')"},
		{
			Name: "prefixes and blocks in each other",
			Grammar: "%comment '#'\nf <- (ALIGN _i)* NEWLINE?\n_i <- q / w\nq <- PREFIXED('> ', RECOVER(_i))\n" +
				"w <- n NEWLINE (INDENT (ALIGN _i)+ DEDENT)?\nn <- [a-z]",
			Input: "a\n  > b # x\n  >\n  >   c\n  > 1\n  >> d\ne", Tree: "f(w(n'a' q(w(n'b' w(n'c')) ERROR'1\n' q(w(n'd')))) w(n'e'))",
		},
		{
			Name: "recovery around a prefixed block", Grammar: "f <- (ALIGN RECOVER(q))*\nq <- PREFIXED('> ', [a-z] NEWLINE)",
			Input: "> a\n> 1\n> b\n\n> c", Tree: "f(ERROR'> a\n> 1\n> b\n\n' q'> c')",
		},
		{Name: "a hidden start rule", Grammar: "_s <- a\na <- 'a'", Input: "a", Tree: "_s(a'a')"},
		{Name: "# in a literal", Grammar: "\uFEFF# c\r\ns <- '#' [#] # c\r\n", Input: "##", Tree: "s'##'"},
		{Name: "nodes inside white space", Grammar: "s <- _ 'a'\n_ <- (' ' / note)*\nnote <- '!'", Input: " ! a", Tree: "s(note'!')"},
		{Name: "an empty option makes its node", Grammar: "s <- a?\na <- ''", Input: "", Tree: "s(a'')"},
		{Name: "a probe fails with its own water", Grammar: "b <- '{' (~b~+ / ~''~) '}'", Input: "{ {} {}", Tree: "b(b'{}')"},
		{
			Name: "recovery", Grammar: "s <- (RECOVER(set) '\\n')*\nset <- [a-z] '=' [0-9]", Input: "a=1\nb=\n=3\nd=4\n",
			Tree: "s(set'a=1' ERROR'b=' ERROR'=3' set'd=4')",
		},
		{
			Name:    "recovery in a block",
			Grammar: "f <- (ALIGN RECOVER(i))* NEWLINE?\ni <- [a-z] NEWLINE (INDENT (ALIGN RECOVER(i))+ DEDENT)?",
			Input:   "1\n  a\n2\nb\n  3\n    c\n  d\n", Tree: "f(ERROR'1\n  a\n' ERROR'2\n' i(ERROR'3\n    c\n' i'd\n'))",
		},
	} {
		g, err := compile(test.Grammar)
		require.NoError(t, err, test.Name)
		got, _ := outline(t, g, test.Input)
		assert.Equal(t, test.Tree, got, test.Name)
	}
}

func TestAddedNonterminalsHideNewerBuiltIns(t *testing.T) {
	for source, option := range map[string]notation.Option{
		"s <- PREFIXED('a')":     notation.WithNonterminal("PREFIXED", c.Lit(">")),
		"s <- PREFIXED('>') 'a'": notation.WithCombinator("PREFIXED", 1, func(args ...peg.Parser[struct{}]) peg.Matcher { return args[0] }),
	} {
		rules, err := notation.Parse("", source, option)
		require.NoError(t, err)
		assert.NoError(t, peg.MustCompile(rules.Start()).Recognize(">a"))
	}
}

func TestLoadingIsLinear(t *testing.T) {
	for name, rule := range map[string]string{
		"one undefined rule":   "rule%[1]d <- 'a' Space%.0[2]s\n",
		"many undefined rules": "rule%[1]d <- 'a' other%[2]s\n",
		"one name":             "rule <- 'a%d%s'\n",
		"a chain of rules":     "_rule%d <- _rule%s / [a-z]\n",
	} {
		allocations := func(rules int) float64 {
			var source strings.Builder
			for i := range rules {
				fmt.Fprintf(&source, rule, i, strconv.Itoa(i+1))
			}
			return testing.AllocsPerRun(1, func() {
				_, err := notation.Parse("", source.String())
				require.Error(t, err)
			})
		}
		assert.Less(t, allocations(2400), 6*allocations(600), name)
	}
}

func TestImports(t *testing.T) {
	files := notation.WithFS(fstest.MapFS{
		"main.peg":      {Data: []byte("%import 'lib/expr.peg' as e\nblock <- '{' e.sum e._end '}'")},
		"lib/expr.peg":  {Data: []byte("%import '../main.peg' as outer\nsum <- term ('+' term)*\nterm <- [0-9] / outer.block\n_end <- ';'")},
		"broken.peg":    {Data: []byte("%import 'lib/expr.peg' as e\n%import 'none.peg' as n\n%import 'bad.peg' as b\ns <- e.sun n.x")},
		"bad.peg":       {Data: []byte("x <- y")},
		"ambiguous.peg": {Data: []byte("%import 'main.peg' as m\n%import 'main.peg' as m\ns <- ''")},
	})
	rules, err := notation.Load("main.peg", files)
	require.NoError(t, err)
	got, err := outline(t, peg.MustCompile(rules.Start()), "{1+{2;};}")
	require.NoError(t, err)
	assert.Equal(t, "block(e.sum(e.term'1' e.term(outer.block(e.sum(e.term'2')))))", got)
	assert.Len(t, rules.All(), 1)
	assert.Nil(t, rules.Rule("sum"))

	_, err = notation.Load("broken.peg", files)
	assert.EqualError(t, err, `bad.peg:1:6: undefined rule "y"
broken.peg:2:9: cannot import none.peg: file does not exist
broken.peg:4:6: undefined rule "e.sun"; did you mean "e.sum"?`)
	_, err = notation.Load("ambiguous.peg", files)
	assert.EqualError(t, err, `ambiguous.peg:2:9: another import has the prefix "m"`)
}

func TestLoadFromDisk(t *testing.T) {
	folder := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(folder, "a.peg"), []byte("%import 'b.peg' as b\ns <- b.x"), 0o600))
	require.NoError(t, os.WriteFile(filepath.Join(folder, "b.peg"), []byte("\xff\xfex\x00\x90\x21.\x00"), 0o600))
	rules, err := notation.Load(filepath.Join(folder, "a.peg"))
	require.NoError(t, err)
	got, _ := outline(t, peg.MustCompile(rules.Start()), "é")
	assert.Equal(t, "s(b.x'é')", got)
}

func TestNestingLimit(t *testing.T) {
	nested := func(depth int) string { return "s <- " + strings.Repeat("('a' ", depth) + strings.Repeat(")?", depth) }
	g, err := compile(nested(900))
	require.NoError(t, err)
	assert.NoError(t, g.Recognize(strings.Repeat("a", 900)))
	_, err = compile(nested(100_000))
	assert.ErrorContains(t, err, "nested too deeply: the limit is 1000 brackets")
}

func FuzzNotation(f *testing.F) {
	for _, test := range readCases(f) {
		f.Add(test.Grammar, test.Input)
	}
	f.Fuzz(func(t *testing.T, source, input string) {
		g, err := compile(source)
		if err != nil {
			_, placed := errors.AsType[*peg.Error](err)
			require.True(t, placed, "%v", err)
			return
		}
		var outcomes []string
		for _, mode := range pegtest.Modes[:2] {
			ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
			// Short input keeps the grammars quick whose time the manual does not bound, and cannot earn the depth limit.
			tree, err := g.Tree(input[:min(len(input), 24)], peg.WithMemo(mode), peg.WithCancel(ctx))
			cancel()
			require.NotErrorIs(t, err, context.DeadlineExceeded)
			require.NotErrorIs(t, err, peg.ErrTooDeep)
			outcomes = append(outcomes, peg.Describe(err))
			if tree != nil {
				outcomes[len(outcomes)-1] += pegtest.Outline(tree)
			}
		}
		require.Equal(t, outcomes[0], outcomes[1])
	})
}

func ExampleParse() {
	rules, err := notation.Parse("sum.peg", `
		sum    <- sum '+' number / number
		number <- [0-9]+`)
	if err != nil {
		fmt.Println(peg.Describe(err))
		return
	}
	tree, _ := peg.MustCompile(rules.Start()).Tree("1+20")
	_ = tree.WriteOutline(os.Stdout)
	// Output:
	// sum
	//   sum
	//     number "1"
	//   number "20"
}

func ExampleWithCombinator() {
	rules, _ := notation.Parse("row.peg", `row <- LIST(cell, ',')  cell <- STRING`,
		notation.WithNonterminal("STRING", c.Quoted('"')),
		notation.WithCombinator("LIST", 2, func(args ...peg.Parser[struct{}]) peg.Matcher {
			return c.SepBy(args[0], args[1])
		}))
	tree, _ := peg.MustCompile(rules.Start()).Tree(`"a,b","c"`)
	for cell := range tree.Rules() {
		fmt.Println(cell.Text)
	}
	// Output:
	// "a,b"
	// "c"
}
