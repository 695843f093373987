package yaml_test

import (
	"encoding/json"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/atoll-peg/atoll/examples/yaml"
	_ "github.com/atoll-peg/atoll/testdata/pegtest/seeded"
)

// A writer draws a tree together with one of the ways to write it. Its methods return the text, and what meaningOf must make of that.
type writer struct{ *rapid.T }

func (w writer) oneOf(options ...string) string {
	return rapid.SampledFrom(options).Draw(w.T, "option")
}
func (w writer) upTo(most int) int { return rapid.IntRange(0, most).Draw(w.T, "number") }
func (w writer) lineEnd() string   { return w.oneOf("\n", " \n", " # c\n", "\n\n", "\n#\n  # c\n\t\n") }

func spaces(count int) string { return strings.Repeat(" ", count) }

// gap goes on in the same line, or in one that starts at the column or after it. A column below 0 allows no further line.
func (w writer) gap(column int) string {
	if column < 0 {
		return w.oneOf(" ", "\t ")
	}
	return w.oneOf(" ", "\t ", w.lineEnd()+spaces(column)+w.oneOf("", " ", "\t"))
}

func (w writer) flow(depth, column int) (text, meant string) {
	var texts, parts []string
	switch kind := w.upTo(min(2+2*depth, 4)); kind {
	case 0:
		word, joint := w.oneOf("a", "-1", "a:b", "a#", "?'", "é"), " "
		if column >= 0 {
			joint = w.oneOf(" ", " \n"+spaces(column))
		}
		return word + joint + word, word + " " + word
	case 1:
		value := w.oneOf("", "'", `"\`, "]: #", " - ")
		return "'" + strings.ReplaceAll(value, "'", "''") + "'", strconv.Quote(value)
	case 2:
		value := rapid.StringN(0, 4, -1).Draw(w.T, "value")
		quoted, err := json.Marshal(value)
		require.NoError(w, err)
		return string(quoted), strconv.Quote(value)
	default:
		for range w.upTo(2) {
			text, meant = w.flow(depth-1, column)
			if kind == 4 {
				valueText, valueMeant := w.flow(depth-1, column)
				text, meant = text+w.oneOf("", w.gap(column))+":"+w.gap(column)+valueText, meant+" => "+valueMeant
			}
			texts, parts = append(texts, text), append(parts, meant)
		}
		opener, closer := "[{"[kind-3:kind-2], "]}"[kind-3:kind-2]
		return opener + strings.Join(texts, ","+w.oneOf("", w.gap(column))) + w.oneOf("", w.gap(column)) + closer, opener + strings.Join(parts, "; ") + closer
	}
}

// block writes what follows the marker of an entry at a column.
func (w writer) block(depth, column int, marker string) (text, meant string) {
	inner := column + 1 + w.upTo(2)
	kind := w.upTo(min(2+2*depth, 4))
	switch {
	case kind == 0:
		return w.lineEnd(), "~"
	case kind == 1:
		text, meant = w.flow(depth, column+1)
		return w.gap(column+1) + text + w.lineEnd(), meant
	case kind == 2:
		line := w.oneOf("a", "# a", "- a: [", "\ta")
		return " |" + w.oneOf("", strconv.Itoa(inner-column)) + "\n\n" + spaces(inner) + line + "\n" + spaces(inner+1) + "\n", strconv.Quote("\n" + line + "\n \n")
	case (marker == "-" || marker == "?") && w.upTo(1) == 1:
		inner++
		text = spaces(inner - column - 1)
	case kind == 3 && (marker == ":" || marker == "?") && w.upTo(1) == 1:
		inner = column
		fallthrough
	default:
		text = w.lineEnd() + spaces(inner)
	}
	var texts, parts []string
	for range 1 + w.upTo(2) {
		entryText, entryMeant := w.entry(depth-1, inner, kind == 3)
		texts, parts = append(texts, entryText), append(parts, entryMeant)
	}
	return text + strings.Join(texts, spaces(inner)), "[{"[kind-3:kind-2] + strings.Join(parts, "; ") + "]}"[kind-3:kind-2]
}

func (w writer) entry(depth, column int, isItem bool) (text, meant string) {
	switch {
	case isItem:
		text, meant = w.block(depth, column, "-")
		return "-" + text, meant
	case w.upTo(3) == 0:
		text, meant = w.block(depth, column, "?")
		text = "?" + text + spaces(column)
	default:
		text, meant = w.flow(min(depth, 1), -1)
	}
	valueText, valueMeant := w.block(depth, column, ":")
	return text + ":" + valueText, meant + " => " + valueMeant
}

func TestAnyWayToWriteATree(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		w := writer{t}
		text, meant := w.block(3, -1, "---")
		text = strings.ReplaceAll("---"+text, "\n", w.oneOf("\n", "\r\n", "\r"))
		file, err := yaml.Read("in", []byte(text))
		require.NoError(t, err, "%q", text)
		require.Equal(t, meant, meaning(file.Documents), "%q", text)
	})
}

func TestAnyInputIsReadAsTheLoadedGrammarReadsIt(t *testing.T) {
	pieces := rapid.SampledFrom(strings.Split("a/a: /- /? /:/\n/\n /\r/ /\t/[/]/{/}/,/'/\"/\\/&a /*a/!t /|/>1/ #/--- /.../\uFEFF", "/"))
	rapid.Check(t, func(t *rapid.T) {
		input := strings.Join(rapid.SliceOfN(pieces, 0, 8).Draw(t, "pieces"), "")
		got, err := yaml.Parse(input)
		want, wantErr := yaml.Grammar_().Parse(input)
		require.Equal(t, wantErr, err)
		require.Equal(t, want, got)
		if err == nil {
			require.NotPanics(t, func() { meaning(got.Documents) })
		}
	})
}
