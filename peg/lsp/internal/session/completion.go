package session

import (
	"go.lsp.dev/protocol"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/lsp/internal/service"
)

var completionKinds = map[service.CompletionKind][]protocol.CompletionItemKind{
	service.Keyword: {protocol.CompletionItemKindKeyword}, service.Variable: {protocol.CompletionItemKindVariable},
	service.Function: {protocol.CompletionItemKindFunction}, service.Constant: {protocol.CompletionItemKindConstant, protocol.CompletionItemKindValue},
}

func completion(r *request) (any, error) {
	completions, err := r.document.Complete(r.ctx, r.offset())
	list := &protocol.CompletionList{Items: make([]protocol.CompletionItem, len(completions))}
	ranges := map[peg.Span]protocol.Range{}
	for i, c := range completions {
		if _, known := ranges[c.Span]; !known {
			ranges[c.Span] = r.Text.Range(c.Span)
		}
		edit := &protocol.TextEdit{Range: ranges[c.Span], NewText: c.Text}
		item := protocol.CompletionItem{Label: c.Text, Kind: firstKnown(r.itemKinds, completionKinds[c.Kind]...), TextEdit: edit}
		if c.Snippet != "" && r.takesSnippets {
			edit.NewText, item.InsertTextFormat = c.Snippet, protocol.InsertTextFormatSnippet
		}
		switch {
		case c.Help == service.Help{}:
		case r.itemMarkup == "":
			item.Documentation = protocol.String(markup(c.Help, r.itemMarkup).Value)
		default:
			item.Documentation = markup(c.Help, r.itemMarkup)
		}
		list.Items[i] = item
	}
	return list, err
}
