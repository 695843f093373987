package main

import (
	"flag"
	"fmt"
	"os"
	"slices"

	"github.com/vektah/gqlparser/v2/ast"
	"github.com/vektah/gqlparser/v2/parser"

	"github.com/atoll-peg/atoll/examples/graphql"
)

var graphqlFile = flag.String("graphql", "", "a GraphQL schema, such as schema.graphql of the npm package @octokit/graphql-schema")

func init() { suites["graphql"] = graphqlTrees }

func graphqlTrees() error {
	if *graphqlFile == "" {
		fmt.Println("skipped: name a schema with -graphql")
		return nil
	}
	data, err := os.ReadFile(*graphqlFile)
	if err != nil {
		return err
	}
	source := &ast.Source{Input: string(data)}
	ours, err := graphql.Parse(source.Input)
	if err != nil {
		return err
	}
	theirs, err := parser.ParseSchema(source)
	if err != nil {
		return err
	}
	members := ourMembers(ours)
	if !slices.Equal(members, theirMembers(theirs)) {
		return fmt.Errorf("%s: the parsers differ", *graphqlFile)
	}
	fmt.Printf("the same %d types, fields and arguments\n", len(members))
	_, err = compare("to a tree", len(data),
		contender{name: "atoll gen", run: func() error { _, err := graphql.Parse(source.Input); return err }},
		contender{name: "vektah/gqlparser", run: func() error { _, err := parser.ParseSchema(source); return err }})
	return err
}

// ourMembers lists each type that a schema defines, and after it what it holds, with the type of that.
func ourMembers(schema *graphql.Document) (members []string) {
	addValues := func(values []*graphql.InputValue) {
		for _, value := range values {
			members = append(members, value.Name+": "+spelledType(value.Type))
		}
	}
	addFields := func(name string, fields []*graphql.Field) {
		members = append(members, name)
		for _, field := range fields {
			members = append(members, field.Name+": "+spelledType(field.Type))
			addValues(field.Arguments)
		}
	}
	for _, definition := range schema.Definitions {
		switch d := definition.(type) {
		case *graphql.Scalar:
			members = append(members, d.Name)
		case *graphql.Object:
			addFields(d.Name, d.Fields)
		case *graphql.Interface:
			addFields(d.Name, d.Fields)
		case *graphql.Union:
			members = append(append(members, d.Name), d.Members...)
		case *graphql.Enum:
			members = append(members, d.Name)
			for _, member := range d.Members {
				members = append(members, member.Name)
			}
		case *graphql.Input:
			members = append(members, d.Name)
			addValues(d.Fields)
		}
	}
	return members
}

func spelledType(t *graphql.Type) string {
	if t.Element != nil {
		return "[" + spelledType(t.Element) + "]" + t.Required
	}
	return t.Name + t.Required
}

func theirMembers(schema *ast.SchemaDocument) (members []string) {
	for _, d := range schema.Definitions {
		members = append(append(members, d.Name), d.Types...)
		for _, member := range d.EnumValues {
			members = append(members, member.Name)
		}
		for _, field := range d.Fields {
			members = append(members, field.Name+": "+field.Type.String())
			for _, argument := range field.Arguments {
				members = append(members, argument.Name+": "+argument.Type.String())
			}
		}
	}
	return members
}
