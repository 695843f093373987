package main

import (
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"strings"
	"sync"
	"time"

	atolljson "github.com/atoll-peg/atoll/examples/json"
	"github.com/atoll-peg/atoll/memo"
	"github.com/atoll-peg/atoll/peg"
)

func init() {
	suites["engine"] = func() error {
		files, err := jsonFiles()
		if err != nil {
			return err
		}
		var texts []string
		for _, file := range files {
			texts = append(texts, file.text)
		}
		all := "[" + strings.Join(texts, ",") + "]"
		return errors.Join(water(all), memoCost(all), smallInput(), twoGoroutines(all), peakMemory(all))
	}
}

func water(text string) error {
	const island = "\x01needle"
	g, err := compileText(`s <- ~'\x01needle'~`)
	if err != nil {
		return err
	}
	input := text + island
	_, err = compare("water with a rare first byte", len(input),
		contender{name: "atoll", run: func() error { return g.Recognize(input) }},
		contender{name: "strings.Index", run: func() error {
			if strings.Index(input, island) != len(text) {
				return errors.New("found elsewhere")
			}
			return nil
		}})
	return err
}

func memoCost(text string) error {
	var recognising, parsing []contender
	for _, mode := range []memo.Mode{memo.Off, memo.Auto, memo.All} {
		recognising = append(recognising, contender{name: "memo " + mode.String(), run: func() error {
			return atolljson.Grammar.Recognize(text, peg.WithMemo(mode))
		}})
		parsing = append(parsing, contender{name: "memo " + mode.String(), run: func() error {
			_, err := atolljson.Grammar.Parse(text, peg.WithMemo(mode))
			return err
		}})
	}
	_, err := compare("a grammar that never backtracks", len(text), recognising...)
	if err == nil {
		// Recognising it mostly calls no rule, and so says little about the memo.
		_, err = compare("the same, to values", len(text), parsing...)
	}
	return err
}

func smallInput() error {
	const text = `{"id": 4711, "name": "a small request", "tags": ["one", "two"], "ratio": 0.25, "archived": false   }`
	file := jsonFile{text: text, data: []byte(text)}
	_, err := compare("a small input", len(text),
		contender{name: "atoll", run: func() error { _, err := atollReader.read(file); return err }},
		contender{name: "encoding/json", run: func() error { _, err := unmarshal(file); return err }})
	return err
}

func twoGoroutines(text string) error {
	recognize := func() error { return atolljson.Grammar.Recognize(text) }
	_, err := compare("two parses with one grammar", 2*len(text),
		contender{name: "on two goroutines", run: func() error {
			var group sync.WaitGroup
			var first error
			group.Go(func() { first = recognize() })
			second := recognize()
			group.Wait()
			return errors.Join(first, second)
		}},
		contender{name: "on one", run: func() error { return errors.Join(recognize(), recognize()) }})
	return err
}

// peakMemory samples the heap while a value is built, with the collector kept close behind.
func peakMemory(text string) error {
	defer debug.SetGCPercent(debug.SetGCPercent(10))
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	heap := func() uint64 {
		metrics.Read(sample)
		return sample[0].Value.Uint64()
	}
	for _, copies := range []int{1, 10} {
		input := "[" + strings.Repeat(text+",", copies) + "0]"
		runtime.GC()
		base, done := heap(), make(chan error)
		go func() {
			_, err := atolljson.Grammar.Parse(input)
			done <- err
		}()
		peak := base
		for running := true; running; peak = max(peak, heap()) {
			select {
			case err := <-done:
				running = false
				if err != nil {
					return err
				}
			case <-time.After(time.Millisecond):
			}
		}
		fmt.Printf("peak heap for %d bytes of JSON: %.2f bytes for each\n", len(input), float64(peak-base)/float64(len(input)))
	}
	return nil
}
