package grammartest

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/aymanbagabas/go-udiff"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
	"github.com/atoll-peg/atoll/peg/notation"
)

// compiled is a [peg.Grammar] of any type.
type compiled interface {
	peg.Matcher
	WriteOutline(w io.Writer, input string, options ...peg.Option) error
}

// printer gives what "atoll parse" prints.
type printer struct {
	grammar compiled
	start   *pegmodel.Rule // nil for a grammar in Go
	data    func() (*peg.Grammar[notation.Value], error)
}

func newPrinter(grammar compiled) printer {
	return printer{grammar, pegmodel.RuleOf(graph.Of(grammar)), sync.OnceValues(func() (*peg.Grammar[notation.Value], error) {
		return peg.Compile(notation.Data(grammar))
	})}
}

// language returns the name of the grammar's file without its extension, or "".
func (p printer) language() string {
	if p.start == nil {
		return ""
	}
	return strings.TrimSuffix(filepath.Base(p.start.Origin.File), ".peg")
}

// output is the lines of a result. After a recovery it has both parts.
type output struct{ value, errors []string }

func (o output) lines() []string { return slices.Concat(o.value, o.errors) }

func (p printer) print(input string, a attributes) (output, error) {
	options := []peg.Option{peg.WithFile("")}
	if a.recovers {
		options = append(options, peg.WithRecovery())
	}
	var printed strings.Builder
	if !a.isData {
		rejection := p.grammar.WriteOutline(&printed, input, options...)
		return output{linesOf(printed.String()), linesOf(peg.Describe(rejection))}, nil
	}
	if p.start == nil {
		return output{}, fmt.Errorf("there is no :data, as %w", errNotInNotation)
	}
	data, err := p.data()
	if err != nil {
		return output{}, err
	}
	var value notation.Value
	var rejection error
	annotations := notation.Annotations{Input: input, Places: a.hasPlaces}
	if a.hasComments {
		var comments []peg.Span
		value, comments, rejection = data.ParseWithComments(input, options...)
		annotations.Comments = notation.AttachComments(value, input, comments)
	} else {
		value, rejection = data.Parse(input, options...)
	}
	if _, recovered := errors.AsType[peg.ErrorList](rejection); rejection == nil || recovered {
		err = annotations.WriteJSON(&printed, value)
	}
	got := output{linesOf(printed.String()), linesOf(peg.Describe(rejection))}
	if printed.Len() > longestJSONLine {
		got.value = indented(got.value)
	}
	return got, err
}

// longestJSONLine is where an update starts to give each key a line, so that a change to the file is easy to review.
const longestJSONLine = 120

func linesOf(text string) (lines []string) {
	for line := range strings.Lines(text) {
		lines = append(lines, strings.TrimRight(line, " \t\n"))
	}
	return lines
}

// indented returns JSON in one layout, however it is spaced. What is no JSON stays as it is.
func indented(lines []string) []string {
	var out bytes.Buffer
	if json.Indent(&out, []byte(strings.Join(lines, "\n")), "", "  ") != nil {
		return lines
	}
	return linesOf(out.String())
}

var jsonString = regexp.MustCompile(`"(?:\\.|[^"\\])*"`)

// withPlainStrings spells the strings of JSON in one way, so that "\u00e9" is "é".
func withPlainStrings(lines []string) (plain []string) {
	for _, line := range lines {
		plain = append(plain, jsonString.ReplaceAllStringFunc(line, func(quoted string) string {
			var text string
			if json.Unmarshal([]byte(quoted), &text) != nil {
				return quoted
			}
			return string(report.AppendJSONString(nil, text))
		}))
	}
	return plain
}

// message matches the start of an error or a note, with the name of a file if it is pasted from a terminal.
var message = regexp.MustCompile(`^(?:[^\s"]+:)??(\d+:\d+: )`)

// differenceFrom returns "" if o is the result that a file has. That may leave out the quoted
// source lines of its errors, and then the notes too.
func (o output) differenceFrom(written []string, isData bool) string {
	want := output{value: written}
	if first := slices.IndexFunc(written, message.MatchString); first >= 0 {
		want.value = written[:first]
		for _, line := range written[first:] {
			want.errors = append(want.errors, message.ReplaceAllString(line, "$1"))
		}
		if !slices.ContainsFunc(want.errors, isSourceLine) {
			hasNotes := slices.ContainsFunc(want.errors, isNote)
			o.errors = slices.DeleteFunc(slices.Clone(o.errors), func(line string) bool { return isSourceLine(line) || isNote(line) && !hasNotes })
		}
	}
	if isData {
		want.value, o.value = withPlainStrings(indented(want.value)), withPlainStrings(indented(o.value))
	}
	return difference(want.lines(), o.lines())
}

func isSourceLine(line string) bool { return !message.MatchString(line) }

func isNote(line string) bool {
	place := message.FindString(line)
	return place != "" && strings.HasPrefix(line[len(place):], "note: ")
}

// mostShownLines keeps one case with a large tree from burying the others.
const mostShownLines = 200

// difference returns the lines that differ, with a few around them, or "" if none do.
func difference(want, got []string) string {
	if slices.Equal(want, got) {
		return ""
	}
	text := func(lines []string) string { return strings.Join(append(slices.Clip(lines), ""), "\n") }
	const headings = 3 // two names, and the place of the first change
	unified := linesOf(udiff.Unified("want", "got", text(want), text(got)))[headings:]
	var shown []string
	for _, line := range unified[:min(len(unified), mostShownLines)] {
		if strings.HasPrefix(line, "@@") {
			shown = append(shown, "  …")
		} else {
			shown = append(shown, line[:1]+" "+report.Escape(line[1:]))
		}
	}
	if more := len(unified) - mostShownLines; more > 0 {
		shown = append(shown, fmt.Sprintf("  … and %d more lines", more))
	}
	return strings.Join(shown, "\n")
}
