package main

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/xmlctx"
)

// This file makes the extract command with which an outline ends.

// readingFlags change how a file is read, so the suggestion repeats them.
var readingFlags = []string{"raw", "text", "html", "leaf", "empty", "sgml", "namespaces", "encoding", "max-record", "max-expansion", "max-depth"}

func suggestion(cmd *cobra.Command, outline *xmlctx.Outline, lines []*outlineLine, files []string) string {
	words := []string{"atoll", "extract"}
	record := commonestRecord(lines)
	if given, _ := cmd.Flags().GetStringSlice("record"); len(given) > 0 { // the flag is there, and has that type
		for _, path := range given {
			words = append(words, "--record", path)
		}
	} else if record != nil {
		words = append(words, "--record", record.Name)
	}
	for _, name := range readingFlags {
		switch flag := cmd.Flag(name); {
		case name == "sgml" && outline.Roots[0].Name == "OFX" && outline.Repairs > 0, flag.Changed && flag.Value.String() == "true":
			words = append(words, "--"+name)
		case flag.Changed && flag.Value.Type() != "bool":
			words = append(words, "--"+name, strings.TrimSuffix(strings.TrimPrefix(flag.Value.String(), "["), "]"))
		}
	}
	if fields := fieldsOf(record, lines); len(fields) > 0 {
		words = append(words, "--format", "csv", "--field", strings.Join(fields, ","))
	}
	if slices.ContainsFunc(files, func(file string) bool { return file != stdinArg && strings.HasPrefix(file, "-") }) {
		words = append(words, "--")
	}
	words = append(words, files...)
	for i, word := range words {
		words[i] = shellWord(word)
	}
	return strings.Join(words, " ")
}

func commonestRecord(lines []*outlineLine) (record *outlineLine) {
	for _, line := range lines {
		if line.isRecord && (record == nil || line.Count > record.Count) {
			record = line
		}
	}
	return record
}

var plainName = regexp.MustCompile(`^@?[\pL_][\pL\pN_.:-]*$`)

// fieldsOf returns the values that most records have, after the name of the group that they are in.
func fieldsOf(record *outlineLine, lines []*outlineLine) (fields []string) {
	const suggested = 8
	type candidate struct {
		path         string
		place, worth int
	}
	var all []candidate
	for i, line := range lines {
		if record == nil || line.record != record || line.Sample == "" || strings.HasPrefix(line.Name, "@xmlns") {
			continue
		}
		var steps []string
		for at := line; at != record; at = at.parent {
			steps = slices.Insert(steps, 0, at.Name)
		}
		if !slices.ContainsFunc(steps, func(step string) bool { return !plainName.MatchString(step) }) {
			all = append(all, candidate{cmp.Or(strings.Join(steps, "/"), "#text"), i, min(line.Count, record.Count) / max(len(steps), 1)})
		}
	}
	if len(all) == 0 {
		return nil
	}
	slices.SortStableFunc(all, func(a, b candidate) int { return b.worth - a.worth })
	all = all[:min(len(all), suggested)]
	slices.SortFunc(all, func(a, b candidate) int { return a.place - b.place })
	if group := record.parent; group != nil && plainName.MatchString(group.Name) {
		if name := group.child("@name", "@id"); name != nil {
			fields = append(fields, group.Name+"=../"+name.Name)
		}
	}
	for _, c := range all {
		fields = append(fields, c.path)
	}
	return fields
}

var plainWord = regexp.MustCompile(`^[\w./:+,-][\w./:+,@=-]*$`)

// shellWord quotes a word for a POSIX shell. What could act on a terminal is written as escapes.
func shellWord(word string) string {
	switch {
	case plainWord.MatchString(word):
		return word
	case report.Escape(word) == word:
		return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
	}
	quoted := []byte("$'")
	for _, b := range []byte(word) {
		if b < ' ' || b > '~' || b == '\'' || b == '\\' {
			quoted = fmt.Appendf(quoted, `\%03o`, b)
		} else {
			quoted = append(quoted, b)
		}
	}
	return string(quoted) + "'"
}
