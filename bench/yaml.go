package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	peer "go.yaml.in/yaml/v4"

	"github.com/atoll-peg/atoll/examples/yaml"
)

var yamlDir = flag.String("yaml", "", "a folder with .yaml and .yml files, such as Go's module cache")

func init() { suites["yaml"] = yamlTrees }

type yamlFile struct {
	path string
	data []byte
}

func yamlTrees() error {
	if *yamlDir == "" {
		fmt.Println("skipped: name a folder with -yaml")
		return nil
	}
	files, err := yamlFiles()
	if err != nil {
		return err
	}
	files, err = agreedYAML(files)
	if err != nil {
		return err
	}
	size := 0
	for _, file := range files {
		size += len(file.data)
	}
	each := func(read func(yamlFile) error) func() error {
		return func() error {
			for _, file := range files {
				if err := read(file); err != nil {
					return err
				}
			}
			return nil
		}
	}
	// A yaml.Node holds what its scalar and its tag mean, so the first row works that out too.
	_, err = compare("from bytes to a tree", size,
		contender{name: "atoll gen, with every value", run: each(func(f yamlFile) error { return visitOurYAML(f, func(yamlNode) {}) })},
		contender{name: "atoll gen", run: each(func(f yamlFile) error { _, err := yaml.Read(f.path, f.data); return err })},
		contender{name: "go.yaml.in/yaml/v4", run: each(func(f yamlFile) error { _, err := theirYAML(f); return err })})
	return err
}

// yamlFiles leaves out copies, of which a module cache has many.
func yamlFiles() (files []yamlFile, err error) {
	seen := map[string]bool{}
	err = filepath.WalkDir(*yamlDir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.Type().IsRegular() || filepath.Ext(path) != ".yaml" && filepath.Ext(path) != ".yml" {
			return err
		}
		data, err := os.ReadFile(path)
		if !seen[string(data)] {
			files, seen[string(data)] = append(files, yamlFile{path, data}), true
		}
		return err
	})
	return files, err
}

// agreedYAML returns the files that both parsers accept, and fails if their trees differ.
// The peer follows YAML 1.1 in places, so a file that only one of them accepts is just listed, as is one with an anchor like &a:.
func agreedYAML(files []yamlFile) (agreed []yamlFile, _ error) {
	nodes, refused := 0, 0
	for _, file := range files {
		var ours, theirs []yamlNode
		ourErr := visitOurYAML(file, func(n yamlNode) { ours = append(ours, n) })
		documents, theirErr := theirYAML(file)
		switch {
		case ourErr != nil && theirErr != nil:
			refused++
		case ourErr != nil:
			fmt.Printf("only the peer accepts %v\n", ourErr)
		case theirErr != nil:
			fmt.Printf("only atoll accepts %s: %v\n", file.path, theirErr)
		case slices.ContainsFunc(ours, func(n yamlNode) bool { return strings.HasSuffix(n.anchor, ":") }):
			fmt.Printf("the peer ends an anchor before its colon in %s\n", file.path)
		default:
			for _, document := range documents {
				theirs = appendTheirYAML(theirs, document)
			}
			if err := sameYAML(ours, theirs); err != nil {
				return nil, fmt.Errorf("%s: %w", file.path, err)
			}
			agreed, nodes = append(agreed, file), nodes+len(ours)
		}
	}
	if len(agreed) == 0 {
		return nil, fmt.Errorf("%s has no YAML that both parsers accept", *yamlDir)
	}
	fmt.Printf("%d different files: both refuse %d, and both read %d as the same %d nodes\n", len(files), refused, len(agreed), nodes)
	return agreed, nil
}

func theirYAML(file yamlFile) (documents []*peer.Node, _ error) {
	for decoder := peer.NewDecoder(bytes.NewReader(file.data)); ; {
		document := new(peer.Node)
		if err := decoder.Decode(document); errors.Is(err, io.EOF) {
			return documents, nil
		} else if err != nil {
			return nil, err
		}
		documents = append(documents, document)
	}
}
