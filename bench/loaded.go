package main

import (
	"fmt"
	"os"
	"strings"

	"github.com/vektah/gqlparser/v2/ast"
	"github.com/vektah/gqlparser/v2/parser"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/notation"
)

func init() { suites["loaded"] = loadedGrammars }

// loadedGrammars measures .peg files that are loaded at run time. The suites starlark and graphql
// check that these grammars agree with their peers.
func loadedGrammars() error {
	if *starlarkDir == "" || *graphqlFile == "" {
		fmt.Println("skipped: give -starlark and -graphql")
		return nil
	}
	files, _, err := starlarkFiles()
	if err != nil {
		return err
	}
	var texts []string
	for _, file := range files {
		texts = append(texts, file.text)
	}
	err = besideLoaded("starlark", texts, contender{name: "go.starlark.net/syntax", run: func() error {
		for _, file := range files {
			if _, err := starlarkOptions.Parse(file.path, file.data, 0); err != nil {
				return err
			}
		}
		return nil
	}})
	if err != nil {
		return err
	}
	schema, err := os.ReadFile(*graphqlFile)
	if err != nil {
		return err
	}
	source := &ast.Source{Input: string(schema)}
	return besideLoaded("graphql", []string{source.Input}, contender{name: "vektah/gqlparser", run: func() error {
		_, err := parser.ParseSchema(source)
		return err
	}})
}

func besideLoaded(language string, texts []string, peer contender) error {
	rules, err := notation.Load("../examples/" + language + "/" + language + ".peg")
	if err != nil {
		return err
	}
	data, err := peg.Compile(notation.Data(rules.Start()))
	if err != nil {
		return err
	}
	ratios, err := compare(language, len(strings.Join(texts, "")), peer,
		readingAll("notation.Data", texts, data.Parse), readingAll("Grammar.Tree", texts, data.Tree))
	if err == nil {
		fmt.Printf("times as fast as %s: notation.Data %.2f, Grammar.Tree %.2f\n", peer.name, 1/ratios[1], 1/ratios[2])
	}
	return err
}
