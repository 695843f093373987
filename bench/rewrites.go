package main

import (
	"fmt"
	"strings"

	peer "go.yaml.in/yaml/v4"

	"github.com/atoll-peg/atoll/examples/yaml"
	"github.com/atoll-peg/atoll/peg/edit"
)

func init() { suites["rewrites"] = rewrites }

// rewrites changes a value in each job of a workflow. The peer keeps comments too, but writes all of the file anew.
func rewrites() error {
	const job = "  job%d:\n    # Pinned.\n    runs-on: old  # for now\n    steps:\n      - uses: checkout@v4\n      - run: |\n          make test\n"
	for _, jobs := range []int{100, 10_000} {
		input := "jobs:\n" + numbered(job, jobs)
		changedAll := func(output string, err error) error {
			if count := strings.Count(output, "runs-on: new"); err == nil && count != jobs {
				return fmt.Errorf("got %d changes, want %d", count, jobs)
			}
			return err
		}
		_, err := compare(fmt.Sprint(jobs, " edits"), len(input),
			contender{name: "peg/edit", run: func() error { return changedAll(ourRewrite(input)) }},
			contender{name: "Grammar.Tree alone", run: func() error { _, err := yaml.Grammar_().Tree(input); return err }},
			contender{name: "go.yaml.in/yaml/v4 nodes", run: func() error { return changedAll(theirRewrite(input)) }})
		if err != nil {
			return err
		}
	}
	return nil
}

func ourRewrite(input string) (string, error) {
	editor, err := edit.New(yaml.Grammar_(), input)
	if err != nil {
		return "", err
	}
	for n := range editor.Tree().All() {
		if n.Name == "plain" && n.Text == "old" {
			editor.Replace(n, "new")
		}
	}
	return editor.Apply()
}

func theirRewrite(input string) (string, error) {
	var root peer.Node
	if err := peer.Unmarshal([]byte(input), &root); err != nil {
		return "", err
	}
	for nodes := []*peer.Node{&root}; len(nodes) > 0; nodes = append(nodes[1:], nodes[0].Content...) {
		if nodes[0].Value == "old" {
			nodes[0].Value = "new"
		}
	}
	output, err := peer.Marshal(&root)
	return string(output), err
}
