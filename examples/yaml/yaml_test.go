package yaml_test

import (
	"flag"
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/examples/yaml"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/gen"
	"github.com/atoll-peg/atoll/peg/grammartest"
	"github.com/atoll-peg/atoll/peg/lint"
	"github.com/atoll-peg/atoll/peg/notation"
)

func Example() {
	file, _ := yaml.Read("shop.yaml", []byte("name: tea\nnote: >\n  Keep it\n  dry.\n"))
	if mapping, ok := file.Documents[0].Root.(*yaml.Mapping); ok {
		for _, pair := range mapping.Pairs {
			if scalar, ok := pair.Value.(yaml.Scalar); ok {
				fmt.Printf("%q\n", scalar.Value())
			}
		}
	}
	// Output:
	// "tea"
	// "Keep it dry.\n"
}

var update = flag.Bool("update", false, "write the results into the cases")

func TestGrammar(t *testing.T) {
	grammartest.Run(t, "yaml.peg", "testdata", grammartest.WithUpdate(*update), grammartest.WithCoverage())
}

func TestGrammarIsSoundAndGenerated(t *testing.T) {
	rules, err := notation.Load("yaml.peg")
	require.NoError(t, err)
	want, err := gen.Options{Package: "yaml", Inspect: true}.Source(rules.Start())
	require.NoError(t, err)
	got, err := os.ReadFile("yaml.go")
	require.NoError(t, err)
	assert.Equal(t, string(want), strings.ReplaceAll(string(got), "\r\n", "\n"), "run go generate")
	assert.NoError(t, lint.Check(rules.Start(), rules.All()...))
}

// meaning writes each document in one line, with braces and brackets for collections, and quotes around each scalar that is not plain.
func meaning(documents []*yaml.Document) string {
	var lines []string
	for _, document := range documents {
		lines = append(lines, meaningOf(document.Root, document.Handles()))
	}
	return strings.Join(lines, "\n")
}

func meaningOf(node yaml.BlockNode, handles yaml.Handles) string {
	var parts []string
	switch n := node.(type) {
	case *yaml.Annotated:
		if n.Anchor != nil {
			parts = append(parts, "&"+n.Anchor.Name)
		}
		if n.Tag != nil {
			parts = append(parts, "<"+handles.Resolve(n.Tag)+">")
		}
		return strings.Join(append(parts, meaningOf(n.Content, handles)), " ")
	case *yaml.Alias:
		return "*" + n.Name
	case *yaml.Mapping:
		return meaningOf(&yaml.FlowMapping{Pairs: n.Pairs}, handles)
	case *yaml.FlowMapping:
		for _, pair := range n.Pairs {
			parts = append(parts, meaningOf(pair.Key, handles)+" => "+meaningOf(pair.Value, handles))
		}
		return "{" + strings.Join(parts, "; ") + "}"
	case *yaml.Sequence:
		for _, item := range n.Items {
			parts = append(parts, meaningOf(item.Value, handles))
		}
		return "[" + strings.Join(parts, "; ") + "]"
	case *yaml.FlowSequence:
		for _, item := range n.Items {
			parts = append(parts, meaningOf(item, handles))
		}
		return "[" + strings.Join(parts, "; ") + "]"
	case *yaml.Plain:
		return strings.ReplaceAll(n.Value(), "\n", `\n`)
	case *yaml.Empty, nil:
		return "~"
	case yaml.Scalar:
		return strconv.Quote(n.Value())
	default:
		panic(fmt.Sprintf("a node of type %T", node))
	}
}

var meanings = map[string][][2]string{
	"block collections": {
		{"a: 1\nb:\n  c: 2\nd:\n", "{a => 1; b => {c => 2}; d => ~}"},
		{"  a: 1\n\n # far left\n  b  :\t2\n", "{a => 1; b => 2}"},
		{"a:\n- 1\n-\n-x: 2\n", "{a => [1; ~]; -x => 2}"},
		{"- - a\n  -   b: 1\n      c: 2\n-\n d\n", "[[a; {b => 1; c => 2}]; d]"},
		{"? a\n? - b\n: c: d\n?\n- e\n:\n- f\n: g\n", "{a => ~; [b] => {c => d}; [e] => [f]; ~ => g}"},
		{"[a, {b: ']'}]: 1\n\"c: d\" : 2\n{\"e\":\"]\"}: 3\n", `{[a; {b => "]"}] => 1; "c: d" => 2; {"e" => "]"} => 3}`},
		{"-\ta\n- \t[b]\n-\n \tc\n", "[a; [b]; c]"},
		{"a:\n  --- b: 1\n  ... c: 2\n", "{a => {--- b => 1; ... c => 2}}"},
	},
	"flow collections": {
		{"[]\n", "[]"},
		{"[a, [b,], {}, ]\n", "[a; [b]; {}]"},
		{"{a, b: , : c, d:e, 'f':g, [h]:i, j:}\n", `{a => ~; b => ~; ~ => c; d:e => ~; "f" => g; [h] => i; j => ~}`},
		{"[a: b, ? c\n d, : e, \"f\":g, ? ]\n", `[{a => b}; {c d => ~}; {~ => e}; {"f" => g}; {~ => ~}]`},
		{"{a\nb\n:\nc, ? d : e}\n", "{a b => c; d => e}"},
		{"k: [ # one\n# two\n\n a\n , b\n ]\n", "{k => [a; b]}"},
	},
	"plain scalars": {
		{"- a:b#c ]{,  d # e\n- -1\n- ?x\n- :y\n", "[a:b#c ]{,  d; -1; ?x; :y]"},
		{"k: a  \n   b\n\n \t\n - \"c\n", `{k => a b\n\n- "c}`},
		{"a\n---b\n%c\n", "a ---b %c"},
		{"é\u0085\u2028\U0001F375: \uFFFD\n", "{é\u0085\u2028\U0001F375 => \uFFFD}"},
	},
	"quoted scalars": {
		{"- ''\n- ' it''s \\ \"'\n- 'a \n  b\n\n  '\n", `[""; " it's \\ \""; "a b\n"]`},
		{`"\0\a\b\t\n\v\f\r\e\ \"\/\\\N\_\L\P` + "\\\t\"\n", `"\x00\a\b\t\n\v\f\r\x1b \"/\\\u0085\u00a0\u2028\u2029\t"`},
		{`"\xe9\u00E9\U000000e9\U0001F375\ud83c\uDF75\U0010FFFF"` + "\n", `"ééé🍵🍵\U0010ffff"`},
		{"\"a \\\n  b\\\n\n c\\t \n \\ d\"\n", `"a b\nc\t  d"`},
		{"'\x7F\u0080\uFEFF\uFFFF'\n", `"\x7f\u0080\ufeff\uffff"`},
	},
	"block scalars": {
		{"a: |\n  x\n   y\n\nb: |-\n  x\n\nc: |+\n  x\n\n# end\n", `{a => "x\n y\n"; b => "x"; c => "x\n\n"}`},
		{"- |\n- >-\n\n- |+\n\n   \n- |+\n", `[""; ""; "\n\n"; ""]`},
		{">\n\n a\n b\n\n c\n  d\n\n \te\n f\n", `"\na b\nc\n d\n\n\te\nf\n"`},
		{"- | # header\n \n  # text\n    \n # comment\n  # comment\n- x\n", `["\n# text\n  \n"; x]`},
		{"- a: |1\n     x\n  b: >-2\n     \n    y\n  c: |2+\n    z\n\n", `[{a => "  x\n"; b => " \ny"; c => "z\n\n"}]`},
		{"a:\n    |1\n  x\n", `{a => " x\n"}`},
		{"--- |\nx\n# y\n--- |1\n x\n...\n", `"x\n# y\n"` + "\n" + `" x\n"`},
		{"a: |\n  x\n\t\n", `{a => "x\n"}`},
	},
	"properties": {
		{"&m\n&k a: &v !t b\n*v : *k\n", "&m {&k a => &v <!t> b; *v => *k}"},
		{"a: !t\n  &s\n- &e\n- !u\n  |\n  x\n", `{a => &s <!t> [&e ~; <!u> "x\n"]}`},
		{"&m\n!t : &n\n  !u b\n", "&m {<!t> ~ => &n <!u> b}"},
		{"[&a, !t\n &b [c], !u : d, &e 'f':g, *a]\n", `[&a ~; &b <!t> [c]; {<!u> ~ => d}; {&e "f" => g}; *a]`},
		{"- &a:é b\n- *a:é\n", "[&a:é b; *a:é]"},
		{"- ! a\n- !!int b\n- !<x:%21,y> c\n- !d%21 e\n", "[<!> a; <tag:yaml.org,2002:int> b; <x:%21,y> c; <!d!> e]"},
	},
	"documents": {
		{"\n", ""},
		{"# only\n...\n... # markers\n", ""},
		{"---\n--- a\n...\nb: 1\n--- c\n", "~\na\n{b => 1}\nc"},
		{"a: 1\n--- # b: 2\n- c\n...\n", "{a => 1}\n[c]"},
		{"%YAML 1.1 # old\n%YAMLX y z\n%TAG ! x:\n%TAG !! !y-\n%TAG !e! z:%41\n--- [!a , !!b , !e!c , ! ]\n--- !a\n", "[<x:a> ~; <!y-b> ~; <z:Ac> ~; <!> ~]\n<!a> ~"},
		{"%YAML 1.2\n---\n...\n%YAML 1.3\n---\n", "~\n~"},
		{"\uFEFFa: 1\nb:\n\uFEFF# next\n--- |\nc\n\uFEFF--- d\n", "{a => 1; b => ~}\n\"c\\n\"\nd"},
		{"a\n...\n\uFEFF# b\nc: 1\nd: 2\n", "a\n{c => 1; d => 2}"},
		{"a\n...\n\uFEFFb:\n c: 1\nd: 2\n...\n\uFEFF - e\n - f\n", "a\n{b => {c => 1}; d => 2}\n[e; f]"},
	},
}

// Each input is read with every kind of line end, by the generated parser and by the loaded grammar.
func TestMeanings(t *testing.T) {
	for topic, cases := range meanings {
		t.Run(topic, func(t *testing.T) {
			for _, c := range cases {
				for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
					assertMeans(t, strings.ReplaceAll(c[0], "\n", lineEnd), c[1])
				}
			}
		})
	}
}

func assertMeans(t *testing.T, input, want string) {
	t.Helper()
	stream, err := yaml.Parse(input)
	if !assert.NoError(t, err, "%q", input) {
		return
	}
	assert.Equal(t, want, meaning(stream.Documents), "%q", input)
	loaded, err := yaml.Grammar_().Parse(input)
	assert.NoError(t, err, "%q", input)
	assert.Equal(t, stream, loaded, "%q", input)

	// Tools pass over trivia, so none may hold content.
	tree, err := yaml.Grammar_().Tree(input)
	require.NoError(t, err, "%q", input)
	for node := range tree.All() {
		if node.Kind == peg.TriviaNode {
			assert.Regexp(t, `^(\s|#[^\r\n]*)*$`, node.Text, "%q", input)
		}
	}
}

func TestCommentsAreInTheTree(t *testing.T) {
	tree, err := yaml.Grammar_().Tree("# 1\na: b#c # 2\nd: | # 3\n  # text\n# 4\ne: [ # 5\n '# text' # 6\n ]\n... # 7")
	require.NoError(t, err)
	var comments []string
	for node := range tree.All() {
		if node.Name == "comment" && node.Kind != peg.LabelNode {
			comments = append(comments, node.Text)
		}
	}
	assert.Equal(t, []string{"# 1", "# 2", "# 3", "# 4", "# 5", "# 6", "# 7"}, comments)
}

func TestSpansEndWithTheContent(t *testing.T) {
	const input = "a: &x\n  - b  # c\n  - [ d ]\n\ne: |\n  f\n# g\nh:\n"
	stream, err := yaml.Parse(input)
	require.NoError(t, err)
	var texts []string
	yaml.Inspect(stream.Documents[0].Root, func(node yaml.Node) bool {
		if node != nil {
			texts = append(texts, input[yaml.SpanOf(node).Start:yaml.SpanOf(node).End])
		}
		return true
	})
	const list = "- b  # c\n  - [ d ]"
	assert.Equal(t, []string{
		strings.TrimSpace(input), "a: &x\n  " + list, "a", "&x\n  " + list, "&x", list, "- b", "b", "- [ d ]", "[ d ]", "d",
		"e: |\n  f", "e", "|\n  f", "h:", "h", "",
	}, texts)
}

func TestNoFinalLineBreak(t *testing.T) {
	for input, want := range map[string]string{
		"": "", " ": "", "#": "", "a": "a", "a:": "{a => ~}", "a: b # c": "{a => b}", "-": "[~]", "?": "{~ => ~}", "---": "~", "a\n...": "a",
		"a:\n  ": "{a => ~}", "&a": "&a ~", "|": `""`, "|+\n  ": `"\n"`, "|\n a": `"a"`, ">+\n a": `"a"`, "|\n a\n ": `"a\n"`, "|\n a\n  ": `"a\n \n"`,
	} {
		assertMeans(t, input, want)
	}
}
