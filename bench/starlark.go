package main

import (
	"flag"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"go.starlark.net/syntax"

	"github.com/atoll-peg/atoll/examples/starlark"
)

var starlarkDir = flag.String("starlark", "", "a folder with .bzl and BUILD.bazel files, such as that of rules_go")

func init() { suites["starlark"] = starlarkTrees }

// damagesPerFile is how many copies of each file get each kind of damage.
const damagesPerFile = 20

type starlarkFile struct {
	path, text string
	data       []byte
}

func starlarkTrees() error {
	if *starlarkDir == "" {
		fmt.Println("skipped: name a folder with -starlark")
		return nil
	}
	files, size, err := starlarkFiles()
	if err != nil {
		return err
	}
	statements := 0
	for _, file := range files {
		ours, theirs, disagreement := readStarlark(file.text)
		if disagreement != "" || !slices.Equal(ours, theirs) {
			return fmt.Errorf("%s: the parsers differ: %s\n%v\n%v", file.path, disagreement, ours, theirs)
		}
		statements += len(ours)
	}
	fmt.Printf("%d files: the same verdicts, and the same %d statements in the same places\n", len(files), statements)
	compareDamaged("a line shifted", files, shiftLine)
	compareDamaged("a token deleted", files, deleteToken)

	each := func(parse func(starlarkFile)) func() error {
		return func() error {
			for _, file := range files {
				parse(file)
			}
			return nil
		}
	}
	_, err = compare("to a tree", size,
		contender{name: "atoll gen", run: each(func(f starlarkFile) { _, _ = starlark.Parse(f.text) })},
		contender{name: "go.starlark.net/syntax", run: each(func(f starlarkFile) { _, _ = starlarkOptions.Parse(f.path, f.data, 0) })})
	return err
}

var starlarkOptions = &syntax.FileOptions{}

func starlarkFiles() (files []starlarkFile, size int, err error) {
	err = filepath.WalkDir(*starlarkDir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || filepath.Ext(path) != ".bzl" && entry.Name() != "BUILD.bazel" {
			return err
		}
		data, err := os.ReadFile(path)
		files, size = append(files, starlarkFile{path, string(data), data}), size+len(data)
		return err
	})
	if err == nil && len(files) == 0 {
		err = fmt.Errorf("%s has no Starlark files", *starlarkDir)
	}
	return files, size, err
}

// readStarlark returns the statements that each parser finds, or how their verdicts differ.
func readStarlark(text string) (ours, theirs []placedStatement, disagreement string) {
	file, ourErr := starlark.Parse(text)
	peer, theirErr := starlarkOptions.Parse("", text, 0)
	switch {
	case (ourErr == nil) != (theirErr == nil):
		return nil, nil, fmt.Sprintf("atoll says %v, and the peer %v", ourErr, theirErr)
	case ourErr != nil:
		return nil, nil, ""
	default:
		return ourStatements(text, file), theirStatements(nil, peer.Stmts, 0), ""
	}
}

func compareDamaged(kind string, files []starlarkFile, damage func(string, *rand.Rand) string) {
	random := rand.New(rand.NewPCG(1, 2))
	total, same, accepted := 0, 0, 0
	for _, file := range files {
		for range damagesPerFile {
			text := damage(file.text, random)
			if text == file.text {
				continue
			}
			ours, theirs, disagreement := readStarlark(text)
			total++
			if disagreement != "" || !slices.Equal(ours, theirs) {
				fmt.Printf("  %s: %s\n", file.path, disagreement)
			} else if same++; len(ours) > 0 {
				accepted++
			}
		}
	}
	fmt.Printf("with %s: the same verdict and statements on %d of %d copies (%.2f%%), of which %d are still valid\n",
		kind, same, total, 100*float64(same)/float64(total), accepted)
}

// shiftLine moves a line that is no comment by 1 to 4 columns, either way.
func shiftLine(text string, random *rand.Rand) string {
	lines := strings.SplitAfter(text, "\n")
	var candidates []int
	for i, line := range lines {
		if content := strings.TrimSpace(line); content != "" && content[0] != '#' {
			candidates = append(candidates, i)
		}
	}
	if len(candidates) == 0 {
		return text
	}
	i, blanks := candidates[random.IntN(len(candidates))], strings.Repeat(" ", 1+random.IntN(4))
	if shorter, indented := strings.CutPrefix(lines[i], blanks); indented && random.IntN(2) == 0 {
		lines[i] = shorter
	} else {
		lines[i] = blanks + lines[i]
	}
	return strings.Join(lines, "")
}

var starlarkToken = regexp.MustCompile(`#.*|(?s:""".*?""")|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|\w+|\*\*|//|[-+*/%&|^<>=!]=|\S`)

func deleteToken(text string, random *rand.Rand) string {
	tokens := slices.DeleteFunc(starlarkToken.FindAllStringIndex(text, -1), func(at []int) bool { return text[at[0]] == '#' })
	if len(tokens) == 0 {
		return text
	}
	at := tokens[random.IntN(len(tokens))]
	return text[:at[0]] + text[at[1]:]
}
