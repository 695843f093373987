package graphql_test

import (
	"flag"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/examples/graphql"
	"github.com/atoll-peg/atoll/peg/grammartest"
	"github.com/atoll-peg/atoll/peg/lint"
	"github.com/atoll-peg/atoll/peg/notation"
	"github.com/atoll-peg/atoll/testdata/pegtest/generated"
)

func Example() {
	schema, _ := graphql.Parse(`type Query { "All of them" books(first: Int = 10): [Book!]! }`)
	if query, ok := schema.Definitions[0].(*graphql.Object); ok {
		books := query.Fields[0]
		fmt.Println(books.Name, books.Description, books.Arguments[0].Name, books.Type.Element.Name)
	}
	// Output: books "All of them" first Book
}

var update = flag.Bool("update", false, "write the results into the cases")

func TestGrammar(t *testing.T) {
	grammartest.Run(t, "graphql.peg", "testdata", grammartest.WithUpdate(*update), grammartest.WithCoverage())
}

func TestGeneratedFileIsCurrent(t *testing.T) { generated.IsCurrent(t, "graphql") }

var valid = []string{
	"schema @a { query: Q, mutation: M }", "\uFEFFscalar Date # a day", `"""a "b" \""" c""" scalar S @spec(url: "\u00e9\n")`,
	"type A", "type type implements & B & C @d { type(on: [Int!] = [1, -2.5e3]): type! @e(f: {g: null}) }",
	"interface A implements B { c: D }", "union U = | A | B", `enum E { "first" A @b C }`, `input I { a: B = "" }`,
	"directive @d(a: B) repeatable on | FIELD | QUERY", "extend schema @a", "extend schema { query: Q }",
	"extend type A implements B", "extend union U = C", "extend scalar S @a",
}

var invalid = []string{
	"", "type A {}", "type A { b }", "type A { b(): C }", "type A { b: C!! }", "typeA", "schema", "union U =", "enum E { true }",
	"directive @d", "extend type A", `extend "a" type A @b`, `"a" extend type A @b`, "scalar S @a(b: 01)", "scalar S @a(b: 1x)",
	"scalar S @a(b: $c)", `"\x" scalar S`, `"""a" scalar S`, "{ a }",
}

func TestVerdicts(t *testing.T) {
	rules, err := notation.Load("graphql.peg")
	require.NoError(t, err)
	require.NoError(t, lint.Check(rules.Start(), rules.All()...))
	for _, input := range valid {
		_, err := graphql.Parse(input)
		assert.NoError(t, err, input)
	}
	for _, input := range invalid {
		_, err := graphql.Parse(input)
		assert.Error(t, err, input)
	}
}
