package session

import (
	"strings"

	"go.lsp.dev/protocol"

	"github.com/atoll-peg/atoll/peg/lsp/internal/service"
)

func definition(r *request) (any, error) {
	name := r.analysis.NameAt(r.ctx, r.offset())
	if name == nil || name.Declaration == nil {
		return nil, nil
	}
	return []protocol.Location{r.location(*name.Declaration)}, nil
}

func references(r *request) (any, error) {
	uses, err := r.analysis.Uses(r.ctx, r.offset(), true)
	locations := []protocol.Location{}
	for _, use := range uses {
		if !use.Declares || r.params.Context.IncludeDeclaration {
			locations = append(locations, r.location(use.Place))
		}
	}
	return locations, err
}

func highlights(r *request) (any, error) {
	uses, err := r.analysis.Uses(r.ctx, r.offset(), false)
	marked := make([]protocol.DocumentHighlight, len(uses))
	for i, use := range uses {
		marked[i] = (protocol.DocumentHighlight{Range: r.Text.Range(use.Span), Kind: protocol.DocumentHighlightKindRead})
		if use.Declares {
			marked[i].Kind = protocol.DocumentHighlightKindWrite
		}
	}
	return marked, err
}

func prepareRename(r *request) (any, error) {
	name := r.analysis.NameAt(r.ctx, r.offset())
	if name == nil {
		return nil, nil
	}
	return &protocol.PrepareRenamePlaceholder{Range: r.Text.Range(name.Span), Placeholder: r.Text.Slice(name.Span)}, name.Fixed
}

func rename(r *request) (any, error) {
	offset, newName := r.offset(), *r.params.NewName
	name := r.analysis.NameAt(r.ctx, offset)
	if name == nil {
		return nil, service.Refuse("there is no name here to rename")
	} else if name.Fixed != nil {
		return nil, name.Fixed
	}
	uses, err := r.analysis.Uses(r.ctx, offset, true)
	if err == nil && newName != r.Text.Slice(name.Span) {
		err = r.analysis.CheckRename(r.ctx, offset, uses, newName)
	}
	places := make([]service.Place, len(uses))
	for i, use := range uses {
		places[i] = use.Place
	}
	return r.edit(places, newName), err
}

func hover(r *request) (any, error) {
	name := r.analysis.NameAt(r.ctx, r.offset())
	if name == nil || name.Help == (service.Help{}) {
		return nil, nil
	}
	return &protocol.Hover{Contents: markup(name.Help, r.hoverMarkup), Range: new(r.Text.Range(name.Span))}, nil
}

// longestCode bounds the characters of a user's text that help shows.
const longestCode = 2000

func markup(help service.Help, wanted protocol.MarkupKind) *protocol.MarkupContent {
	kind, code := protocol.MarkupKindPlainText, service.Clip(help.Code, longestCode)
	if wanted == protocol.MarkupKindMarkdown {
		// With a fence longer than any in it, the code stays text.
		fence := "```"
		for strings.Contains(code, fence) {
			fence += "`"
		}
		kind, code = protocol.MarkupKindMarkdown, fence+"\n"+code+"\n"+fence
	}
	return &protocol.MarkupContent{Kind: kind, Value: strings.TrimSuffix(code+"\n\n"+help.Text, "\n\n")}
}
