package edit_test

import (
	"testing"

	"github.com/atoll-peg/atoll/examples/calculator"
	"github.com/atoll-peg/atoll/examples/config"
	"github.com/atoll-peg/atoll/examples/csharp"
	"github.com/atoll-peg/atoll/examples/graphql"
	"github.com/atoll-peg/atoll/examples/java"
	"github.com/atoll-peg/atoll/examples/json"
	"github.com/atoll-peg/atoll/examples/pipeline"
	"github.com/atoll-peg/atoll/examples/python"
	"github.com/atoll-peg/atoll/examples/python/ast"
	"github.com/atoll-peg/atoll/examples/starlark"
	"github.com/atoll-peg/atoll/examples/tasks"
	"github.com/atoll-peg/atoll/examples/typedef"
	"github.com/atoll-peg/atoll/examples/yaml"
	"github.com/atoll-peg/atoll/peg"
)

func compiled[T any](grammar *peg.Grammar[T]) language {
	return languageOf(func() *peg.Grammar[T] { return grammar })
}

var (
	inJSON     = compiled(json.Grammar)
	inJava     = compiled(java.Grammar)
	inIslands  = compiled(java.Islands)
	inTasks    = compiled(tasks.Grammar)
	inTypedef  = compiled(typedef.Grammar)
	inSums     = compiled(calculator.Grammar)
	inCSharp   = compiled(csharp.Grammar)
	inConfig   = compiled(config.Grammar)
	inPython   = languageOf(func() *peg.Grammar[*ast.Module] { return peg.MustCompile(python.Module) })
	inStarlark = languageOf(starlark.Grammar_)
	inGraphQL  = languageOf(graphql.Grammar_)
	inPipeline = languageOf(pipeline.Grammar_)
	inYAML     = languageOf(yaml.Grammar_)
)

func TestJSON(t *testing.T) {
	const input = "{\n    \"a\": [1, 2],\n    \"b\": {}\n}\n"
	inJSON.gives(t, input, "{\n    \"a\": [2, 3],\n    \"b\": {\"c\": null, \"d\": 4},\n    \"e\": [\n      5\n    ]\n}\n",
		drop("value 1"), after("value 2", "3"), add("value {}", `"c": null`), add("value {}", `"d": 4`), after("value {}", "\"e\": [\n  5\n]"))
	inJSON.gives(t, input, "{\n    \"a\": [1, 2]\n}\n", drop("value {}"))
	inJSON.gives(t, input, "[]\n", put("value", "[]"))
	inJSON.gives(t, "[ ]", "[ 1 ]", add("value", "1"))
	inJSON.gives(t, `{"a":[1],"b":2}`, `{"a":[1,3],"b":2}`, after("value 1", "3"))
	inJSON.gives(t, `{"a": 1}`, `! 1:7: '2, "admin": true' would be several nodes, in place of one value`, put("value 1", `2, "admin": true`))
}

func TestPython(t *testing.T) {
	inPython.gives(t, "def f(a):\n    g(a, k=1); h()  # both\n    return r, b\n", "def f(a):\n    g(a, z); h()  # both\n    s = '''x\ny'''\n    return b\n",
		drop("expression 1"), after("expression a", "z"), before("simple_statement return", "s = '''x\ny'''"), drop("expression r"))
	inPython.gives(t, "if a:\n  b; c  # both\n  d\n", "if a:\n  d\n", drop("simple_statement b"), drop("simple_statement c"))
	inPython.gives(t, "x = []\ny = f()\n", "x = [1, 2]\ny = f(3)\n", add("expression []", "1"), add("expression []", "2"), add("expression f", "3"))
	inPython.gives(t, "# about f\n@a\n@b\ndef f(): pass\n", "# about f\n@b\ndef f(): pass\n", drop("expression a"))
	inPython.gives(t, "x = a\n", `! 1:5: "p, q" would be several nodes, in place of one expression`, put("expression a", "p, q"))
}

func TestJava(t *testing.T) {
	inJava.gives(t, "class A {\n\t/** Does f. */\n\tvoid f() {\n\t\tint x = 1;\n\t\tg(x);\n\t}\n\n\tvoid g() {\n\t}\n}\n",
		"class A {\n\t/** Does f. */\n\tvoid f() {\n\t\tg(x);\n\t\tString s = \"\"\"\n  a\"\"\";\n\t}\n\n\tvoid g() {\n\t\treturn;\n\t}\n\n\tint y;\n}\n",
		drop("statement.variables"), after("statement.expression g(x);", "String s = \"\"\"\n  a\"\"\";"), add("class.member void g", "return;"), after("class.member void g", "int y;"))
}

func TestStarlark(t *testing.T) {
	const rule = "go_library(\n    name = \"a\",\n    deps = [\"//b\"],\n)\n"
	inStarlark.gives(t, rule, "go_library(\n    name = \"a\",\n    deps = [\"//a\", \"//b\"],\n    srcs = [],\n)\nx = 1\n",
		before(`string "//b"`, `"//a"`), add("call", "srcs = []"), after("evaluation", "x = 1"))
	inStarlark.gives(t, "x = []", "x = [a, b]", add("list", "a"), add("list", "b"))
	inStarlark.gives(t, "x = [a, b]", "x = [b]", drop("identifier a"))
	inStarlark.gives(t, "x = (a, b)", `! 1:5: "(a, b)" would no longer be one tuple`, drop("identifier b"))
	inStarlark.gives(t, "f(a)", `! 1:3: "k = v" would be several nodes, in place of one identifier`, put("identifier a", "k = v"))
}

func TestGraphQL(t *testing.T) {
	inGraphQL.gives(t, "type A implements B {\n  # of f\n  f(a: Int, b: Int): Int\n  g(c: Int): Int # of g\n}\n",
		"type A @old {\n  # of f\n  f(a: Int, d: ID): Int\n  g: Int # of g\n}\n",
		drop("interfaces"), drop("input_value b"), after("input_value a", "d: ID"), drop("input_value c"), add("directives", "@old"))
	inGraphQL.gives(t, "enum E { A, B }", "enum E { A }", drop("enum_member B"))
}

func TestYAML(t *testing.T) {
	const input = "steps:\n  # first\n  - uses: a  # pinned\n    with: {v: 1}\n  - run: |\n      make\nenv:\n"
	inYAML.gives(t, input, "steps:\n  # first\n  - name: n\n    with: {v: 1, w: 2}\n  - run: |\n      make\n  - run: |\n      one\n\n      two\nenv: {}\n",
		drop("pair uses"), before("pair with", "name: n"), add("pair with", "w: 2"), add("pair steps", "- run: |\n    one\n\n    two"), put("empty", " {}"))
	inYAML.gives(t, "- a: 1\n", "- a: 1\n  b:\n    - 2\n", after("pair", "b:\n  - 2"))
	inYAML.gives(t, "a: [x]\nb: []\n", "a: [x, y]\nb: [z, w]\n", after("plain x", "y"), add("pair b", "z"), add("pair b", "w"))
	inYAML.gives(t, "a: x\n", `! 1:4: "# y" in "x # y" would be read as a comment`, put("plain x", "x # y"))
	inYAML.gives(t, "a: x\n", `! 1:4: "b: y" would be outside the pair`, put("plain x", "x\nb: y"))
}
