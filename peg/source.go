package peg

import (
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/repair/search"
	"github.com/atoll-peg/atoll/internal/report"
)

// source is the text that errors quote: the input, or the window of a stream.
type source struct {
	file         string
	base, length int
	reveal       func(start, end int) string // as lower.State.Reveal
	locate       func(offset int) Position
	dropped      map[int]landmark // by offset
}

// landmark is what an error shows of a place that has left the window.
type landmark struct {
	at      Position
	excerpt report.Excerpt
	found   string
}

// remember returns the landmarks at some offsets, for a window that is about to start at base.
func (src source) remember(offsets []int, base int) map[int]landmark {
	kept := map[int]landmark{}
	for _, offset := range offsets {
		if offset < base+quotedReach && src.has(offset) {
			own := src.landmarkAt(offset)
			own.excerpt.Line, own.found = strings.Clone(own.excerpt.Line), strings.Clone(own.found)
			kept[offset] = own
		}
	}
	return kept
}

func (src source) has(offset int) bool {
	_, remembered := src.dropped[offset]
	return remembered || offset >= src.base
}

func (p *parse) source() source {
	return source{p.file, p.state.Base(), p.state.Len(), p.state.Reveal, p.state.Locate, p.dropped}
}

// quotedReach is how far from its place an error looks.
const quotedReach = 1024

// near returns a copy of the text around an offset, and the index of that offset in it.
func (src source) near(offset int) (text string, index int) {
	at := max(offset-src.base, 0)
	start, end := max(at-quotedReach, 0), min(at+quotedReach, src.length)
	return strings.Clone(src.reveal(start, end)[start:end]), at - start
}

func (src source) from(offset int) string {
	text, index := src.near(offset)
	return text[index:]
}

func (p *parse) errorAt(offset int, cause error) *Error { return p.source().errorAt(offset, cause) }

func (p *parse) errorFrom(account report.Account) *Error { return p.errorWithFix(account, nil) }

// errorWithFix adds a note about what would mend the error. Without a fix, it can only guess.
func (p *parse) errorWithFix(account report.Account, fix *search.Fix) *Error {
	verdict := account.Verdict()
	if p.state.ReadLine != nil {
		p.state.ReadLine(verdict.Offset - p.state.Base())
	}
	src := p.source()
	e := src.errorFrom(verdict, account.Typo)
	if fix != nil {
		e.Fix = &Fix{Span{Start: src.base + fix.Start, End: src.base + fix.End}, fix.Text, fix.Advice}
		src.addNote(e, src.base+fix.Shown, fix.Advice)
		return e
	}
	text, index := src.near(e.Position.Offset)
	if end, ok := report.EndOfLineBefore(text, index); ok && e.Cause == nil && report.WantsTerminator(e.Expected) {
		src.addNote(e, min(e.Position.Offset-index+end, account.TokenEnd), `a ";" may be missing here`)
	}
	return e
}

func (src source) landmarkAt(offset int) landmark {
	if known, remembered := src.dropped[offset]; remembered {
		return known
	}
	at := src.locate(offset)
	text, index := src.near(at.Offset)
	return landmark{at, report.ExcerptAt(text, index, src.locate(src.base).Column > 1), report.Found(text[index:])}
}

func (src source) errorAt(offset int, cause error) *Error {
	place := src.landmarkAt(offset)
	return &Error{File: src.file, Cause: cause, Position: place.at, excerpt: place.excerpt, Found: place.found}
}

func (src source) addNote(e *Error, offset int, message string) {
	place := src.landmarkAt(offset)
	e.Notes = append(e.Notes, Note{Position: place.at, Message: message, excerpt: place.excerpt})
}

func (src source) errorFrom(verdict report.Verdict, typo report.Typo) *Error {
	e := src.errorAt(verdict.Offset, verdict.Cause)
	e.Expected, e.Component = verdict.Wanted, verdict.Component
	if verdict.Found != "" {
		e.Found = verdict.Found
	}
	if e.Found == report.EndOfLine && slices.Contains(e.Expected, report.EndOfLine) {
		e.Found = report.LineEnding(src.from(e.Position.Offset))
	}
	if verdict.Note != "" && src.has(verdict.NoteOffset) {
		src.addNote(e, verdict.NoteOffset, verdict.Note)
	}
	// A mistyped keyword often passes for a name, and then the error is at the word after it.
	if at := e.Position.Offset; typo.Keyword != "" && e.Cause == nil && typo.Start <= at {
		if at <= typo.End || at-typo.End <= len(src.from(typo.End))-len(strings.TrimLeft(src.from(typo.End), " \t")) {
			e.Suggestion = typo.Keyword
		}
	}
	return e
}
