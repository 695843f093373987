// Command timed is built once with each of two versions of Atoll. For each line that it reads, it does
// the work that the line names on the files of a folder, and prints how long that takes.
package main

import (
	"bufio"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"github.com/atoll-peg/atoll/examples/java"
	"github.com/atoll-peg/atoll/examples/json"
	"github.com/atoll-peg/atoll/examples/python"
	"github.com/atoll-peg/atoll/peg"
)

func withoutValue[T any](parse func(string, ...peg.Option) (T, error)) func(string, ...peg.Option) error {
	return func(text string, _ ...peg.Option) error {
		_, err := parse(text)
		return err
	}
}

var works = map[string]func(string, ...peg.Option) error{
	"json":         withoutValue(json.Grammar.Parse),
	"json-valid":   json.Grammar.Recognize,
	"python":       withoutValue(python.Parse),
	"java-outline": withoutValue(java.Grammar.Parse),
	"java-islands": withoutValue(java.Islands.Parse),
	"java-tree":    withoutValue(java.Grammar.Tree),
}

func main() {
	folders := map[string][]string{}
	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		name, folder, _ := strings.Cut(lines.Text(), " ")
		if folders[folder] == nil {
			folders[folder] = read(folder)
		}
		runtime.GC()
		start, runs := time.Now(), 0
		for ; time.Since(start) < 100*time.Millisecond; runs++ {
			for _, text := range folders[folder] {
				if err := works[name](text); err != nil {
					log.Fatal(err)
				}
			}
		}
		fmt.Println(time.Since(start) / time.Duration(runs))
	}
}

func read(folder string) (texts []string) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		log.Fatal(err)
	}
	for _, entry := range entries {
		data, err := os.ReadFile(filepath.Join(folder, entry.Name()))
		if err != nil {
			log.Fatal(err)
		}
		texts = append(texts, string(data))
	}
	return texts
}
