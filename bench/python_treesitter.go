//go:build cgo

package main

import (
	"fmt"

	sitter "github.com/tree-sitter/go-tree-sitter"
	sitterpython "github.com/tree-sitter/tree-sitter-python/bindings/go"
)

func init() { treeSitter = treeSitterOn }

// treeSitterOn builds concrete trees in C's memory, so its bytes and allocations do not show.
func treeSitterOn(files []pythonFile) (contender, error) {
	parser := sitter.NewParser()
	if err := parser.SetLanguage(sitter.NewLanguage(sitterpython.Language())); err != nil {
		return contender{}, err
	}
	parseAll := func() (damaged int) {
		for _, file := range files {
			tree := parser.Parse(file.data, nil)
			if tree.RootNode().HasError() {
				damaged++
			}
			tree.Close()
		}
		return damaged
	}
	if damaged := parseAll(); damaged > 0 {
		fmt.Printf("tree-sitter finds errors in %d of the files\n", damaged)
	}
	return contender{name: "tree-sitter", run: func() error { parseAll(); return nil }}, nil
}
