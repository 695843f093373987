package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"strings"

	atolljson "github.com/atoll-peg/atoll/examples/json"
	"github.com/atoll-peg/atoll/peg/format"
)

func init() { suites["format"] = formatting }

func formatting() error {
	formatter, err := format.New(atolljson.Grammar)
	if err != nil {
		return err
	}
	formats := func(name, text string) contender {
		return contender{name: name, run: func() error { _, err := formatter.Text(text); return err }}
	}
	const record = `{"id": %[1]d, "name": "item %[1]d", "tags": ["a", "b"], "place": {"x": 1.5, "y": [%[1]d, 2]}},`
	compact := []byte("[" + numbered(record, 1000) + "null]")
	var byFour, byTwo bytes.Buffer
	if err := json.Indent(&byFour, compact, "", "    "); err != nil {
		return err
	}
	indent := func() error { byTwo.Reset(); return json.Indent(&byTwo, byFour.Bytes(), "", "  ") }
	if err := indent(); err != nil {
		return err
	}
	ours, err := formatter.Text(byFour.String())
	if err != nil {
		return err
	}
	if ours != byTwo.String()+"\n" {
		return errors.New("the formatters differ")
	}
	_, err = compare("JSON, from four blanks a level to two", byFour.Len(),
		formats("peg/format", byFour.String()), formats("peg/format, nothing to change", ours), contender{name: "json.Indent", run: indent})
	if err != nil {
		return err
	}
	deep := func(depth int) string { return strings.Repeat("[ ", depth) + strings.Repeat("]", depth) }
	_, err = compare("nested brackets", len(deep(2500)), formats("2,500 deep", deep(2500)), formats("10,000 deep", deep(10_000)))
	return err
}
