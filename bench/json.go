package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	jsonv2 "github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
	goccy "github.com/goccy/go-json"
	"github.com/klauspost/compress/zstd"

	atolljson "github.com/atoll-peg/atoll/examples/json"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/notation"
)

func init() {
	suites["json"] = jsonValues
	suites["json-peers"] = jsonPeers
	suites["json-valid"] = jsonRecognised
}

type jsonFile struct {
	name, text string
	data       []byte
}

// jsonFiles reads the files that Go's own JSON package is measured on.
func jsonFiles() ([]jsonFile, error) {
	root, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		return nil, err
	}
	folder := filepath.Join(strings.TrimSpace(string(root)), "src/encoding/json/internal/jsontest/testdata")
	paths, _ := filepath.Glob(filepath.Join(folder, "*.json.zst")) // the pattern is well-formed
	if len(paths) == 0 {
		return nil, fmt.Errorf("no JSON files in %s", folder)
	}
	decoder, err := zstd.NewReader(nil)
	if err != nil {
		return nil, err
	}
	defer decoder.Close()
	var files []jsonFile
	for _, path := range paths {
		packed, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		data, err := decoder.DecodeAll(packed, nil)
		if err != nil {
			return nil, err
		}
		files = append(files, jsonFile{name: strings.TrimSuffix(filepath.Base(path), ".zst"), text: string(data), data: data})
	}
	return files, nil
}

// overJSONFiles compares the contenders on each file, and then over all of them.
// The minified records come last, and are no part of the means.
func overJSONFiles(contenders func(jsonFile) ([]contender, error)) error {
	files, err := jsonFiles()
	if err != nil {
		return err
	}
	var names []string
	ratios := map[string][]float64{}
	for _, file := range files {
		all, err := contenders(file)
		if err != nil {
			return fmt.Errorf("%s: %w", file.name, err)
		}
		row, err := compare(file.name, len(file.data), all...)
		if err != nil {
			return err
		}
		names = names[:0]
		for i, c := range all {
			names, ratios[c.name] = append(names, c.name), append(ratios[c.name], row[i])
		}
	}
	for _, name := range names[1:] {
		fmt.Printf("%s against %s: %.2f times as fast (geometric mean), %.2f at worst\n",
			names[0], name, geometricMean(ratios[name]), slices.Min(ratios[name]))
	}
	records := minifiedRecords(1e6)
	all, err := contenders(records)
	if err == nil {
		_, err = compare(records.name, len(records.data), all...)
	}
	return err
}

type jsonReader struct {
	name string
	read func(jsonFile) (any, error)
}

var atollReader = jsonReader{"atoll", func(f jsonFile) (any, error) { return atolljson.Grammar.Parse(f.text) }}

func unmarshal(f jsonFile) (value any, err error) {
	err = json.Unmarshal(f.data, &value)
	return value, err
}

func readingJSON(readers ...jsonReader) error {
	return overJSONFiles(func(file jsonFile) (all []contender, err error) {
		want, err := unmarshal(file)
		if err != nil {
			return nil, err
		}
		for _, reader := range readers {
			if got, err := reader.read(file); err != nil || !reflect.DeepEqual(got, want) {
				return nil, errors.Join(fmt.Errorf("%s disagrees with encoding/json", reader.name), err)
			}
			all = append(all, contender{name: reader.name, run: func() error {
				_, err := reader.read(file)
				return err
			}})
		}
		return all, nil
	})
}

// fastJSONReaders is what a user who cares about speed would pick.
var fastJSONReaders = []jsonReader{
	{"json/v2", func(f jsonFile) (value any, err error) {
		err = jsonv2.Unmarshal(f.data, &value)
		return value, err
	}},
	{"goccy/go-json", func(f jsonFile) (value any, err error) {
		err = goccy.Unmarshal(f.data, &value)
		return value, err
	}},
}

var standardReader = jsonReader{"encoding/json", unmarshal}

func jsonValues() error {
	return readingJSON(append([]jsonReader{atollReader, standardReader}, fastJSONReaders...)...)
}

func jsonPeers() error {
	return readingJSON(atollReader, jsonReader{"a-h/parse", readWithParse}, jsonReader{"participle", readWithParticiple})
}

const jsonNotation = `
json   <- _ value
value  <- (object / array / string / number / 'true' / 'false' / 'null') _
object <- '{' _ (member (',' _ member)*)? '}'
member <- string _ ':' _ value
array  <- '[' _ (value (',' _ value)*)? ']'
string <- '"' ([^"\\\x00-\x1f] / '\\' (["\\/bfnrt] / 'u' _hex _hex _hex _hex))* '"'
number <- '-'? ('0' / [0-9]+) ('.' [0-9]+)? ([eE] [+-]? [0-9]+)?
_hex   <- [0-9a-fA-F]
_      <- [ \t\r\n]*
`

func compileText(source string) (*peg.Grammar[struct{}], error) {
	rules, err := notation.Parse("bench.peg", source)
	if err != nil {
		return nil, err
	}
	return peg.Compile(rules.Start())
}

func validating(name string, valid func() bool) contender {
	return contender{name: name, run: func() error {
		if !valid() {
			return errors.New("not valid")
		}
		return nil
	}}
}

func jsonRecognised() error {
	loaded, err := compileText(jsonNotation)
	if err != nil {
		return err
	}
	for _, ours := range []struct {
		name      string
		recognize func(string, ...peg.Option) error
	}{{"atoll in Go", atolljson.Grammar.Recognize}, {"atoll from the notation", loaded.Recognize}} {
		err := overJSONFiles(func(file jsonFile) ([]contender, error) {
			return []contender{
				{name: ours.name, run: func() error { return ours.recognize(file.text) }},
				validating("json.Valid", func() bool { return json.Valid(file.data) }),
				// Like the grammar, it then checks neither that names differ nor that strings are UTF-8.
				validating("json/v2, syntax alone", func() bool {
					return jsontext.Value(file.data).IsValid(jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true))
				}),
				validating("json/v2", func() bool { return jsontext.Value(file.data).IsValid() }),
			}, nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}
