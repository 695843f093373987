package main

import (
	"bytes"
	"context"
	stdjson "encoding/json"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"time"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/examples/json"
	"github.com/atoll-peg/atoll/examples/python"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/notation"
)

var (
	editCount = flag.Int("edits", 400, "how many edits are timed in each document")
	editLines = flag.Int("lines", 100_000, "the size of the smaller document")
)

func init() { suites["edits"], suites["edits-memory"] = timeEdits, memoryOverEdits }

// edited is a language, with real texts that can be put together to one document.
type edited struct {
	name                   string
	grammar                *peg.Grammar[struct{}]
	parts                  []string
	before, between, after string
}

func (l edited) text(lines int) string {
	var parts []string
	for i := 0; lines > 0; i++ {
		part := l.parts[i%len(l.parts)]
		parts, lines = append(parts, part), lines-strings.Count(part, "\n")-1
	}
	return l.before + strings.Join(parts, l.between) + l.after
}

// editedJSON is the files that have lines of a usual length once they are indented.
var editedJSON = []string{"citm_catalog.json", "twitter_status.json"}

func editedLanguages() (languages []edited, err error) {
	recovering := func(start peg.Matcher) *peg.Grammar[struct{}] {
		return peg.MustCompile(c.Skip(start), peg.WithRecovery())
	}
	if *pythonDir != "" {
		l := edited{name: "Python", grammar: recovering(python.Module), between: "\n"}
		files, _, err := pythonFiles()
		if err != nil {
			return nil, err
		}
		for _, file := range files {
			l.parts = append(l.parts, file.text)
		}
		languages = append(languages, l)
	}
	if *starlarkDir != "" {
		rules, err := notation.Load("../examples/starlark/starlark.peg")
		files, _, filesErr := starlarkFiles()
		if err = errors.Join(err, filesErr); err != nil {
			return nil, err
		}
		l := edited{name: "Starlark", grammar: recovering(rules.Start()), between: "\n"}
		for _, file := range files {
			l.parts = append(l.parts, file.text)
		}
		languages = append(languages, l)
	}
	files, err := jsonFiles()
	l := edited{name: "JSON", grammar: recovering(json.Grammar), before: "[\n", between: ",\n", after: "\n]\n"}
	for _, file := range files {
		var indented bytes.Buffer
		if slices.Contains(editedJSON, file.name) && stdjson.Indent(&indented, file.data, "  ", "  ") == nil {
			l.parts = append(l.parts, "  "+strings.TrimSpace(indented.String()))
		}
	}
	return append(languages, l), err
}

// change is an edit of one character.
type change struct {
	at             int
	removed, typed string
}

func (e change) undone() change { return change{e.at, e.typed, e.removed} }

func (e change) applyTo(doc *peg.Document) error {
	return doc.Edit(peg.Span{Start: e.at, End: e.at + len(e.removed)}, e.typed)
}

// randomChanges deletes a character anywhere, or types one that the text has somewhere else.
func randomChanges(text string, count int) (changes []change) {
	random := rand.New(rand.NewPCG(1, 1))
	for len(changes) < count {
		at, other := random.IntN(len(text)), random.IntN(len(text))
		switch {
		case text[at] >= 0x80 || text[other] >= 0x80:
		case random.IntN(2) == 0:
			changes = append(changes, change{at: at, removed: text[at : at+1]})
		default:
			changes = append(changes, change{at: at, typed: text[other : other+1]})
		}
	}
	return changes
}

// peerEdits times a peer's parse after each change, which it then undoes. It is nil without cgo.
var peerEdits func(language, text string, changes []change) ([]time.Duration, error)

func timeEdits() error {
	languages, err := editedLanguages()
	if err != nil {
		return err
	}
	for _, l := range languages {
		for _, lines := range []int{*editLines, 10 * *editLines} {
			if err := timeEditsIn(l, l.text(lines)); err != nil {
				return fmt.Errorf("%s: %w", l.name, err)
			}
		}
	}
	return nil
}

func timeEditsIn(l edited, text string) error {
	var full []time.Duration
	for range 3 {
		start := time.Now()
		if _, err := l.grammar.Tree(text); err != nil {
			return err
		}
		full = append(full, time.Since(start))
	}
	runtime.GC()
	start, doc := time.Now(), l.grammar.Document(text)
	if _, err := doc.Tree(context.Background()); err != nil {
		return err
	}
	fmt.Printf("%s, %d lines, %d bytes: a full parse takes %v, and the first of a document %v\n",
		l.name, strings.Count(text, "\n"), len(text), quantile(full, 50), time.Since(start).Round(time.Millisecond))

	changes := randomChanges(text, *editCount)
	var all, valid, broken []time.Duration
	for _, e := range changes {
		start := time.Now()
		if err := e.applyTo(doc); err != nil {
			return err
		}
		_, err := doc.Tree(context.Background())
		all = append(all, time.Since(start))
		if err == nil {
			valid = append(valid, all[len(all)-1])
		} else {
			broken = append(broken, all[len(all)-1])
		}
		if err := e.undone().applyTo(doc); err != nil {
			return err
		}
		if _, err := doc.Tree(context.Background()); err != nil {
			return fmt.Errorf("after an edit was undone: %w", err)
		}
	}
	row := func(title string, times []time.Duration) {
		fmt.Printf("  %-28s %4d edits, median %10v, nine in ten within %10v; a full parse takes %.0f times the median\n",
			title, len(times), quantile(times, 50), quantile(times, 90), float64(quantile(full, 50))/float64(quantile(times, 50)))
	}
	row("atoll", all)
	row("  that leave it valid", valid)
	row("  that make a mistake", broken)
	if peerEdits == nil {
		return nil
	}
	theirs, err := peerEdits(l.name, text, changes)
	if len(theirs) > 0 {
		row("tree-sitter", theirs)
	}
	return err
}

func quantile(times []time.Duration, percent int) time.Duration {
	if len(times) == 0 {
		return 0
	}
	return slices.Sorted(slices.Values(times))[len(times)*percent/100].Round(time.Microsecond)
}

func liveHeap() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc) / 1e6
}

// memoryOverEdits makes 100,000 edits, of which every second undoes the one before.
func memoryOverEdits() error {
	languages, err := editedLanguages()
	if err != nil {
		return err
	}
	for _, l := range languages {
		text := l.text(*editLines / 10)
		changes := randomChanges(text, 50_000)
		before, doc := liveHeap(), l.grammar.Document(text)
		fmt.Printf("%s, %d bytes: MB in use after each 20,000 edits, from 200 on:", l.name, len(text))
		for i, e := range changes {
			for _, e := range []change{e, e.undone()} {
				if err := e.applyTo(doc); err != nil {
					return err
				}
				_, err = doc.Tree(context.Background())
			}
			if err != nil {
				return fmt.Errorf("%s: after an edit was undone: %w", l.name, err)
			}
			if i == 99 || (i+1)%10_000 == 0 {
				fmt.Printf(" %.1f", liveHeap()-before)
			}
		}
		runtime.KeepAlive(doc)
		fmt.Println()
	}
	return nil
}
