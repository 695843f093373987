package service

import (
	"errors"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/guard"
)

// Errors returns the errors with a place that err consists of.
func Errors(err error) peg.ErrorList {
	if list, ok := errors.AsType[peg.ErrorList](err); ok {
		return list
	}
	if single, ok := errors.AsType[*peg.Error](err); ok {
		return peg.ErrorList{single}
	}
	return nil
}

// Failure returns the problem that a document could not be checked.
func Failure(err error) Problem {
	problem := Problem{Severity: Error, Message: "cannot check this file: " + err.Error()}
	if panicked, ok := errors.AsType[*Panic](err); ok {
		problem.Detail = panicked.Message + "\n" + panicked.Stack
	}
	return problem
}

// Text is a text of which parts can be had cheaply.
type Text interface{ Slice(peg.Span) string }

// longestWord bounds the text that is read around an offset.
const longestWord = 256

// InWord reports whether a character can be part of a word.
func InWord(r rune) bool {
	return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r)
}

// WordAt returns the word that holds an offset or ends there. It is empty if there is none.
func WordAt(text Text, offset int) peg.Span {
	before := text.Slice(peg.Span{Start: offset - longestWord, End: offset})
	after := text.Slice(peg.Span{Start: offset, End: offset + longestWord})
	return peg.Span{
		Start: offset - len(before) + len(strings.TrimRightFunc(before, InWord)),
		End:   offset + len(after) - len(strings.TrimLeftFunc(after, InWord)),
	}
}

// FoundAt returns what to underline for an error: the word or character that starts at an offset, or nothing at the end of a line.
func FoundAt(text Text, offset int) peg.Span {
	span := peg.Span{Start: offset, End: WordAt(text, offset).End}
	if r, size := utf8.DecodeRuneInString(text.Slice(peg.Span{Start: offset, End: offset + utf8.UTFMax})); span.End == offset && r != '\r' && r != '\n' {
		span.End += size
	}
	return span
}

// ProblemOf returns an error of a parse as a problem, with its notes and mends.
func ProblemOf(e *peg.Error, text Text) Problem {
	problem := Problem{Span: FoundAt(text, e.Position.Offset), Severity: Error, Message: e.Message(), Misspelt: true}
	for _, note := range e.Notes {
		problem.Notes = append(problem.Notes, Note{Place{Span: FoundAt(text, note.Position.Offset)}, report.Escape(note.Message)})
	}
	if word, found := mistyped(text, e.Position.Offset, e.Suggestion); found {
		problem.Guesses = []peg.Fix{FixOf(text, word, e.Suggestion)}
	}
	if e.Fix != nil {
		problem.Fixes = []peg.Fix{FixOf(text, e.Fix.Span, e.Fix.Text)}
	}
	return problem
}

// mistyped finds the word at or just before an offset that is nearly a keyword.
func mistyped(text Text, offset int, keyword string) (peg.Span, bool) {
	before := text.Slice(peg.Span{Start: offset - longestWord, End: offset})
	for _, at := range []int{offset, offset - len(before) + len(strings.TrimRight(before, " \t"))} {
		word := WordAt(text, at)
		if _, near := report.Near(text.Slice(word), keyword); near {
			return word, true
		}
	}
	return peg.Span{}, false
}

// FixOf returns an edit with a title that says what it does.
func FixOf(text Text, span peg.Span, with string) peg.Fix {
	fix, old := peg.Fix{Span: span, Text: with}, text.Slice(span)
	quoted := func(text string) string { return report.Quote(Clip(text, longestQuote)) }
	switch {
	case old == "":
		fix.Message = "Insert " + quoted(with)
	case with == "":
		fix.Message = "Remove " + quoted(old)
	default:
		fix.Message = "Replace " + quoted(old) + " with " + quoted(with)
	}
	return fix
}

const longestQuote = 40

// Clip shortens a text to so many characters, and an ellipsis.
func Clip(text string, characters int) string {
	for i := range text {
		if characters--; characters < 0 {
			return text[:i] + "…"
		}
	}
	return text
}

// Renaming returns the changes that put a name in place of some uses, which are in order and in one file.
func Renaming(uses []Use, name string) *guard.Rewrite {
	changes := make([]guard.Change, len(uses))
	for i, use := range uses {
		changes[i] = guard.Change{Span: use.Span, Text: name, Code: true}
	}
	return guard.NewRewrite(changes)
}
