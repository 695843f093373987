package main

import (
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
var readingFlags = []string{"raw", "text", "html", "leaf", "empty", "sgml", "namespaces", "markdown", "encoding", "max-record", "max-expansion", "max-depth"}

func suggestion(cmd *cobra.Command, given []string, outline *xmlctx.Outline, lines []*outlineLine, files []string) string {
	words := []string{"atoll", "extract"}
	record := commonestRecord(lines)
	if len(given) > 0 {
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
	fields, more := fieldsOf(record, lines)
	if len(fields) > 0 {
		words = append(words, "--format", "csv", "--field", strings.Join(fields, ","))
	}
	if slices.ContainsFunc(files, func(file string) bool { return file != stdinArg && strings.HasPrefix(file, "-") }) {
		words = append(words, "--")
	}
	words = append(words, files...)
	for i, word := range words {
		words[i] = shellWord(word)
	}
	if more > 0 {
		return "The records have " + counted(more, "more path") + "; leave out --field for all.\n" + strings.Join(words, " ")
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

// fieldsOf returns the values that most records have, after the name of the group that they are in, and how many others there are.
func fieldsOf(record *outlineLine, lines []*outlineLine) (fields []string, more int) {
	const suggested = 8
	if record != nil && strings.HasSuffix(record.Name, ":p") { // a paragraph of an office file, whose runs split its words
		return []string{"text=."}, 0
	}
	var all []*outlineLine
	for _, line := range lines {
		if record == nil || line.record != record || line.Sample == "" && !line.isMarker() || strings.HasPrefix(line.Name, "@xmlns") {
			continue
		}
		more++
		if !slices.ContainsFunc(line.steps(), func(step string) bool { return !plainName.MatchString(step) }) {
			all = append(all, line)
		}
	}
	if len(all) == 0 {
		return nil, 0
	}
	worth := func(l *outlineLine) int { return min(l.Count, record.Count) / max(l.depth-record.depth, 1) }
	best := slices.SortedStableFunc(slices.Values(all), func(a, b *outlineLine) int { return worth(b) - worth(a) })[:min(len(all), suggested)]
	var names, expressions []string
	if group := record.parent; group != nil && plainName.MatchString(group.Name) {
		if name := group.child("@name", "@id"); name != nil {
			names, expressions = append(names, group.Name), append(expressions, "../"+name.Name)
		}
	}
	for _, line := range all {
		if slices.Contains(best, line) {
			name, expression := line.field()
			names, expressions = append(names, name), append(expressions, expression)
		}
	}
	for i, name := range names {
		if slices.Contains(expressions, name) || slices.Contains(names[:i], name) {
			fields = append(fields, expressions[i])
		} else {
			fields = append(fields, name+"="+expressions[i])
		}
	}
	return fields, more - len(best)
}

// steps returns the path from the record.
func (l *outlineLine) steps() (steps []string) {
	for at := l; at != l.record; at = at.parent {
		steps = slices.Insert(steps, 0, at.Name)
	}
	return steps
}

func (l *outlineLine) hasElements() bool {
	return slices.ContainsFunc(l.Children, func(path *xmlctx.OutlinePath) bool { return !isAttr(path) })
}

// isMarker reports whether an element, such as <skipped/>, may have no value that shows it to be there.
func (l *outlineLine) isMarker() bool {
	showsIt := func(path *xmlctx.OutlinePath) bool { return path.Count == l.Count && path.Sample != "" }
	return !l.isRecord && !isAttr(l.OutlinePath) && l.Sample == "" && !l.hasElements() && l.Count < l.parent.Count && !slices.ContainsFunc(l.Children, showsIt)
}

// isAmbiguous reports whether the path would also take a name behind a prefix.
func (l *outlineLine) isAmbiguous() bool {
	for at := l; at != l.record; at = at.parent {
		if slices.ContainsFunc(at.parent.Children, func(other *xmlctx.OutlinePath) bool {
			return isAttr(other) == isAttr(at.OutlinePath) && strings.HasSuffix(other.Name, ":"+strings.TrimPrefix(at.Name, "@"))
		}) {
			return true
		}
	}
	return false
}

// field returns a name that does not start with "@", which CSV would guard as a formula.
func (l *outlineLine) field() (name, expression string) {
	path := strings.Join(l.steps(), "/")
	name = strings.NewReplacer("@", "", "/", ".").Replace(path)
	switch {
	case l.isRecord && l.hasElements():
		return "text", "."
	case l.isRecord:
		return "#text", "#text"
	case l.isMarker():
		return name, "count(" + path + ")"
	case l.isAmbiguous():
		return name, "(" + path + ")"
	case path[0] == '@':
		return name, path
	default:
		return path, path
	}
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
