// Package service is where the protocol meets a language. It speaks of byte offsets alone.
package service

import (
	"context"
	"fmt"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/format"
	"github.com/atoll-peg/atoll/peg/lsp/internal/buffer"
)

// Language serves the files of one grammar. It must be comparable.
type Language interface {
	Open(file File, workspace Workspace) Document
	// Triggers returns the characters, besides those of words, after which to offer completions.
	Triggers() []string
}

// File is a file as it is at one time, in the editor or else on disk.
type File struct {
	URI     string
	Path    string // if it is not on disk, one in the folder where its imports start
	Version *int32 // nil unless it is open
	Text    buffer.Buffer
}

// Workspace is the files around a document. The document is checked again when one that it has read changes.
type Workspace interface {
	Read(path string) (*File, error)
	// Identify returns the same for all the paths of one file.
	Identify(path string) string
	// Find returns the files with an extension: those that are open, beside a path, or if asked, in the editor's folders.
	Find(ctx context.Context, extension string, inFolders bool, beside ...string) ([]string, error)
}

// Document is an open file. It is used by one goroutine at a time.
type Document interface {
	Edit(replaced peg.Span, text string) error
	Analyse(ctx context.Context) (Analysis, error)
	Complete(ctx context.Context, offset int) ([]Completion, error)
	// Format returns the edits for the lines of a span, as [format.Formatter.Range] does. The option is the editor's indent.
	Format(ctx context.Context, within peg.Span, indent format.Option) ([]format.Edit, error)
}

// Analysis is what is known about one version of a document. Later edits do not change it.
// Problems and the slow checks may run beside the other methods, and beside those of the document.
// Once its context is done, what a method returns is not used.
type Analysis interface {
	Problems(ctx context.Context) []Problem
	// SlowChecks returns the searches for further problems, which may take any time.
	SlowChecks() []func(context.Context) []Problem
	Outline(ctx context.Context) []Symbol
	Folds(ctx context.Context) []Fold
	// Enclosing returns the parts around an offset, outermost first.
	Enclosing(offset int) []peg.Span
	// Colours returns those that touch a span, in order and without overlaps.
	Colours(ctx context.Context, within peg.Span) []Colour
	// NameAt returns the name that holds an offset or ends there, or nil.
	NameAt(ctx context.Context, offset int) *Name
	// Uses returns the places of that name, with its declaration; in other files too, if asked.
	Uses(ctx context.Context, offset int, everywhere bool) ([]Use, error)
	// CheckRename returns an error unless the text means the same with a new name at its uses.
	CheckRename(ctx context.Context, offset int, uses []Use, name string) error
}

// Place is a span of a file.
type Place struct {
	File *File // nil for the document itself
	Span peg.Span
}

// Severity has the protocol's values.
type Severity uint8

// The severities.
const (
	Error Severity = iota + 1
	Warning
)

// Problem is a diagnostic.
type Problem struct {
	Span     peg.Span
	Severity Severity
	Code     string
	Message  string
	Notes    []Note
	Fixes    []peg.Fix // their messages are the titles
	Guesses  []peg.Fix // fixes that go by spelling alone
	Unused   bool      // editors fade it
	Misspelt bool      // its text may be a mistyping of a name that could stand there
	Detail   string    // for the editor's log
}

// Note is a second place that helps to understand a problem.
type Note struct {
	Place
	Message string
}

// Symbol is an entry of the outline, which is a list with parents before their children.
type Symbol struct {
	Name, Detail   string
	Kind           string // a type of token, or "" if there is none that fits
	Span, NameSpan peg.Span
	Depth          int
}

// Fold is a part that can be folded, if it has several lines.
type Fold struct {
	Span peg.Span
	Kind string // "", "comment" or "imports"
}

// Colour gives a span a type of token.
type Colour struct {
	Span peg.Span
	Type string
}

// Name is one use of a name.
type Name struct {
	Span        peg.Span
	Declaration *Place
	Help        Help
	Fixed       error // why it cannot be renamed
}

// Use is a place of a name.
type Use struct {
	Place
	Declares bool
}

// Help describes something.
type Help struct {
	Code string // is shown as it is
	Text string // in Markdown, so it is never a user's text
}

// CompletionKind says what a completion is.
type CompletionKind uint8

// The kinds of completion.
const (
	Keyword CompletionKind = iota
	Variable
	Function
	Constant
)

// Completion is a text that may replace a span, which ends at the cursor.
type Completion struct {
	Text    string
	Snippet string // in place of the text, for an editor that has tab stops
	Kind    CompletionKind
	Span    peg.Span
	Help    Help
}

// Refusal is the error for a request that is well-formed, but cannot be carried out.
type Refusal string

func (r Refusal) Error() string { return string(r) }

// Refuse returns a [Refusal].
func Refuse(format string, args ...any) error { return Refusal(fmt.Sprintf(format, args...)) }
