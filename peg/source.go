package peg

import (
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/repair/search"
	"github.com/atoll-peg/atoll/internal/report"
)

// source is the text that errors quote: the input, or the window of a stream.
type source struct {
	file   string
	window string
	base   int
	locate func(offset int) Position
}

func (p *parse) source() source {
	return source{p.file, p.state.Input(), p.state.Base(), p.state.Locate}
}

func (p *parse) errorAt(offset int, cause error) *Error { return p.source().errorAt(offset, cause) }

func (p *parse) errorFrom(account report.Account) *Error { return p.errorWithEdit(account, nil) }

// errorWithEdit adds a note about what would mend the error. Without an edit, it can only guess.
func (p *parse) errorWithEdit(account report.Account, edit *search.Fix) *Error {
	verdict := account.Verdict()
	if p.state.ReadLine != nil {
		p.state.ReadLine(verdict.Offset - p.state.Base())
	}
	src := p.source()
	e := src.errorFrom(verdict, account.Typo)
	if edit != nil {
		e.Fix = &Fix{Span{Start: src.base + edit.Start, End: src.base + edit.End}, edit.Text, edit.Advice}
		src.addNote(e, src.base+edit.Shown, edit.Advice)
	} else if end, ok := report.EndOfLineBefore(src.window, e.Position.Offset-src.base); ok && e.Cause == nil && report.WantsTerminator(e.Expected) {
		src.addNote(e, min(src.base+end, account.TokenEnd), `a ";" may be missing here`)
	}
	return e
}

func (src source) quote(offset int) (Position, report.Excerpt) {
	at := src.locate(offset)
	return at, report.ExcerptAt(src.window, at.Offset-src.base, src.locate(src.base).Column > 1)
}

func (src source) errorAt(offset int, cause error) *Error {
	e := &Error{File: src.file, Cause: cause}
	e.Position, e.excerpt = src.quote(offset)
	e.Found = report.Found(src.window[e.Position.Offset-src.base:])
	return e
}

func (src source) addNote(e *Error, offset int, message string) {
	note := Note{Message: message}
	note.Position, note.excerpt = src.quote(offset)
	e.Notes = append(e.Notes, note)
}

func (src source) errorFrom(verdict report.Verdict, typo report.Typo) *Error {
	e := src.errorAt(verdict.Offset, verdict.Cause)
	e.Expected, e.Component = verdict.Wanted, verdict.Component
	if verdict.Found != "" {
		e.Found = verdict.Found
	}
	if e.Found == report.EndOfLine && slices.Contains(e.Expected, report.EndOfLine) {
		e.Found = report.LineEnding(src.window[e.Position.Offset-src.base:])
	}
	if verdict.Note != "" && verdict.NoteOffset >= src.base {
		src.addNote(e, verdict.NoteOffset, verdict.Note)
	}
	// A mistyped keyword often passes for a name, and then the error is at the word after it.
	if at := e.Position.Offset; typo.Keyword != "" && e.Cause == nil && typo.Start <= at {
		if at <= typo.End || strings.Trim(src.window[typo.End-src.base:at-src.base], " \t") == "" {
			e.Suggestion = typo.Keyword
		}
	}
	return e
}
