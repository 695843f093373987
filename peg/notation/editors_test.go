package notation_test

import (
	"fmt"
	"os"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
	"github.com/atoll-peg/atoll/peg/notation"
)

func TestMistakesInDirectivesForEditors(t *testing.T) {
	for grammar, want := range map[string]string{
		"%highlight s 'functon' s <- ''":                       `1:14: unknown type of token "functon"; did you mean "function"?`,
		"%highlight s '' s <- ''":                              `1:14: unknown type of token ""; there are class, comment,`,
		"%highlight namr 'type' name <- ''":                    `1:12: undefined rule "namr"; did you mean "name"?`,
		"%highlight TEXT 'string' s <- TEXT":                   "1:12: TEXT is not a rule; write one such as thing <- TEXT, and name that",
		"%highlight s 'type' %highlight s 'class' s <- ''":     `1:32: rule "s" is already highlighted as "type"`,
		"%import 'lib.peg' as lib %outline lib.no s <- lib.id": `1:35: undefined rule "lib.no"`,
	} {
		_, err := notation.Parse("g.peg", grammar, notation.WithFS(fstest.MapFS{"lib.peg": {Data: []byte("id <- [a-z]+")}}))
		assert.ErrorContains(t, err, "g.peg:"+want, grammar)
	}
}

func TestTheImporterHasTheLastWordOnColours(t *testing.T) {
	lib := "%outline id %highlight id 'variable' %highlight n 'number' id <- [a-z]+ n <- [0-9]+"
	rules, err := notation.Parse("g.peg", "%import 'lib.peg' as lib %highlight lib.id 'function' s <- lib.id lib.n",
		notation.WithFS(fstest.MapFS{"lib.peg": {Data: []byte(lib)}}))
	require.NoError(t, err)
	got := map[string]string{}
	for _, rule := range pegmodel.RuleOf(graph.Of(rules.Start())).File.Grammar.Rules {
		got[rule.Name] = fmt.Sprint(rule.Outlined, " ", rule.Highlight)
	}
	assert.Equal(t, map[string]string{"s": "false ", "lib.id": "true function", "lib.n": "false number"}, got)
}

func ExampleWithReadFile() {
	unsaved := map[string]string{"list.peg": "%import 'word.peg' as w  list <- w.word ++ ','", "word.peg": "word <- [a-z]+"}
	rules, _ := notation.Load("list.peg", notation.WithReadFile(func(name string) ([]byte, error) {
		fmt.Println("reading", name)
		if text, open := unsaved[name]; open {
			return []byte(text), nil
		}
		return os.ReadFile(name)
	}))
	fmt.Println(peg.MustCompile(rules.Start()).Recognize("a,b"))
	// Output:
	// reading list.peg
	// reading word.peg
	// <nil>
}
