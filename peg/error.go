package peg

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/report"
)

// The causes of errors about limits, for [errors.Is].
var (
	ErrTooDeep       = errors.New("nested too deeply")
	ErrTooLarge      = errors.New("item too large")
	ErrTooManyErrors = errors.New("too many errors")
)

// Error says where input was rejected and why. It is about the furthest place that the parse reached.
type Error struct {
	File       string // from WithFile
	Position   Position
	Found      string   // what is there: a quoted word or character, "end of line" or "end of input"
	Expected   []string // quoted literals, classes and labels, in the order in which they were tried
	Cause      error    // if set, it is the message, in place of Found and Expected
	Suggestion string   // a keyword that a word at or just before the place nearly is
	Component  string   // the component that was parsing there, if any
	Notes      []Note
	Fix        *Fix // set by recovery, where it knows what mends the mistake; one of the notes says the same

	excerpt report.Excerpt
}

// Fix is an edit that mends a mistake, for an editor to offer.
type Fix struct {
	Span    Span   // the input to replace; it is empty for an insertion
	Text    string // what to put there
	Message string // such as `")" is missing here`
}

// Note is a second place that helps to understand an error, such as where a bracket was opened.
type Note struct {
	Position Position
	Message  string

	excerpt report.Excerpt
}

// NewError returns an error about an offset of input, for faults that are found after parsing.
// It prints like those of a parse.
func NewError(file, input string, offset int, cause error) *Error {
	return source{file, 0, len(input), func(_, _ int) string { return input }, context.NewLocator(input).At, nil}.errorAt(offset, cause)
}

// Message returns what is wrong, without the place. It has no control characters.
func (e *Error) Message() string {
	var message string
	switch {
	case e.Cause != nil:
		message = e.Cause.Error()
	case len(e.Expected) == 0:
		message = "unexpected " + e.Found
	default:
		message = "got " + e.Found + ", want " + report.List(e.Expected)
	}
	if e.Component != "" {
		message += " (in " + e.Component + ")"
	}
	if e.Suggestion != "" {
		message += "; did you mean " + strconv.Quote(e.Suggestion) + "?"
	}
	return report.Escape(message)
}

// Error returns one line: "file:line:column: message". For the source line too, see [Describe].
func (e *Error) Error() string { return e.place(e.Position) + ": " + e.Message() }

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Cause }

func (e *Error) place(at Position) string {
	if e.File == "" {
		return at.String()
	}
	return report.Escape(e.File) + ":" + at.String()
}

// ErrorList is the errors of a parse that recovered, in the order of the input.
type ErrorList []*Error

// Error returns a line for each different error.
func (list ErrorList) Error() string {
	var lines []string
	for _, e := range list {
		lines = append(lines, e.Error())
	}
	return strings.Join(slices.Compact(lines), "\n")
}

// distinct leaves out repeats, because two recoveries can stumble over the same thing.
func (list ErrorList) distinct() ErrorList {
	return slices.CompactFunc(slices.Clone(list), func(a, b *Error) bool { return a.Error() == b.Error() && slices.Equal(a.Notes, b.Notes) })
}

// Unwrap lets [errors.As] and [errors.Is] see each error.
func (list ErrorList) Unwrap() []error {
	errs := make([]error, len(list))
	for i, e := range list {
		errs[i] = e
	}
	return errs
}

// Describe returns an error as it should be shown to a person: each message with its source line,
// a caret, and its notes. Input cannot act on a terminal through it. It takes any error, and nil.
func Describe(err error) string {
	if err == nil {
		return ""
	}
	list, isList := errors.AsType[ErrorList](err)
	if single, ok := errors.AsType[*Error](err); ok && !isList {
		list = ErrorList{single}
	}
	var lines []string
	if len(list) == 0 {
		for line := range strings.SplitSeq(err.Error(), "\n") {
			lines = append(lines, report.Escape(line))
		}
	}
	for _, e := range list.distinct() {
		lines = append(lines, e.Error()+showLine(e.Position, e.excerpt))
		for _, note := range e.Notes {
			if note.Position == e.Position {
				note.excerpt = report.Excerpt{}
			}
			lines = append(lines, e.place(note.Position)+": note: "+report.Escape(note.Message)+showLine(note.Position, note.excerpt))
		}
	}
	return strings.Join(lines, "\n")
}

func showLine(at Position, excerpt report.Excerpt) string {
	if excerpt.Line == "" {
		return ""
	}
	number := fmt.Sprintf("%4d", at.Line-excerpt.Back)
	return fmt.Sprintf("\n%s | %s\n%*s | %*s^", number, excerpt.Line, len(number), "", excerpt.Indent, "")
}
