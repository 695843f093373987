package main

import (
	"encoding/csv"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"strings"

	goccy "github.com/goccy/go-json"

	generatedcsv "github.com/atoll-peg/atoll/bench/generated/csv"
	"github.com/atoll-peg/atoll/bench/generated/forms"
	generatedjson "github.com/atoll-peg/atoll/bench/generated/json"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/notation"
)

func init() {
	suites["gen-csv"] = generatedCSV
	suites["gen-json"] = generatedJSON
	suites["gen-forms"] = generatedForms
}

// parsing returns the contender for a generated parser.
func parsing[T any](parse func(string, ...peg.Option) (T, error), input string) contender {
	return contender{name: "atoll gen", run: func() error {
		_, err := parse(input)
		return err
	}}
}

// csvTable returns a megabyte of rows with numbers, dates and words, of which some are in quotes.
func csvTable(quotedPercent int) string {
	random, words := rand.New(rand.NewPCG(1, 2)), strings.Fields("atoll reef lagoon coral island Zürich harbour tide north of the")
	var b strings.Builder
	for row := 0; b.Len() < 1e6; row++ {
		fmt.Fprintf(&b, "%d,2026-%02d-%02d,%.2f", row, 1+random.IntN(12), 1+random.IntN(28), 1000*random.Float64())
		for range 5 {
			var text []string
			for range random.IntN(4) {
				text = append(text, words[random.IntN(len(words))])
			}
			if random.IntN(100) < quotedPercent {
				fmt.Fprintf(&b, `,"%s"`, strings.Join(text, []string{", ", ", ", ` ""a"" `}[random.IntN(3)]))
			} else {
				b.WriteString("," + strings.Join(text, " "))
			}
		}
		b.WriteString("\n")
	}
	return b.String()
}

func generatedCSV() error {
	for _, quotedPercent := range []int{0, 50} {
		input := csvTable(quotedPercent)
		theirs := func() ([][]string, error) { return csv.NewReader(strings.NewReader(input)).ReadAll() }
		file, ourErr := generatedcsv.Parse(input)
		records, theirErr := theirs()
		if err := errors.Join(ourErr, theirErr); err != nil {
			return err
		}
		sameField := func(written, read string) bool {
			return written == read || written == `"`+strings.ReplaceAll(read, `"`, `""`)+`"`
		}
		sameRow := func(row *generatedcsv.Row, record []string) bool {
			return slices.EqualFunc(row.Fields, record, sameField)
		}
		if !slices.EqualFunc(file.Rows, records, sameRow) {
			return errors.New("the parsers differ")
		}
		peer := contender{name: "encoding/csv", run: func() error { _, err := theirs(); return err }}
		if _, err := compare(fmt.Sprint(quotedPercent, "% of the texts in quotes"), len(input), parsing(generatedcsv.Parse, input), peer); err != nil {
			return err
		}
	}
	return nil
}

func generatedJSON() error {
	return overJSONFiles(func(file jsonFile) ([]contender, error) {
		document, ourErr := generatedjson.Parse(file.text)
		want, theirErr := unmarshal(file)
		if err := errors.Join(ourErr, theirErr); err != nil {
			return nil, err
		}
		if !reflect.DeepEqual(decoded(document.Value), want) {
			return nil, errors.New("the parsers differ")
		}
		peer := contender{name: "goccy/go-json", run: func() error { return goccy.Unmarshal(file.data, new(any)) }}
		return []contender{parsing(generatedjson.Parse, file.text), peer}, nil
	})
}

// decoded returns a tree as encoding/json gives it, or nil in the place of a token that is wrong.
func decoded(value generatedjson.Value) any {
	token := func(text string) any {
		v, _ := unmarshal(jsonFile{data: []byte(text)})
		return v
	}
	switch v := value.(type) {
	case *generatedjson.Object:
		members := map[string]any{}
		for _, member := range v.Members {
			members[fmt.Sprint(token(member.Key))] = decoded(member.Value)
		}
		return members
	case *generatedjson.Array:
		items := []any{}
		for _, item := range v.Items {
			items = append(items, decoded(item))
		}
		return items
	case *generatedjson.String:
		return token(v.Text)
	case *generatedjson.Number:
		number, _ := strconv.ParseFloat(v.Text, 64)
		return number
	case *generatedjson.Literal:
		return token(v.Text)
	default:
		return nil
	}
}

// generatedForms measures the forms that no peer has, against the loaded grammar.
func generatedForms() error {
	rules, err := notation.Load("generated/forms/forms.peg")
	if err != nil {
		return err
	}
	loaded := peg.MustCompile(notation.Data(rules.Start()))
	for _, language := range [][3]string{
		{"left recursion", "left ", "width * (height + 12) - margin / 2; total; "},
		{"options that start alike", "ladder ", "ready & (count < 10 | mode == fast); done; "},
		{"tags", "tags ", `<book id="7"><title>Coral Reefs</title><by><name>Charles</name></by><sold/></book>`},
		{"seas", "seas ", "class Reef { int depth = 30; def grow(years, rate) { return depth + years * rate; } } "},
		{"names and a stack", "names ", "{ let reef; let depth; reef; { let tide; tide; depth; ``a `quoted` text`` } } "},
		{"line prefixes and raw text", "mail\n", "thanks for that\n> did you see\n> > the reef\n> yet\nnote:\n  some raw\n    text\n"},
	} {
		input := language[1] + strings.Repeat(language[2], 2000)
		peer := contender{name: "the loaded grammar", run: func() error { _, err := loaded.Parse(input); return err }}
		if _, err := compare(language[0], len(input), parsing(forms.Parse, input), peer); err != nil {
			return err
		}
	}
	return nil
}
