// Package pegfile serves grammars in the notation.
//
// Errors and lint findings come from loading a file as the other tools do. All else goes by
// its sketch, and so works in a file that does not parse.
package pegfile

import (
	"context"
	"sync"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/format"
	"github.com/atoll-peg/atoll/peg/lsp/internal/service"
)

// Language is the notation.
type Language struct{}

// Open implements [service.Language].
func (Language) Open(file service.File, workspace service.Workspace) service.Document {
	return &document{workspace: workspace, path: file.Path, text: file.Text.String()}
}

// Triggers implements [service.Language].
func (Language) Triggers() []string { return []string{"%", "."} }

type document struct {
	workspace  service.Workspace
	path, text string
	sketched   *file // nil after an edit
	loading    sync.Mutex
}

func (d *document) Edit(replaced peg.Span, text string) error {
	d.text, d.sketched = d.text[:replaced.Start]+text+d.text[replaced.End:], nil
	return nil
}

func (d *document) analysis() analysis {
	if d.sketched == nil {
		d.sketched = newFile(d.path, d.workspace.Identify(d.path), d.text, nil)
	}
	return analysis{d.sketched, d.workspace, &d.loading}
}

func (d *document) Analyse(context.Context) (service.Analysis, error) { return d.analysis(), nil }

func (d *document) Complete(_ context.Context, offset int) ([]service.Completion, error) {
	return d.analysis().project().complete(offset), nil
}

// Format leaves out the editor's indent, since the lines of a grammar are lined up and not indented.
func (d *document) Format(ctx context.Context, within peg.Span, _ format.Option) ([]format.Edit, error) {
	return format.Notation().Range(d.text, within, peg.WithCancel(ctx))
}

// analysis reads the other files anew for each question, so it is never out of date.
type analysis struct {
	*file
	workspace service.Workspace
	loading   *sync.Mutex // Loading and linting cannot be stopped, so those of fast typing must not pile up.
}

func (a analysis) project() *project {
	return &project{workspace: a.workspace, main: a.file, files: map[string]*file{a.identity: a.file}, byPath: map[string]*file{}}
}
