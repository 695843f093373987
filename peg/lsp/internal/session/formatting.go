package session

import (
	"errors"

	"go.lsp.dev/protocol"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/format"
	"github.com/atoll-peg/atoll/peg/internal/guard"
	"github.com/atoll-peg/atoll/peg/lsp/internal/service"
)

func formatAll(r *request) (any, error) { return r.formatted(peg.Span{End: r.Text.Len()}) }

func formatRange(r *request) (any, error) { return r.formatted(r.span()) }

func (r *request) formatted(within peg.Span) ([]protocol.TextEdit, error) {
	options := r.params.Options
	found, err := r.document.Format(r.ctx, within, format.WithDefaultIndent(options.TabSize, options.InsertSpaces != nil && !*options.InsertSpaces))
	if _, isRefused := errors.AsType[*guard.Refusal](err); isRefused {
		return nil, service.Refusal(err.Error())
	}
	// A mistake is underlined already, and an editor that formats at each save would show an error each time.
	if err != nil && len(service.Errors(err)) == 0 {
		return nil, err
	}
	edits := make([]protocol.TextEdit, len(found))
	for i, edit := range found {
		edits[i] = protocol.TextEdit{Range: r.Text.Range(edit.Span), NewText: edit.Text}
	}
	return edits, nil
}
