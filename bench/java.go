package main

import (
	"archive/zip"
	"flag"
	"fmt"
	"io/fs"
	"reflect"
	"strings"

	"github.com/atoll-peg/atoll/examples/java"
	"github.com/atoll-peg/atoll/peg"
)

var (
	jdkSources = flag.String("jdk", "", "the JDK's src.zip, for the java and components suites")
	jdkModule  = flag.String("module", "java.base", "the module of the JDK to read")
)

func init() { suites["java"] = javaSuite }

// javaCorpus is the source files of one module.
type javaCorpus struct {
	names, texts []string
	size, lines  int
}

// readJDK returns nil if no sources are given.
func readJDK() (*javaCorpus, error) {
	if *jdkSources == "" {
		fmt.Println("Java is skipped: give -jdk SRC_ZIP")
		return nil, nil
	}
	archive, err := zip.OpenReader(*jdkSources)
	if err != nil {
		return nil, err
	}
	defer func() { _ = archive.Close() }()
	corpus := new(javaCorpus)
	for _, file := range archive.File {
		if !strings.HasPrefix(file.Name, *jdkModule+"/") || !strings.HasSuffix(file.Name, ".java") {
			continue
		}
		content, err := fs.ReadFile(archive, file.Name)
		if err != nil {
			return nil, err
		}
		text := string(content)
		corpus.names, corpus.texts = append(corpus.names, file.Name), append(corpus.texts, text)
		corpus.size, corpus.lines = corpus.size+len(text), corpus.lines+strings.Count(text, "\n")
	}
	if corpus.size == 0 {
		return nil, fmt.Errorf("%s has no Java files in module %s", *jdkSources, *jdkModule)
	}
	return corpus, nil
}

// agree checks that two grammars read every file, and give it the same outline.
func (corpus *javaCorpus) agree(a, b *peg.Grammar[java.File]) error {
	for i, text := range corpus.texts {
		first, err := a.Parse(text, peg.WithFile(corpus.names[i]))
		if err != nil {
			return err
		}
		if second, err := b.Parse(text); err != nil || !reflect.DeepEqual(first, second) {
			return fmt.Errorf("the grammars disagree on %s", corpus.names[i])
		}
	}
	return nil
}

func readingAll[T any](name string, texts []string, parse func(string, ...peg.Option) (T, error)) contender {
	return contender{name: name, run: func() error {
		for _, text := range texts {
			if _, err := parse(text); err != nil {
				return err
			}
		}
		return nil
	}}
}

func javaSuite() error {
	corpus, err := readJDK()
	if corpus == nil {
		return err
	}
	if err := corpus.agree(java.Grammar, java.Islands); err != nil {
		return err
	}
	contenders := []contender{
		readingAll("full grammar, to an outline", corpus.texts, java.Grammar.Parse),
		readingAll("islands, to an outline", corpus.texts, java.Islands.Parse),
		readingAll("full grammar, to a tree", corpus.texts, java.Grammar.Tree),
	}
	results, err := measure(contenders...)
	if err != nil {
		return err
	}
	fmt.Printf("%s (%d files, %d lines, %d bytes)\n", *jdkModule, len(corpus.texts), corpus.lines, corpus.size)
	for i, r := range results {
		fmt.Printf("  %-28s %6.2f million lines/s %7.1f MB/s %7.2fx the time %11d B %9d allocs\n", contenders[i].name,
			float64(corpus.lines)/1e6/r.time.Seconds(), float64(corpus.size)/1e6/r.time.Seconds(),
			float64(r.time)/float64(results[0].time), r.bytes, r.allocations)
	}
	return nil
}
