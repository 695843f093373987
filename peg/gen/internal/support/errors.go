//nolint:unused // Generated code is the caller.
package support

import (
	"errors"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// syntaxError says where input was rejected and why. It is about the furthest place that the parse reached.
type syntaxError struct {
	Offset       int      // in bytes, from 0
	Line, Column int      // from 1; a column is a character
	Found        string   // a quoted word or character, "end of line" or "end of input"
	Expected     []string // literals in quotes, classes and names, in the order in which they were tried
	Cause        error    // if set, it is the message, in place of Found and Expected
}

// Error returns one line: "line:column: got …, want …". It has no control characters.
func (e *syntaxError) Error() string {
	const mostListed = 12
	wanted := e.Expected
	if len(wanted) > mostListed {
		wanted = append(slices.Clip(wanted[:mostListed-1]), strconv.Itoa(len(wanted)-mostListed+1)+" others")
	}
	var message string
	switch last := len(wanted) - 1; {
	case e.Cause != nil:
		message = e.Cause.Error()
	case last < 0:
		message = "unexpected " + e.Found
	case last == 0:
		message = "got " + e.Found + ", want " + wanted[0]
	default:
		message = "got " + e.Found + ", want " + strings.Join(wanted[:last], ", ") + " or " + wanted[last]
	}
	return strconv.Itoa(e.Line) + ":" + strconv.Itoa(e.Column) + ": " + escaped(message)
}

// Unwrap returns the cause.
func (e *syntaxError) Unwrap() error { return e.Cause }

const (
	endOfInput = "end of input"
	endOfLine  = "end of line"
)

// whyRejected reads input a second time, unless the first has come to a limit.
func whyRejected(input string, halted *halt) error {
	var misses []miss
	if halted == nil {
		halted = withParser(input, func(p *parser) {
			p.depth = -maxDepth / 8 // This pass also makes the calls that fail at once.
			if end := p.explainFromStart(0); end >= 0 {
				p.want(end, endOfInput)
			}
			misses = p.misses
		})
	}
	if halted != nil {
		return errorAt(input, halted.pos, halted.cause)
	}
	offset := 0
	for _, m := range misses {
		if m.isCause && !m.isLastResort {
			return errorAt(input, m.offset, errors.New(m.text))
		}
		offset = max(offset, m.offset)
	}
	var lastResort miss
	if i := slices.IndexFunc(misses, func(m miss) bool { return m.isLastResort }); i >= 0 {
		lastResort = misses[i]
	}
	misses = slices.DeleteFunc(misses, func(m miss) bool { return m.offset != offset || m.isCause })
	onlyVague := !slices.ContainsFunc(misses, func(m miss) bool { return !m.isVague && m.text != "" })
	e := errorAt(input, offset, nil)
	for _, m := range misses {
		if m.text != "" && m.isVague == onlyVague && !slices.Contains(e.Expected, m.text) {
			e.Expected = append(e.Expected, m.text)
		}
		if m.found != "" {
			e.Found = m.found
		}
	}
	if len(e.Expected) == 0 && lastResort.isCause {
		return errorAt(input, lastResort.offset, errors.New(lastResort.text))
	}
	if e.Found == endOfLine && slices.Contains(e.Expected, endOfLine) {
		e.Found = lineEnding(input[offset:])
	}
	return e
}

// errorAt returns an error with the line and the column of an offset in the input.
func errorAt(input string, offset int, cause error) *syntaxError {
	e := &syntaxError{Offset: offset, Line: 1, Column: 1, Found: described(input[offset:]), Cause: cause}
	for i, r := range input[:offset] {
		switch {
		case r == '\n' || r == '\r' && !strings.HasPrefix(input[i+1:], "\n"):
			e.Line, e.Column = e.Line+1, 1
		case i > 0 || r != '\uFEFF':
			e.Column++
		}
	}
	return e
}

// described says what text starts with.
func described(text string) string {
	const longestWord = 32
	isWordPart := func(r rune) bool { return r == '_' || unicode.In(r, unicode.L, unicode.Nd, unicode.M) }
	switch r, size := utf8.DecodeRuneInString(text); {
	case text == "":
		return endOfInput
	case r == '\n' || r == '\r':
		return endOfLine
	case unicode.IsMark(r):
		return strconv.QuoteToASCII(text[:size])
	case !isWordPart(r):
		return quoted(text[:size])
	}
	count := 0
	for i, r := range text {
		count++
		if !isWordPart(r) {
			return quoted(text[:i])
		} else if count > longestWord {
			return quoted(text[:i] + "…")
		}
	}
	return quoted(text)
}

// lineEnding names the line break that text starts with, for when the grammar wants another kind.
func lineEnding(text string) string {
	switch {
	case strings.HasPrefix(text, "\r\n"):
		return `a Windows line ending ("\r\n")`
	case strings.HasPrefix(text, "\r"):
		return `a carriage return ("\r")`
	default:
		return `a Unix line ending ("\n")`
	}
}

// quoted chooses the quotes that need no escape.
func quoted(text string) string {
	if strings.Contains(text, `"`) && !strings.Contains(text, "'") {
		return "'" + escaped(text) + "'"
	}
	return strconv.Quote(text)
}

func clipped(text string, size int) string {
	if len(text) <= size {
		return text
	}
	return strings.ToValidUTF8(text[:size], "") + "…"
}

// escaped keeps text from acting on a terminal.
func escaped(text string) string {
	var b strings.Builder
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		shown := text[:size]
		if r == utf8.RuneError && size == 1 || unicode.In(r, unicode.Cc, unicode.Cf, unicode.Zl, unicode.Zp) {
			shown = strings.Trim(strconv.QuoteToASCII(shown), `"`)
		}
		b.WriteString(shown)
		text = text[size:]
	}
	return b.String()
}
